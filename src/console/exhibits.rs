//! What the console draws and hands out: its timeline, and a day's record.

use super::fact::{Entry, Fact};
use super::rejection::Rejection;
use super::station::Console;
use crate::export::Fields;
use crate::files::InputError;
use crate::model::{Field, Ship, Span};
use crate::report::picture::{Timeline, svg};
use crate::report::{Format, needs_mark, traffic};

impl Console {
    /// The lockages under way and those intended, as SVG.
    pub(super) fn timeline(&self) -> String {
        let lock = self.lock_now();
        let slowest = lock.chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO);
        let mut ships: Vec<Ship> = self.desk().ships.iter().map(|it| it.ship.clone()).collect();
        let mut lockages = self.plan.clone();
        for passage in &self.desk().recent {
            lockages.push(passage.lockage(&lock, ships.len()));
            ships.extend(passage.ships.iter().map(|it| it.ship.clone()));
        }
        let last_end = self.plan.iter().fold(self.now + slowest * 3, |until, it| until.max(it.end));
        let (from, until) = (self.now - slowest, last_end.min(self.now + slowest * 8));
        let timeline =
            Timeline::of(&lock, &self.notation, &ships, &lockages).within(from, until, (self.now, "now"));
        svg("The hours ahead", [&timeline.draw()]).into_string()
    }

    /// The ships that arrived on `day`, or today, as a traffic file.
    pub(super) fn day_record(&self, day: Option<&str>) -> Result<Vec<u8>, Rejection> {
        let blame = |error: InputError| error.with_key("day").with_value(day.unwrap_or(""));
        let (from, until) = self.notation.day_of(day, self.now).map_err(blame)?;
        let that_day = |it: &Entry| (from..until).contains(&it.ship.arrival).then(|| it.ship.clone());
        let mut ships: Vec<Ship> = Vec::new();
        self.journal.since(from, |entry, fact| {
            if let Fact::Started { mut lockage, .. } = fact {
                let later = self.journal.sum().set_backs.iter().filter(|(since, _)| *since > entry);
                later.for_each(|(_, clock)| clock.lockage(&mut lockage));
                ships.extend(lockage.ships.iter().filter_map(that_day));
            }
        })?;
        ships.extend(self.desk().ships.iter().filter(|it| it.queued <= self.now).filter_map(that_day));
        ships.sort_by_key(|ship| ship.arrival);
        let (mut csv, fields) = (Vec::new(), Fields::used_by(&ships).with(Field::Name, true));
        let accents = ships.iter().filter_map(|ship| ship.name.as_deref()).any(needs_mark);
        traffic::write(&mut csv, Format::Csv, ships.into_iter(), fields, accents, &self.notation)
            .map_err(|error| InputError::new(error.to_string(), ""))?;
        Ok(csv)
    }
}
