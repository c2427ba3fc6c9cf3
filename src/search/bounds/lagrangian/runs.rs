//! Where ships keep their order, a load is a run of neighbours in the queue. That makes a stronger relaxation
//! than any set of ships does.

use std::ops::Range;

use super::best_load::{Choice, LoadOnGrid};
use super::grid::Grid;
use super::offers::Offer;
use crate::search::boarded::Boarded;
use crate::search::instance::Instance;

/// Those of one machine.
#[derive(Default)]
pub struct Runs {
    all: Vec<LoadOnGrid>,
    /// For each ship, the runs that begin with it. Each has one ship more than the one before.
    from_ship: Vec<Range<usize>>,
}

impl Runs {
    /// Those of at most `most` ships.
    pub fn of(instance: &Instance, grid: &Grid, machine: usize, most: usize) -> Self {
        let mut runs = Self { all: Vec::new(), from_ship: vec![0..0; instance.len()] };
        for queue in &instance.queues {
            for (first, &ship) in queue.ships.iter().enumerate() {
                let (start, mut boarded) = (runs.all.len(), Boarded::nobody());
                for last in (first..queue.ships.len()).take(most) {
                    let Some(fuller) = boarded.with(instance, machine, queue.ships[last]) else { break };
                    let duration = fuller.load.duration(instance.machines[machine].chamber);
                    runs.all.push(LoadOnGrid::new(instance, grid, &queue.ships[first..=last], duration));
                    boarded = fuller;
                }
                runs.from_ship[ship as usize] = start..runs.all.len();
            }
        }
        runs
    }

    /// Raises `best`, if some run of `offers` earns more. Those are neighbours in their queue. No lockage may take
    /// more than `open_for` cells. Returns how many runs it tried.
    #[inline]
    pub fn improve(
        &self,
        offers: &[Offer],
        open_for: usize,
        earnings_after: impl Fn(usize) -> i64,
        best: &mut Choice,
    ) -> usize {
        let (mut best_run, mut tried) = (None, 0);
        // A run that begins with a loss is better without that ship.
        for (first, offer) in offers.iter().enumerate().filter(|(_, offer)| offer.gain > 0) {
            let mut gain = 0;
            let runs = &self.all[self.from_ship[offer.ship as usize].clone()];
            for (last, (run, offer)) in (first..).zip(runs.iter().zip(&offers[first..])) {
                gain += offer.gain;
                let earnings = gain - run.cost + earnings_after(run.duration);
                if earnings > best.earnings && run.duration <= open_for {
                    (best.earnings, best.duration, best_run) = (earnings, run.duration, Some(first..=last));
                }
            }
            tried += runs.len().min(offers.len() - first);
        }
        if let Some(run) = best_run.filter(|_| best.ships.is_some()) {
            best.ships = Some(offers[run].iter().map(|offer| offer.ship).collect());
        }
        tried
    }
}
