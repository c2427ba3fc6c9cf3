//! Served ships where some may pass others: by the overtaking allowance, or in a chamber too small for them.

use std::rc::Rc;

use super::instance::Instance;
use super::load::Load;
use super::served::{Offer, Served};

/// How many ships beyond a full lockage are considered for one, and how many loads that skip a ship are
/// tried. Past either, the search no longer claims to be exact.
const MAX_SKIPPED: usize = 48;
const MAX_LOADS: usize = 256;

/// One allocation holds the frontier, the number of queues, their heads, and for each passer its ship
/// and the reach of the chamber that it took. How often a ship was overtaken follows from the passers,
/// so two labels that are compared always agree on it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Passing(Rc<[u32]>);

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
        let queue_of = |ship: u32| &instance.queues[instance.queue_of[ship as usize] as usize];
        let own = queue_of(ship);
        let passed = |&&[passer, reach]: &&[u32; 2]| {
            passer > ship && own.class < reach && queue_of(passer).way == own.way
        };
        instance
            .view
            .allowance(ship as usize)
            .saturating_sub(self.passers_with_reach().iter().filter(passed).count())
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

    fn first(&self, instance: &Instance, chamber: usize, way: usize) -> Option<u32> {
        let head = |queue: usize| instance.queues[queue].ships.get(self.heads()[queue] as usize).copied();
        instance.queues_for(chamber, way).filter_map(head).min()
    }

    fn offer_loads(
        &self,
        instance: &Instance,
        chamber: usize,
        way: usize,
        cutoff: i64,
        offer: impl FnMut(Offer),
    ) -> bool {
        let skippable = if instance.view.lock.overtakes() == 0 { 0 } else { MAX_SKIPPED };
        let most = instance.chambers[chamber].chamber.max_ships.saturating_add(skippable);
        let mut line = Vec::new();
        for at in instance.queues_for(chamber, way) {
            let waiting = instance.queues[at].ships[self.heads()[at] as usize..].iter().copied();
            let in_time = waiting.take_while(|&ship| instance.view.ships[ship as usize].arrival.0 < cutoff);
            line.extend(
                in_time
                    .filter(|&ship| self.passers().all(|passer| passer != ship))
                    .take(most.saturating_add(1)),
            );
        }
        line.sort_unstable();
        let complete = skippable == 0 || line.len() <= most;
        line.truncate(most);

        let mut boarding =
            Boarding { served: self, instance, chamber, line, aboard: Vec::new(), tried: 0, offer };
        boarding.offer_every_load();
        complete && boarding.tried <= MAX_LOADS
    }

    fn after(&self, instance: &Instance, chamber: usize, _: usize, ships: &[u32]) -> Self {
        let reach = instance.chambers[chamber].reach;
        let mut passers = self.passers_with_reach().to_vec();
        passers.extend(ships.iter().map(|&ship| [ship, reach]));
        passers.sort_unstable();
        let mut heads = self.heads().to_vec();
        for &[ship, _] in &passers {
            let at = instance.queue_of[ship as usize] as usize;
            heads[at] += u32::from(instance.queues[at].ships.get(heads[at] as usize) == Some(&ship));
        }
        passers.retain(|&[ship, reach]| {
            let way = instance.queues[instance.queue_of[ship as usize] as usize].way;
            instance.queues.iter().zip(&heads).any(|(queue, &head)| {
                queue.way == way
                    && queue.class < reach
                    && queue.ships.get(head as usize).is_some_and(|&it| it < ship)
            })
        });
        Self::new(self.frontier().max(ships[ships.len() - 1] + 1), &heads, &passers)
    }
}

/// The choice of a load from the ships in `line`, each of which boards or is skipped.
struct Boarding<'a, F> {
    served: &'a Passing,
    instance: &'a Instance<'a>,
    chamber: usize,
    line: Vec<u32>,
    aboard: Vec<u32>,
    tried: usize,
    offer: F,
}

impl<F: FnMut(Offer)> Boarding<'_, F> {
    /// Depth first, on a stack of its own, since a load may have thousands of ships.
    fn offer_every_load(&mut self) {
        let (instance, chamber) = (self.instance, self.chamber);
        // The next position, the load so far, and how many more ships may pass those skipped so far.
        let mut choices = vec![(0, Load::EMPTY, usize::MAX)];
        while let Some((position, load, slack)) = choices.pop() {
            let Some(&ship) = self.line.get(position).filter(|_| slack > 0) else { continue };
            let skips = position > load.count;
            self.tried += usize::from(skips);
            if skips && self.tried > MAX_LOADS {
                continue;
            }
            self.aboard.truncate(load.count);
            choices.push((position + 1, load, slack.min(self.served.allowance(instance, ship))));
            if let Some(load) =
                load.with(instance, chamber, ship).filter(|_| !(skips && self.passes_its_like(position)))
            {
                let next = self.line.get(position + 1).filter(|_| !skips);
                let fuller = next.and_then(|&next| load.with(instance, chamber, next));
                self.aboard.push(ship);
                (self.offer)(Offer { load, ships: &self.aboard, fuller });
                if load.count < instance.chambers[chamber].chamber.max_ships {
                    choices.push((position + 1, load, slack - 1));
                }
            }
        }
    }

    /// Two ships that are alike can swap lockages, so neither need pass the other. That is off where
    /// ships differ in the chambers that they fit: there the swap can change who counts as overtaken.
    fn passes_its_like(&self, position: usize) -> bool {
        let skipped = self.line[..position].iter().filter(|ship| !self.aboard.contains(ship));
        self.instance.queues.len() == 2
            && skipped.copied().any(|other| self.instance.alike(other, self.line[position]))
    }
}
