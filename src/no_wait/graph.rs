//! The conflict graph of the paper's section 2.1.

use super::rule::{FAST, Pair, SLOW};
use crate::model::Problem;

/// Two ships that cannot both take the slow chamber without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The one that arrives first, as an index into [`Problem::ships`].
    pub earlier: usize,
    /// The other.
    pub later: usize,
    /// They cannot both take the fast chamber either: the paper's 1-edge.
    pub in_fast_too: bool,
}

/// The edges of the conflict graph, in order of arrival. None unless the problem has two chambers in the
/// basic model.
pub fn conflict_graph(problem: &Problem) -> Option<impl Iterator<Item = Edge> + '_> {
    let pair = Pair::of_problem(problem)?;
    let (ships, order) = (problem.ships(), problem.order());
    Some(order.iter().enumerate().flat_map(move |(position, &earlier)| {
        let meets = move |speed, later: usize| ships[later].arrival < pair.leaves(speed, &ships[earlier]);
        let met = order[position + 1..].iter().take_while(move |&&later| meets(SLOW, later));
        met.map(move |&later| Edge { earlier, later, in_fast_too: meets(FAST, later) })
    }))
}
