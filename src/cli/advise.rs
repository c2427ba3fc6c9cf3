//! `lockmaster advise`

use super::host::Host;
use super::input::{LockArgs, TimeArgs};
use super::outcome::{Answer, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::WorkloadArgs;
use crate::model::Work;
use crate::no_wait::{Workload, advise};
use crate::report::advice;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster advise --chambers 20m,45m --max-work 1.5")]
#[command(mut_arg("format", offering(advice::FORMATS)))]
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

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(advice::FORMATS, &[args.lock.lock.as_deref()])?;
    let (lock, notation) = args.time.lock_alone(&args.lock.read(host)?)?;
    host.note_rounding(&notation);
    let workload = args.workload.workload();
    if workload == Workload::Identical
        && lock.classes().iter().any(|it| it.work.is_some_and(|it| it != Work::ONE))
    {
        host.notice(
            "this is for identical ships, but a class has its own `work`; give the largest with `--max-work`",
        );
    }
    host.write(&target, &notation, |out, format| {
        advice::write(out, format, &lock, workload, advise(&lock, workload), &notation)
    })?;
    Ok(Answer::Yes)
}
