//! Ships that cannot all pass without waiting.

use super::rule::{FAST, Pair, SLOW};
use crate::model::Problem;

/// Ships that cannot all pass without waiting, and could without any one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Indices into [`Problem::ships`], in order of arrival.
    pub ships: Vec<usize>,
    /// Its shape, at two chambers in the basic model when its ships are identical.
    pub pattern: Option<Pattern>,
}

/// The three shapes of conflict among identical ships at two chambers (Theorem 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Three ships arrive within one fast lockage.
    Triangle,
    /// Four ships, each within a fast lockage of the next and within a slow one of the one after that.
    DoubleTriangle,
    /// Two close pairs each need the slow chamber, and the ships between them hand the shortage along.
    BadPath,
}

impl Conflict {
    pub(super) fn new(problem: &Problem, ships: Vec<usize>) -> Self {
        let ship = |at: usize| &problem.ships()[ships[at]];
        let identical = (1..ships.len()).all(|at| ship(at).work == ship(0).work);
        let pattern = Pair::of_problem(problem).filter(|_| identical).map(|pair| {
            let overlap = |speed, step| {
                (step..ships.len()).all(|at| ship(at).arrival < pair.leaves(speed, ship(at - step)))
            };
            match ships.len() {
                3 => Pattern::Triangle,
                4 if overlap(FAST, 1) && overlap(SLOW, 2) => Pattern::DoubleTriangle,
                _ => Pattern::BadPath,
            }
        });
        Self { ships, pattern }
    }
}

impl std::fmt::Display for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Triangle => "triangle",
            Self::DoubleTriangle => "double-triangle",
            Self::BadPath => "bad-path",
        })
    }
}

/// One sentence, with ships counted from 1.
impl std::fmt::Display for Conflict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let numbers: Vec<usize> = self.ships.iter().map(|ship| ship + 1).collect();
        let why = match self.pattern {
            Some(Pattern::Triangle) => "all three arrive within one fast lockage",
            Some(Pattern::DoubleTriangle) => "they must take turns, and come too close for the slow chamber",
            Some(Pattern::BadPath) => {
                "the first two and the last two each need the slow chamber, which stays busy in between"
            }
            None => "however they share the chambers, one finds none ready",
        };
        write!(f, "one of the ships {numbers:?} must wait: {why}")
    }
}
