//! `lockmaster advise`

use super::exit::Exit;
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, offering};
use super::reading::TimeArgs;
use super::settings::WorkloadArgs;
use crate::report::advice::FORMATS;
use crate::service::AdviseRequest;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster advise --chambers 20m,45m --max-work 1.5")]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[command(flatten)]
    lock: LockArgs,
    #[command(flatten)]
    workload: WorkloadArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[args.lock.file()])?;
    let request = AdviseRequest {
        lock: args.lock.input(host),
        max_work: args.workload.workload(),
        read: args.time.read_options(),
    };
    host.answer(request, &target)
}
