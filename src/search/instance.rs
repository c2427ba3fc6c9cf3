//! What the search needs of a lock and some ships, laid out in tables.

use super::Cost;
use super::view::View;
use crate::model::{Chamber, Direction, Objective, Span, Time};

/// The ships of one direction that fit the same chambers, in order of arrival.
#[derive(Default)]
pub(super) struct Queue {
    pub way: usize,
    /// Classes rise with size: a chamber that fits one class fits all lower ones.
    pub class: u32,
    pub ships: Vec<u32>,
    pub arrivals: Vec<i64>,
    /// The sum of the arrivals before each position.
    pub arrival_sums: Vec<Cost>,
    /// For each chamber, the least time between two of its lockages for this queue.
    pub cycles: Vec<i64>,
}

/// A chamber, with what it is to these ships.
pub(super) struct Berth<'a> {
    pub chamber: &'a Chamber,
    /// Its index in the lock.
    pub index: usize,
    /// How many classes of ship fit it.
    pub reach: u32,
    /// It may swap places with the one before it.
    pub twin_of_previous: bool,
}

/// A move that the search may not make, to find the next best.
#[derive(Clone, Copy)]
pub(super) struct Ban {
    pub ship: u32,
    /// An index in the lock.
    pub chamber: usize,
    /// Only this start is banned; with none, the chamber is.
    pub start: Option<Time>,
}

/// Ships are numbered by their position in the view, which is their order of arrival.
pub(super) struct Instance<'a> {
    pub view: &'a View<'a>,
    /// Twins stand side by side.
    pub chambers: Vec<Berth<'a>>,
    /// By direction, then by class. Both directions have every class.
    pub queues: Vec<Queue>,
    pub queue_of: Vec<u32>,
    /// How long each ship takes alone in each chamber.
    times: Vec<Span>,
    /// Each ship's arrival plus the part of the objective that no plan can spare it.
    pub baselines: Vec<i64>,
    /// The sum of those parts. Costs in the search leave it out, so that no ship adds less than zero.
    pub unavoidable: Cost,
    /// 2 where ships have directions, else 1.
    pub ways: usize,
    /// Some optimal plan serves each direction strictly in order of arrival.
    pub in_order: bool,
    pub has_twins: bool,
    pub ban: Option<Ban>,
}

impl<'a> Instance<'a> {
    pub fn new(view: &'a View<'a>, ban: Option<Ban>) -> Self {
        let all = view.lock.chambers();
        let ships = &view.ships;
        let misfits: Vec<usize> =
            ships.iter().map(|ship| all.iter().filter(|chamber| !chamber.fits(ship.size)).count()).collect();
        let mut classes = misfits.clone();
        classes.sort_unstable();
        classes.dedup();

        let mut chambers: Vec<Berth> = Vec::with_capacity(all.len());
        for (index, chamber) in all.iter().enumerate() {
            let smaller = |other: &&Chamber| {
                other.max_size.is_some_and(|size| chamber.max_size.is_none_or(|own| size < own))
            };
            let rank = all.iter().filter(smaller).count();
            let reach = classes.partition_point(|&misfits| misfits <= rank) as u32;
            // A ban tells twins apart.
            let twin = chambers.iter().rposition(|other| ban.is_none() && other.chamber.is_twin_of(chamber));
            let berth = Berth { chamber, index, reach, twin_of_previous: twin.is_some() };
            chambers.insert(twin.map_or(chambers.len(), |at| at + 1), berth);
        }

        let ways = if ships.first().is_some_and(|ship| ship.direction.is_some()) { 2 } else { 1 };
        let class_count = classes.len().max(1);
        let mut queues: Vec<Queue> = (0..2 * class_count)
            .map(|at| Queue {
                way: at / class_count,
                class: (at % class_count) as u32,
                arrival_sums: vec![0],
                cycles: vec![i64::MAX; all.len()],
                ..Queue::default()
            })
            .collect();
        let mut times = Vec::with_capacity(ships.len() * all.len());
        let mut queue_of = Vec::with_capacity(ships.len());
        let mut baselines = Vec::with_capacity(ships.len());
        let mut unavoidable = 0;
        for (position, ship) in ships.iter().enumerate() {
            let class = classes.partition_point(|&other| other < misfits[position]);
            let at = Direction::index(ship.direction) * class_count + class;
            let queue = &mut queues[at];
            queue.arrival_sums.push(queue.arrival_sums[queue.ships.len()] + Cost::from(ship.arrival.0));
            queue.ships.push(position as u32);
            queue.arrivals.push(ship.arrival.0);
            queue_of.push(at as u32);
            let mut quickest = Span(i64::MAX);
            for (berth, cycle) in chambers.iter().zip(&mut queue.cycles) {
                let time = berth.chamber.time_for(ship);
                times.push(time);
                if queue.class < berth.reach {
                    quickest = quickest.min(time);
                    *cycle = (time + berth.chamber.turnback * (ways as i64 - 1)).0.min(*cycle);
                }
            }
            let least = if view.objective == Objective::Passage { quickest.0 } else { 0 };
            baselines.push(ship.arrival.0 + least);
            unavoidable += Cost::from(least);
        }

        let has_twins = chambers.iter().any(|berth| berth.twin_of_previous);
        let mut instance = Self {
            view,
            chambers,
            queues,
            queue_of,
            times,
            baselines,
            unavoidable,
            ways,
            in_order: false,
            has_twins,
            ban,
        };
        // Ships that no chamber tells apart can swap lockages at no cost, so overtaking gains them nothing.
        instance.in_order = class_count == 1
            && (view.lock.overtakes() == 0 || (1..instance.len() as u32).all(|ship| instance.alike(0, ship)));
        instance
    }

    pub fn len(&self) -> usize {
        self.view.ships.len()
    }

    #[inline]
    pub fn time(&self, ship: u32, chamber: usize) -> Span {
        self.times[ship as usize * self.chambers.len() + chamber]
    }

    /// Whether two ships of one class are the same to every chamber.
    pub fn alike(&self, one: u32, other: u32) -> bool {
        let same_size = self.view.ships[one as usize].size == self.view.ships[other as usize].size;
        self.chambers.iter().enumerate().all(|(at, Berth { chamber, .. })| {
            self.time(one, at) == self.time(other, at)
                && (same_size || chamber.max_size.is_none() || chamber.max_ships == 1)
        })
    }

    /// The indices of the queues that `chamber` can take ships from, going `way`.
    pub fn queues_for(&self, chamber: usize, way: usize) -> std::ops::Range<usize> {
        let first = way * self.queues.len() / 2;
        first..first + self.chambers[chamber].reach as usize
    }

    pub fn direction(&self, way: usize) -> Option<Direction> {
        (self.ways == 2).then_some([Direction::Up, Direction::Down][way])
    }
}
