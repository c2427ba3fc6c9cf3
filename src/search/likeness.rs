//! Which ships are alike, and so need not overtake each other.

use super::subproblem::Subproblem;
use crate::model::{Line, Lock, Ship, load, overtaking};

/// A ship is compared with so many kinds of its queue, the last seen first. Missing a likeness only costs time.
const MOST_KINDS: usize = 64;

pub(super) struct Likeness {
    /// Ships of one kind stand in one queue, and are alike.
    pub kinds: Vec<u32>,
    /// For each ship, the last of its kind before it, if some optimal plan never lets it overtake that one.
    pub alike_before: Vec<Option<u32>>,
}

impl Likeness {
    /// `lines` are those of the queues. `could_be_alike` is a quick test that all ships which are alike pass.
    pub fn of(
        problem: &Subproblem,
        lines: &[Line],
        queue_of: &[u32],
        could_be_alike: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let mut likeness = Self { kinds: Vec::new(), alike_before: Vec::new() };
        // For each queue: the last ship of each kind, and the last ship that stands in the way of a swap.
        let mut last_of_kinds: Vec<Vec<usize>> = vec![Vec::new(); lines.len()];
        let mut last_obstacles: Vec<Option<usize>> = vec![None; lines.len()];
        let mut kind_count = 0;
        for (ship, queue) in queue_of.iter().map(|&queue| queue as usize).enumerate() {
            let recent = &mut last_of_kinds[queue];
            let is_alike = |&other: &usize| {
                could_be_alike(other, ship)
                    && load::are_alike(problem.lock, problem.ships[other], problem.ships[ship])
            };
            let like = recent.iter().rposition(is_alike).map(|at| recent.remove(at));
            if recent.len() == MOST_KINDS {
                recent.remove(0);
            }
            recent.push(ship);
            likeness.kinds.push(like.map_or(kind_count, |like| likeness.kinds[like]));
            kind_count += u32::from(like.is_none());
            let can_swap = |&like: &usize| last_obstacles[queue].is_none_or(|obstacle| obstacle < like);
            likeness.alike_before.push(like.filter(can_swap).map(|like| like as u32));

            for (obstacle, &line) in last_obstacles.iter_mut().zip(lines) {
                if depends_on_the_chamber(lines[queue], line) {
                    *obstacle = Some(ship);
                }
            }
        }
        likeness
    }
}

/// Whether a ship of the line `passer` overtakes one that is `waiting` in some of its chambers, but not in all.
/// If two such ships swap lockages, a waiting ship that arrived between them may be overtaken once more.
fn depends_on_the_chamber(waiting: Line, passer: Line) -> bool {
    let overtakes = |chamber| waiting.is_overtaken_by(passer, chamber);
    passer.chambers.iter().any(overtakes) && !passer.chambers.iter().all(overtakes)
}

/// Whether some best plan lets no ship overtake another of its queue. Ships that are alike can swap lockages at no cost.
pub(super) fn overtaking_gains_nothing<'a>(lock: &Lock, mut ships: impl Iterator<Item = &'a Ship>) -> bool {
    overtaking::overtakes_left(lock, 0) == 0
        || ships.next().is_none_or(|first| ships.all(|ship| load::are_alike(lock, first, ship)))
}
