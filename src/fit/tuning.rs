//! Turning one knob at a time, until the keeper at a draft gives the delays of the record.

use super::draft::{Draft, Premises};
use super::knobs::Key;
use super::log::Log;
use crate::model::{Lockage, Span};
use crate::study::Delays;

/// A draft whose ships start and end this close to the record, as a share of a usual delay, is the lock itself.
const EXACT: f64 = 0.001;
/// Steps, in twentieths of the usual lockage.
const STEPS: [i64; 4] = [4, 2, 1, 0];
const MOST_ROUNDS: usize = 4;

/// How far a replay is from the record. Each is a share of the record's own figure.
#[derive(Clone, Copy)]
struct Misses {
    mean: f64,
    p90: f64,
    /// Between the two distributions of delays.
    spread: f64,
    /// Ship by ship, in start and in duration.
    ships: f64,
}

pub(super) struct Tuner<'a> {
    pub premises: &'a Premises<'a>,
    pub log: &'a Log,
    /// Once it says so, knobs stay as they are.
    pub wants_stop: &'a (dyn Fn() -> bool + Sync),
}

impl Tuner<'_> {
    /// Tunes `drafts` in turn, and tells `done` of each. More chambers are not tried once fewer did better.
    pub fn put_best_first(&self, drafts: &mut [Draft], done: impl Fn()) {
        let (mut least, mut most_chambers) = (f64::INFINITY, usize::MAX);
        for at in 0..drafts.len() {
            if drafts[at].chambers.len() <= most_chambers {
                let loss = self.tune(&mut drafts[at]);
                if loss < least {
                    least = loss;
                    drafts.swap(0, at);
                    let is_exact = self.misses(&drafts[0]).is_some_and(|it| it.ships <= EXACT);
                    most_chambers = if is_exact { drafts[0].chambers.len() - 1 } else { most_chambers };
                } else if drafts[at].chambers.len() > drafts[0].chambers.len() + 1 {
                    most_chambers = drafts[at].chambers.len();
                }
            }
            done();
        }
    }

    /// Returns how badly the draft still explains the log.
    fn tune(&self, draft: &mut Draft) -> f64 {
        // A log with no noise gives its lock away: among the values that recur in it are the true ones.
        let mut exact = draft.clone();
        for (knob, value) in exact.knobs.iter().zip(&mut exact.values).filter(|it| it.0.key.is_time()) {
            *value = knob.reading.commonest().unwrap_or(*value);
        }
        let by_ship = |draft: &Draft| self.misses(draft).map_or(f64::INFINITY, |it| it.ships);
        self.descend(&mut exact, &[], &by_ship);
        if self.loss(&exact, 0.05) < self.loss(draft, 0.05) && by_ship(&exact) < by_ship(draft) / 2.0 {
            *draft = exact;
        }
        self.refine(draft)
    }

    /// From where its knobs stand.
    pub fn refine(&self, draft: &mut Draft) -> f64 {
        if self.misses(draft).is_some_and(|it| it.ships > EXACT) {
            self.descend(draft, &STEPS, &|draft| self.loss(draft, 1.0));
            // Matching the mean comes before staying near the readings.
            if self.misses(draft).is_some_and(|it| it.mean > 0.12) {
                self.descend(draft, &STEPS, &|draft| self.loss(draft, 0.05));
            }
        }
        self.loss(draft, 1.0)
    }

    /// Tries each knob's rivals and these `steps` either way, and keeps whatever lowers `loss`.
    fn descend(&self, draft: &mut Draft, steps: &[i64], loss: &dyn Fn(&Draft) -> f64) -> f64 {
        let mut least = loss(draft);
        for &step in steps.iter().chain(steps.is_empty().then_some(&0)) {
            let step = self.premises.rounded(self.premises.lockage.0 / 20 * step).max(self.premises.grain);
            for _ in 0..MOST_ROUNDS {
                let before = least;
                for at in 0..draft.knobs.len() {
                    let (knob, now) = (&draft.knobs[at], draft.values[at]);
                    let mut tries = [&knob.reading.rivals[..], &[knob.reading.centre]].concat();
                    if !steps.is_empty() && knob.is_tuned() {
                        tries = vec![
                            self.premises.rounded((now - step).max(0)),
                            self.premises.rounded(now + step),
                        ];
                    }
                    tries.sort_unstable();
                    tries.dedup();
                    for value in tries.into_iter().filter(|&it| it != now) {
                        if least == 0.0 || (self.wants_stop)() {
                            return least;
                        }
                        let old = std::mem::replace(&mut draft.values[at], value);
                        match loss(draft) {
                            new if new < least => least = new,
                            _ => draft.values[at] = old,
                        }
                    }
                }
                if least == before {
                    break;
                }
            }
        }
        least
    }

    /// The misses, and by `trust` how far the values stray from their readings. Each chamber and knob must earn its place.
    fn loss(&self, draft: &Draft, trust: f64) -> f64 {
        let Some(Misses { mean, p90, spread, ships }) = self.misses(draft) else { return f64::INFINITY };
        let strays = draft.knobs.iter().zip(&draft.values).map(|(knob, &value)| {
            let ([low, high], reading) = (knob.reading.quartiles(), &knob.reading);
            let leeway = ((high - low) as f64 / 3.0).max(self.premises.lockage.0 as f64 / 30.0);
            match knob.key {
                _ if value == reading.centre || ships <= EXACT => 0.0,
                Key::Lookahead | Key::MaxShips | Key::MaxSize => 0.7,
                _ => ((value - reading.centre) as f64 / leeway).powi(2),
            }
        });
        let misses = (mean / 0.08).powi(2) + (p90 / 0.2).powi(2) + 5.0 * spread + 10.0 * ships.sqrt();
        misses
            + trust * strays.sum::<f64>()
            + 0.3 * draft.chambers.len() as f64
            + 0.01 * draft.knobs.len() as f64
    }

    /// None if the ships cannot pass that lock.
    fn misses(&self, draft: &Draft) -> Option<Misses> {
        let lockages = draft.replay(self.premises, self.log).ok()?;
        let pairs = self.log.record.beside(&self.log.ships, &lockages);
        let [mut record, mut model] =
            [0, 1].map(|side| pairs.iter().map(|it| it.1[side]).collect::<Vec<_>>());
        let apart = |one: &[Span], other: &[Span]| {
            one.iter().zip(other).map(|(a, b)| a.0.abs_diff(b.0) as f64).sum::<f64>()
        };
        let by_ship = apart(&record, &model) + self.durations_apart(&lockages);
        record.sort_unstable();
        model.sort_unstable();
        let [real, found] = [&record, &model].map(|it| Delays::of(it.iter().copied()));
        // Where hardly anybody waits, a miss is measured against a lockage.
        let scale = |figure: Span| figure.0.max(self.premises.lockage.0 / 100).max(1) as f64;
        let off = |found: Span, real: Span| found.0.abs_diff(real.0) as f64 / scale(real);
        let total = scale(real.mean) * record.len().max(1) as f64;
        let (mean, p90) = (off(found.mean, real.mean), off(found.p90, real.p90).min(1.0));
        Some(Misses { mean, p90, spread: apart(&record, &model) / total, ships: by_ship / total })
    }

    fn durations_apart(&self, lockages: &[Lockage]) -> f64 {
        let apart = |lockage: &Lockage, ship: usize| {
            let it = self.log.record.ships[ship]?;
            Some((it.end? - it.start).0.abs_diff((lockage.end - lockage.start).0) as f64)
        };
        lockages.iter().flat_map(|it| it.ships.iter().filter_map(move |&ship| apart(it, ship))).sum()
    }

    /// How far the knob `at` can be turned down and up before the mean delay moves by more than a fit allows.
    /// None is further than a lockage, or all the way.
    pub fn leeway(&self, draft: &Draft, at: usize) -> [Option<i64>; 2] {
        let delays = |value| {
            let mut draft = draft.clone();
            draft.values[at] = value;
            let pairs = self.log.record.beside(&self.log.ships, &draft.replay(self.premises, self.log).ok()?);
            Some(Delays::of(pairs.iter().map(|it| it.1[1])))
        };
        let (value, usual) = (draft.values[at], delays(draft.values[at]).unwrap_or_else(|| Delays::of([])));
        [-1, 1].map(|way| {
            let moved =
                |share: i64| (value + way * self.premises.rounded(self.premises.lockage.0 / share)).max(0);
            let is_too_far =
                |&it: &i64| delays(it).is_none_or(|it| !it.has_mean_within(Delays::MEAN_WITHIN, usual));
            [32, 16, 8, 4, 2, 1].map(moved).into_iter().find(is_too_far)
        })
    }
}
