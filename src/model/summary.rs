//! What a plan costs.

use super::cost;
use super::{Lockage, Objective, Problem, Span, Total};

/// The totals of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many ships it carries.
    pub ships: usize,
    /// How many of them wait.
    pub ships_waited: usize,
    /// The sum of their waits.
    pub total_wait: Total,
    /// The sum of their passage times.
    pub total_passage: Total,
    /// The longest wait of any ship.
    pub longest_wait: Span,
    /// What weights and long waits add to the total wait, and to the total passage.
    extra: [Total; 2],
}

impl Summary {
    pub(crate) fn of(problem: &Problem, lockages: &[Lockage]) -> Self {
        let (lock, ships) = (problem.lock(), problem.ships());
        let mut summary = Self {
            ships: 0,
            ships_waited: 0,
            total_wait: Total::ZERO,
            total_passage: Total::ZERO,
            longest_wait: Span::ZERO,
            extra: [Total::ZERO; 2],
        };
        for lockage in lockages {
            for &ship in &lockage.ships {
                let wait = cost::wait(lock, &ships[ship], lockage.start);
                summary.ships += 1;
                summary.ships_waited += usize::from(wait > Span::ZERO);
                summary.total_wait += wait;
                summary.total_passage += cost::passage(lock, &ships[ship], lockage.end);
                summary.longest_wait = summary.longest_wait.max(wait);
            }
        }
        if problem.is_weighted() {
            summary.extra = [Objective::Wait, Objective::Passage].map(|objective| {
                let cost = |it: &Lockage| {
                    objective.cost(lock, it.ships.iter().map(|&id| &ships[id]), it.start, it.end)
                };
                lockages.iter().map(cost).fold(Total::ZERO - summary.total(objective), |sum, cost| sum + cost)
            });
        }
        summary
    }

    /// What plans minimise: the [`total`](Self::total), with weights and long waits counted in.
    pub fn cost(&self, objective: Objective) -> Total {
        self.total(objective) + self.extra[usize::from(!objective.ends_at_start())]
    }

    /// The plain sum that `objective` names.
    pub fn total(&self, objective: Objective) -> Total {
        match objective {
            Objective::Wait => self.total_wait,
            Objective::Passage => self.total_passage,
        }
    }
}
