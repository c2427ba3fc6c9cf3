//! How the labels of a forward search were made, so that the best one's plan can be replayed.

use super::replay::replay;
use super::served::Served;
use crate::search::found::Found;
use crate::search::instance::Instance;

/// From which step, and by which move.
#[derive(Clone, Copy)]
pub struct Step {
    pub parent: u32,
    pub choice: u32,
}

const NO_PARENT: u32 = u32::MAX;

impl Step {
    pub const ROOT: Self = Self { parent: NO_PARENT, choice: 0 };
}

pub struct Trace {
    steps: Vec<Step>,
    limit: usize,
}

impl Trace {
    pub fn new() -> Self {
        Self { steps: Vec::new(), limit: 1 << 20 }
    }

    /// Returns the parent of the steps that follow from it.
    #[inline]
    pub fn add(&mut self, step: Step) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    pub fn is_full(&self) -> bool {
        self.steps.len() > self.limit
    }

    /// Keeps only the steps that lead to those `in_hand`, so that memory follows the width.
    pub fn keep(&mut self, in_hand: Vec<&mut Step>) {
        let mut moved_to = vec![NO_PARENT; self.steps.len()];
        for step in &in_hand {
            let mut at = step.parent as usize;
            while moved_to.get(at) == Some(&NO_PARENT) {
                moved_to[at] = 0;
                at = self.steps[at].parent as usize;
            }
        }
        let mut live = 0;
        for at in 0..self.steps.len() {
            if moved_to[at] != NO_PARENT {
                let parent = moved_to.get(self.steps[at].parent as usize).copied().unwrap_or(NO_PARENT);
                self.steps[live] = Step { parent, ..self.steps[at] };
                moved_to[at] = live as u32;
                live += 1;
            }
        }
        self.steps.truncate(live);
        self.limit = self.limit.max(2 * live);
        for step in in_hand {
            step.parent = moved_to[step.parent as usize];
        }
    }

    /// The moves from the root to `last`.
    fn choices_to(&self, last: Step) -> Vec<u32> {
        let steps = std::iter::successors(Some(last), |step| self.steps.get(step.parent as usize).copied());
        let mut choices: Vec<u32> =
            steps.take_while(|step| step.parent != NO_PARENT).map(|step| step.choice).collect();
        choices.reverse();
        choices
    }

    /// The plan that ends with `last`.
    pub fn replay<S: Served, const C: usize>(&self, instance: &Instance, last: Step) -> Option<Found> {
        let mut choices = self.choices_to(last).into_iter();
        replay::<S, C>(instance, |_| choices.next())
    }
}
