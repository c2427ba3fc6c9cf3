//! `lockmaster capacity`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::LocksArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::settings::{HOLD_HELP, LOOKAHEAD_HELP, LimitsArgs, SearchArgs};
use crate::files::InputError;
use crate::model::Work;
use crate::report::capacity::FORMATS;
use crate::service::{CapacityRequest, GivenSpan, Lookahead, PolicyName};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster capacity examples/tows.csv --lock examples/tows.toml --growth 1,1.5,2 --norm 30m"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    locks: LocksArgs,
    /// Factors on the number of ships, like 1,1.2,1.5 [default: from today's up to what the lock can pass]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true, value_parser = parse_growth)]
    growth: Vec<Work>,
    /// Find the growth at which the mean wait reaches this, like 30m
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    norm: Option<GivenSpan>,
    /// How lockages are chosen; keeper,lookahead shows what better scheduling buys
    #[arg(long, value_delimiter = ',', default_value = "keeper")]
    policy: Vec<PolicyName>,
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true, help = HOLD_HELP)]
    hold: Option<GivenSpan>,
    #[arg(long, value_name = "DURATION", default_value = "0", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    /// The same seed gives the same result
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

fn parse_growth(text: &str) -> Result<Work, InputError> {
    let growth = text.trim().parse().ok().filter(|&growth| growth > Work::ZERO);
    growth.ok_or_else(|| {
        InputError::new("is not a factor above 0", "write one like 1.2 for a fifth more ships")
    })
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &args.locks.files(&args.traffic))?;
    let request = CapacityRequest {
        locks: args.locks.inputs(host),
        traffic: host.input(args.traffic),
        growths: args.growth,
        norm: args.norm,
        policies: args.policy,
        hold: args.hold,
        lookahead: args.lookahead,
        seed: args.seed,
        search: args.search.settings(),
        limits: args.limits.limits(),
        read: args.read.options(&args.time),
    };
    host.answer(request, &target)
}
