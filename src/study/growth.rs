//! More traffic like a log's: the same mix of ships, and the same rhythm of hour and weekday.

use crate::model::{Problem, Ship, Span, Time};
use crate::search::Random;

const HOURS_A_DAY: usize = 24;
const HOURS_A_WEEK: usize = 7 * HOURS_A_DAY;
/// Ships are drawn from those of the same hour only where there are this many. Fewer would repeat their chance mix.
const LEAST_POOL: usize = 30;
/// A log that is longer is taken to have no rhythm.
const MOST_HOURS: i64 = 1 << 20;

/// How a log's times fall into hours.
#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub hour: Span,
    /// From each of these instants on, the wall clock is so far ahead.
    pub offsets: Vec<(Time, Span)>,
}

impl Clock {
    fn wall(&self, time: Time) -> i64 {
        let changes = self.offsets.partition_point(|it| it.0 <= time);
        (time + self.offsets.get(changes.saturating_sub(1)).map_or(Span::ZERO, |it| it.1)).0
    }

    fn hour_of_week(&self, time: Time) -> usize {
        self.wall(time).div_euclid(self.hour.0).rem_euclid(HOURS_A_WEEK as i64) as usize
    }
}

/// A part of the log's time, with its hour of the week.
struct Slot {
    from: Time,
    length: Span,
    hour: usize,
    /// The weight of all slots up to and including it.
    weight: u64,
}

pub(super) struct Source<'a> {
    ships: &'a [Ship],
    slots: Vec<Slot>,
    /// For each hour of the week, and then of the day, the ships that came in it.
    pools: Vec<Vec<usize>>,
    /// From the first arrival to one mean gap after the last.
    pub period: Span,
}

impl<'a> Source<'a> {
    /// None unless ships arrive at two instants.
    pub fn of(problem: &'a Problem, clock: Option<&Clock>) -> Option<Self> {
        let (ships, order) = (problem.ships(), problem.order());
        let (first, last) = (ships[*order.first()?].arrival, ships[*order.last()?].arrival);
        let period = Some(last - first)
            .filter(|&it| it > Span::ZERO)
            .map(|it| it + Span(it.0 / (ships.len() as i64 - 1)))?;
        let mut pools = vec![Vec::new(); HOURS_A_WEEK + HOURS_A_DAY];
        let Some(clock) = clock.filter(|it| it.hour > Span::ZERO && period.0 / it.hour.0 < MOST_HOURS) else {
            return Some(Self {
                ships,
                slots: vec![Slot { from: first, length: period, hour: 0, weight: 1 }],
                pools,
                period,
            });
        };
        for (at, ship) in ships.iter().enumerate() {
            let hour = clock.hour_of_week(ship.arrival);
            [hour, HOURS_A_WEEK + hour % HOURS_A_DAY].into_iter().for_each(|pool| pools[pool].push(at));
        }
        let (mut slots, mut from, mut exposure) = (Vec::new(), first, [0.0; HOURS_A_WEEK]);
        while from < first + period {
            let length =
                Span(clock.hour.0 - clock.wall(from).rem_euclid(clock.hour.0)).min(first + period - from);
            slots.push(Slot { from, length, hour: clock.hour_of_week(from), weight: 0 });
            exposure[clock.hour_of_week(from)] += length.0 as f64 / period.0 as f64;
            from = from + length;
        }
        let (expected, mut weight) = (rhythm(&pools, exposure.map(|it| it * ships.len() as f64)), 0);
        for slot in &mut slots {
            let share = slot.length.0 as f64 / period.0 as f64 / exposure[slot.hour];
            weight += (expected[slot.hour] * share * 1e9) as u64;
            slot.weight = weight;
        }
        Some(Self { ships, slots, pools, period })
    }

    /// With one seed, more ships are the same ones and some more.
    pub fn draw(&self, count: usize, seed: u64) -> Vec<Ship> {
        let (mut random, whole) = (Random(seed), self.slots[self.slots.len() - 1].weight);
        let mut one = || {
            let point = random.below(whole);
            let slot =
                &self.slots[self.slots.partition_point(|it| it.weight <= point).min(self.slots.len() - 1)];
            let pools = [slot.hour, HOURS_A_WEEK + slot.hour % HOURS_A_DAY].map(|at| &self.pools[at]);
            let ship = match pools.into_iter().find(|it| it.len() >= LEAST_POOL) {
                Some(pool) => pool[random.below(pool.len() as u64) as usize],
                None => random.below(self.ships.len() as u64) as usize,
            };
            self.ships[ship].arriving_at(slot.from + Span(random.below(slot.length.0 as u64) as i64))
        };
        (0..count).map(|_| one()).collect()
    }
}

/// How many ships to expect in each hour of the week, given those of a `flat` rate.
///
/// A log's counts are its rhythm and its luck. Drawing by them would add that luck to the draw's own, and make
/// the traffic lumpier than the log. So the hour of the day, the weekday and the single hour each count only
/// as far as they differ by more than chance.
fn rhythm(pools: &[Vec<usize>], flat: [f64; HOURS_A_WEEK]) -> [f64; HOURS_A_WEEK] {
    let groupings: [fn(usize) -> usize; 3] =
        [|hour| hour % HOURS_A_DAY, |hour| hour / HOURS_A_DAY, |hour| hour];
    groupings.into_iter().fold(flat, |expected, group| {
        let mut groups = [(0.0, 0.0); HOURS_A_WEEK];
        for (hour, expected) in expected.iter().enumerate() {
            let (seen, due) = groups[group(hour)];
            groups[group(hour)] = (seen + pools[hour].len() as f64, due + expected);
        }
        let used = || groups.iter().filter(|it| it.1 > 0.0);
        let (chance, found) = (
            used().count() as f64 - 1.0,
            used().map(|(seen, due)| (seen - due) * (seen - due) / due).sum::<f64>(),
        );
        if found <= chance + 3.0 * (2.0 * chance).sqrt() + 1.0 {
            return expected;
        }
        std::array::from_fn(|hour| match groups[group(hour)] {
            (seen, due) if seen > 0.0 && due > 0.0 => {
                expected[hour] * (1.0 + (seen / due - 1.0) * (1.0 - chance / found))
            }
            _ => 0.0,
        })
    })
}
