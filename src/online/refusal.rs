//! Why an operator's move is not possible.

use crate::model::{Chamber, Misfit};

/// Why a [`Dispatcher`](crate::Dispatcher) refuses an operator's move, which then changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    rule: &'static str,
    ship: Option<usize>,
    /// It completes a sentence that begins with the ship, if there is one.
    fault: String,
    /// A second ship, with which that sentence ends.
    other: Option<usize>,
    remedy: &'static str,
}

impl Refusal {
    /// The rule that the move would break, by the names of [`Violation::rule`](crate::Violation::rule).
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The id of the ship that stands in the way, if it is a ship.
    pub fn ship(&self) -> Option<usize> {
        self.ship
    }

    /// What is wrong and the remedy, where ships are called by `name`.
    pub(crate) fn words(&self, name: impl Fn(usize) -> String) -> (String, &'static str) {
        let subject = self.ship.map(|ship| name(ship) + " ").unwrap_or_default();
        let object = self.other.map(|ship| format!(" {}", name(ship))).unwrap_or_default();
        (subject + &self.fault + &object, self.remedy)
    }

    pub(super) fn new(rule: &'static str, fault: impl Into<String>, remedy: &'static str) -> Self {
        Self { rule, ship: None, fault: fault.into(), other: None, remedy }
    }

    pub(super) fn of_ship(rule: &'static str, ship: usize, fault: &str, remedy: &'static str) -> Self {
        Self { ship: Some(ship), ..Self::new(rule, fault, remedy) }
    }

    pub(super) fn of_chamber(
        rule: &'static str,
        chamber: &Chamber,
        fault: &str,
        remedy: &'static str,
    ) -> Self {
        Self::new(rule, format!("chamber {} {fault}", chamber.name), remedy)
    }

    pub(super) fn busy(chamber: &Chamber) -> Self {
        Self::of_chamber("overlap", chamber, "is still busy", "if its lockage is over, record that first")
    }

    pub(super) fn no_sides(chamber: &Chamber) -> Self {
        Self::of_chamber("direction", chamber, "has no sides, since ships have no directions", "")
    }

    pub(crate) fn announced_anew(ship: usize) -> Self {
        Self::of_ship(
            "every-ship-once",
            ship,
            "is aboard, and was also announced anew",
            "cancel the new one first",
        )
    }

    /// `ids` are the ships of the load, in the order by which `misfit` names them.
    pub(crate) fn of_load(misfit: Misfit, chamber: &Chamber, ids: &[usize]) -> Self {
        let remedy = if ids.len() > 1 { "leave out a ship" } else { "take another chamber" };
        let of_chamber = |rule, fault: &str| Self::of_chamber(rule, chamber, fault, remedy);
        let barred = format!("may not use chamber {}", chamber.name);
        match misfit {
            Misfit::MixedDirections => Self::new(
                "direction",
                "the ships of one lockage must all go the same way",
                "choose them from one side",
            ),
            Misfit::TooManyShips => {
                of_chamber("max-ships", &format!("takes at most {} at a time", chamber.max_ships))
            }
            Misfit::TooLarge => of_chamber("max-size", "is too small for this load"),
            Misfit::NoPlaces => of_chamber("places", "has no places for all of these ships"),
            Misfit::PlacesUndecided => Self::of_chamber(
                "places",
                chamber,
                "may hold these ships, but no places were found",
                "leave out a ship, or force the start",
            ),
            Misfit::TooLong => of_chamber("opening-hours", "is never open for as long as this lockage takes"),
            Misfit::Pinned(at) => {
                Self::of_ship("pin", ids[at], &barred, "take the chamber that it is pinned to")
            }
            Misfit::Class(at) => Self::of_ship("chambers", ids[at], &barred, "take a chamber of its class"),
            Misfit::Alone(at) => Self::of_ship("alone", ids[at], "must go alone", "leave out the others"),
            Misfit::Apart(at, other) => Self {
                other: Some(ids[other]),
                ..Self::of_ship("apart-from", ids[at], "may not share with", "leave out one of them")
            },
        }
    }
}

impl std::error::Error for Refusal {}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (fault, remedy) = self.words(|id| format!("the ship with the id {id}"));
        write!(f, "{fault}{}{remedy}", if remedy.is_empty() { "" } else { "; " })
    }
}
