//! `lockmaster capacity`

use std::path::PathBuf;

use super::host::Host;
use super::input::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::locks::LocksArgs;
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::{Duration, LOOKAHEAD_HELP, Lookahead, PolicyName, SearchArgs, holding_time, idle_hold};
use super::watch::WatchArgs;
use crate::files::{InputError, Location, Notation};
use crate::model::{Problem, SCALE, Span, Work};
use crate::online::{Options, PlanError};
use crate::report::capacity::{CapacityReport, FORMATS};
use crate::study::{Capacity, Clock};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster capacity examples/tows.csv --lock examples/tows.toml --growth 1,1.5,2 --norm 30m"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    locks: LocksArgs,
    /// Factors on the number of ships, like 1,1.2,1.5 [default: from today's up to what the lock can pass]
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true, value_parser = parse_growth)]
    growth: Vec<Work>,
    /// Find the growth at which the mean wait reaches this, like 30m
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    norm: Option<Duration>,
    /// How lockages are chosen; keeper,lookahead shows what better scheduling buys
    #[arg(long, value_delimiter = ',', default_value = "keeper")]
    policy: Vec<PolicyName>,
    /// The longest that the policies hold and keeper delay a lockage for a ship in sight
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true)]
    hold: Option<Duration>,
    #[arg(long, value_name = "DURATION", default_value = "0", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    /// The same seed gives the same result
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

fn parse_growth(text: &str) -> Result<Work, InputError> {
    let growth = text.trim().parse().ok().filter(|&it| it > Work::ZERO);
    growth.ok_or_else(|| {
        InputError::new("is not a factor above 0", "write one like 1.2 for a fifth more ships")
    })
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &args.locks.inputs(&args.traffic))?;
    let files = args.locks.read(host)?;
    let traffic = host.traffic(&args.traffic, &files, &args.read.options(&args.time))?;
    let (locks, notation) = (args.locks.put(host, &traffic, &args.traffic, &files)?, traffic.notation());
    let refuse =
        |why: PlanError| Failure::from(InputError::new(why.to_string(), "").at(Location::of(&locks.traffic)));
    let hold = holding_time(args.hold.as_ref(), &args.policy, notation)?;
    let policies = args.policy.iter().map(|it| it.policy(hold)).collect::<Result<Vec<_>, _>>()?;
    let norm = args.norm.as_ref().map(|it| it.span("norm", notation)).transpose()?;
    let options =
        Options { threads: args.watch.threads(), ..args.search.options(args.lookahead.span(notation)?) };
    host.note_rounding(notation);
    // With several locks, it is enough that holding does something at one.
    let idle: Option<Vec<_>> =
        locks.problems.iter().map(|problem| idle_hold(hold, options.lookahead, problem.lock())).collect();
    idle.iter().flatten().take(1).for_each(|why| host.notice(why));

    let mut growths = args.growth.clone();
    if growths.is_empty() {
        let intensities = locks.problems.iter().map(|it| Capacity::new(options).intensity(it));
        growths = up_to_capacity(intensities.collect::<Result<Vec<_>, _>>().map_err(refuse)?);
    }
    let clock = clock(&locks.problems[0], notation);
    let (watch, mut outlooks) = (args.watch.start(host, "runs"), Vec::new());
    for (lock, &policy) in
        (0..locks.problems.len()).flat_map(|lock| policies.iter().map(move |it| (lock, it)))
    {
        let mut capacity =
            Capacity::new(options.with_policy(policy)).with_growths(growths.clone()).with_seed(args.seed);
        capacity.clock.clone_from(&clock);
        let capacity = norm.into_iter().fold(capacity, Capacity::with_norm);
        let report = |done, all| {
            watch.report(outlooks.len() * all + done, locks.problems.len() * policies.len() * all)
        };
        let outlook = capacity.run_watched(&locks.problems[lock], report).map_err(refuse)?;
        outlooks.push((lock, policy, outlook));
    }
    let cut_short = watch.finish();
    if cut_short {
        host.notice("the study was cut short; what was not finished is left out");
    }
    let (lookahead, has_rhythm) = (options.lookahead, clock.is_some());
    let report =
        CapacityReport { locks: &locks, outlooks, norm, lookahead, seed: args.seed, has_rhythm, cut_short };
    host.write(&target, notation, |out, format| report.write(out, format))?;
    Ok(Answer::Yes)
}

/// Round steps from today's traffic to near what the roomiest lock can pass. They start lower if a lock is full today.
fn up_to_capacity(intensities: Vec<f64>) -> Vec<Work> {
    let full = |pick: fn(f64, f64) -> f64| {
        (100.0 / intensities.iter().copied().reduce(pick).unwrap_or(1.0)).min(10_000.0) as i64
    };
    let (from, until) = ((full(f64::max) * 3 / 4).min(100), (full(f64::min) * 19 / 20).max(110));
    let step = [5, 10, 25, 50, 100, 200, 500, 1000]
        .into_iter()
        .find(|step| (until - from) / step < 9)
        .unwrap_or(2000);
    let hundredths =
        (-20..=9).map(|count| 100 + count * step).filter(|it| (from.max(1)..=until).contains(it));
    hundredths.map(|it| Work(it * (SCALE / 100))).collect()
}

/// None for plain numbers in no known unit.
fn clock(problem: &Problem, notation: &Notation) -> Option<Clock> {
    let offset = |&ship: &usize| {
        let arrival = problem.ships()[ship].arrival;
        Some((arrival, Span::new(notation.civil(arrival)?.1?.seconds().into())))
    };
    let mut offsets: Vec<_> = problem.order().iter().filter_map(offset).collect();
    offsets.dedup_by_key(|it| it.1);
    Some(Clock { hour: notation.parse_span("1h").ok()?, offsets })
}
