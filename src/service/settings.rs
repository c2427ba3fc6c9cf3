//! The settings that several commands share: how to decide, and how long to search.

use std::time::Duration;

use super::invocation::Invocation;
use super::values::{Factor, GivenSpan, Lookahead};
use crate::files::{InputError, Location, Message, Notation, Setting, message};
use crate::model::{Lock, Objective, Span};
use crate::online::{Options, Policy};
use crate::study::NoHolding;

pub(crate) const MOST_THREADS: usize = 1024;

/// A [`Policy`] without its holding time, which is a setting of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum PolicyName {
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
    pub(super) fn holding(self, hold: Option<Span>) -> Result<Policy, InputError> {
        match (self, hold) {
            (Self::Lookahead, _) => Ok(Policy::Lookahead),
            (Self::NoWait, _) => Ok(Policy::NoWait),
            (Self::Fcfs, _) => Ok(Policy::Fcfs),
            (Self::Keeper, hold) => Ok(Policy::Keeper(hold.unwrap_or(Span::ZERO))),
            (Self::Hold, Some(hold)) => Ok(Policy::Hold(hold)),
            (Self::Hold, None) => Err(InputError::new(
                message!(Setting::POLICY.set_to("hold"), " needs a time"),
                message!("give ", Setting::HOLD.set_to("5m")),
            )),
        }
    }

    /// For a command with one policy.
    pub(super) fn policy(self, hold: Option<&GivenSpan>, notation: &Notation) -> Result<Policy, InputError> {
        self.holding(holding_time(hold, &[self], notation)?)
    }
}

/// The value of `hold`, which some of `policies` must take.
pub(super) fn holding_time(
    hold: Option<&GivenSpan>,
    policies: &[PolicyName],
    notation: &Notation,
) -> Result<Option<Span>, InputError> {
    let Some(hold) = hold else { return Ok(None) };
    if !policies.iter().any(|policy| matches!(policy, PolicyName::Hold | PolicyName::Keeper)) {
        let [holder, keeper] = ["hold", "keeper"].map(|name| Setting::POLICY.set_to(name));
        let fault = message!(Setting::HOLD, " goes with ", holder, " or ", keeper);
        return Err(InputError::new(fault, "give one of them, or leave it out"));
    }
    hold.span(Setting::HOLD, notation).map(Some)
}

/// The doubt about a holding time that can change nothing.
pub(super) fn idle_hold(hold: Option<Span>, lookahead: Option<Span>, lock: &Lock) -> Option<Message> {
    hold.filter(|&hold| hold > Span::ZERO)?;
    Some(match NoHolding::at(lock, lookahead)? {
        NoHolding::NoRoom => message!(
            Setting::HOLD,
            " does nothing here, since no chamber takes a second ship; give one `max_ships` in a lock file"
        ),
        NoHolding::NoSight => message!(
            Setting::HOLD,
            " does nothing with no lookahead, since no ship is in sight to wait for; give one like ",
            Setting::LOOKAHEAD.set_to("30m")
        ),
    })
}

/// Gives a notice for each setting that can change nothing.
pub(super) fn note_idle_settings(invocation: &Invocation, options: Options, lock: &Lock) {
    if let Some(doubt) = idle_hold(options.policy.hold(), options.lookahead, lock) {
        invocation.note_doubt(doubt);
    }
    if options.standby && (options.policy != Policy::Lookahead || options.lookahead.is_none()) {
        invocation.note_doubt(message!(
            Setting::STANDBY,
            " does nothing here; it goes with the default policy and a lookahead like ",
            Setting::LOOKAHEAD.set_to("30m")
        ));
    }
}

/// What a search aims at, and how hard it tries.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SearchSettings {
    /// The total to minimise.
    pub objective: Objective,
    /// As for [`Options::with_standby`].
    pub standby: bool,
    /// How much work it may do, as a multiple of the default.
    pub effort: Factor<10_000>,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self { objective: Objective::Wait, standby: false, effort: Factor::ONE }
    }
}

impl SearchSettings {
    pub(crate) fn options(self, lookahead: &Lookahead, notation: &Notation) -> Result<Options, InputError> {
        Ok(Options {
            lookahead: lookahead.span(notation)?,
            objective: self.objective,
            standby: self.standby,
            effort: self.effort.percent,
            ..Options::new()
        })
    }
}

/// What long work may take of the machine.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SearchLimits {
    /// After this long, a search finishes with the best that it has found. A plain number counts seconds.
    pub time_limit: Option<GivenSpan>,
    /// From 1 to 1024, and by default one for each core. The result is the same.
    pub threads: Option<usize>,
}

impl SearchLimits {
    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.time_limit.as_ref().map(GivenSpan::real_time)
    }

    pub(super) fn threads(&self) -> Result<Option<usize>, InputError> {
        match self.threads {
            Some(threads) if !(1..=MOST_THREADS).contains(&threads) => {
                let error = InputError::new("is out of range", format!("give from 1 to {MOST_THREADS}"));
                Err(error.with_value(&threads.to_string()).at(Location::of_setting(Setting::THREADS)))
            }
            threads => Ok(threads),
        }
    }
}
