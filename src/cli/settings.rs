//! The flags that say how to decide, and how long to search.

use clap::builder::PossibleValue;
use clap::{ValueEnum, value_parser};

use crate::model::Objective;
use crate::no_wait::Workload;
use crate::service::{Factor, GivenSpan, MOST_THREADS, PolicyName, SearchLimits, SearchSettings};

pub(super) const LOOKAHEAD_HELP: &str = "How far ahead arrivals are seen, like 90m; all is hindsight";
pub(super) const HOLD_HELP: &str =
    "The longest that the policies hold and keeper delay a lockage for a ship in sight";

#[derive(clap::Args)]
pub(super) struct PolicyArgs {
    /// How lockages are chosen
    #[arg(long, default_value = "lookahead")]
    pub policy: PolicyName,
    #[arg(long, value_name = "DURATION", required_if_eq("policy", "hold"), allow_hyphen_values = true, help = HOLD_HELP)]
    pub hold: Option<GivenSpan>,
}

impl ValueEnum for Objective {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Wait, Self::Passage]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Wait => {
                PossibleValue::new("wait").help("From when a ship is ready to the start of its lockage")
            }
            Self::Passage => PossibleValue::new("passage").help("From then to its end"),
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArgs {
    /// The total to minimise
    #[arg(long, default_value = "wait")]
    objective: Objective,
    /// Let the policy lookahead turn an idle chamber for ships not yet in view, which spends empty lockages
    #[arg(long)]
    standby: bool,
    #[command(flatten)]
    effort: EffortArgs,
}

impl SearchArgs {
    pub fn settings(&self) -> SearchSettings {
        SearchSettings { objective: self.objective, standby: self.standby, effort: self.effort.factor }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct EffortArgs {
    /// How much work a search may do, as a multiple of the default. Work is counted, not timed
    #[arg(long = "effort", value_name = "FACTOR", default_value = "1")]
    pub factor: Factor<10_000>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct LimitsArgs {
    /// Stop searching after this many seconds, and finish with the best found. Ctrl-C does the same
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    time_limit: Option<GivenSpan>,
    /// How many threads to use; the result is the same [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_THREADS as i64))]
    threads: Option<u16>,
}

impl LimitsArgs {
    pub fn limits(self) -> SearchLimits {
        SearchLimits { time_limit: self.time_limit, threads: self.threads.map(usize::from) }
    }
}

#[derive(clap::Args)]
pub(super) struct WorkloadArgs {
    /// The largest work of any ship, or unbounded [default: identical ships]
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    max_work: Option<Workload>,
}

impl WorkloadArgs {
    pub fn workload(&self) -> Workload {
        self.max_work.unwrap_or(Workload::Identical)
    }
}
