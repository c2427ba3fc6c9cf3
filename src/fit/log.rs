//! The ships of a log beside their record, and the lockages that those amount to.

use std::ops::Range;

use crate::model::{Direction, Ship, Size, Span, Time, Work};
use crate::study::{Record, Recorded};

/// A part of a log takes along at most so many ships on either side.
const MARGIN: usize = 300;

/// In order of arrival.
pub(super) struct Log {
    pub ships: Vec<Ship>,
    pub record: Record,
    /// In order of start.
    pub lockages: Vec<Seen>,
}

/// The ships that a log gives one start, end, direction and chamber.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub start: Time,
    pub end: Time,
    pub direction: Option<Direction>,
    pub chamber: Option<usize>,
    pub ships: i64,
    pub first_arrival: Time,
    pub last_arrival: Time,
    /// The sum of their sizes, and the largest.
    pub size: Size,
    pub largest: Size,
    pub work: Work,
}

/// A time in which ships waited, and no lockage was under way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standstill {
    pub from: Time,
    pub until: Time,
    /// How many ships waited as it ended.
    pub waiting: usize,
}

impl Seen {
    /// How long it would have taken with work 1, had each further ship added `extra`.
    pub fn base(&self, extra: i64) -> i64 {
        let alone = i128::from((self.end - self.start).0) - i128::from(extra) * i128::from(self.ships - 1);
        (alone * i128::from(Work::ONE.0) / i128::from(self.work.0)) as i64
    }
}

impl Log {
    pub fn new(ships: Vec<Ship>, record: Record) -> Self {
        let mut rows: Vec<_> = ships.into_iter().zip(record.ships).collect();
        rows.sort_by_key(|(ship, _)| ship.arrival);
        let (ships, recorded) = rows.into_iter().unzip();
        let log = Self {
            ships,
            record: Record { ships: recorded, chambers: record.chambers },
            lockages: Vec::new(),
        };
        Self { lockages: log.lockages(), ..log }
    }

    pub fn measured(&self) -> impl Iterator<Item = (&Ship, Recorded)> + Clone {
        self.ships.iter().zip(&self.record.ships).filter_map(|(ship, it)| Some((ship, (*it)?)))
    }

    pub fn is_directed(&self) -> bool {
        self.ships.first().is_some_and(|ship| ship.direction.is_some())
    }

    /// Only the ships in `ranges` are measured. Those that shared a queue with them are planned too.
    pub fn part(&self, ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        let (lulls, mut roles) = (self.lulls(), vec![None; self.ships.len()]);
        let mut lockages = Vec::new();
        for range in ranges.into_iter().filter(|it| !it.is_empty()) {
            let arrivals = self.ships[range.start].arrival..=self.ships[range.end - 1].arrival;
            lockages.extend(self.lockages.iter().filter(|it| arrivals.contains(&it.first_arrival)));
            let from = (range.start.saturating_sub(MARGIN)..=range.start).rev().find(|&at| lulls[at]);
            let until = (range.end..(range.end + MARGIN).min(lulls.len())).find(|&at| lulls[at]);
            let around =
                from.unwrap_or(range.start.saturating_sub(MARGIN))..until.unwrap_or(range.end + MARGIN);
            around.for_each(|at| roles[at] = Some(range.contains(&at) || roles[at] == Some(true)));
        }
        let row = |(at, role): (usize, Option<bool>)| {
            Some((self.ships[at].clone(), self.record.ships[at].filter(|_| role == Some(true))))
                .filter(|_| role.is_some())
        };
        let (ships, recorded) = roles.into_iter().enumerate().filter_map(row).unzip();
        let record = Record { ships: recorded, chambers: self.record.chambers.clone() };
        Self { ships, record, lockages }
    }

    /// For each ship, and for the end of the log, whether it finds nobody waiting and no lockage under way.
    fn lulls(&self) -> Vec<bool> {
        let mut busy_until = Time::DAWN;
        let is_idle = |(ship, it): (&Ship, &Option<Recorded>)| {
            let end = it.map_or(Time::DAWN, |it| it.end.unwrap_or(it.start));
            let until = busy_until.max(end);
            std::mem::replace(&mut busy_until, until) <= ship.arrival
        };
        self.ships.iter().zip(&self.record.ships).map(is_idle).chain([true]).collect()
    }

    /// Two ranges with as many measured ships each.
    pub fn halves(&self) -> [Range<usize>; 2] {
        let measured: Vec<usize> =
            (0..self.ships.len()).filter(|&at| self.record.ships[at].is_some()).collect();
        let middle = measured[measured.len() / 2];
        [0..middle, middle..self.ships.len()]
    }

    /// At most so many `ships`, in a few runs that are long enough for queues to form.
    pub fn sample(&self, ships: usize) -> Self {
        const RUNS: usize = 4;
        let (step, run) = (self.ships.len().div_ceil(RUNS), ships / RUNS);
        self.part(
            (0..RUNS).map(|at| {
                (at * step).min(self.ships.len())..(at * step + run.min(step)).min(self.ships.len())
            }),
        )
    }

    fn lockages(&self) -> Vec<Seen> {
        let alone = |(ship, Recorded { start, end, chamber }): (&Ship, Recorded)| {
            let Ship { arrival, direction, work, size, .. } = *ship;
            let end = end.filter(|&end| end > start)?;
            let (first_arrival, last_arrival) = (arrival, arrival);
            Some(Seen {
                start,
                end,
                direction,
                chamber,
                ships: 1,
                first_arrival,
                last_arrival,
                size,
                largest: size,
                work,
            })
        };
        let mut lockages: Vec<Seen> = self.measured().filter_map(alone).collect();
        let key = |it: &Seen| (it.start, it.end, it.direction, it.chamber);
        lockages.sort_by_key(key);
        lockages.dedup_by(|later, it| {
            let is_shared = key(later) == key(it);
            if is_shared {
                (it.ships, it.last_arrival) = (it.ships + 1, later.last_arrival);
                it.size = Size(it.size.0.saturating_add(later.size.0));
                (it.largest, it.work) = (it.largest.max(later.largest), it.work.max(later.work));
            }
            is_shared
        });
        lockages
    }

    /// The delays of the ships that met an idle lock.
    pub fn delays_when_idle(&self) -> Vec<i64> {
        let rows = self.ships.iter().zip(&self.record.ships).zip(self.lulls());
        rows.filter_map(|((ship, it), is_idle)| Some((it.filter(|_| is_idle)?.start - ship.arrival).0))
            .collect()
    }

    /// Those of at least this `length`.
    pub fn standstills(&self, length: Span) -> Vec<Standstill> {
        let mut by_start: Vec<_> = self.measured().collect();
        by_start.sort_by_key(|(_, it)| it.start);
        let arrivals: Vec<Time> = self.measured().map(|(ship, _)| ship.arrival).collect();
        let (mut busy_until, mut found) = (Time::DAWN, Vec::new());
        for (started, (_, it)) in by_start.iter().enumerate() {
            // Once more ships have arrived than have started, one is waiting.
            let (from, until) = (busy_until.max(arrivals[started]), it.start);
            if until - from >= length {
                found.push(Standstill {
                    from,
                    until,
                    waiting: arrivals.partition_point(|&it| it <= until) - started,
                });
            }
            busy_until = busy_until.max(it.end.unwrap_or(it.start));
        }
        found
    }
}
