//! `lockmaster check`

use std::path::PathBuf;

use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs, note_rounding};
use super::outcome::{Answer, Failure, Outcome, notice};
use super::output::{OutputArgs, offering};
use crate::export::Subject;
use crate::no_wait::{Verdict, check, conflict_graph, conflicts};
use crate::report::Format;
use crate::report::check::{self as report, Finding};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster check examples/morning.csv --chambers 20m,45m")]
#[command(mut_arg("format", offering(report::FORMATS)))]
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

pub(super) fn run(args: Args) -> Outcome {
    let target = args.output.target(report::FORMATS, &[Some(&args.traffic), args.lock.lock.as_deref()])?;
    let (problem, notation) = args.read.problem(&args.traffic, &args.lock, &args.time)?;
    note_rounding(&notation);
    if target.format == Format::Dot && conflict_graph(&problem).is_none() {
        let remedy = "use `--ignore-direction`, or draw the conflict with `-o conflict.svg`";
        return Err(Failure::Input(format!(
            "the conflict graph is for two chambers, one ship a lockage, and no directions, sizes or closures; {remedy}"
        )));
    }
    let finding = match check(&problem) {
        Verdict::NoWait(plan) => Finding::NoWait(plan),
        Verdict::Undecided => Finding::Undecided,
        Verdict::Conflict(first) => match args.all.then(|| conflicts(&problem)) {
            Some(Some(all)) => Finding::Conflicts(all, true),
            Some(None) => {
                notice(
                    "listing all conflicts ran out of effort, so this is only the first; check a shorter log",
                );
                Finding::Conflicts(vec![first], false)
            }
            None => Finding::Conflicts(vec![first], false),
        },
    };
    if target.format == Format::Json || !matches!(finding, Finding::Undecided) {
        target.write(|out, format| {
            report::write(out, format, Subject { problem: &problem, notation: &notation }, &finding)
        })?;
    }
    match finding {
        Finding::NoWait(_) => Ok(Answer::Yes),
        Finding::Conflicts(..) => Ok(Answer::No),
        Finding::Undecided => Err(Failure::Unfinished(
            "the search ran out of effort before it could decide; check a shorter log".into(),
        )),
    }
}
