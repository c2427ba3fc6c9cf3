//! Which column holds the directions. Two-way traffic must not pass for one-way because of an unknown heading.

use std::collections::BTreeSet;

use super::finder::Finder;
use crate::files::error::InputError;
use crate::files::vocabulary::{self, ColumnKind};
use crate::files::{Setting, message};

/// A column with more values than this is not one of directions.
const MOST_SPELLINGS: usize = 16;

impl Finder<'_> {
    pub fn direction(&self, name: Option<usize>) -> Result<Option<usize>, InputError> {
        let named = self.named(ColumnKind::DIRECTION)?;
        if named.is_some() || !self.is_open(ColumnKind::DIRECTION) {
            return Ok(named);
        }
        let others = || (0..self.words.len()).filter(|&column| Some(column) != name);
        let guesses = others().filter(|&it| self.goes_both_ways(it));
        let guesses = guesses
            .chain(others().filter(|&it| self.is_course(it)))
            .chain(others().filter(|&it| self.has_opposite_points(it)));
        let (origins, courses): (Vec<usize>, Vec<usize>) =
            guesses.partition(|&it| vocabulary::is_origin(&self.words[it]));
        match (courses.first(), origins.first()) {
            (None, Some(&origin)) => Err(self.refuse(
                format!("{} seems to say where ships come from, not where they go", self.name(origin)),
                message!(
                    "give ",
                    Setting::column("direction", self.address(origin)),
                    ", and ",
                    Setting::UP,
                    " the value of those that come from downstream; or ",
                    Setting::column("direction", ""),
                    " for no directions"
                ),
            )),
            (course, _) => Ok(course.copied()),
        }
    }

    fn spellings(&self, column: usize) -> BTreeSet<&str> {
        let mut found = BTreeSet::new();
        self.values(column).find(|&cell| found.insert(cell) && found.len() > MOST_SPELLINGS);
        found
    }

    fn goes_both_ways(&self, column: usize) -> bool {
        let ways =
            || self.spellings(column).into_iter().filter_map(vocabulary::direction).collect::<BTreeSet<_>>();
        let is_of_ships = self.words[column] != "chamber" && !vocabulary::is_weather(&self.words[column]);
        is_of_ships && self.holds(column, |cell| vocabulary::direction(cell).is_some()) && ways().len() == 2
    }

    fn has_compass_points(&self, column: usize) -> bool {
        self.holds(column, |cell| vocabulary::compass_point(cell).is_some())
    }

    /// By its heading, whatever its words for the two ways.
    fn is_course(&self, column: usize) -> bool {
        let heading = &self.words[column];
        (vocabulary::is_course(heading) && self.has_compass_points(column))
            || (vocabulary::speaks_of_direction(heading) && self.spellings(column).len() == 2)
    }

    fn has_opposite_points(&self, column: usize) -> bool {
        let points = || {
            self.spellings(column).into_iter().filter_map(vocabulary::compass_point).collect::<BTreeSet<_>>()
        };
        !vocabulary::is_place_or_weather(&self.words[column])
            && self.has_compass_points(column)
            && [[0, 1], [2, 3], [4, 5]].map(BTreeSet::from).contains(&points())
    }
}
