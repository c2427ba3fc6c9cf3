//! The facts added up, as of now and of a little earlier.

use std::sync::Arc;

use rusqlite::Connection;

use super::format::decode;
use crate::console::desk::Desk;
use crate::console::fact::{Fact, Signed};
use crate::console::listing::{LISTED, Listed, Listing};
use crate::model::{Lock, Time};
use crate::online::SetBack;

/// An undo adds the facts up again from a desk that was kept. They are kept so many listed entries apart.
const KEEP_EVERY: u64 = 2 * LISTED as u64;

#[derive(Clone)]
pub(in crate::console) struct Sum {
    pub desk: Desk,
    pub listing: Listing,
    /// The number of the last entry.
    pub revision: i64,
    /// The time of the last entry that has times in it.
    pub recorded: Time,
    /// Each time that the clock was set back, with its entry.
    pub set_backs: Vec<(i64, SetBack)>,
}

impl Sum {
    fn empty(lock: &Lock) -> Self {
        Self {
            desk: Desk::new(lock.clone()),
            listing: Listing::default(),
            revision: 0,
            recorded: Time::DAWN,
            set_backs: Vec::new(),
        }
    }

    /// Returns the entry that leaves the listing.
    fn add(&mut self, entry: i64, time: Time, signed: &Signed, stands: bool) -> Option<Listed> {
        let fact = &signed.fact;
        let is_change =
            matches!(fact, Fact::Announced { ship, .. } if self.desk.ship_with_key(&ship.key).is_some());
        let unlisted = self.listing.add(entry, time, signed, !stands, is_change);
        self.revision = entry;
        if !matches!(fact, Fact::Opened { .. }) {
            self.recorded = time;
        }
        if stands {
            self.desk.apply(entry, fact, time);
        }
        if let Fact::ClockSetBack(set_back) = fact {
            self.set_backs.push((entry, *set_back));
        }
        unlisted
    }
}

pub(super) struct Sums {
    pub now: Sum,
    /// The older of the two is always beyond the reach of an undo.
    kept: [Arc<Sum>; 2],
}

impl Sums {
    pub fn empty(lock: &Lock) -> Self {
        let now = Sum::empty(lock);
        Self { kept: [now.clone(), now.clone()].map(Into::into), now }
    }

    /// Adds the next entry. One that was undone does not stand.
    pub fn add(&mut self, entry: i64, time: Time, signed: &Signed, stands: bool) {
        self.now.add(entry, time, signed, stands);
        if self.now.listing.count >= self.kept[1].listing.count + KEEP_EVERY {
            self.kept = [self.kept[1].clone(), self.now.clone().into()];
        }
    }

    /// The sums of `database` if `slip` is undone.
    pub fn without(&self, slip: i64, database: &Connection) -> rusqlite::Result<Self> {
        let base = &self.kept[usize::from(self.kept[1].revision < slip)];
        let mut sums = Self { now: Sum::clone(base), kept: [self.kept[0].clone(), base.clone()] };
        each_after(base.revision, database, |entry, time, signed, stands| {
            sums.add(entry, time, signed, stands && entry != slip)
        })?;
        Ok(sums)
    }

    /// Calls `visit` with every entry that was ever listed, in order. What an entry says depends on those
    /// before it, so all are added up anew.
    pub fn each_listed(&self, database: &Connection, mut visit: impl FnMut(Listed)) -> rusqlite::Result<()> {
        let mut sum = Sum::empty(self.now.desk.state().lock_as_given());
        each_after(0, database, |entry, time, signed, stands| {
            let Some(mut unlisted) = sum.add(entry, time, signed, stands) else { return };
            for (_, clock) in self.now.set_backs.iter().filter(|(set_back, _)| *set_back > entry) {
                unlisted.time = clock.past(unlisted.time);
            }
            visit(unlisted);
        })?;
        sum.listing.entries.into_iter().for_each(visit);
        Ok(())
    }
}

/// Calls `visit` with each entry after `revision`: its number, its time, its fact, and whether it stands.
fn each_after(
    revision: i64,
    database: &Connection,
    mut visit: impl FnMut(i64, Time, &Signed, bool),
) -> rusqlite::Result<()> {
    let mut later = database.prepare_cached(
        "SELECT entry, json, checksum, time, undone FROM facts WHERE entry > ? ORDER BY entry",
    )?;
    let mut rows = later.query([revision])?;
    while let Some(row) = rows.next()? {
        let (entry, signed) = decode(row)?;
        visit(entry, Time(row.get(3)?), &signed, !row.get::<_, bool>(4)?);
    }
    Ok(())
}
