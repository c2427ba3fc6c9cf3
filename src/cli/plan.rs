//! `lockmaster plan`

use std::path::PathBuf;

use super::input::{LockArgs, ReadArgs, TRAFFIC_HELP, TimeArgs, file_name, note_rounding, require_memory};
use super::outcome::{Answer, Failure, Outcome, notice};
use super::output::{OutputArgs, offering};
use super::settings::{LOOKAHEAD_HELP, Lookahead, PolicyArgs, SearchArgs};
use super::watch::WatchArgs;
use crate::export::Subject;
use crate::export::words::policy_key;
use crate::files::Notation;
use crate::model::{Problem, Span, Status};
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
    search: SearchArgs,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    output: OutputArgs,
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

pub(super) fn run(args: Args) -> Outcome {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.lock.as_deref()])?;
    let file = args.lock.read()?;
    let (problem, notation) = args.read.problem_at(&args.traffic, &file, &args.time)?;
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
    note_rounding(&notation);
    if options.explain {
        require_memory(
            &problem,
            &args.traffic,
            if target.format == Format::Html { BYTES_FOR_A_PAGE } else { BYTES_FOR_REASONS },
        )?;
    }

    let watch = args.watch.start("ships");
    let plan = plan_watched(&problem, options, |progress| watch.report(progress.done, progress.ships));
    let cut_short = watch.finish();
    let plan = plan.map_err(|error| Failure::Input(error.to_string()))?;
    note_no_guarantee(&problem, options, &notation);
    if cut_short && plan.status == Status::Online {
        notice("planning was cut short, so the later choices were made with the least effort");
    }

    let seeing = match options.lookahead {
        None => "every ship".into(),
        Some(Span::ZERO) => "only the ships at the lock".into(),
        Some(lookahead) => format!("{} ahead", notation.show_span(lookahead)),
    };
    let method = format!("policy {}, seeing {seeing}", policy_key(options.policy));
    let mut assumptions = assumptions::lock(&file.label, &file, &problem, &notation);
    assumptions.insert(0, assumptions::traffic(&file_name(&args.traffic), &problem, &notation));
    let report = PlanReport {
        subject: Subject { problem: &problem, notation: &notation },
        plan: &plan,
        method: &method,
        assumptions: &assumptions,
        cut_short,
        by_class,
    };
    target.write(|out, format| report.write(out, format))?;
    let status = plan.status;
    if matches!(status, Status::Stopped(_) | Status::Bounded)
        && (target.format != Format::Table || target.is_file())
    {
        notice(report.status());
    }
    // Freeing a million lockages one by one would only delay the exit.
    std::mem::forget((plan, problem));
    Ok(if matches!(status, Status::Stopped(_)) { Answer::No } else { Answer::Yes })
}

fn note_no_guarantee(problem: &Problem, options: Options, notation: &Notation) {
    let Some(lookahead) = options.lookahead.filter(|_| options.policy == Policy::NoWait) else { return };
    match advised(problem) {
        Some(enough) if lookahead >= enough => {}
        Some(enough) => notice(format!(
            "this lookahead carries no guarantee; for these ships that takes {}",
            notation.show_span(enough)
        )),
        None => notice(
            "no lookahead carries a guarantee for this lock and these ships; `lockmaster advise` says why",
        ),
    }
}
