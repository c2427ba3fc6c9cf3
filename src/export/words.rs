//! Reasons and causes in an operator's words, and their names in JSON.

use super::subject::Subject;
use crate::files::Notation;
use crate::model::{
    Basis, Constraint, Hindrance, Lock, Lockage, Objective, Problem, Reason, RuleLine, RunnerUp, Ship, Span,
    Time, Total, WaitCause, cost,
};
use crate::online::Policy;

/// Puts the [`Reason`] of a lockage into English.
///
/// ```
/// use lockmaster::{Chamber, Lock, Notation, Options, Problem, Ship, Span, Time, Wording, plan};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// let problem = Problem::new(lock, [Ship::new(Time::new(0)).with_name("Alba")])?;
/// let (plan, notation) = (plan(&problem, Options::new().with_reasons(true))?, Notation::plain());
/// let sentence = Wording::of(&problem, plan.objective, &notation).sentence(&plan.lockages[0]);
/// assert_eq!(sentence.unwrap(), "fast chamber: Alba is through before the next ship in view arrives");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Wording<'a> {
    pub(super) lock: &'a Lock,
    pub(super) notation: &'a Notation,
    objective: Objective,
    is_weighted: bool,
    /// What a sentence calls a ship, and its arrival.
    ship: Box<dyn Fn(usize) -> (String, Time) + 'a>,
}

impl<'a> Wording<'a> {
    /// For the lockages of a plan of `problem`. A ship without a name goes by its number.
    pub fn of(problem: &'a Problem, objective: Objective, notation: &'a Notation) -> Self {
        let ship = move |ship| (Subject { problem, notation }.mention(ship), problem.ships()[ship].arrival);
        Self {
            lock: problem.lock(),
            notation,
            objective,
            is_weighted: problem.is_weighted(),
            ship: Box::new(ship),
        }
    }

    /// For the lockages of a [`Dispatcher`](crate::Dispatcher). `ship` gives the ship of each id, by which
    /// one without a name goes.
    pub fn live(
        lock: &'a Lock,
        objective: Objective,
        notation: &'a Notation,
        ship: impl Fn(usize) -> &'a Ship + 'a,
    ) -> Self {
        let named =
            move |id| (ship(id).name.clone().unwrap_or_else(|| format!("ship {id}")), ship(id).arrival);
        Self { lock, notation, objective, is_weighted: cost::has_weights(lock), ship: Box::new(named) }
    }

    /// Why `lockage` was chosen. None if it has no reason, since none was [asked for](crate::Options::with_reasons).
    ///
    /// # Panics
    ///
    /// If its reason names a ship or chamber that is not there.
    pub fn sentence(&self, lockage: &Lockage) -> Option<String> {
        let reason = lockage.reason()?;
        let constraints = reason.constraints.iter().map(|&it| self.constraint(lockage, it));
        Some(constraints.fold(self.words(lockage, reason), |sentence, more| format!("{sentence}; {more}")))
    }

    fn constraint(&self, lockage: &Lockage, constraint: Constraint) -> String {
        let (name, start) =
            (|ship| self.name(ship), self.notation.show_time_near(lockage.start, lockage.start));
        match constraint {
            Constraint::Opening => format!("closed until {start}"),
            Constraint::Exchange => format!("leaving ships clear the channel until {start}"),
            Constraint::Priority { ship, other } => {
                format!("{} has priority over {}", name(ship), name(other))
            }
            Constraint::Apart { ship, other } => format!("{} may not share with {}", name(other), name(ship)),
            Constraint::OnlyChamber { ship } => format!("{} may use no other chamber", name(ship)),
        }
    }

    pub(super) fn name(&self, ship: usize) -> String {
        (self.ship)(ship).0
    }

    fn words(&self, lockage: &Lockage, reason: &Reason) -> String {
        let name = |ship| self.name(ship);
        match &reason.basis {
            Basis::OnlyFreeChamber => "the only free chamber".into(),
            Basis::EqualChambers => "any free chamber will do, since they are equal".into(),
            Basis::FirstCome => "first come, first served: no chamber could start sooner".into(),
            Basis::Soonest => "of the first ships in line, none could start sooner".into(),
            Basis::Standby => "turns empty to stand by, since the next ship is likely to gain".into(),
            Basis::Held { ship } => format!("held for {}, which was in sight", name(*ship)),
            Basis::Turn { ship } => format!("turns empty to fetch {}", name(*ship)),
            Basis::LeastCost { runner_up } => {
                let least =
                    format!("least {} for the ships in view", cost_name(self.objective, self.is_weighted));
                runner_up
                    .as_ref()
                    .map_or(least.clone(), |other| format!("{least}; {}", self.runner_up(lockage, other)))
            }
            &Basis::Rule { ship, links, line } => {
                let takes_fast = matches!(
                    line,
                    RuleLine::Alone | RuleLine::FastFreesSooner { .. } | RuleLine::NextFindsBothBusy { .. }
                );
                let speed = |fast| if fast { "fast" } else { "slow" };
                let why = self.rule_line(ship, line);
                match links {
                    0 => format!("{} chamber: {why}", speed(takes_fast)),
                    _ => format!(
                        "{} chamber: close arrivals must alternate up to {}, which needs the {} one because {why}",
                        speed(takes_fast == (links % 2 == 0)),
                        name(ship),
                        speed(takes_fast)
                    ),
                }
            }
        }
    }

    fn rule_line(&self, ship: usize, line: RuleLine) -> String {
        let name = |ship| self.name(ship);
        match line {
            RuleLine::Alone => format!("{} is through before the next ship in view arrives", name(ship)),
            RuleLine::PairNeedsFast { first, second } => {
                let gap = (self.ship)(second).1 - (self.ship)(first).1;
                format!(
                    "{} and {} arrive {} and cannot both use the slow one",
                    name(first),
                    name(second),
                    apart(gap, self.notation)
                )
            }
            RuleLine::FastFreesSooner { last } => {
                format!("with {} in the slow one, both come free no later", name(last))
            }
            RuleLine::SlowFreesSooner { last } => {
                format!(
                    "{} clears the fast one before the next ship, and the slow one is free sooner",
                    name(last)
                )
            }
            RuleLine::NextFindsBothBusy { last, next } => {
                format!(
                    "otherwise {} would find {} in the slow one and {} in the fast one",
                    name(next),
                    name(ship),
                    name(last)
                )
            }
        }
    }

    fn runner_up(&self, lockage: &Lockage, other: &RunnerUp) -> String {
        let (chamber, start) = (
            &self.lock.chambers()[other.chamber].name,
            self.notation.show_time_near(other.start, lockage.start),
        );
        let effect = match other.extra_cost {
            Total::ZERO => "do as well".into(),
            extra if extra > Total::ZERO => format!("add {}", self.notation.spell_roughly(extra)),
            extra => format!("save the next few ships {}", self.notation.spell_roughly(Total::ZERO - extra)),
        };
        format!("chamber {chamber} at {start} would {effect}")
    }
}

pub(crate) fn certainty(reason: &Reason) -> &'static str {
    if reason.certain { "certain" } else { "a guess" }
}

pub(crate) fn apart(gap: Span, notation: &Notation) -> String {
    if gap == Span::ZERO { "together".into() } else { format!("{} apart", notation.spell_span(gap)) }
}

/// What the objective adds up.
pub(crate) fn cost_name(objective: Objective, is_weighted: bool) -> &'static str {
    match (objective, is_weighted) {
        (Objective::Wait, false) => "waiting",
        (Objective::Wait, true) => "weighted waiting",
        (Objective::Passage, false) => "passage time",
        (Objective::Passage, true) => "weighted passage time",
    }
}

/// The objective's name in flags and JSON.
pub(crate) fn objective_key(objective: Objective) -> &'static str {
    match objective {
        Objective::Wait => "wait",
        Objective::Passage => "passage",
    }
}

/// A cause's name in JSON.
pub(crate) fn cause_key(cause: WaitCause) -> &'static str {
    match cause {
        WaitCause::Closed => "closed",
        WaitCause::Busy => "busy",
        WaitCause::OtherSide => "other-side",
        WaitCause::TooSmall => "too-small",
        WaitCause::Company => "company",
        WaitCause::Queue => "queue",
        WaitCause::Exchange => "exchange",
        WaitCause::NotAllowed => "not-allowed",
        WaitCause::Apart => "apart",
        WaitCause::Priority => "priority",
    }
}

/// Why a ship waited for its lockage at `start`.
pub(crate) fn causes(subject: Subject, hindrances: &[Hindrance], start: Time) -> String {
    causes_naming(|ship| subject.mention(ship), subject.notation, hindrances, start)
}

/// Times go without their date if it is that of `near`.
pub(crate) fn causes_naming(
    name: impl Fn(usize) -> String,
    notation: &Notation,
    hindrances: &[Hindrance],
    near: Time,
) -> String {
    let words = |&Hindrance { cause, until, ship }: &Hindrance| match (until, ship) {
        (Some(until), _) => format!("{cause} until {}", notation.show_time_near(until, near)),
        (_, Some(ship)) if cause == WaitCause::Apart => format!("{cause} with {}", name(ship)),
        (_, Some(ship)) => format!("{cause} to {}", name(ship)),
        (None, None) => cause.to_string(),
    };
    hindrances.iter().map(words).collect::<Vec<_>>().join(", ")
}

/// A policy's name in flags and JSON.
pub(crate) fn policy_key(policy: Policy) -> &'static str {
    match policy {
        Policy::Lookahead => "lookahead",
        Policy::NoWait => "no-wait",
        Policy::Fcfs => "fcfs",
        Policy::Hold(_) => "hold",
        Policy::Keeper(_) => "keeper",
    }
}
