//! What is wrong with a plan, in words.

use super::{Fault, Violation};
use crate::model::{Direction, Lockage, Problem, Span, Time};

/// How the reader is used to seeing things.
pub(crate) struct Style<'a> {
    pub ship: &'a dyn Fn(usize) -> String,
    pub list: &'a dyn Fn(Vec<String>) -> String,
    pub time: &'a dyn Fn(Time) -> String,
    pub span: &'a dyn Fn(Span) -> String,
}

impl Style<'_> {
    fn listed(&self, names: impl Iterator<Item = String>) -> String {
        (self.list)(names.collect())
    }
}

impl Violation {
    /// It completes a sentence that begins with the lockage, if there is one.
    pub(crate) fn words(&self, problem: &Problem, lockages: &[Lockage], style: &Style) -> String {
        let ships = style.listed(self.ships.iter().copied().map(style.ship));
        let Some(index) = self.lockage else { return format!("{ships} is in no lockage") };
        let (lockage, time) = (&lockages[index], style.time);
        let chamber = || &problem.lock().chambers()[lockage.chamber];
        let first = || &problem.ships()[self.ships[0]];
        let class =
            |at: usize| problem.lock().class_of(&problem.ships()[self.ships[at]]).map_or("", |it| &it.name);
        let way =
            |direction: Option<_>| direction.map_or("no way".to_owned(), |it: Direction| it.to_string());
        match self.fault {
            Fault::UnknownChamber => format!(
                "names a chamber that the lock lacks; it has {}",
                style.listed(problem.lock().chambers().iter().map(|it| it.name.clone()))
            ),
            Fault::UnknownShip => {
                format!("carries {ships}, but the ships are numbered 1 to {}", problem.ships().len())
            }
            Fault::NotCarried => format!("leaves out {ships}"),
            Fault::CarriedTwice { first } => {
                format!("carries {ships}, which lockage {} already does", first + 1)
            }
            Fault::OutOfOrder => format!("starts before lockage {index}, which is listed ahead of it"),
            Fault::BeforeArrival => {
                format!("starts before {ships} arrives at {}", time(first().arrival))
            }
            Fault::WrongDirection => match self.ships.first() {
                Some(_) if lockage.direction.is_none() => {
                    format!(
                        "has no direction, but {ships} has; if the plan ignores them, give `--ignore-direction`"
                    )
                }
                Some(&first) => format!(
                    "goes {}, but {ships} goes {}",
                    way(lockage.direction),
                    way(problem.ships()[first].direction)
                ),
                None => "is empty and has no direction".into(),
            },
            Fault::TooManyShips => format!("carries {ships}, but `max_ships` is {}", chamber().max_ships),
            Fault::TooLarge { size } => {
                format!(
                    "carries {ships} of size {size} in all, but `max_size` is {}",
                    chamber().max_size.unwrap_or(size)
                )
            }
            Fault::WrongDuration { required } => format!(
                "lasts {}, but takes {} {}, so it ends at {}",
                (style.span)(lockage.end - lockage.start),
                (style.span)(required),
                if ships.is_empty() { "empty".to_owned() } else { format!("with {ships}") },
                time(lockage.start + required)
            ),
            Fault::Overlap { other } => format!(
                "starts while lockage {} is under way, until {}",
                other + 1,
                time(lockages[other].end)
            ),
            Fault::Closed { closure } => {
                format!("runs into the closure from {} until {}", time(closure.from), time(closure.until))
            }
            Fault::SameWayTwice { other } => format!(
                "goes {} as lockage {} did; the chamber must come back in between",
                way(lockage.direction),
                other + 1
            ),
            Fault::NeedlessEmpty => "is empty, but ships without directions need no empty lockages".into(),
            Fault::Overtaken => format!(
                "carries {} after {}, but `overtakes` is {}",
                (style.ship)(self.ships[0]),
                style.listed(self.ships[1..].iter().copied().map(style.ship)),
                problem.lock().overtakes()
            ),
            Fault::BeforeReady => format!(
                "starts before {ships} is ready at {}, which is its arrival plus the `approach`",
                time(first().arrival + problem.lock().approach())
            ),
            Fault::BeforeExchange { other } => format!(
                "starts before {}, when the `exchange` after lockage {} has cleared the channel",
                time(lockages[other].end + chamber().exchange),
                other + 1
            ),
            Fault::OutsideHours { closure } => format!(
                "is outside the `opening_hours`: the chamber is closed from {} until {}",
                time(closure.from),
                time(closure.until)
            ),
            Fault::LongerThanOpenings => "is longer than any opening in the `opening_hours`".into(),
            Fault::NotItsPin => {
                format!("carries {ships}, which is pinned to chamber {}", first().chamber().unwrap_or(""))
            }
            Fault::NotForItsClass => {
                format!("carries {ships}, but the `chambers` of its class {} leave this one out", class(0))
            }
            Fault::NoPlaces => format!("carries {ships}, for which the chamber has no places together"),
            Fault::WrongPlaces => {
                format!("does not give exactly one place to each of {ships}; mend `places`, or leave it out")
            }
            Fault::OutsideChamber => {
                format!("puts {ships} partly outside the chamber's `length` and `width`")
            }
            Fault::TooClose => {
                format!("puts {ships} over each other, or within the `clearance` or a `side_clearance`")
            }
            Fault::NotMoored => {
                format!(
                    "moors {ships} at neither a wall nor a ship that is listed before it and reaches from its bow to its stern"
                )
            }
            Fault::NotAlone => format!("carries {ships} with others, but it must go `alone`"),
            Fault::NotApart => {
                format!("carries {ships}, but the class {} keeps `apart_from` {}", class(0), class(1))
            }
        }
    }
}
