//! How to plan, and why planning can be refused.

use crate::model::{Objective, ProblemError, Span};

/// The way in which lockages are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Policy {
    /// Aims at the least objective for the ships in view, and plans again when it learns something. In
    /// the basic model, with the lookahead that [`advise`](crate::advise) names, no ship waits if that can
    /// be avoided at all. Its choices may improve between releases.
    #[default]
    Lookahead,
    /// The no-wait rule alone, for two chambers in the basic model. It stops at the first ship that finds
    /// no free chamber.
    NoWait,
    /// First come, first served: each ship, as it comes into view, is booked where it starts soonest.
    Fcfs,
    /// As [`Fcfs`](Self::Fcfs), but a lockage with room is delayed by up to this long for a ship in view.
    Hold(Span),
    /// What a sensible operator does with no optimiser, and the baseline of every saving. Nothing is booked
    /// ahead: the ship and the chamber that can start soonest go next, and take along who is ready. A lockage
    /// with room is delayed by up to this long for a ship in view.
    Keeper(Span),
}

impl Policy {
    /// The keeper who does not hold: the baseline of every saving.
    pub(crate) const KEEPER: Self = Self::Keeper(Span::ZERO);

    /// The longest that it delays a lockage by rule, if it is such a policy.
    pub(crate) fn hold(self) -> Option<Span> {
        match self {
            Self::Hold(hold) | Self::Keeper(hold) => Some(hold),
            Self::Lookahead | Self::NoWait | Self::Fcfs => None,
        }
    }
}

/// Settings for [`plan`](crate::plan) and for a [`Dispatcher`](crate::Dispatcher).
///
/// By default: the policy [`Lookahead`](Policy::Lookahead) with every ship in view, for the least wait.
///
/// ```
/// use lockmaster::{Options, Policy, Span};
///
/// let baseline = Options::new().with_policy(Policy::Fcfs).with_lookahead(Span::new(60));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) lookahead: Option<Span>,
    pub(crate) policy: Policy,
    pub(crate) objective: Objective,
    pub(crate) explain: bool,
    /// Reasons include the runner-up, which costs two searches a lockage.
    pub(crate) runners_up: bool,
    pub(crate) standby: bool,
    pub(crate) effort: u32,
    pub(crate) threads: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            lookahead: None,
            policy: Policy::Lookahead,
            objective: Objective::Wait,
            explain: false,
            runners_up: true,
            standby: false,
            effort: 100,
            threads: None,
        }
    }

    /// A lockage that starts at `t` then depends only on the ships that arrive by `t + lookahead`.
    #[must_use]
    pub fn with_lookahead(self, lookahead: Span) -> Self {
        Self { lookahead: Some(lookahead), ..self }
    }

    /// Sets the policy.
    #[must_use]
    pub fn with_policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Sets the total to minimise.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Whether each lockage gets a [`Reason`](crate::Reason). That takes time, and changes no choice.
    #[must_use]
    #[doc(alias = "explain")]
    pub fn with_reasons(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Whether the policy [`Lookahead`](Policy::Lookahead) may turn an idle chamber for ships that are not yet in
    /// view, judging by the traffic so far. That spends empty lockages to save waiting. It does nothing without
    /// directions, or with every ship in view.
    #[must_use]
    pub fn with_standby(self, standby: bool) -> Self {
        Self { standby, ..self }
    }

    /// Scales how much work a search may do, in percent of the default. Work is counted, not timed, so
    /// the result is the same on every machine.
    #[must_use]
    pub fn with_effort_percent(self, effort: u32) -> Self {
        Self { effort, ..self }
    }

    /// Limits the threads of a hindsight search, which otherwise uses all cores. The result is the same.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// How far ahead ships are seen; with every ship in view, further than any arrives.
    pub(crate) fn reach(&self) -> Span {
        self.lookahead.unwrap_or(Span(i64::MAX))
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// Why planning, or an event given to a dispatcher, is refused. A refused event changes nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The lock cannot take the ship.
    #[error(transparent)]
    Ship(#[from] ProblemError),
    /// The policy [`NoWait`](Policy::NoWait) was asked for outside its model.
    #[error(
        "the no-wait policy needs two chambers, one ship a lockage, and no directions, sizes, priorities, pins or closures; \
         use the policy `lookahead`, which covers every lock"
    )]
    OutsideNoWaitModel,
    /// [`select`](crate::select) was asked for outside the basic model, which this key of the lock or of a ship leaves.
    #[error(
        "selecting takes the basic model, with one ship a lockage in any chamber, and `{0}` takes this out of it; leave that out"
    )]
    OutsideBasicModel(&'static str),
    /// The lookahead or the holding time is below zero.
    #[error("a lookahead or holding time must be 0 or more")]
    NegativeDuration,
    /// The time is before the current one.
    #[error("time never goes back; give the current time or a later one")]
    TimeGoesBack,
    /// The time is further from zero than 2,000,000,000,000.
    #[error("the time is beyond the limit of 2,000,000,000,000; use a larger unit")]
    TimeBeyondLimit,
    /// A study cannot be made of this traffic or with these settings, for the reason given.
    #[error("{0}")]
    Study(&'static str),
}
