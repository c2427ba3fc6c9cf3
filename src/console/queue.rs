//! The ships in hand, as the console's state shows them: where each is, and why it waits.

use serde::Serialize;

use super::desk::ChamberLog;
use super::fact::Entry;
use super::station::Console;
use crate::export::{Fields, Instant, Number, ShipFields, words};
use crate::model::{Hindrance, Lock, Lockage, Ship, WaitCause, hindrances_from};
use crate::online::is_indefinite;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(super) struct Waiting<'a> {
    key: &'a str,
    #[serde(flatten)]
    fields: ShipFields<'a>,
    /// It is here once it was announced with an arrival that was not in the future.
    #[cfg_attr(test, schemars(extend("enum" = ["expected", "here", "overdue"])))]
    status: &'static str,
    /// Its arrival has passed, whether or not it has reported.
    arrived: bool,
    /// When its approach is over.
    ready: Instant,
    chamber: Option<&'a str>,
    expected_start: Option<Instant>,
    expected_wait: Option<Number>,
    /// What holds it back from now on, by the names that plans use.
    waited_for: Vec<&'static str>,
    /// That in words, or else why it is not in the plan.
    why: String,
}

impl Console {
    /// In order of arrival. `lock` has the operator's closures.
    pub(super) fn queue(&self, lock: &Lock) -> Vec<Waiting<'_>> {
        let (entries, lockages) =
            self.with_plan(self.logs(self.desk()).flatten().flat_map(ChamberLog::passages));
        let ships: Vec<Ship> = entries.iter().map(|it| it.queueing()).collect();
        let (found, notation) =
            (hindrances_from(self.now, lock, &ships, &lockages), self.notation.to_the_minute());
        let mut lockage_of = vec![None; self.desk().ships.len()];
        self.plan.iter().for_each(|it| it.ships.iter().for_each(|&ship| lockage_of[ship] = Some(it)));
        let mut queue: Vec<_> = self.desk().ships.iter().zip(lockage_of).zip(found).collect();
        queue.sort_by_key(|((entry, _), _)| entry.queued);
        let show = |((entry, lockage), mut found): ((_, Option<&Lockage>), Vec<Hindrance>)| {
            found.iter_mut().for_each(|it| _ = it.until.take_if(|until| is_indefinite(*until - self.now)));
            let why =
                || words::causes_naming(|ship| entries[ship].name().into(), &notation, &found, self.now);
            let (causes, why) = match lockage {
                Some(_) => (found.iter().map(|it| it.cause).collect(), why()),
                None => self.why_unplanned(entry, lock),
            };
            self.waiting(entry, lockage, causes, why)
        };
        queue.into_iter().map(show).collect()
    }

    fn why_unplanned(&self, entry: &Entry, lock: &Lock) -> (Vec<WaitCause>, String) {
        let stays_closed = |at: usize| {
            let chamber = &lock.chambers()[at];
            is_indefinite(
                chamber.earliest_open(entry.queued.max(self.now), chamber.time_for(&entry.ship)) - self.now,
            )
        };
        let (cause, why) = if self.has_dropped_out(entry) {
            (None, "out of the plan until it reports")
        } else if lock.usable_by(&entry.ship).iter().all(stays_closed) {
            (Some(WaitCause::Closed), "fits no open chamber")
        } else if entry.queued > self.now + self.options.reach() {
            (None, "beyond the lookahead")
        } else {
            (Some(WaitCause::Queue), "behind the ships that are planned")
        };
        (cause.into_iter().collect(), why.into())
    }

    fn waiting<'a>(
        &'a self,
        entry: &'a Entry,
        lockage: Option<&Lockage>,
        causes: Vec<WaitCause>,
        why: String,
    ) -> Waiting<'a> {
        let Entry { key, ship, queued, .. } = entry;
        Waiting {
            key,
            fields: ShipFields { ship, fields: Fields::ALL, notation: &self.notation },
            status: self.presence(entry).key(),
            arrived: *queued <= self.now,
            ready: self.shown(*queued + self.lock.approach()),
            chamber: lockage.map(|it| self.lock.chambers()[it.chamber].name.as_str()),
            expected_start: lockage.map(|it| self.shown(it.start)),
            expected_wait: lockage.map(|it| Number::of(self.lock.wait(ship, it.start))),
            waited_for: causes.into_iter().map(words::cause_key).collect(),
            why,
        }
    }
}
