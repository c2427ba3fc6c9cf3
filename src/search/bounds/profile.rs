//! What a good plan says about its traffic: where the queues are, and what the chambers' time is worth.

use std::ops::Range;

use crate::model::{Lockage, Span, Time, Total};
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::timetable::Timetable;

/// A part has about so many ships, unless a queue stands for longer.
const PART: usize = 700;
/// Fewer ships are not worth a cut.
const LEAST_PART: usize = 60;
/// A queue is a backlog once it would fill every chamber so many times.
const DEEP: usize = 3;
/// A delay is followed through so many lockages.
const FOLLOWED: usize = 400;

pub struct PlanProfile {
    /// What each ship finds when it is ready.
    scenes: Vec<Scene>,
    /// What it costs to make every chamber a tick late, once so many ships are served.
    pub time_values: Vec<f32>,
    /// How many ships all chambers together take.
    room: usize,
    shortest_lockage: Span,
}

#[derive(Clone, Copy)]
struct Scene {
    /// How many earlier ships are still waiting.
    queue: usize,
    /// How long the chambers are still busy with earlier ships, in all.
    busy: Span,
}

impl PlanProfile {
    pub fn of(instance: &Instance, plan: &Found) -> Self {
        let lockages = &plan.lockages;
        let shortest_lockage =
            lockages.iter().map(|lockage| lockage.end - lockage.start).min().unwrap_or(Span::ZERO);
        let largest_load = lockages.iter().map(|lockage| lockage.ships.len()).max().unwrap_or(1);
        Self {
            scenes: scenes(instance, plan),
            time_values: time_values(instance, lockages, Span((shortest_lockage.0 / 4).max(1))),
            room: largest_load * instance.machines.len(),
            shortest_lockage,
        }
    }

    pub fn has_backlog(&self, ships: Range<usize>) -> bool {
        ships.into_iter().any(|ship| self.finds_backlog(ship))
    }

    fn finds_backlog(&self, ship: usize) -> bool {
        self.scenes[ship].queue > DEEP * self.room
    }

    /// Cuts the ships into parts where it is calmest: into `least` parts or more, if there are ships enough.
    pub fn parts(&self, least: usize) -> Vec<Range<usize>> {
        let mut cuts = Vec::new();
        for pair in self.cuts_around_backlogs().windows(2) {
            let (first, length) = (pair[0], pair[1] - pair[0]);
            let count = if length < 2 * LEAST_PART { 1 } else { length.div_ceil(PART).max(least) };
            let quarter = |quarters: usize| first + length * quarters / (4 * count);
            let inner = (1..count).filter_map(|cut| self.calmest(quarter(4 * cut - 1)..quarter(4 * cut + 1)));
            cuts.push(first);
            cuts.extend(inner.filter(|&ship| self.scenes[ship].queue <= self.room / 4));
        }
        cuts.push(self.scenes.len());
        cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Prices bound a backlog best, and merging the traffic around it. So each backlog is a part of its own.
    /// The cuts rise from 0 to the number of ships.
    fn cuts_around_backlogs(&self) -> Vec<usize> {
        let ships = self.scenes.len();
        let is_lull = |&ship: &usize| self.scenes[ship].queue == 0;
        let (mut cuts, mut last_cut) = (vec![0], 0);
        while let Some(deep) = (last_cut..ships).find(|&ship| self.finds_backlog(ship)) {
            let lull_before = (0..=deep).rfind(is_lull).unwrap_or(0);
            let before = self.calmest(lull_before.saturating_sub(LEAST_PART)..lull_before + 1);
            cuts.extend(before.filter(|&cut| cut >= last_cut + LEAST_PART / 4));

            let lull_after = (deep..ships).find(is_lull).unwrap_or(ships);
            let after = self.calmest(lull_after..ships.min(lull_after + LEAST_PART / 2));
            last_cut = after.filter(|cut| cut + LEAST_PART / 4 < ships).unwrap_or(ships);
            cuts.push(last_cut);
        }
        cuts.push(ships);
        cuts.dedup();
        cuts
    }

    /// The one of `ships` before which a cut loses least. It forgets who waits there and which chambers are busy.
    fn calmest(&self, ships: Range<usize>) -> Option<usize> {
        ships.min_by_key(|&ship| {
            let Scene { queue, busy } = self.scenes[ship];
            let forgotten = busy + self.shortest_lockage * (1 + queue as i64);
            if ship == 0 { 0 } else { (self.time_values[ship] * forgotten.0 as f32) as u64 }
        })
    }
}

fn scenes(instance: &Instance, plan: &Found) -> Vec<Scene> {
    let mut lockage_of = vec![&plan.lockages[0]; instance.len()];
    for lockage in &plan.lockages {
        lockage.ships.iter().for_each(|&ship| lockage_of[ship] = lockage);
    }
    let mut free = vec![Time::DAWN; instance.machines.len()];
    let mut scenes = Vec::with_capacity(instance.len());
    for ((ship, queue), lockage) in (0..).zip(plan.queues(instance)).zip(lockage_of) {
        let busy =
            free.iter().fold(Span::ZERO, |sum, &free| sum + (free - instance.ready(ship)).max(Span::ZERO));
        scenes.push(Scene { queue, busy });
        free[lockage.chamber] = free[lockage.chamber].max(lockage.end);
    }
    scenes
}

/// Measured by making the chambers late by `delay` at some points of `plan`, and timing what follows anew.
fn time_values(instance: &Instance, plan: &[Lockage], delay: Span) -> Vec<f32> {
    const MEASURE_EVERY: usize = 4;
    let place = |timetable: &mut Timetable, lockage: &Lockage| {
        timetable.place(&mut lockage.clone(), |ship| instance.problem.ships[ship])
    };
    let mut timetable = Timetable::of(instance.problem);
    let (costs, timetables): (Vec<Total>, Vec<Timetable>) =
        plan.iter().map(|lockage| (place(&mut timetable, lockage), timetable.clone())).unzip();
    let value_after = |index: usize| {
        let (mut late, mut added) = (timetables[index].delayed(delay), Total::ZERO);
        for next in (index + 1..plan.len()).take(FOLLOWED) {
            added = added + place(&mut late, &plan[next]) - costs[next];
            if late.is_as_early_as(&timetables[next]) {
                break;
            }
        }
        added.0 as f32 / delay.0 as f32
    };
    let measured: Vec<f32> = (0..plan.len()).step_by(MEASURE_EVERY).map(value_after).collect();

    // Other plans have their lulls elsewhere, so each value is the mean of those around it, and never zero.
    let mean_weight = (0..instance.len() as u32).map(|ship| instance.weight(ship) as f32).sum::<f32>()
        / instance.len() as f32;
    let smoothed = |index: usize| {
        let around = &measured[index.saturating_sub(3)..measured.len().min(index + 4)];
        mean_weight + around.iter().sum::<f32>() / around.len() as f32
    };
    let for_each_ship = |(index, lockage): (usize, &Lockage)| {
        std::iter::repeat_n(smoothed(index / MEASURE_EVERY), lockage.ships.len())
    };
    plan.iter().enumerate().flat_map(for_each_ship).collect()
}
