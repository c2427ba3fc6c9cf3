//! Served ships where some may pass others: by the overtaking allowance, by priority, or in a chamber that those may not use.

use smallvec::SmallVec;

use super::boarded::Boarded;
use super::instance::Instance;
use super::ranked;
use super::served::{Offer, Served};
use crate::model::Time;

/// How many ships beyond a full lockage are considered for one. Past that, the search no longer claims to be exact.
const MAX_SKIPPED: usize = 48;

/// One list holds the frontier, the number of queues, their heads, and for each passer its ship
/// and the reach of the chamber that it took. How often a ship was overtaken follows from the passers,
/// so two labels that are compared always agree on it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Passing(SmallVec<[u32; 16]>);

impl Passing {
    fn new(frontier: u32, heads: &[u32], passers: &[[u32; 2]]) -> Self {
        Self(
            [frontier, heads.len() as u32]
                .iter()
                .chain(heads)
                .chain(passers.as_flattened())
                .copied()
                .collect(),
        )
    }

    fn passers_with_reach(&self) -> &[[u32; 2]] {
        self.0[2 + self.0[1] as usize..].as_chunks().0
    }

    /// How many more ships may overtake `ship`.
    fn allowance(&self, instance: &Instance, ship: u32) -> usize {
        let queue = &instance.queues[instance.queue_of(ship)];
        let has_passed =
            |&&[passer, reach]: &&[u32; 2]| passer > ship && instance.is_overtaken(queue, passer, reach);
        let times = self.passers_with_reach().iter().filter(has_passed).count();
        instance.problem.allowance(ship as usize).saturating_sub(times)
    }
}

impl Served for Passing {
    fn all_before(instance: &Instance, ship: u32) -> Self {
        let heads =
            instance.queues.iter().map(|queue| queue.ships.partition_point(|&other| other < ship) as u32);
        Self::new(ship, &heads.collect::<Vec<_>>(), &[])
    }

    fn heads(&self) -> &[u32] {
        &self.0[2..2 + self.0[1] as usize]
    }

    fn passers(&self) -> impl Iterator<Item = u32> {
        self.passers_with_reach().iter().map(|&[ship, _]| ship)
    }

    fn frontier(&self) -> u32 {
        self.0[0]
    }

    fn first(&self, instance: &Instance, machine: usize, way: usize) -> Option<u32> {
        let head = |queue: usize| instance.queues[queue].ships.get(self.heads()[queue] as usize).copied();
        instance.queues_for(machine, way).filter_map(head).min()
    }

    fn offer_loads(
        &self,
        instance: &Instance,
        machine: usize,
        way: usize,
        cutoff: Time,
        offer: impl FnMut(Offer),
    ) -> bool {
        let skippable = if instance.problem.lock.overtakes_left(0) == 0 { 0 } else { MAX_SKIPPED };
        let most = instance.machines[machine].most_ships.saturating_add(skippable);
        let mut line = Vec::with_capacity(16);
        for at in instance.queues_for(machine, way) {
            let waiting = instance.queues[at].ships[self.heads()[at] as usize..].iter().copied();
            let in_time = waiting.take_while(|&ship| instance.ready(ship) < cutoff);
            line.extend(
                in_time
                    .filter(|&ship| self.passers().all(|passer| passer != ship))
                    .take(most.saturating_add(1)),
            );
        }
        line.sort_unstable();
        let priority = |&ship: &u32| instance.queues[instance.queue_of(ship)].line.priority;
        if instance.has_priorities && line.iter().any(|ship| priority(ship) != priority(&line[0])) {
            let is_whole = shorten_queues(instance, machine, &mut line, most);
            let allowance = |ship| if skippable == 0 { 0 } else { self.allowance(instance, ship) };
            return ranked::offer_loads(instance, machine, &line, instance.most_loads, allowance, offer)
                && (is_whole || skippable == 0);
        }
        let complete = skippable == 0 || line.len() <= most;
        line.truncate(most);

        let mut boarding =
            Boarding { served: self, instance, machine, line, aboard: SmallVec::new(), tried: 0, offer };
        boarding.offer_every_load();
        complete && boarding.tried <= instance.most_loads
    }

    fn after(&self, instance: &Instance, machine: usize, _: usize, ships: &[u32]) -> Self {
        let reach = instance.machines[machine].reach;
        let mut all = SmallVec::<[u32; 64]>::from_slice(&self.0);
        ships.iter().for_each(|&ship| all.extend_from_slice(&[ship, reach]));
        all[0] = self.frontier().max(ships[ships.len() - 1] + 1);
        let (heads, passers) = all[2..].split_at_mut(self.heads().len());
        let passers: &mut [[u32; 2]] = passers.as_chunks_mut().0;
        passers.sort_unstable();
        for &[ship, _] in &*passers {
            let at = instance.queue_of(ship);
            heads[at] += u32::from(instance.queues[at].ships.get(heads[at] as usize) == Some(&ship));
        }
        let mut kept = 0;
        for at in 0..passers.len() {
            let [ship, reach] = passers[at];
            let is_ahead = instance.queues.iter().zip(&*heads).any(|(queue, &head)| {
                let has_earlier_ship = queue.ships.get(head as usize).is_some_and(|&it| it < ship);
                has_earlier_ship && instance.is_overtaken(queue, ship, reach)
            });
            passers[kept] = [ship, reach];
            kept += usize::from(is_ahead);
        }
        Self(SmallVec::from_slice(&all[..2 + self.heads().len() + 2 * kept]))
    }
}

/// Leaves `most` ships of each queue in `line`, and none that would overtake one left out. Returns whether all stay.
fn shorten_queues(instance: &Instance, machine: usize, line: &mut Vec<u32>, most: usize) -> bool {
    let (before, reach) = (line.len(), instance.machines[machine].reach);
    if before > most {
        let (mut counts, mut cut) = (vec![0; instance.queues.len()], Vec::new());
        line.retain(|&ship| {
            let queue = instance.queue_of(ship);
            counts[queue] += 1;
            cut.extend((counts[queue] > most).then_some(queue));
            !cut.iter().any(|&queue| instance.is_overtaken(&instance.queues[queue], ship, reach))
        });
    }
    line.len() == before
}

/// The choice of a load from the ships in `line`, each of which boards or is skipped. All of them go one
/// way, have one priority and may use the machine, so a ship that boards overtakes every one that was skipped before it.
struct Boarding<'a, F> {
    served: &'a Passing,
    instance: &'a Instance<'a>,
    machine: usize,
    line: Vec<u32>,
    aboard: SmallVec<[u32; 16]>,
    tried: usize,
    offer: F,
}

impl<F: FnMut(Offer)> Boarding<'_, F> {
    /// Depth first, on a stack of its own, since a load may have thousands of ships.
    fn offer_every_load(&mut self) {
        let (instance, machine) = (self.instance, self.machine);
        // The next position, the load so far, and how many more ships may pass those skipped so far.
        let mut first = (!self.line.is_empty()).then(|| (0, Boarded::nobody(), usize::MAX));
        let mut choices = Vec::new();
        while let Some((position, load, slack)) = first.take().or_else(|| choices.pop()) {
            let ship = self.line[position];
            let skips = position > load.count();
            self.tried += usize::from(skips);
            if skips && self.tried > instance.most_loads {
                continue;
            }
            self.aboard.truncate(load.count());
            let is_last = position + 1 == self.line.len();
            let allowance = if is_last { 0 } else { self.served.allowance(instance, ship) };
            if allowance > 0 {
                choices.push((position + 1, load, slack.min(allowance)));
            }
            if let Some(load) =
                load.with(instance, machine, ship).filter(|_| !(skips && self.passes_its_like(position)))
            {
                let next = self.line.get(position + 1).filter(|_| !skips);
                let fuller = next.and_then(|&next| load.with(instance, machine, next));
                self.aboard.push(ship);
                (self.offer)(Offer { load, ships: &self.aboard, fuller });
                if !is_last && slack > 1 && load.count() < instance.machines[machine].most_ships {
                    choices.push((position + 1, load, slack - 1));
                }
            }
        }
    }

    /// Two ships that are alike can swap lockages, so neither need pass the other. That is off where
    /// ships differ in priority or in the chambers that they may use: there the swap can change who counts as overtaken.
    fn passes_its_like(&self, position: usize) -> bool {
        let (sorts, passer) = (&self.instance.sorts, self.line[position]);
        let is_alike =
            |&ship: &u32| sorts[ship as usize] == sorts[passer as usize] && !self.aboard.contains(&ship);
        !sorts.is_empty() && self.line[..position].iter().any(is_alike)
    }
}
