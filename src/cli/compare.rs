//! `lockmaster compare`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::LocksArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::settings::{LimitsArgs, SearchArgs};
use crate::report::compare::FORMATS;
use crate::service::{CompareRequest, GivenSpan, Lookahead};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster compare examples/morning.csv --chambers 20m,45m --chambers 20m,30m --lookahead 0,20m,1h"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    locks: LocksArgs,
    /// The lookaheads to try, like 0,30m,1h [default: from none to four of the slowest lockages]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    lookahead: Vec<Lookahead>,
    /// Also run every policy with first estimates that are off by up to this much, and improve as each ship nears
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    eta_error: Option<GivenSpan>,
    /// The seed of those errors
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    limits: LimitsArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &args.locks.files(&args.traffic))?;
    let request = CompareRequest {
        locks: args.locks.inputs(host),
        traffic: host.input(args.traffic),
        lookaheads: args.lookahead,
        eta_error: args.eta_error,
        seed: args.seed,
        search: args.search.settings(),
        limits: args.limits.limits(),
        read: args.read.options(&args.time),
    };
    host.answer(request, &target)
}
