//! A reason as JSON.

use serde::Serialize;

use super::values::{Instant, Number};
use super::words::Wording;
use crate::model::{Basis, Lockage, RuleLine};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "reason"))]
pub(super) struct ReasonJson<Ships> {
    /// What decided, like `only-free-chamber`, `least-cost` or `turn`. Later releases may add kinds.
    kind: &'static str,
    /// No ship beyond the lookahead can make this choice cost a no-wait plan.
    certain: bool,
    text: String,
    /// The ships that it speaks of.
    #[serde(flatten)]
    ships: Ships,
    runner_up: Option<RunnerUpJson>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct RunnerUpJson {
    chamber: String,
    start: Instant,
    extra_cost: Number,
}

impl<Ships> ReasonJson<Ships> {
    pub fn of(lockage: &Lockage, wording: &Wording, name: impl FnOnce(&[usize]) -> Ships) -> Option<Self> {
        let reason = lockage.reason()?;
        let (kind, ships) = kind_and_ships(&reason.basis);
        let runner_up = match &reason.basis {
            Basis::LeastCost { runner_up: Some(other) } => Some(RunnerUpJson {
                chamber: wording.lock.chambers()[other.chamber].name.clone(),
                start: Instant::of(other.start, wording.notation),
                extra_cost: Number::of(other.extra_cost),
            }),
            _ => None,
        };
        Some(Self {
            kind,
            certain: reason.certain,
            text: wording.sentence(lockage)?,
            ships: name(&ships),
            runner_up,
        })
    }
}

fn kind_and_ships(basis: &Basis) -> (&'static str, Vec<usize>) {
    match *basis {
        Basis::OnlyFreeChamber => ("only-free-chamber", vec![]),
        Basis::EqualChambers => ("equal-chambers", vec![]),
        Basis::FirstCome => ("first-come", vec![]),
        Basis::Soonest => ("soonest", vec![]),
        Basis::Standby => ("standby", vec![]),
        Basis::LeastCost { .. } => ("least-cost", vec![]),
        Basis::Held { ship } => ("held", vec![ship]),
        Basis::Turn { ship } => ("turn", vec![ship]),
        Basis::Rule { ship, line, .. } => match line {
            RuleLine::Alone => ("alone", vec![ship]),
            RuleLine::PairNeedsFast { first, second } => ("pair-needs-fast", vec![ship, first, second]),
            RuleLine::FastFreesSooner { last } => ("fast-frees-sooner", vec![ship, last]),
            RuleLine::SlowFreesSooner { last } => ("slow-frees-sooner", vec![ship, last]),
            RuleLine::NextFindsBothBusy { last, next } => ("next-finds-both-busy", vec![ship, last, next]),
        },
    }
}
