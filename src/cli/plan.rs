//! `lockmaster plan`

use std::io::{self, Write};
use std::path::PathBuf;

use super::host::{Host, Product};
use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs, file_name, require_memory};
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::{LOOKAHEAD_HELP, Lookahead, PolicyArgs, SearchArgs, note_idle_flags};
use super::watch::WatchArgs;
use crate::export::words::policy_key;
use crate::export::{Json, Subject, plan_frame, plan_head};
use crate::files::{Frame, Notation};
use crate::model::{Plan, Problem, Span, Status};
use crate::online::{Options, Policy};
use crate::planning::plan_watched;
use crate::report::plan::{FORMATS, PlanReport};
use crate::report::{Format, assumptions};
use crate::study::advised;

/// A page always has reasons. Past this many ships it has runners-up only with `--explain`.
const MOST_WITH_RUNNERS_UP: usize = 2_000;
/// What each ship adds to the memory.
const BYTES_FOR_A_PAGE: usize = 3_000;
const BYTES_FOR_REASONS: usize = 500;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster plan examples/morning.csv --chambers 20m,45m --lookahead 40m --explain"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", default_value = "all", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    #[command(flatten)]
    policy: PolicyArgs,
    /// Give the reason for each choice, and for each wait
    #[arg(long)]
    explain: bool,
    /// What the colours of a picture or a page stand for
    #[arg(long, alias = "color-by", value_name = "WHAT", default_value = "direction")]
    colour_by: ColourBy,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ColourBy {
    Direction,
    Class,
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.lock.as_deref()])?;
    let file = args.lock.read(host)?;
    let (problem, notation) = args.read.problem_at(host, &args.traffic, &file, &args.time)?;
    let by_class = args.colour_by == ColourBy::Class;
    if by_class && problem.lock().classes().is_empty() {
        return Err(Failure::Input(
            "`--colour-by class` needs a lock with classes; add a `[[class]]` to its file".into(),
        ));
    }
    let options = Options {
        policy: args.policy.policy(&notation)?,
        explain: args.explain || target.format == Format::Html,
        runners_up: args.explain || problem.ships().len() <= MOST_WITH_RUNNERS_UP,
        threads: args.watch.threads(),
        ..args.search.options(args.lookahead.span(&notation)?)
    };
    host.note_rounding(&notation);
    note_idle_flags(host, options, problem.lock());
    if options.explain {
        require_memory(
            &problem,
            &args.traffic,
            if target.format == Format::Html { BYTES_FOR_A_PAGE } else { BYTES_FOR_REASONS },
        )?;
    }

    let watch = args.watch.start(host, "ships");
    let plan = plan_watched(&problem, options, |progress| watch.report(progress.done, progress.ships));
    let cut_short = watch.finish();
    let plan = plan.map_err(|error| Failure::Input(error.to_string()))?;
    note_no_guarantee(host, &problem, options, &notation);
    if cut_short && plan.status == Status::Online && options.policy == Policy::Lookahead {
        host.notice("planning was cut short, so the keeper made the later choices");
    }

    let seeing = match options.lookahead {
        None => "every ship".into(),
        Some(Span::ZERO) => "only the ships at the lock".into(),
        Some(lookahead) => format!("{} ahead", notation.show_span(lookahead)),
    };
    let method = format!("policy {}, seeing {seeing}", policy_key(options.policy));
    let mut assumptions = assumptions::lock(&file.label, &file, &problem, &notation);
    assumptions.insert(0, assumptions::traffic(&file_name(&args.traffic), &problem, &notation));
    let status = plan.status;
    let planned =
        Planned { problem, notation: notation.clone(), plan, method, assumptions, cut_short, by_class };
    let is_unseen = target.format != Format::Table || target.is_file() || !host.is_terminal();
    let warning = (matches!(status, Status::Stopped(_) | Status::Bounded) && is_unseen)
        .then(|| planned.report().status());
    host.deliver(&target, &notation, planned)?;
    warning.into_iter().for_each(|it| host.notice(it));
    Ok(if matches!(status, Status::Stopped(_)) { Answer::No } else { Answer::Yes })
}

struct Planned {
    problem: Problem,
    notation: Notation,
    plan: Plan,
    method: String,
    assumptions: Vec<String>,
    cut_short: bool,
    by_class: bool,
}

impl Planned {
    fn report(&self) -> PlanReport<'_> {
        let &Self { ref problem, ref notation, ref plan, ref method, ref assumptions, cut_short, by_class } =
            self;
        PlanReport { subject: Subject { problem, notation }, plan, method, assumptions, cut_short, by_class }
    }
}

impl Product for Planned {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        self.report().write(out, format)
    }

    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        Json::of(&plan_head(self.report().subject, &self.plan, self.cut_short)).write(out)
    }

    fn ships(&self) -> Option<Frame> {
        Some(plan_frame(self.report().subject, &self.plan))
    }
}

fn note_no_guarantee(host: &Host, problem: &Problem, options: Options, notation: &Notation) {
    let Some(lookahead) = options.lookahead.filter(|_| options.policy == Policy::NoWait) else { return };
    match advised(problem) {
        Some(enough) if lookahead >= enough => {}
        Some(enough) => host.notice(format!(
            "this lookahead carries no guarantee; for these ships that takes {}",
            notation.show_span(enough)
        )),
        None => host.notice(
            "no lookahead carries a guarantee for this lock and these ships; `lockmaster advise` says why",
        ),
    }
}
