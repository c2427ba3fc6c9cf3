//! Plans, and what is known of their quality.

use super::{Lockage, Objective, Problem, Summary, Total};

/// What is known about a plan's quality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is proven that no valid plan is better.
    Optimal,
    /// The search was cut short. [`Plan::lower_bound`] says how much better a plan could be.
    Bounded,
    /// It was made with a finite lookahead, or by a fixed rule.
    Online,
    /// The no-wait policy met a ship that found no free chamber. The plan ends before that ship.
    Stopped(Stop),
}

/// Where the no-wait policy stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// The ship that found no free chamber.
    pub ship: usize,
    /// Some plan spares every ship a wait, but it could not be seen in time.
    pub avoidable: bool,
}

/// Which chamber each ship takes, and when.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// In order of start, empty ones included.
    pub lockages: Vec<Lockage>,
    /// What is known about its quality.
    pub status: Status,
    /// The total that it aims to minimise.
    pub objective: Objective,
    /// What it costs.
    pub summary: Summary,
    /// No valid plan has a lower [cost](Summary::cost). Only hindsight gives one.
    pub lower_bound: Option<Total>,
}

impl Plan {
    /// A plan that is optimal exactly if it meets `lower_bound`. A bound above its cost is false, and is not passed on.
    pub(crate) fn bounded_by(
        lower_bound: Option<Total>,
        problem: &Problem,
        objective: Objective,
        lockages: Vec<Lockage>,
    ) -> Self {
        let summary = Summary::of(problem, &lockages);
        let lower_bound = lower_bound.filter(|&bound| bound <= summary.cost(objective));
        let status =
            if lower_bound == Some(summary.cost(objective)) { Status::Optimal } else { Status::Bounded };
        Self { lockages, status, objective, summary, lower_bound }
    }

    /// With `lockages` in place of its own, if those cost less.
    pub(crate) fn or_cheaper(self, problem: &Problem, lockages: Vec<Lockage>) -> Self {
        let other = Self::bounded_by(self.lower_bound, problem, self.objective, lockages);
        if other.summary.cost(self.objective) < self.summary.cost(self.objective) { other } else { self }
    }

    /// Each ship's lockage, by the ship's index. A plan that stopped leaves some without one.
    pub(crate) fn lockage_of_ships(&self, problem: &Problem) -> Vec<Option<&Lockage>> {
        let mut of_ship = vec![None; problem.ships().len()];
        for lockage in &self.lockages {
            lockage.ships.iter().for_each(|&ship| of_ship[ship] = Some(lockage));
        }
        of_ship
    }

    /// A plan that is proven best.
    pub(crate) fn optimal(problem: &Problem, objective: Objective, lockages: Vec<Lockage>) -> Self {
        let plan = Self::online(problem, objective, lockages);
        Self { status: Status::Optimal, lower_bound: Some(plan.summary.cost(objective)), ..plan }
    }

    /// A plan made without hindsight, or by a fixed rule.
    pub(crate) fn online(problem: &Problem, objective: Objective, lockages: Vec<Lockage>) -> Self {
        let summary = Summary::of(problem, &lockages);
        Self { lockages, status: Status::Online, objective, summary, lower_bound: None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Chamber, Lock, Ship, Span, Time};

    #[test]
    fn a_bound_above_the_cost_is_not_claimed() {
        let lock = Lock::new([Chamber::new(Span::new(10))]).unwrap();
        let problem = Problem::new(lock, [Ship::new(Time::ZERO)]).unwrap();
        let starting_at =
            |start| vec![Lockage::new(0, None, Time::new(start), Time::new(start + 10), vec![0])];
        let bounded_by =
            |bound| Plan::bounded_by(Some(Total::new(bound)), &problem, Objective::Wait, starting_at(5));
        let claims = |plan: Plan| (plan.status, plan.lower_bound);
        assert_eq!(claims(bounded_by(4)), (Status::Bounded, Some(Total::new(4))));
        assert_eq!(claims(bounded_by(5)), (Status::Optimal, Some(Total::new(5))));
        assert_eq!(claims(bounded_by(6)), (Status::Bounded, None));
        assert_eq!(claims(bounded_by(4).or_cheaper(&problem, starting_at(3))), (Status::Bounded, None));
        assert_eq!(bounded_by(4).or_cheaper(&problem, starting_at(6)), bounded_by(4));
    }
}
