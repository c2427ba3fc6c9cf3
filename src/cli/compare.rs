//! `lockmaster compare`

use std::path::PathBuf;

use super::host::Host;
use super::input::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::locks::LocksArgs;
use super::outcome::{Answer, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::{Duration, Lookahead, SearchArgs};
use super::watch::WatchArgs;
use crate::online::Options;
use crate::report::compare::{ComparisonReport, FORMATS};
use crate::study::Comparison;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster compare examples/morning.csv --chambers 20m,45m --chambers 20m,30m --lookahead 0,20m,1h"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    locks: LocksArgs,
    /// The lookaheads to try, like 0,30m,1h [default: from none to four of the slowest lockages]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    lookahead: Vec<Lookahead>,
    /// Also run every policy with first estimates that are off by up to this much, and improve as each ship nears
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    eta_error: Option<Duration>,
    /// The seed of those errors
    #[arg(long, default_value_t = 1)]
    seed: u64,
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

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &args.locks.inputs(&args.traffic))?;
    let files = args.locks.read(host)?;
    let traffic = host.traffic(&args.traffic, &files, &args.read.options(&args.time))?;
    let (locks, notation) = (args.locks.put(host, &traffic, &args.traffic, &files)?, traffic.notation());
    let record = traffic.record().unwrap_or_else(|why| {
        host.notice(format!("the model is not checked against the log's starts: {why}"));
        None
    });
    record.iter().flat_map(|(_, notices)| notices).for_each(|it| host.notice(it));
    let record = record.filter(|(record, _)| record.ships.iter().any(Option::is_some));

    let options = Options { threads: args.watch.threads(), ..args.search.options(None) };
    let mut comparison = Comparison::new(options);
    comparison.offers_standby = true;
    comparison.record = record.map(|(record, _)| record);
    if !args.lookahead.is_empty() {
        let finite = args.lookahead.iter().filter_map(|it| it.span(notation).transpose());
        comparison = comparison.with_lookaheads(finite.collect::<Result<Vec<_>, _>>()?);
    }
    if let Some(spread) = &args.eta_error {
        comparison = comparison.with_eta_error(spread.span("eta-error", notation)?, args.seed);
    }
    host.note_rounding(notation);

    let watch = args.watch.start(host, "runs");
    let runs = comparison.run_watched(&locks.problems, |done, all| watch.report(done, all));
    let cut_short = watch.finish();
    if cut_short {
        host.notice("the comparison was cut short; the runs that were not finished are left out");
    }
    let recorded = comparison.record.as_ref().map(|record| record.delays(traffic.ships()));
    let report = ComparisonReport {
        locks: &locks,
        runs: &runs,
        recorded,
        cut_short,
        objective: options.objective,
        error: comparison.error,
    };
    host.write(&target, notation, |out, format| report.write(out, format))?;
    Ok(Answer::Yes)
}
