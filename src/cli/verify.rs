//! `lockmaster verify`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use crate::model::Objective;
use crate::report::verify::FORMATS;
use crate::service::VerifyRequest;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster plan examples/morning.csv --chambers 20m,45m -o plan.json\n  \
    lockmaster verify examples/morning.csv --chambers 20m,45m --plan plan.json"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    lock: LockArgs,
    /// The plan, in JSON; - is standard input
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// The total that the cost is given for [default: the plan's, else wait]
    #[arg(long)]
    objective: Option<Objective>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.file(), Some(&args.plan)])?;
    let request = VerifyRequest {
        lock: args.lock.input(host),
        traffic: host.input(args.traffic),
        plan: host.input(args.plan),
        objective: args.objective,
        read: args.read.options(&args.time),
    };
    host.answer(request, &target)
}
