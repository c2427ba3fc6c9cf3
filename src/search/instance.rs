//! A subproblem, compiled into tables. Every entry is the model's answer, asked once.

use std::cell::{Cell, OnceCell};

use super::berthing::Berthing;
use super::breadth::Breadth;
use super::cost::Cost;
use super::likeness::{Likeness, overtaking_gains_nothing};
use super::machine::{Machine, NEVER, machines};
use super::subproblem::Subproblem;
use crate::model::{
    ChamberSet, Direction, Line, LinearCost, Ship, ShipNeeds, Size, Span, Time, Total, cost, overtaking,
};

/// The ships of one line, in order of arrival.
pub(super) struct Queue {
    pub line: Line,
    pub way: usize,
    pub ships: Vec<u32>,
    /// When each is ready.
    pub ready: Vec<Time>,
    /// The sum of those instants before each position, in ticks.
    pub ready_sums: Vec<i128>,
    /// For each machine, the least time between two of its lockages for this queue.
    pub cycles: Vec<Span>,
    /// No ship of it has a lower weight.
    pub least_weight: i64,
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

impl Ban {
    /// `chamber` is an index in the lock.
    #[inline]
    pub fn forbids(self, chamber: usize, start: Time, ships: &[u32]) -> bool {
        self.chamber == chamber
            && self.start.is_none_or(|banned| banned == start)
            && ships.contains(&self.ship)
    }
}

/// What the search asks about a ship most often.
pub(super) struct CompiledShip {
    pub needs: ShipNeeds,
    /// What it costs beyond what no plan can spare it.
    pub cost: LinearCost,
}

/// Ships are numbered by their position in the subproblem, which is their order of arrival.
pub(super) struct Instance<'a> {
    pub problem: &'a Subproblem<'a>,
    /// Twins stand side by side.
    pub machines: Vec<Machine<'a>>,
    /// By way, then by the chambers that their ships may use and their priority. Both ways have the same queues.
    pub queues: Vec<Queue>,
    queue_of: Vec<u32>,
    /// For each reach, the index in the lock of a chamber that has it.
    chamber_of_reach: Vec<usize>,
    /// For each chamber of the lock, its machine.
    machine_of_chamber: Vec<usize>,
    /// How long each ship takes alone in each machine.
    times: Vec<Span>,
    pub ships: Vec<CompiledShip>,
    likeness: OnceCell<Likeness>,
    /// The sum of what no plan can spare them. Costs in the search leave it out, so that no ship adds less than zero.
    pub unavoidable: Cost,
    /// 2 where ships have directions, else 1.
    pub ways: usize,
    /// Some optimal plan serves each direction strictly in order of arrival.
    pub in_order: bool,
    pub has_twins: bool,
    pub has_priorities: bool,
    pub has_hours: bool,
    /// Some wait costs more than its length.
    pub is_weighted: bool,
    pub berthing: Option<Box<Berthing>>,
    pub ban: Option<Ban>,
    pub breadth: Breadth,
    /// Work that no budget has heard of yet.
    unbilled: Cell<usize>,
}

impl<'a> Instance<'a> {
    pub fn new(problem: &'a Subproblem<'a>, ban: Option<Ban>) -> Self {
        let (lock, ships) = (problem.lock, &problem.ships);
        let mut kinds: Vec<(ChamberSet, i32)> = Vec::new();
        for line in ships.iter().map(|ship| Line::of(lock, ship)) {
            if !kinds.contains(&(line.chambers, line.priority)) {
                kinds.push((line.chambers, line.priority));
            }
        }
        kinds.sort_unstable_by_key(|&kind| (std::cmp::Reverse(kind.0.len()), kind));
        kinds.resize(kinds.len().max(1), Default::default());
        let sets: Vec<ChamberSet> = kinds.iter().map(|kind| kind.0).collect();

        let (mut machines, chamber_of_reach) = machines(lock.chambers(), &sets, ban.is_none());
        let berthing = Berthing::of(problem);
        for machine in &mut machines {
            if let Some((most, usual)) = berthing.as_ref().and_then(|berthing| berthing.room(machine.index)) {
                machine.most_ships = machine.most_ships.min(most);
                machine.usual_ships = machine.most_ships.min(usual);
            }
        }
        let mut machine_of_chamber = vec![0; machines.len()];
        for (at, machine) in machines.iter().enumerate() {
            machine_of_chamber[machine.index] = at;
        }
        let mut instance = Self {
            problem,
            has_twins: machines.iter().any(|machine| machine.twin_of_previous),
            has_priorities: kinds.iter().any(|kind| kind.1 != kinds[0].1),
            has_hours: lock.has_opening_hours(),
            is_weighted: cost::weighs(lock, ships.iter().copied()),
            queues: Vec::with_capacity(2 * sets.len()),
            queue_of: Vec::with_capacity(ships.len()),
            chamber_of_reach,
            times: Vec::with_capacity(ships.len() * machines.len()),
            likeness: OnceCell::new(),
            machine_of_chamber,
            ships: Vec::with_capacity(ships.len()),
            machines,
            unavoidable: Cost::ZERO,
            ways: if ships.first().is_some_and(|ship| ship.direction.is_some()) { 2 } else { 1 },
            in_order: false,
            berthing,
            ban,
            breadth: Breadth::USUAL,
            unbilled: Cell::new(0),
        };
        for (way, &(chambers, priority)) in (0..2).flat_map(|way| kinds.iter().map(move |kind| (way, kind))) {
            let (line, cycles) = (
                Line { direction: instance.direction(way), chambers, priority },
                vec![NEVER; lock.chambers().len()],
            );
            instance.queues.push(Queue {
                line,
                way,
                ships: Vec::new(),
                ready: Vec::new(),
                ready_sums: vec![0],
                cycles,
                least_weight: i64::MAX,
            });
        }
        ships.iter().for_each(|ship| instance.add(ship));
        instance.in_order = sets.len() == 1 && overtaking_gains_nothing(lock, ships.iter().copied());
        instance
    }

    pub fn with_breadth(self, breadth: Breadth) -> Self {
        Self { breadth, ..self }
    }

    /// It tries as many loads as a proof can afford.
    pub fn for_proofs(self) -> Self {
        Self { breadth: Breadth::for_proofs(self.len(), self.has_free_order()), ..self }
    }

    /// It tries the loads that a good plan is likely to need.
    pub fn for_plans(self) -> Self {
        Self { breadth: Breadth::for_plans(self.has_free_order()), ..self }
    }

    /// For plans in which no ship is left behind. Its searches give no bound.
    pub fn without_skips(self) -> Self {
        Self { breadth: Breadth::NO_SKIPS, in_order: self.queues.len() == 2, ..self }
    }

    /// Lets labels and slots skip single closures too. That costs time, and pays where a queue stands behind one.
    pub fn minding_closures(mut self) -> Self {
        self.has_hours |= self.machines.iter().any(|machine| !machine.chamber.closed.is_empty());
        self
    }

    fn add(&mut self, ship: &Ship) {
        let Subproblem { lock, objective, .. } = *self.problem;
        let (line, ready) = (Line::of(lock, ship), lock.ready(ship));
        let at = self.queues.iter().position(|queue| queue.line == line).expect("every line has a queue");
        let queue = &mut self.queues[at];
        queue.ready_sums.push(queue.ready_sums[queue.ships.len()] + i128::from(ready.0));
        queue.ships.push(self.queue_of.len() as u32);
        queue.ready.push(ready);
        self.queue_of.push(at as u32);

        let mut quickest = NEVER;
        for (machine, cycle) in self.machines.iter_mut().zip(&mut queue.cycles) {
            let time = machine.chamber.time_for(ship);
            self.times.push(time);
            if line.chambers.contains(machine.index) {
                (quickest, machine.quickest) = (quickest.min(time), machine.quickest.min(time));
                *cycle = (time + machine.chamber.turnback * (self.ways as i64 - 1)).min(*cycle);
            }
        }
        let unavoidable = objective.cost(lock, [ship], ready, ready + quickest);
        let cost = LinearCost::of(lock, ship, unavoidable);
        queue.least_weight = queue.least_weight.min(cost.weight());
        self.ships.push(CompiledShip { needs: ShipNeeds::of(lock, ship), cost });
        self.unavoidable += unavoidable.into();
    }

    pub fn len(&self) -> usize {
        self.problem.ships.len()
    }

    /// Takes note of `work` that is done where no budget is at hand.
    #[inline]
    pub fn charge(&self, work: usize) {
        self.unbilled.set(self.unbilled.get() + work);
    }

    /// That work and the work of placing ships, since this was last asked.
    #[inline]
    pub fn take_work(&self) -> usize {
        self.unbilled.take() + self.berthing.as_ref().map_or(0, |berthing| berthing.take_work())
    }

    /// Whether a load was refused that may have places after all. A search of this instance then gives no bound.
    pub fn has_doubts(&self) -> bool {
        self.berthing.as_ref().is_some_and(|berthing| berthing.has_refused_undecided())
    }

    /// Whether it may pay a ship to overtake one of its own queue.
    pub fn may_overtake(&self) -> bool {
        !self.in_order && overtaking::overtakes_left(self.problem.lock, 0) > 0
    }

    /// Whether every ship may be overtaken by all the others.
    pub fn has_free_order(&self) -> bool {
        (0..self.len()).all(|ship| self.problem.allowance(ship) >= self.len() - 1 - ship)
    }

    /// What `ships` cost beyond their waits, in a lockage that takes `duration`.
    #[inline]
    pub fn cost_of_duration(&self, ships: &[u32], duration: Span) -> Cost {
        let objective = self.problem.objective;
        if objective.ends_at_start() {
            return Cost::ZERO;
        }
        let without_wait = |&ship: &u32| {
            let ready = self.ready(ship);
            Cost::from(self.ships[ship as usize].cost.due(objective, ready, ready + duration))
        };
        ships.iter().map(without_wait).sum()
    }

    fn likeness(&self) -> &Likeness {
        self.likeness.get_or_init(|| {
            let row = |ship: usize| &self.times[ship * self.machines.len()..][..self.machines.len()];
            let hull = |ship: usize| self.berthing.as_ref().map(|berthing| berthing.hulls[ship]);
            let could_be_alike =
                |one: usize, other: usize| row(one) == row(other) && hull(one) == hull(other);
            let lines: Vec<Line> = self.queues.iter().map(|queue| queue.line).collect();
            Likeness::of(self.problem, &lines, &self.queue_of, could_be_alike)
        })
    }

    /// Ships of one kind stand in one queue and are alike. Kinds are numbered from 0.
    #[inline]
    pub fn kind(&self, ship: u32) -> usize {
        self.likeness().kinds[ship as usize] as usize
    }

    /// An earlier ship that `ship` need never overtake.
    #[inline]
    pub fn alike_before(&self, ship: u32) -> Option<u32> {
        self.likeness().alike_before[ship as usize]
    }

    /// Orders ships by the room that they take.
    #[inline]
    pub fn bulk(&self, ship: u32) -> (i128, Size) {
        let area = self.berthing.as_ref().map_or(0, |berthing| berthing.hulls[ship as usize].area());
        (area, self.ship(ship).size)
    }

    #[inline]
    pub fn machine_of(&self, chamber: usize) -> usize {
        self.machine_of_chamber[chamber]
    }

    #[inline]
    pub fn may_use(&self, ship: u32, machine: usize) -> bool {
        self.queues[self.queue_of(ship)].line.chambers.contains(self.machines[machine].index)
    }

    #[inline]
    pub fn way_of(&self, ship: u32) -> usize {
        self.queues[self.queue_of(ship)].way
    }

    #[inline]
    pub fn weight(&self, ship: u32) -> i64 {
        self.ships[ship as usize].cost.weight()
    }

    /// What `ships`, which are in order, cost in a lockage from `start` to `end`.
    pub fn cost_of(&self, ships: &[u32], start: Time, end: Time) -> Cost {
        let linear =
            ships.iter().fold(LinearCost::default(), |sum, &ship| sum + self.ships[ship as usize].cost);
        Cost::from(linear.due(self.problem.objective, start, end)) + self.surcharge(ships, start)
    }

    #[inline]
    pub fn ship(&self, ship: u32) -> &'a Ship {
        self.problem.ships[ship as usize]
    }

    #[inline]
    pub fn ready(&self, ship: u32) -> Time {
        self.ships[ship as usize].needs.ready
    }

    /// What `ships`, which are in order, add to their cost by waiting long for `start`.
    #[inline]
    pub fn surcharge(&self, ships: &[u32], start: Time) -> Cost {
        let lock = self.problem.lock;
        if lock.long_wait().is_none() {
            return Cost::ZERO;
        }
        let each = |&ship: &u32| cost::surcharge(lock, start - self.ready(ship)).times(self.weight(ship));
        ships.iter().map(each).take_while(|&extra| extra > Total::ZERO).map(Cost::from).sum()
    }

    /// What `wait` costs a ship of `weight`, in ticks. Since that is convex, ships cost least in order of arrival.
    #[inline]
    pub fn cost_of_wait(&self, wait: Span, weight: i64) -> i128 {
        if self.is_weighted {
            (Total::from(wait) + cost::surcharge(self.problem.lock, wait)).times(weight).0
        } else {
            wait.0.into()
        }
    }

    /// The first instant from `time` on at which the opening hours let `machine` start with any of these ships.
    #[inline]
    pub fn when_open(&self, machine: usize, time: Time) -> Time {
        let at = &self.machines[machine];
        if self.has_hours && at.quickest < NEVER { at.chamber.earliest_open(time, at.quickest) } else { time }
    }

    #[inline]
    pub fn time(&self, ship: u32, machine: usize) -> Span {
        self.times[ship as usize * self.machines.len() + machine]
    }

    /// The index of the ship's queue.
    #[inline]
    pub fn queue_of(&self, ship: u32) -> usize {
        self.queue_of[ship as usize] as usize
    }

    /// The indices of the queues that `machine` can take ships from, going `way`.
    #[inline]
    pub fn queues_for(&self, machine: usize, way: usize) -> impl Iterator<Item = usize> {
        let (each_way, chamber) = (self.queues.len() / 2, self.machines[machine].index);
        (way * each_way..(way + 1) * each_way)
            .filter(move |&at| self.queues[at].line.chambers.contains(chamber))
    }

    /// Whether a ship that waits in `queue` is overtaken by the later `passer` in a machine of this `reach`.
    #[inline]
    pub fn is_overtaken(&self, queue: usize, passer: u32, reach: u32) -> bool {
        self.queues[queue]
            .line
            .is_overtaken_by(self.queues[self.queue_of(passer)].line, self.chamber_of_reach[reach as usize])
    }

    #[inline]
    pub fn direction(&self, way: usize) -> Option<Direction> {
        (self.ways == 2).then_some(if way == 0 { Direction::Up } else { Direction::Down })
    }
}
