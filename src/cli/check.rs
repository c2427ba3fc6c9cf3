//! `lockmaster check`

use std::io::{self, Write};
use std::path::PathBuf;

use super::host::{Host, Product};
use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use crate::export::{Json, Subject, plan_frame, plan_head};
use crate::files::{Frame, Notation};
use crate::model::Problem;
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

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(report::FORMATS, &[Some(&args.traffic), args.lock.lock.as_deref()])?;
    let (problem, notation) = args.read.problem(host, &args.traffic, &args.lock, &args.time)?;
    host.note_rounding(&notation);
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
                host.notice(
                    "listing all conflicts ran out of effort, so this is only the first; check a shorter log",
                );
                Finding::Conflicts(vec![first], false)
            }
            None => Finding::Conflicts(vec![first], false),
        },
    };
    let outcome = match finding {
        Finding::NoWait(_) => Ok(Answer::Yes),
        Finding::Conflicts(..) => Ok(Answer::No),
        Finding::Undecided => Err(Failure::Unfinished(
            "the search ran out of effort before it could decide; check a shorter log".into(),
        )),
    };
    if target.format == Format::Json || outcome.is_ok() {
        host.deliver(&target, &notation.clone(), Checked { problem, notation, finding })?;
    }
    outcome
}

struct Checked {
    problem: Problem,
    notation: Notation,
    finding: Finding,
}

impl Checked {
    fn subject(&self) -> Subject<'_> {
        Subject { problem: &self.problem, notation: &self.notation }
    }
}

impl Product for Checked {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        report::write(out, format, self.subject(), &self.finding)
    }

    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        let Finding::NoWait(plan) = &self.finding else { return self.write(out, Format::Json) };
        Json::object(vec![
            ("no_wait", true.into()),
            ("plan", Json::of(&plan_head(self.subject(), plan, false))),
        ])
        .write(out)
    }

    fn ships(&self) -> Option<Frame> {
        if let Finding::NoWait(plan) = &self.finding { Some(plan_frame(self.subject(), plan)) } else { None }
    }
}
