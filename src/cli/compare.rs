//! `lockmaster compare`

use std::path::PathBuf;

use super::input::{
    CHAMBERS_HELP, LOCK_HELP, ReadArgs, TRAFFIC_HELP, TimeArgs, note_rounding, require_memory,
};
use super::outcome::{Answer, Failure, Outcome, notice};
use super::output::{OutputArgs, offering};
use super::settings::{Duration, Lookahead, SearchArgs};
use super::watch::WatchArgs;
use crate::files::LockFile;
use crate::online::Options;
use crate::report::compare::{ComparisonReport, FORMATS};
use crate::study::Comparison;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster compare examples/morning.csv --chambers 20m,45m --chambers 20m,30m --lookahead 0,20m,1h"
)]
#[command(group = clap::ArgGroup::new("locks").required(true).multiple(true))]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[arg(long, value_name = "FILE", group = "locks", help = format!("{LOCK_HELP}; may be given several times"))]
    lock: Vec<PathBuf>,
    #[arg(long, value_name = "LIST", group = "locks", allow_hyphen_values = true, help = format!("{CHAMBERS_HELP}; may be given several times"))]
    chambers: Vec<String>,
    /// The lookaheads to try, like 0,30m,1h [default: from none to four of the slowest lockages]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    lookahead: Vec<Lookahead>,
    /// Also run with first estimates that are off by up to this much, and improve as each ship nears
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    eta_error: Option<Duration>,
    /// The seed of those errors
    #[arg(long, default_value_t = 1)]
    seed: u64,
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

pub(super) fn run(args: Args) -> Outcome {
    let inputs: Vec<_> = args.lock.iter().chain([&args.traffic]).map(|path| Some(path.as_path())).collect();
    let target = args.output.target(FORMATS, &inputs)?;
    let listed = args.chambers.iter().map(|list| Ok(LockFile::of_chambers(list)));
    let files: Vec<LockFile> =
        args.lock.iter().map(LockFile::read).chain(listed).collect::<Result<_, _>>()?;
    let traffic = args.read.traffic(&args.traffic, &files, &args.time)?;
    let notation = traffic.notation();

    let (mut locks, mut problems, mut failed) = (Vec::new(), Vec::new(), Vec::new());
    for (at, file) in files.iter().enumerate() {
        let is_shared = files.iter().filter(|other| other.label == file.label).count() > 1;
        let told_apart = args.lock.get(at).map_or((at + 1).to_string(), |path| path.display().to_string());
        let name = if is_shared { format!("{} ({told_apart})", file.label) } else { file.label.clone() };
        match traffic.problem(file) {
            Ok(problem) => {
                require_memory(&problem, &args.traffic, 0)?;
                locks.push(name);
                problems.push(problem);
            }
            Err(error) => failed.push((name, error.to_string())),
        }
    }
    let mut failures = failed.iter().map(|(lock, why)| format!("{lock} could not be run: {why}"));
    if problems.is_empty() {
        return Err(Failure::Input(failures.collect::<Vec<_>>().join("\n")));
    }
    failures.by_ref().for_each(notice);

    let options = Options { threads: args.watch.threads(), ..args.search.options(None) };
    let mut comparison = Comparison::new(options);
    if !args.lookahead.is_empty() {
        let finite = args.lookahead.iter().filter_map(|it| it.span(notation).transpose());
        comparison = comparison.with_lookaheads(finite.collect::<Result<Vec<_>, _>>()?);
    }
    if let Some(spread) = &args.eta_error {
        comparison = comparison.with_eta_error(spread.span("eta-error", notation)?, args.seed);
    }
    note_rounding(notation);

    let watch = args.watch.start("runs");
    let runs = comparison.run_watched(&problems, |done, all| watch.report(done, all));
    let cut_short = watch.finish();
    if cut_short {
        notice("the comparison was cut short; the runs that were not finished are left out");
    }
    let name = args
        .traffic
        .file_name()
        .filter(|&name| name != "-")
        .map_or("standard input".into(), |name| name.to_string_lossy());
    let report = ComparisonReport {
        traffic: &name,
        locks: &locks,
        problems: &problems,
        runs: &runs,
        failed: &failed,
        cut_short,
        objective: options.objective,
        error: comparison.error,
        notation,
    };
    target.write(|out, format| report.write(out, format))?;
    Ok(Answer::Yes)
}
