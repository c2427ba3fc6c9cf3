//! The complete search: every order of the ships from the gate back, and every way to moor each.

use rustc_hash::FxHashSet;

use super::layout::{Laid, Layout};
use super::proofs::{Scale, scales};

const MOST_DEAD_ENDS: usize = 1 << 18;
const SCALES: usize = 4;

pub(super) struct CompleteSearch {
    /// The few by which the load is tightest.
    pub scales: Vec<Scale>,
    dead_ends: FxHashSet<Remainder>,
    /// It gives up once the layout has done so much work.
    limit: u64,
}

/// Where the last ship was laid. It never falls: ships that are not in each other's way could come in either
/// order, and this picks one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Front {
    x: i64,
    wall: usize,
}

impl Front {
    fn at(ship: &Laid) -> Self {
        Self { x: ship.x, wall: ship.wall }
    }
}

pub(super) enum Ending {
    Placed,
    OutOfWork,
    DeadEnd {
        /// The first ship that was moved back on the way, if any. Unless it had been laid before, the dead end
        /// depends only on the [`Remainder`].
        first_moved: Option<usize>,
    },
}

/// All of a layout that bears on the ships still to come, as long as none of it moves.
#[derive(PartialEq, Eq, Hash)]
struct Remainder {
    /// How many of each kind are still outside.
    outside: Vec<usize>,
    front: Front,
    /// Wall by wall, in the order in which they were laid.
    in_the_way: Vec<Obstacle>,
}

/// A ship that reaches behind the front, or that can still take a guest.
#[derive(PartialEq, Eq, Hash)]
struct Obstacle {
    wall: usize,
    kind: usize,
    end: i64,
    reach: i64,
    /// None if it can take no further guest. Else how much of its own host's length is taken, or zero at a wall.
    open_with_length_taken: Option<i64>,
}

impl Remainder {
    fn of(layout: &Layout, front: Front) -> Self {
        let mut in_the_way = Vec::with_capacity(layout.laid.len());
        for wall in 0..2 {
            let open_ships = layout.open(wall).fold(0_u64, |set, index| set | 1 << index);
            for (index, ship) in layout.laid.iter().enumerate().filter(|(_, ship)| ship.wall == wall) {
                let is_open = open_ships >> index & 1 == 1;
                if is_open || ship.end >= front.x {
                    let Laid { kind, end, reach, .. } = *ship;
                    let open_with_length_taken = is_open.then(|| ship.host.map_or(0, |_| ship.used));
                    in_the_way.push(Obstacle { wall, kind, end, reach, open_with_length_taken });
                }
            }
        }
        Self { outside: layout.left.clone(), front, in_the_way }
    }
}

impl CompleteSearch {
    pub fn new(layout: &Layout) -> Self {
        let mut scales = scales(layout.fleet, |hull| hull.beam, layout.basin.width);
        scales.sort_by_cached_key(|scale| -(area_outside(layout, scale) / i128::from(scale.room)));
        scales.truncate(SCALES);
        Self { scales, dead_ends: FxHashSet::default(), limit: 0 }
    }

    /// Searches from an empty `layout` for so much `work`. The dead ends of earlier calls are remembered.
    pub fn run(&mut self, layout: &mut Layout, work: u64) -> Ending {
        self.limit = layout.work + work;
        self.extend(layout, Front::default())
    }

    fn extend(&mut self, layout: &mut Layout, front: Front) -> Ending {
        let (inside, outside) = (layout.laid.len(), layout.left.iter().sum::<usize>());
        if outside == 0 {
            return Ending::Placed;
        }
        if layout.work >= self.limit {
            return Ending::OutOfWork;
        }
        if !self.has_room(layout, front.x) {
            return Ending::DeadEnd { first_moved: None };
        }
        let remainder = (outside > 2 && inside > 2).then(|| Remainder::of(layout, front));
        if remainder.as_ref().is_some_and(|remainder| self.dead_ends.contains(remainder)) {
            return Ending::DeadEnd { first_moved: None };
        }

        let mut first_moved = None;
        for ship in next_ships(layout, front) {
            match self.extend_with(layout, ship) {
                Ending::DeadEnd { first_moved: own } => first_moved = earlier(first_moved, own),
                ending => return ending,
            }
        }
        if first_moved.is_none_or(|first| first >= inside) && self.dead_ends.len() < MOST_DEAD_ENDS {
            self.dead_ends.extend(remainder);
        }
        Ending::DeadEnd { first_moved }
    }

    /// Lays `ship` and goes on from there. Unless that places all ships, `layout` is left as it was.
    fn extend_with(&mut self, layout: &mut Layout, ship: Laid) -> Ending {
        let before_moving = layout.sticks_out(&ship).then(|| layout.laid.clone());
        layout.push(ship);
        let (has_settled, moved_here) = if before_moving.is_some() { layout.settle() } else { (true, None) };
        let ending = match has_settled.then(|| self.extend(layout, Front::at(&ship))) {
            Some(Ending::Placed) => return Ending::Placed,
            Some(Ending::OutOfWork) => Ending::OutOfWork,
            Some(Ending::DeadEnd { first_moved }) => {
                Ending::DeadEnd { first_moved: earlier(first_moved, moved_here) }
            }
            None => Ending::DeadEnd { first_moved: moved_here },
        };
        layout.pop();
        if let Some(laid) = before_moving {
            layout.laid = laid;
        }
        ending
    }

    /// Whether the ships that are still outside could all lie behind `front`, by their length and scaled areas.
    pub fn has_room(&self, layout: &mut Layout, front: i64) -> bool {
        layout.work += 2;
        let room = layout.basin.length - front;
        let longest = layout.left.iter().position(|&count| count > 0);
        let fits_by = |scale: &Scale| {
            let behind_front = layout.laid.iter().filter(|ship| ship.end > front);
            let taken =
                |ship: &Laid| i128::from(scale.sizes[ship.kind]) * i128::from(ship.end - ship.x.max(front));
            area_outside(layout, scale) + behind_front.map(taken).sum::<i128>()
                <= i128::from(scale.room) * i128::from(room)
        };
        longest.is_none_or(|kind| layout.hull(kind).length <= room) && self.scales.iter().all(fits_by)
    }
}

/// Each way to lay one more ship from `front` on, the foremost first.
fn next_ships(layout: &mut Layout, front: Front) -> Vec<Laid> {
    let mut ships = Vec::new();
    for kind in 0..layout.left.len() {
        if layout.left[kind] > 0 {
            layout.offer(kind, &mut ships);
        }
    }
    // The mirror image of a placement is one too, so the first ship takes the left wall.
    ships.retain(|ship| Front::at(ship) >= front && (!layout.laid.is_empty() || ship.wall == 0));
    ships.sort_by_key(Front::at);
    ships
}

fn area_outside(layout: &Layout, scale: &Scale) -> i128 {
    scale.area(layout.left.iter().copied(), |kind| layout.hull(kind).length)
}

fn earlier(one: Option<usize>, other: Option<usize>) -> Option<usize> {
    one.into_iter().chain(other).min()
}
