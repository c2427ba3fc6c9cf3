//! `lockmaster verify`

use std::path::PathBuf;

use super::host::Host;
use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::ObjectiveName;
use crate::export::Subject;
use crate::files::{PlanFile, Source};
use crate::model::Objective;
use crate::report::{self};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster plan examples/morning.csv --chambers 20m,45m -o plan.json\n  \
    lockmaster verify examples/morning.csv --chambers 20m,45m --plan plan.json"
)]
#[command(mut_arg("format", offering(report::verify::FORMATS)))]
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
    objective: Option<ObjectiveName>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    if args.plan.as_os_str() == "-" && args.plan == args.traffic {
        return Err(Failure::Input(
            "the traffic and the plan cannot both come from standard input; give one as a file".into(),
        ));
    }
    let target = args.output.target(
        report::verify::FORMATS,
        &[Some(&args.traffic), args.lock.lock.as_deref(), Some(&args.plan)],
    )?;
    let (problem, notation) = args.read.problem(host, &args.traffic, &args.lock, &args.time)?;
    let mut plan = PlanFile::read(host.source(&args.plan, Source::read)?, problem.lock(), &notation)?;
    host.note_rounding(&notation);
    let verdict = plan.judge(&problem).map_err(Failure::Unfinished)?;
    let objective = args.objective.map_or(plan.objective, Objective::from);
    let subject = Subject { problem: &problem, notation: &notation };
    host.write(&target, &notation, |out, format| {
        report::verify::write(out, format, subject, &plan, &verdict, objective)
    })?;
    Ok(if verdict.is_ok() { Answer::Yes } else { Answer::No })
}
