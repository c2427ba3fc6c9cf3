//! `lockmaster select`

use std::io::{self, Write};
use std::path::PathBuf;

use super::host::{Host, Product};
use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::{EffortArgs, LOOKAHEAD_HELP, Lookahead};
use super::watch::WatchArgs;
use crate::export::{Subject, selection_frame};
use crate::files::{Frame, Notation};
use crate::model::{Problem, Status};
use crate::online::{Options, PlanError};
use crate::report::Format;
use crate::report::selection::{FORMATS, SelectionReport};
use crate::selection::{Selection, select_watched};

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
    watch: WatchArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.lock.as_deref()])?;
    let (problem, notation) = args.read.problem(host, &args.traffic, &args.lock, &args.time)?;
    let options =
        Options { lookahead: args.lookahead.span(&notation)?, effort: args.effort.percent, ..Options::new() };
    host.note_rounding(&notation);

    let watch = args.watch.start(host, "ships");
    let selection = select_watched(&problem, options, |progress| watch.report(progress.done, progress.ships));
    let cut_short = watch.finish();
    let selection = selection.map_err(|error| match error {
        PlanError::OutsideBasicModel("direction") => {
            Failure::Input(format!("{error} with `--ignore-direction`"))
        }
        _ => Failure::Input(error.to_string()),
    })?;
    let selected =
        Selected { problem, notation: notation.clone(), selection, explain: args.explain, cut_short };
    if selected.selection.status == Status::Bounded {
        host.notice(&selected.report().verdict()[1]);
    }
    host.deliver(&target, &notation, selected).map(|()| Answer::Yes)
}

struct Selected {
    problem: Problem,
    notation: Notation,
    selection: Selection,
    explain: bool,
    cut_short: bool,
}

impl Selected {
    fn report(&self) -> SelectionReport<'_> {
        let &Self { ref problem, ref notation, ref selection, explain, cut_short } = self;
        SelectionReport { subject: Subject { problem, notation }, selection, explain, cut_short }
    }
}

impl Product for Selected {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        self.report().write(out, format)
    }

    fn ships(&self) -> Option<Frame> {
        let report = self.report();
        Some(selection_frame(report.subject, &report.fates()))
    }
}
