//! `lockmaster dispatch`

use std::io::{self, BufRead, Read, Write};

use super::host::Host;
use super::input::{LockArgs, TimeArgs};
use super::outcome::{Answer, Failure, Outcome};
use super::output::quiet_on_closed_pipe;
use super::settings::{LOOKAHEAD_HELP, Lookahead, PolicyArgs, SearchArgs, note_idle_flags};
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

/// Events in, answers out. The first instant among them settles the kind of time for good.
pub(super) struct Session {
    args: Args,
    file: LockFile,
    feed: Feed,
    /// The events so far, while none has had an instant. They are told again once one has.
    timeless: Option<Vec<FeedEvent>>,
}

impl Session {
    pub fn open(args: Args, host: &Host) -> Result<Self, Failure> {
        let file = args.lock.read(host)?;
        let notation = file.notation(&args.time.read_options());
        let feed = open(&args, &file, notation.clone())?;
        file.doubts_about_rules().for_each(|doubt| host.notice(doubt));
        note_idle_flags(host, options(&args, &notation)?, &file.lock(&notation)?);
        host.note_rounding(feed.notation());
        Ok(Self { args, file, feed, timeless: Some(Vec::new()) })
    }

    pub fn take(&mut self, line: &[u8]) -> Result<Vec<FeedAnswer>, InputError> {
        let event: FeedEvent = Event::parse(line)?.kind;
        let Some(earlier) = &mut self.timeless else { return self.feed.take(&event) };
        let time = self.args.time.options(Some(&self.file));
        let Some(instant) = event.instant(time.date_order)? else {
            return self.feed.take(&event).inspect(|_| earlier.push(event));
        };
        let mut feed = open(&self.args, &self.file, Notation::of(instant, &time))?;
        earlier.iter().try_for_each(|it| feed.take(it).map(drop))?;
        feed.take(&event).inspect(|_| (self.feed, self.timeless) = (feed, None))
    }

    pub fn finish(&mut self) -> Vec<FeedAnswer> {
        self.feed.finish()
    }
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let (mut session, mut line) = (Session::open(args, host)?, Vec::new());
    let (mut input, mut out) = (io::stdin().lock(), io::stdout().lock());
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
        let answer = match whole {
            true if line.trim_ascii().is_empty() => continue,
            true => session.take(&line),
            false => Err(InputError::new("longer than the limit of 1 MiB a line", "send one event a line")),
        };
        let sent =
            send(answer.unwrap_or_else(|error| {
                vec![FeedAnswer::Error { line: number, message: error.to_string() }]
            }));
        if sent.is_err() {
            return quiet_on_closed_pipe(sent).map(|()| Answer::Yes);
        }
        if session.feed.has_stopped() {
            return Ok(Answer::No);
        }
    }
    quiet_on_closed_pipe(send(session.finish()))?;
    if session.timeless.is_none() {
        host.note_rounding(session.feed.notation());
    }
    Ok(if session.feed.has_stopped() { Answer::No } else { Answer::Yes })
}

fn options(args: &Args, notation: &Notation) -> Result<Options, Failure> {
    Ok(Options {
        policy: args.policy.policy(notation)?,
        explain: args.explain,
        ..args.search.options(args.lookahead.span(notation)?)
    })
}

fn open(args: &Args, file: &LockFile, notation: Notation) -> Result<Feed, Failure> {
    let options = options(args, &notation)?;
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
