//! `lockmaster select`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::settings::{EffortArgs, LOOKAHEAD_HELP, LimitsArgs};
use crate::report::selection::FORMATS;
use crate::service::{Lookahead, SelectRequest};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster select examples/bookings.csv --chambers 20m,45m --column weight=fee --explain"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", default_value = "all", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    /// Name the ships in the way of each that is turned away
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    effort: EffortArgs,
    #[command(flatten)]
    limits: LimitsArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.file()])?;
    let request = SelectRequest {
        lock: args.lock.input(host),
        traffic: host.input(args.traffic),
        lookahead: args.lookahead,
        explain: args.explain,
        effort: args.effort.factor,
        limits: args.limits.limits(),
        read: args.read.options(&args.time),
    };
    host.answer(request, &target)
}
