//! The flags that say how to decide.

use std::str::FromStr;

use super::host::Host;
use super::outcome::Failure;
use crate::files::{InputError, Location, Notation, WrittenSpan};
use crate::model::{Lock, Objective, Span, Work};
use crate::no_wait::Workload;
use crate::online::{Options, Policy};
use crate::study::NoHolding;

/// A duration in a flag. It gets its value once the kind of time is known.
#[derive(Clone, Debug)]
pub(super) struct Duration {
    text: String,
    pub written: WrittenSpan,
}

impl FromStr for Duration {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        Ok(Self { text: text.to_owned(), written: text.parse()? })
    }
}

impl Duration {
    pub fn span(&self, flag: &str, notation: &Notation) -> Result<Span, Failure> {
        notation
            .span(self.written)
            .map_err(|why| why.with_value(&self.text).at(Location::of(format!("--{flag}"))).into())
    }
}

/// A duration, or `all`.
#[derive(Clone, Debug)]
pub(super) struct Lookahead(Option<Duration>);

pub(super) const LOOKAHEAD_HELP: &str = "How far ahead arrivals are seen, like 90m; all is hindsight";

impl FromStr for Lookahead {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        if text.trim().eq_ignore_ascii_case("all") {
            Ok(Self(None))
        } else {
            text.parse().map(|it| Self(Some(it)))
        }
    }
}

impl Lookahead {
    pub fn span(&self, notation: &Notation) -> Result<Option<Span>, Failure> {
        self.0.as_ref().map(|duration| duration.span("lookahead", notation)).transpose()
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum PolicyName {
    /// Plans for all ships in view, and again when it learns something
    Lookahead,
    /// The no-wait rule alone, for two chambers; stops where a ship finds none free
    NoWait,
    /// First come, first served
    Fcfs,
    /// First come, first served, holding a lockage for a ship in sight
    Hold,
    /// What a sensible operator does with no optimiser
    Keeper,
}

impl PolicyName {
    /// `hold` is for the policies that take one.
    pub fn policy(self, hold: Option<Span>) -> Result<Policy, Failure> {
        Ok(match self {
            Self::Lookahead => Policy::Lookahead,
            Self::NoWait => Policy::NoWait,
            Self::Fcfs => Policy::Fcfs,
            Self::Hold => Policy::Hold(
                hold.ok_or_else(|| Failure::Input("`--policy hold` needs a time; give `--hold 5m`".into()))?,
            ),
            Self::Keeper => Policy::Keeper(hold.unwrap_or(Span::ZERO)),
        })
    }
}

/// The time of `--hold`, which some of `policies` must take.
pub(super) fn holding_time(
    hold: Option<&Duration>,
    policies: &[PolicyName],
    notation: &Notation,
) -> Result<Option<Span>, Failure> {
    if hold.is_some() && !policies.iter().any(|it| matches!(it, PolicyName::Hold | PolicyName::Keeper)) {
        return Err(Failure::Input(
            "`--hold` goes with `--policy hold` or `--policy keeper`; give one of them, or leave it out"
                .into(),
        ));
    }
    hold.map(|hold| hold.span("hold", notation)).transpose()
}

/// The notice for a `--hold` that can change nothing.
pub(super) fn idle_hold(hold: Option<Span>, lookahead: Option<Span>, lock: &Lock) -> Option<&'static str> {
    hold.filter(|&hold| hold > Span::ZERO)?;
    Some(match NoHolding::at(lock, lookahead)? {
        NoHolding::NoRoom => {
            "`--hold` does nothing here, since no chamber takes a second ship; give one `max_ships` in a lock file"
        }
        NoHolding::NoSight => {
            "`--hold` does nothing with no lookahead, since no ship is in sight to wait for; give one like `--lookahead 30m`"
        }
    })
}

/// Gives a notice for each flag that can change nothing.
pub(super) fn note_idle_flags(host: &Host, options: Options, lock: &Lock) {
    idle_hold(options.policy.hold(), options.lookahead, lock).into_iter().for_each(|why| host.notice(why));
    if options.standby && (options.policy != Policy::Lookahead || options.lookahead.is_none()) {
        host.notice("`--standby` does nothing here; it goes with the default policy and a lookahead like `--lookahead 30m`");
    }
}

#[derive(clap::Args)]
pub(super) struct PolicyArgs {
    /// How lockages are chosen
    #[arg(long, default_value = "lookahead")]
    policy: PolicyName,
    /// The longest that the policies hold and keeper delay a lockage for a ship in sight
    #[arg(long, value_name = "DURATION", required_if_eq("policy", "hold"), allow_hyphen_values = true)]
    hold: Option<Duration>,
}

impl PolicyArgs {
    pub fn policy(&self, notation: &Notation) -> Result<Policy, Failure> {
        self.policy.policy(holding_time(self.hold.as_ref(), &[self.policy], notation)?)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum ObjectiveName {
    /// From when a ship is ready to the start of its lockage
    Wait,
    /// From then to its end
    Passage,
}

impl From<ObjectiveName> for Objective {
    fn from(name: ObjectiveName) -> Self {
        match name {
            ObjectiveName::Wait => Self::Wait,
            ObjectiveName::Passage => Self::Passage,
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArgs {
    /// The total to minimise
    #[arg(long, default_value = "wait")]
    objective: ObjectiveName,
    /// Let the policy lookahead turn an idle chamber for ships not yet in view, which spends empty lockages
    #[arg(long)]
    standby: bool,
    #[command(flatten)]
    effort: EffortArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct EffortArgs {
    /// How much work a search may do, as a multiple of the default. Work is counted, not timed
    #[arg(long = "effort", value_name = "FACTOR", default_value = "1", value_parser = |text: &str| percent(text, 10_000))]
    pub percent: u32,
}

impl SearchArgs {
    pub fn options(&self, lookahead: Option<Span>) -> Options {
        Options {
            lookahead,
            standby: self.standby,
            ..Options::new().with_objective(self.objective.into()).with_effort_percent(self.effort.percent)
        }
    }
}

pub(super) const THREADS_HELP: &str = "How many threads to use; the result is the same [default: all cores]";

/// `0.8` or `80%` as 80, for a factor from 0 to `most`.
pub(super) fn percent(text: &str, most: u32) -> Result<u32, InputError> {
    let (number, scale) =
        text.trim().strip_suffix('%').map_or((text.trim(), 10_000), |number| (number.trim(), 1_000_000));
    let percent = number
        .parse::<Work>()
        .ok()
        .filter(|it| it.0 % scale == 0)
        .and_then(|it| u32::try_from(it.0 / scale).ok());
    percent.filter(|&it| it <= most * 100).ok_or_else(|| {
        InputError::new(
            "is not valid",
            format!("write a number from 0 to {most} with up to two decimals, like 0.8 or 80%"),
        )
    })
}

#[derive(clap::Args)]
pub(super) struct WorkloadArgs {
    /// The largest work of any ship, or unbounded [default: identical ships]
    #[arg(long, value_name = "P", value_parser = parse_workload, allow_hyphen_values = true)]
    max_work: Option<Workload>,
}

fn parse_workload(text: &str) -> Result<Workload, InputError> {
    match text.parse() {
        Ok(work) if work > Work::ZERO => Ok(Workload::UpTo(work)),
        _ if text.eq_ignore_ascii_case("unbounded") => Ok(Workload::Unbounded),
        _ => Err(InputError::new("is not valid", "write a number above 0, or unbounded")),
    }
}

impl WorkloadArgs {
    pub fn workload(&self) -> Workload {
        self.max_work.unwrap_or(Workload::Identical)
    }
}
