//! `lockmaster dispatch`

use std::io::{self, BufRead, Read, Write};

use super::exit::{Answer, Exit};
use super::host::Host;
use super::locks::LockArgs;
use super::output::quiet_on_closed_pipe;
use super::reading::TimeArgs;
use super::settings::{LOOKAHEAD_HELP, PolicyArgs, SearchArgs};
use super::terminal::Terminal;
use crate::console::{Feed, FeedAnswer, FeedEvent};
use crate::files::events::Event;
use crate::files::{InputError, MAX_LINE, Notation};
use crate::service::{Caller, DispatchRequest, Failure, FeedSettings, Invocation, Lookahead};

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

impl Args {
    pub fn request(self, host: &Host) -> DispatchRequest {
        DispatchRequest {
            lock: self.lock.input(host),
            lookahead: self.lookahead,
            policy: self.policy.policy,
            hold: self.policy.hold,
            explain: self.explain,
            search: self.search.settings(),
            read: self.time.read_options(),
        }
    }
}

/// Events in, answers out. The first instant among them settles the kind of time for good.
pub(super) struct Session {
    settings: FeedSettings,
    feed: Feed,
    /// The events so far, while none has had an instant. They are told again once one has.
    timeless: Option<Vec<FeedEvent>>,
}

impl Session {
    pub fn open(request: DispatchRequest, caller: &dyn Caller) -> Result<Self, Failure> {
        let settings = FeedSettings::read(request)?;
        let feed = open(&settings, settings.notation())?;
        settings.note_doubts(&Invocation::new(caller), feed.notation())?;
        Ok(Self { settings, feed, timeless: Some(Vec::new()) })
    }

    pub fn take(&mut self, line: &[u8]) -> Result<Vec<FeedAnswer>, InputError> {
        let event: FeedEvent = Event::parse(line)?.kind;
        let Some(earlier) = &mut self.timeless else { return self.feed.take(&event) };
        let time = self.settings.time();
        let Some(instant) = event.instant(time.date_order)? else {
            return self.feed.take(&event).inspect(|_| earlier.push(event));
        };
        let mut feed = open(&self.settings, Notation::of(instant, &time))?;
        earlier.iter().try_for_each(|event| feed.take(event).map(drop))?;
        feed.take(&event).inspect(|_| (self.feed, self.timeless) = (feed, None))
    }

    pub fn finish(&mut self) -> Vec<FeedAnswer> {
        self.feed.finish()
    }
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let terminal = Terminal::default();
    let (mut session, mut line) = (Session::open(args.request(host), &terminal)?, Vec::new());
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
        Invocation::new(&terminal).note_rounding(session.feed.notation());
    }
    Ok(if session.feed.has_stopped() { Answer::No } else { Answer::Yes })
}

fn open(settings: &FeedSettings, notation: Notation) -> Result<Feed, InputError> {
    let (lock, options) = settings.lock_and_options(&notation)?;
    Feed::new(lock, options, notation).map_err(|error| InputError::new(error.to_string(), ""))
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
