//! `lockmaster serve`

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;

use jiff::tz::TimeZone;

use super::exit::{Answer, Exit, notice};
use super::host::Host;
use super::locks::LockArgs;
use super::output::print;
use super::reading::{ReadArgs, TimeArgs};
use super::settings::{LOOKAHEAD_HELP, SearchArgs};
use super::terminal::Terminal;
use crate::console::{Clock, Console, Inspected, JournalError, Server, Setup};
use crate::files::{InputError, Location, Notation, WrittenTime};
use crate::service::{Failure, Invocation, Lookahead, read_problem};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster serve --chambers 20m,45m --lookahead 1h")]
pub(super) struct Args {
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    /// The folder of the journal
    #[arg(long, value_name = "DIR", default_value = "lockmaster-data")]
    data: PathBuf,
    /// The address and port; any but a loopback address needs a token
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8737", value_parser = parse_address)]
    listen: SocketAddr,
    /// The secret that every client must show: 16 or more letters, digits, - or _
    #[arg(long, env = "LOCKMASTER_TOKEN", hide_env_values = true)]
    token: Option<String>,
    /// Run this log through the console by itself. Nothing of it is written to the journal's folder
    #[arg(long, value_name = "TRAFFIC")]
    replay: Option<PathBuf>,
    /// How many seconds of the log pass in one real second
    #[arg(long, value_name = "N", default_value = "60", requires = "replay", value_parser = parse_speed)]
    speed: f64,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

fn parse_address(text: &str) -> Result<SocketAddr, InputError> {
    let on_loopback = text
        .trim_start_matches("localhost")
        .trim_start_matches(':')
        .parse()
        .map(|port| (IpAddr::V4(Ipv4Addr::LOCALHOST), port).into());
    text.parse()
        .ok()
        .or(on_loopback.ok())
        .ok_or_else(|| InputError::new("is not valid", "write an address and a port, like 127.0.0.1:8737"))
}

fn parse_speed(text: &str) -> Result<f64, InputError> {
    text.parse()
        .ok()
        .filter(|speed| *speed > 0.0 && *speed <= 1e9)
        .ok_or_else(|| InputError::new("is not valid", "write a number above 0, up to a billion"))
}

impl From<JournalError> for Failure {
    fn from(error: JournalError) -> Self {
        match error {
            JournalError::Unusable(message) => Self::refusal(message),
            JournalError::Unavailable(message) => Self::Unfinished(message),
        }
    }
}

fn machine_zone() -> Result<TimeZone, InputError> {
    let remedy = "name one like Europe/Berlin there, in `--time-zone`, or in the lock's `time_zone`";
    match (TimeZone::try_system(), std::env::var_os("TZ").filter(|name| !name.is_empty())) {
        (Ok(zone), _) if !zone.is_unknown() => Ok(zone),
        (_, Some(name)) => {
            let error = InputError::new("is not a time zone", remedy).with_key("TZ");
            Err(error.with_value(&name.to_string_lossy()).at(Location::of("the environment")))
        }
        (_, None) => {
            notice("this machine names no time zone, so times are in UTC; for another, give `--time-zone`");
            Ok(TimeZone::UTC)
        }
    }
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let is_strong = |token: &str| {
        token.len() >= 16 && token.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    if !args.token.as_deref().map_or(args.listen.ip().is_loopback(), is_strong) {
        return Err(Failure::refusal(format!(
            "listening on {} takes a token of 16 or more letters, digits, - or _; set LOCKMASTER_TOKEN, or use a loopback address without one",
            args.listen
        )));
    }
    let terminal = Terminal::default();
    let invocation = Invocation::new(&terminal);
    let (file, read) = (args.lock.input(host).read()?, args.read.options(&args.time));
    let (lock, notation, overdue_after, clock) = match &args.replay {
        Some(traffic) => {
            let (problem, notation) = read_problem(&invocation, host.input(traffic.clone()), &file, &read)?;
            (problem.lock().clone(), notation, None, Clock::replay(problem, args.speed))
        }
        None => {
            invocation.note_all(file.doubts_about_rules());
            let mut time = read.time.or_zone(file.zone.as_ref());
            // The operator reads the clock on the wall.
            time.zone = Some(time.zone.map_or_else(machine_zone, Ok)?);
            let notation = Notation::of(WrittenTime::EPOCH, &time);
            let (lock, overdue_after) = (file.lock(&notation)?, file.overdue_after(&notation)?);
            (lock, notation, overdue_after, Clock::Wall)
        }
    };
    let options = args.search.settings().options(&args.lookahead, &notation)?;
    invocation.note_rounding(&notation);

    let server = Server::bind(args.listen, args.token.clone()).map_err(|error| {
        Failure::Unfinished(format!(
            "cannot listen on {}: {error}; choose another port with `--listen`",
            args.listen
        ))
    })?;
    let journal = if args.replay.is_some() {
        Inspected::temporary(&lock)
    } else {
        Inspected::in_folder(&args.data, &lock)?
    };
    let console = Console::open(Setup { lock, options, notation, overdue_after }, journal, clock)?;
    console.notices().for_each(notice);
    let hint =
        if args.token.is_some() { "\nOpen it once with ?token= and the token at the end." } else { "" };
    print(|out| writeln!(out, "The console is at http://{}/{hint}", server.address()))?;
    server.run(console).map_err(|error| Failure::Unfinished(format!("the server stopped: {error}")))?;
    Ok(Answer::Yes)
}
