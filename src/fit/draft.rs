//! A lock that might have made a log: chambers, and a value for each knob.

use super::knobs::{Key, Knob, knobs};
use super::layout::Layout;
use super::loads::NO_LIMIT;
use super::log::Log;
use crate::files::{InputError, LockFile, Notation};
use crate::model::{Chamber, Lock, Lockage, Problem, ProblemError, Size, Span, Work};
use crate::online::{Options, PlanError, Policy};
use crate::planning::plan;

/// What holds for every draft.
pub(super) struct Premises<'a> {
    /// Its keys are kept.
    pub given: &'a LockFile,
    pub notation: &'a Notation,
    /// A usual one, by which other times are large or small.
    pub lockage: Span,
    /// Times that are not read off exactly are multiples of this.
    pub grain: i64,
    /// None without directions.
    pub least_work: Option<Work>,
}

#[derive(Clone)]
pub(super) struct Draft {
    /// The given keys, with stand-ins for the others.
    sketch: Lock,
    /// For each chamber, its kind, its name in the log, and the size from which ships take longer.
    pub chambers: Vec<(usize, Option<String>, Option<Size>)>,
    pub knobs: Vec<Knob>,
    pub values: Vec<i64>,
}

impl Premises<'_> {
    /// A step goes with the lockage time, and places settle how many ships a chamber takes.
    pub fn is_open(&self, chamber: Option<usize>, key: Key) -> bool {
        let goes_with = if key == Key::FromSize { Key::Lockage } else { key };
        if matches!(key, Key::MaxShips | Key::MaxSize) && self.given.gives(chamber, "width") {
            return false;
        }
        ![key, goes_with].iter().any(|key| self.given.gives(chamber, key.name()))
    }

    pub fn rounded(&self, ticks: i64) -> i64 {
        (ticks + self.grain / 2) / self.grain * self.grain
    }
}

impl Draft {
    /// As `log` reads, with no tuning.
    pub fn of(premises: &Premises, log: &Log, layout: &Layout) -> Result<Self, InputError> {
        let mut knobs = knobs(log, layout, premises.lockage);
        for Knob { reading, .. } in knobs.iter_mut().filter(|it| it.key.is_time()) {
            if !reading.is_sharp_at(reading.centre, 25) {
                reading.centre = premises.rounded(reading.centre);
            }
        }
        let of_kind = |(at, kind): (usize, &super::layout::Kind)| {
            vec![(at, kind.name.clone(), kind.step); kind.chambers]
        };
        let mut chambers: Vec<_> = layout.iter().enumerate().flat_map(of_kind).collect();
        let sketch = premises.given.sketch(chambers.len(), premises.notation)?;
        // Each given chamber takes the kind of its name, or else that of the nearest lockage time.
        for (at, given) in sketch.chambers().iter().enumerate().take(premises.given.chamber_count()) {
            let distance = |&other: &usize| {
                let (kind, name, _) = &chambers[other];
                let own = knobs.iter().find(|it| (it.kind, it.key) == (Some(*kind), Key::Lockage));
                let own = own.filter(|_| !premises.is_open(Some(at), Key::Lockage));
                let is_named = name.as_ref().is_some_and(|name| sketch.chamber_named(name) == Some(at));
                (!is_named, own.map(|it| it.reading.centre.abs_diff(given.lockage.0)))
            };
            let nearest = (at..chambers.len()).min_by_key(distance).unwrap_or(at);
            chambers.swap(at, nearest);
        }
        knobs.retain(|knob| match knob.kind {
            None => premises.is_open(None, knob.key),
            Some(kind) => {
                (0..chambers.len()).any(|at| chambers[at].0 == kind && premises.is_open(Some(at), knob.key))
            }
        });
        Ok(Self { sketch, chambers, values: knobs.iter().map(|it| it.reading.centre).collect(), knobs })
    }

    /// The position of the knob that sets `key` for `chamber`, or else for the whole lock.
    pub fn knob(&self, premises: &Premises, chamber: Option<usize>, key: Key) -> Option<usize> {
        let kind = chamber.map(|at| self.chambers[at].0);
        self.knobs
            .iter()
            .position(|it| (it.kind, it.key) == (kind, key))
            .filter(|_| premises.is_open(chamber, key))
    }

    pub fn lookahead(&self, premises: &Premises) -> Span {
        Span(self.knob(premises, None, Key::Lookahead).map_or(0, |at| self.values[at]))
    }

    pub fn lock(&self, premises: &Premises) -> Result<Lock, ProblemError> {
        let approach = self
            .knob(premises, None, Key::Approach)
            .map_or(self.sketch.approach(), |at| Span(self.values[at]));
        self.sketch
            .with_other_chambers((0..self.chambers.len()).map(|at| self.chamber(premises, at)))?
            .with_approach(approach)
    }

    fn chamber(&self, premises: &Premises, at: usize) -> Chamber {
        let value = |key| self.knob(premises, Some(at), key).map(|knob| self.values[knob]);
        let (mut it, least) = (self.sketch.chambers()[at].clone(), Span(premises.grain));
        // No loaded lockage may be quicker than an empty one.
        let floor = if premises.is_open(Some(at), Key::Turnback) { least } else { it.turnback };
        let time = |key| value(key).map(|ticks| Span(ticks).max(floor));
        it.lockage = time(Key::Lockage).unwrap_or(it.lockage);
        it.from_size.extend(self.chambers[at].2.zip(time(Key::FromSize)));
        if premises.is_open(Some(at), Key::Turnback) {
            let quickest = it.from_size.iter().fold(it.lockage, |least, step| least.min(step.1));
            let most = premises.least_work.map_or(it.lockage, |work| work.times(quickest));
            it.turnback = value(Key::Turnback)
                .map_or(most, |ticks| if ticks > 0 { Span(ticks) } else { least })
                .min(most);
        }
        it.exchange = value(Key::Exchange).map_or(it.exchange, Span);
        it.max_ships = value(Key::MaxShips).map_or(it.max_ships, |count| count as usize);
        it.extra_per_ship = value(Key::ExtraPerShip).map_or(it.extra_per_ship, Span);
        it.max_size =
            value(Key::MaxSize).map_or(it.max_size, |ticks| (ticks != NO_LIMIT).then_some(Size(ticks)));
        it
    }

    /// What the keeper does with the ships of `log` at this lock.
    pub fn replay(&self, premises: &Premises, log: &Log) -> Result<Vec<Lockage>, PlanError> {
        kept(self.lock(premises)?, self.lookahead(premises), log)
    }
}

pub(super) fn kept(lock: Lock, lookahead: Span, log: &Log) -> Result<Vec<Lockage>, PlanError> {
    let keeper = Options::new().with_policy(Policy::KEEPER).with_lookahead(lookahead);
    Ok(plan(&Problem::new(lock, log.ships.iter().cloned())?, keeper)?.lockages)
}
