//! A placement under construction.
//!
//! Mooring makes the ships two forests, one on each wall, in which a guest lies within its host's length. Ships
//! of one wall then never meet, so only those of opposite walls need be kept apart. Lengths here include the
//! clearance, so two ships are abreast exactly if theirs overlap.

/// A chamber, in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Basin {
    pub length: i64,
    pub width: i64,
}

/// All that tells ships apart here, in ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Hull {
    pub length: i64,
    pub beam: i64,
    /// Its side clearance, and its class if it has one of those.
    pub side: i64,
    pub class: Option<usize>,
}

impl Hull {
    /// How far apart the two lie at least, if they are abreast.
    fn gap(&self, other: &Self) -> i64 {
        if self.class == other.class { 0 } else { self.side.max(other.side) }
    }

    pub fn area(&self) -> i128 {
        i128::from(self.length) * i128::from(self.beam)
    }

    /// No larger than either. It is good for proofs of no only, since a shorter ship is a worse host.
    pub fn within(&self, other: &Self) -> Self {
        Self { length: self.length.min(other.length), beam: self.beam.min(other.beam), side: 0, class: None }
    }
}

/// The kinds of ship in a load, the longest first, and how many there are of each.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Fleet(pub Vec<(Hull, usize)>);

impl Fleet {
    pub fn of(hulls: impl IntoIterator<Item = Hull>) -> Self {
        hulls.into_iter().fold(Self::default(), Self::with)
    }

    pub fn with(mut self, hull: Hull) -> Self {
        match self.0.binary_search_by(|(other, _)| hull.cmp(other)) {
            Ok(at) => self.0[at].1 += 1,
            Err(at) => self.0.insert(at, (hull, 1)),
        }
        self
    }

    /// With one ship less of this kind.
    pub fn without(&self, kind: usize) -> Self {
        let mut smaller = self.clone();
        smaller.0[kind].1 -= 1;
        smaller.0.retain(|&(_, count)| count > 0);
        smaller
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|&(_, count)| count).sum()
    }
}

/// Where a ship of some kind lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub kind: usize,
    pub x: i64,
    pub y: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Laid {
    pub kind: usize,
    /// 0 for the left one.
    pub wall: usize,
    pub x: i64,
    pub end: i64,
    /// From its wall to its outer side.
    pub reach: i64,
    pub host: Option<usize>,
    /// The ship ahead of it at the same host, or at the wall.
    ahead: Option<usize>,
    /// The lengths of all those, with its own.
    pub used: i64,
}

pub(super) struct Layout<'a> {
    pub basin: Basin,
    pub fleet: &'a Fleet,
    /// How many of each kind are still outside.
    pub left: Vec<usize>,
    pub laid: Vec<Laid>,
    /// How many places it has worked out.
    pub work: u64,
}

impl<'a> Layout<'a> {
    pub fn new(basin: Basin, fleet: &'a Fleet) -> Self {
        Self {
            basin,
            fleet,
            left: fleet.0.iter().map(|&(_, count)| count).collect(),
            laid: Vec::with_capacity(fleet.count()),
            work: 0,
        }
    }

    pub fn hull(&self, kind: usize) -> &'a Hull {
        &self.fleet.0[kind].0
    }

    pub fn push(&mut self, ship: Laid) {
        self.left[ship.kind] -= 1;
        self.laid.push(ship);
    }

    pub fn pop(&mut self) {
        if let Some(ship) = self.laid.pop() {
            self.left[ship.kind] += 1;
        }
    }

    /// The last ship of `wall` and its hosts, which are those that can still take a guest.
    pub fn open(&self, wall: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.laid.iter().rposition(|ship| ship.wall == wall), |&at| self.laid[at].host)
    }

    /// Adds to `offers` each way to moor a ship of `kind` next, as far ahead as it can lie. It may stick out behind its host.
    pub fn offer(&mut self, kind: usize, offers: &mut Vec<Laid>) {
        let hull = self.hull(kind);
        let mut work = 0;
        for wall in 0..2 {
            let mut ahead: Option<usize> = None;
            for host in self.open(wall).map(Some).chain([None]) {
                let (reach, room, may_touch) = host.map_or((0, self.basin.length, true), |at| {
                    let host = &self.laid[at];
                    (host.reach, host.end - host.x, self.hull(host.kind).gap(hull) == 0)
                });
                let (reach, used) =
                    (reach + hull.beam, ahead.map_or(0, |at| self.laid[at].used) + hull.length);
                if may_touch && reach <= self.basin.width && used <= room {
                    let ship = Laid { kind, wall, x: 0, end: 0, reach, host, ahead, used };
                    let x = self.foremost(&ship, self.laid.len());
                    offers.extend((x + hull.length <= self.basin.length).then_some(Laid {
                        x,
                        end: x + hull.length,
                        ..ship
                    }));
                }
                (ahead, work) = (host, work + 1);
            }
        }
        self.work += work;
    }

    /// The least `x` of `ship` behind those of the first `count` that are in its way.
    fn foremost(&self, ship: &Laid, count: usize) -> i64 {
        let (hull, laid) = (self.hull(ship.kind), &self.laid);
        let mut x = ship.host.map_or(0, |at| laid[at].x).max(ship.ahead.map_or(0, |at| laid[at].end));
        for other in laid[..count].iter().rev().filter(|other| other.wall != ship.wall) {
            if other.end > x && other.reach + ship.reach + hull.gap(self.hull(other.kind)) > self.basin.width
            {
                x = other.end;
            }
            if other.host.is_none() && other.x <= x {
                break;
            }
        }
        x
    }

    pub fn sticks_out(&self, ship: &Laid) -> bool {
        ship.host.is_some_and(|at| ship.end > self.laid[at].end)
    }

    /// Moves hosts back to cover their guests, and whoever is then in their way. Returns whether that comes to
    /// rest within the chamber, and the first ship that it moved.
    pub fn settle(&mut self) -> (bool, Option<usize>) {
        let (count, mut first) = (self.laid.len(), None::<usize>);
        // These are longest paths, so one that goes on for more rounds than there are ships is a circle.
        for _ in 0..=count {
            let mut has_moved = false;
            for at in (0..count).rev() {
                let ship = self.laid[at];
                if let Some(host) = ship.host.filter(|_| self.sticks_out(&ship)) {
                    self.move_back(host, ship.end - self.laid[host].end);
                    (has_moved, first) = (true, Some(first.map_or(host, |first| first.min(host))));
                }
            }
            if !has_moved {
                return (true, first);
            }
            for at in first.unwrap_or(count)..count {
                self.move_back(at, (self.foremost(&self.laid[at], at) - self.laid[at].x).max(0));
                if self.laid[at].end > self.basin.length {
                    return (false, first);
                }
            }
            self.work += count as u64;
        }
        (false, first)
    }

    fn move_back(&mut self, at: usize, by: i64) {
        self.laid[at].x += by;
        self.laid[at].end += by;
    }

    /// By `x`, and a host before its guests.
    pub fn spots(&self) -> Vec<Spot> {
        let spot = |ship: &Laid| {
            let y = if ship.wall == 0 {
                ship.reach - self.hull(ship.kind).beam
            } else {
                self.basin.width - ship.reach
            };
            Spot { kind: ship.kind, x: ship.x, y }
        };
        let mut spots: Vec<Spot> = self.laid.iter().map(spot).collect();
        spots.sort_by_key(|spot| spot.x);
        spots
    }
}
