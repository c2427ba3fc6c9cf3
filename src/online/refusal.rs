//! Why an operator's move is not possible.

use crate::model::{Chamber, Misfit};

/// Why a [`Dispatcher`](crate::Dispatcher) refuses an operator's move, which then changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    rule: &'static str,
    ship: Option<usize>,
    /// It completes a sentence that begins with the ship, if there is one.
    fault: String,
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
        (subject + &self.fault, self.remedy)
    }

    pub(super) fn new(rule: &'static str, fault: impl Into<String>, remedy: &'static str) -> Self {
        Self { rule, ship: None, fault: fault.into(), remedy }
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

    pub(super) fn of_load(misfit: Misfit, chamber: &Chamber) -> Self {
        let (rule, fault) = misfit.words(chamber);
        Self::new(rule, fault, "")
    }
}

impl std::error::Error for Refusal {}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (fault, remedy) = self.words(|id| format!("the ship with the id {id}"));
        write!(f, "{fault}{}{remedy}", if remedy.is_empty() { "" } else { "; " })
    }
}
