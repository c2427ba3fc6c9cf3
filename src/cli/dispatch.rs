//! `lockmaster dispatch`

use std::io::{self, BufRead, Read, Write};

use super::input::{LockArgs, TimeArgs, note_rounding};
use super::outcome::{Answer, Failure, Outcome};
use super::output::quiet_on_closed_pipe;
use super::settings::{LOOKAHEAD_HELP, Lookahead, PolicyArgs, SearchArgs};
use crate::console::{Feed, FeedAnswer, FeedEvent};
use crate::files::events::Event;
use crate::files::{InputError, LockFile, MAX_LINE, Notation};
use crate::online::Options;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster dispatch --chambers 20m,45m --lookahead 1h < examples/events.jsonl"
)]
pub(super) struct Args {
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    #[command(flatten)]
    policy: PolicyArgs,
    /// Give the reason for each choice
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let file = args.lock.read()?;
    let (read, time) = (args.time.read_options(), args.time.options(Some(&file)));
    // Bad flags are reported at once. The first instant settles the kind of time for good.
    note_rounding(open(&args, &file, file.notation(&read))?.notation());
    let open = |event: &FeedEvent| {
        let notation = event
            .instant(time.date_order)?
            .map_or_else(|| file.notation(&read), |instant| Notation::of(instant, &time));
        open(&args, &file, notation)
            .map_err(|(Failure::Input(message) | Failure::Unfinished(message))| InputError::new(message, ""))
    };

    let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
    let (mut feed, mut line) = (None::<Feed>, Vec::new());
    // The events so far, while none has had an instant. They are told again once one has.
    let mut timeless = Some(Vec::new());
    let mut send = |events: Vec<FeedAnswer>| {
        events
            .iter()
            .try_for_each(|event| writeln!(out, "{}", serde_json::to_string(event)?))
            .and_then(|()| out.flush())
    };
    for number in 1_u64.. {
        let Some(whole) = read_line(&mut input, &mut line)
            .map_err(|error| Failure::Unfinished(format!("standard input: {error}")))?
        else {
            break;
        };
        if whole && line.trim_ascii().is_empty() {
            continue;
        }
        let event = if whole {
            Event::parse(&line).map(|event| event.kind)
        } else {
            Err(InputError::new("longer than the limit of 1 MiB a line", "send one event a line"))
        };
        let answer = event.and_then(|event| {
            let Some(earlier) = &mut timeless else {
                return feed.as_mut().map_or(Ok(Vec::new()), |it| it.take(&event));
            };
            let settles = event.instant(time.date_order)?.is_some();
            let answers = match &mut feed {
                Some(feed) if !settles => feed.take(&event)?,
                _ => {
                    let mut first = open(&event)?;
                    earlier.iter().try_for_each(|it| first.take(it).map(drop))?;
                    first.take(&event).inspect(|_| feed = Some(first))?
                }
            };
            earlier.push(event);
            timeless.take_if(|_| settles);
            Ok(answers)
        });
        let sent =
            send(answer.unwrap_or_else(|error| {
                vec![FeedAnswer::Error { line: number, message: error.to_string() }]
            }));
        if sent.is_err() {
            return quiet_on_closed_pipe(sent).map(|()| Answer::Yes);
        }
        if feed.as_ref().is_some_and(Feed::has_stopped) {
            return Ok(Answer::No);
        }
    }
    let Some(mut feed) = feed else { return Ok(Answer::Yes) };
    quiet_on_closed_pipe(send(feed.finish()))?;
    note_rounding(feed.notation());
    Ok(if feed.has_stopped() { Answer::No } else { Answer::Yes })
}

fn open(args: &Args, file: &LockFile, notation: Notation) -> Result<Feed, Failure> {
    let options = Options {
        policy: args.policy.policy(&notation)?,
        explain: args.explain,
        ..args.search.options(args.lookahead.span(&notation)?)
    };
    Feed::new(file.lock(&notation)?, options, notation).map_err(|error| Failure::Input(error.to_string()))
}

/// Reads a line, or skips it if it is too long. Returns whether it is whole; none at the end of input.
fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<Option<bool>> {
    line.clear();
    let read = input.by_ref().take(MAX_LINE as u64).read_until(b'\n', line)?;
    let whole = read < MAX_LINE || line.ends_with(b"\n");
    if !whole {
        input.skip_until(b'\n')?;
    }
    Ok((read > 0).then_some(whole))
}
