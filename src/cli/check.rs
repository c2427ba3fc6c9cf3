//! `lockmaster check`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use crate::report::check::{FORMATS, write_undecided};
use crate::service::{CheckRequest, Failure, Format};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster check examples/morning.csv --chambers 20m,45m")]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    lock: LockArgs,
    /// List conflicts with no ship in common through the whole log
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.file()])?;
    let request = CheckRequest {
        lock: args.lock.input(host),
        traffic: host.input(args.traffic),
        all: args.all,
        read: args.read.options(&args.time),
    };
    let response = host.run(request, &target);
    if matches!(response, Err(Failure::Unfinished(_))) && target.format == Format::Json && host.is_terminal()
    {
        target.write(write_undecided)?;
    }
    host.deliver(response?, &target)
}
