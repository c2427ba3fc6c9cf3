//! What the console shows: its state as JSON, its timeline, and the day's record.

use serde::Serialize;
use serde_json::{Value, json};

use super::clock::Clock;
use super::commands::Rejection;
use super::fact::{Entry, Fact, Passage, direction};
use super::station::{Console, is_indefinite};
use crate::files::{InputError, Notation};
use crate::model::{Direction, Lockage, Ship, Size, Span, Time, Work};
use crate::report::picture::{Timeline, svg};
use crate::report::traffic::{self, ShipColumns};
use crate::report::{Format, Words, live, needs_mark, objective_key};

/// The `state` of the OpenAPI document. Its ships are typed, since a map for each slows every update.
#[derive(Serialize)]
pub(super) struct State<'a> {
    #[serde(flatten)]
    rest: Value,
    ships: Vec<Waiting<'a>>,
}

#[derive(Serialize)]
struct Waiting<'a> {
    key: &'a str,
    name: &'a str,
    arrival: Value,
    direction: Option<String>,
    work: Value,
    size: Value,
    arrived: bool,
    chamber: Option<&'a str>,
    expected_start: Option<Value>,
    expected_wait: Option<Value>,
}

impl Console {
    pub(super) fn state(&self) -> State<'_> {
        let (notation, ships) = (&self.notation, &self.desk().ships);
        let ship = |at: usize| (ships[at].name.clone(), Time(ships[at].arrival));
        let words = Words { lock: &self.lock, notation, objective: self.options.objective, ship: &ship };
        let lockage =
            |object, lockage| live::lockage(object, &words, lockage, &|at| ships[at].key.as_str().into());
        let proposal = self.plan.first().map(|it| {
            lockage(
                json!({ "id": self.proposal_id(), "starts_in": Notation::json_number(it.start - self.now) }),
                it,
            )
        });

        let mut lockage_of = vec![None; ships.len()];
        self.plan.iter().for_each(|it| it.ships.iter().for_each(|&ship| lockage_of[ship] = Some(it)));
        let mut queue: Vec<(&Entry, Option<&Lockage>)> = ships.iter().zip(lockage_of).collect();
        queue.sort_by_key(|(ship, _)| ship.queued);
        let rest = json!({
            "lock": self.lock.name(),
            "now": notation.json_time(self.now),
            "machine_time": self.machine_behind().map(|time| notation.json_time(time)),
            "revision": self.revision(),
            "replay_speed": if let Clock::Replay(replay) = &self.clock { Some(replay.speed) } else { None },
            "objective": objective_key(self.options.objective),
            "lookahead": self.options.lookahead.map_or("all".into(), Notation::json_number),
            "directed": self.desk().directed.or(ships.first().map(|ship| ship.up.is_some())),
            "proposal": proposal,
            "chambers": self.chambers(),
            "started": self.desk().recent.iter().map(|it| self.passage(it)).collect::<Value>(),
            "undo": self.undoable.as_ref().map(|(entry, fact)| json!({ "entry": entry, "text": describe(fact) })),
        });
        State { rest, ships: queue.into_iter().map(|(ship, lockage)| self.waiting(ship, lockage)).collect() }
    }

    fn waiting<'a>(&'a self, ship: &'a Entry, lockage: Option<&Lockage>) -> Waiting<'a> {
        Waiting {
            key: &ship.key,
            name: &ship.name,
            arrival: self.notation.json_time(Time(ship.arrival)),
            direction: direction(ship.up).map(|it| it.to_string()),
            work: Notation::json_number(Work(ship.work)),
            size: Notation::json_number(Size(ship.size)),
            arrived: ship.queued <= self.now.0,
            chamber: lockage.map(|it| self.lock.chambers()[it.chamber].name.as_str()),
            expected_start: lockage.map(|it| self.notation.json_time(it.start)),
            expected_wait: lockage.map(|it| Notation::json_number(it.start - Time(ship.arrival))),
        }
    }

    fn passage(&self, it: &Passage) -> Value {
        json!({
            "chamber": it.chamber,
            "direction": direction(it.up).map(|it| it.to_string()),
            "start": self.notation.json_time(Time(it.start)),
            "end": self.notation.json_time(Time(it.end)),
            "keys": it.ships.iter().map(|ship| ship.key.as_str()).collect::<Value>(),
            "names": it.ships.iter().map(|ship| ship.name.as_str()).collect::<Value>(),
        })
    }

    fn chambers(&self) -> Value {
        let lock = self.lock_now();
        let each = lock.chambers().iter().map(|chamber| {
            let last = self.desk().chambers.get(&chamber.name).and_then(|log| log.last.as_ref());
            let running = last.filter(|last| last.end > self.now.0);
            let closure = chamber.closed.first().filter(|closure| closure.from <= self.now);
            json!({
                "name": chamber.name,
                "side": last.and_then(|last| direction(last.up)).map(|went| if went == Direction::Up { "upper" } else { "lower" }),
                "has_moved": last.is_some(),
                "under_way": running.map(|it| self.passage(it)),
                "time_left": running.map(|it| Notation::json_number(Time(it.end) - self.now)),
                "closed": closure.is_some(),
                "closed_until": closure.filter(|it| !is_indefinite(it.until - self.now)).map(|it| self.notation.json_time(it.until)),
            })
        });
        each.collect()
    }

    /// The lockages under way and those intended, as SVG.
    pub(super) fn timeline(&self) -> String {
        let lock = self.lock_now();
        let slowest = lock.chambers().iter().map(|chamber| chamber.lockage).max().unwrap_or(Span::ZERO);
        let mut ships: Vec<Ship> = self.desk().ships.iter().map(|ship| ship.ship(ship.arrival)).collect();
        let mut lockages = self.plan.clone();
        for it in &self.desk().recent {
            let chamber = lock.chambers().iter().position(|chamber| chamber.name == it.chamber).unwrap_or(0);
            let aboard = (ships.len()..).take(it.ships.len()).collect();
            ships.extend(it.ships.iter().map(|ship| ship.ship(ship.arrival)));
            lockages.push(Lockage::new(chamber, direction(it.up), Time(it.start), Time(it.end), aboard));
        }
        let until = self
            .plan
            .iter()
            .fold(self.now + slowest * 3, |until, it| until.max(it.end))
            .min(self.now + slowest * 8);
        let timeline = Timeline::of(&lock, &self.notation, &ships, &lockages).within(
            self.now - slowest,
            until,
            (self.now, "now"),
        );
        svg("The hours ahead", [&timeline.draw()]).into_string()
    }

    /// The ships that arrived on `day`, or today, as a traffic file.
    pub(super) fn day_record(&self, day: Option<&str>) -> Result<Vec<u8>, Rejection> {
        let (from, until) = self
            .notation
            .day_of(day, self.now)
            .map_err(|why| why.with_key("day").with_value(day.unwrap_or("")))?;
        let that_day = |ship: &&Entry| (from.0..until.0).contains(&ship.arrival);
        let mut ships: Vec<Ship> = Vec::new();
        self.journal.since(from, |entry, fact| {
            if let Fact::Started { mut lockage, .. } = fact {
                let later = self.journal.sum().set_backs.iter().filter(|(since, _)| *since > entry);
                later.for_each(|(_, clock)| clock.lockage(&mut lockage));
                ships.extend(lockage.ships.iter().filter(that_day).map(|ship| ship.ship(ship.arrival)));
            }
        })?;
        ships.extend(
            self.desk()
                .ships
                .iter()
                .filter(that_day)
                .filter(|ship| ship.queued <= self.now.0)
                .map(|ship| ship.ship(ship.arrival)),
        );
        ships.sort_by_key(|ship| ship.arrival);
        let (mut csv, columns) = (Vec::new(), ShipColumns::of(&ships));
        let accents = ships.iter().filter_map(|ship| ship.name.as_ref()).any(|name| needs_mark(name));
        traffic::write(&mut csv, Format::Csv, ships.into_iter(), columns, Some(accents), &self.notation)
            .map_err(|error| InputError::new(error.to_string(), ""))?;
        Ok(csv)
    }
}

/// What undoing `fact` would take back.
fn describe(fact: &Fact) -> String {
    match fact {
        Fact::Announced { ship } => format!("announcing {}", ship.name),
        Fact::Cancelled { ship } => format!("cancelling {}", ship.name),
        Fact::Started { lockage, .. } => format!("the start of chamber {}", lockage.chamber),
        Fact::Ended { chamber, .. } => format!("the end time of chamber {chamber}"),
        Fact::Closed { chamber, .. } => format!("closing chamber {chamber}"),
        Fact::Reopened { chamber, .. } => format!("reopening chamber {chamber}"),
        Fact::Opened { .. } | Fact::Undone { .. } | Fact::ClockSetBack(_) => String::new(),
    }
}
