//! Reasons, in an operator's words and as JSON.

use serde_json::{Value, json};

use crate::files::Notation;
use crate::model::{
    Basis, Lock, Lockage, Objective, Reason, RuleLine, RunnerUp, Span, Time, Total, WaitCause,
};

pub(crate) struct Words<'a> {
    pub lock: &'a Lock,
    pub notation: &'a Notation,
    pub objective: Objective,
    /// What a sentence calls a ship, and its arrival.
    pub ship: &'a dyn Fn(usize) -> (String, Time),
}

impl Words<'_> {
    /// Why `lockage` was chosen.
    pub fn sentence(&self, lockage: &Lockage, reason: &Reason) -> String {
        let name = |ship| (self.ship)(ship).0;
        match &reason.basis {
            Basis::OnlyFreeChamber => "the only free chamber".into(),
            Basis::EqualChambers => "any free chamber will do, since they are equal".into(),
            Basis::FirstCome => "first come, first served: no chamber could start sooner".into(),
            Basis::Held { ship } => format!("held for {}, which was in sight", name(*ship)),
            Basis::Turn { ship } => format!("turns empty to fetch {}", name(*ship)),
            Basis::LeastCost { runner_up } => {
                let least = format!("least {} for the ships in view", cost_name(self.objective));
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
        let name = |ship| (self.ship)(ship).0;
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

    /// The reason of `lockage`, or null. The ships that it speaks of are listed as `list`, each by its `id`.
    pub fn json(&self, lockage: &Lockage, list: &str, id: &dyn Fn(usize) -> Value) -> Value {
        let Some(reason) = lockage.reason() else { return Value::Null };
        let (kind, ships) = match reason.basis {
            Basis::OnlyFreeChamber => ("only-free-chamber", vec![]),
            Basis::EqualChambers => ("equal-chambers", vec![]),
            Basis::FirstCome => ("first-come", vec![]),
            Basis::LeastCost { .. } => ("least-cost", vec![]),
            Basis::Held { ship } => ("held", vec![ship]),
            Basis::Turn { ship } => ("turn", vec![ship]),
            Basis::Rule { ship, line, .. } => match line {
                RuleLine::Alone => ("alone", vec![ship]),
                RuleLine::PairNeedsFast { first, second } => ("pair-needs-fast", vec![ship, first, second]),
                RuleLine::FastFreesSooner { last } => ("fast-frees-sooner", vec![ship, last]),
                RuleLine::SlowFreesSooner { last } => ("slow-frees-sooner", vec![ship, last]),
                RuleLine::NextFindsBothBusy { last, next } => {
                    ("next-finds-both-busy", vec![ship, last, next])
                }
            },
        };
        let runner_up = match &reason.basis {
            Basis::LeastCost { runner_up: Some(other) } => json!({
                "chamber": self.lock.chambers()[other.chamber].name,
                "start": self.notation.json_time(other.start),
                "extra_cost": Notation::json_number(other.extra_cost),
            }),
            _ => Value::Null,
        };
        json!({
            "kind": kind,
            "certain": reason.certain,
            "text": self.sentence(lockage, reason),
            list: ships.into_iter().map(id).collect::<Value>(),
            "runner_up": runner_up,
        })
    }
}

pub(super) fn certainty(reason: &Reason) -> &'static str {
    if reason.certain { "certain" } else { "a guess" }
}

pub(super) fn apart(gap: Span, notation: &Notation) -> String {
    if gap == Span::ZERO { "together".into() } else { format!("{} apart", notation.spell_span(gap)) }
}

/// What the objective adds up.
pub(super) fn cost_name(objective: Objective) -> &'static str {
    match objective {
        Objective::Wait => "waiting",
        Objective::Passage => "passage time",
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
pub(super) fn cause_key(cause: WaitCause) -> &'static str {
    match cause {
        WaitCause::Closed => "closed",
        WaitCause::Busy => "busy",
        WaitCause::OtherSide => "other-side",
        WaitCause::TooSmall => "too-small",
        WaitCause::Company => "company",
        WaitCause::Queue => "queue",
    }
}

pub(super) fn causes(causes: &[WaitCause]) -> String {
    causes.iter().map(WaitCause::to_string).collect::<Vec<_>>().join(", ")
}
