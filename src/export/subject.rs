//! What a result is about, and how its times are written.

use crate::files::Notation;
use crate::model::Problem;

#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub problem: &'a Problem,
    pub notation: &'a Notation,
}

impl<'a> Subject<'a> {
    /// A ship's name, or else its number.
    pub fn name(&self, ship: usize) -> String {
        self.problem.ships()[ship].name.clone().unwrap_or_else(|| itoa::Buffer::new().format(ship + 1).into())
    }

    /// How a sentence refers to a ship.
    pub fn mention(&self, ship: usize) -> String {
        let name = self.problem.ships().get(ship).and_then(|it| it.name.clone());
        name.unwrap_or_else(|| format!("ship {}", ship.wrapping_add(1)))
    }

    /// The names of all ships, chambers and classes.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        let chambers = self.problem.lock().chambers().iter().map(|chamber| chamber.name.as_str());
        let classes = self.problem.lock().classes().iter().map(|class| class.name.as_str());
        self.problem.ships().iter().filter_map(|ship| ship.name.as_deref()).chain(chambers).chain(classes)
    }

    /// The name of a ship's class; empty for an ordinary ship.
    pub fn class(&self, ship: usize) -> &'a str {
        self.problem.lock().class_of(&self.problem.ships()[ship]).map_or("", |class| &class.name)
    }

    pub fn chamber(&self, chamber: usize) -> &'a str {
        &self.problem.lock().chambers()[chamber].name
    }
}
