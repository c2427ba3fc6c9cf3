//! The directions of one file, in whatever words it has for them.

use crate::files::error::InputError;
use crate::files::text::quoted;
use crate::files::vocabulary::{self, plain};
use crate::files::{Setting, message};
use crate::model::Direction;

pub(super) struct Directions<'a> {
    /// The values that the user says mean up.
    up: &'a [String],
    /// The spellings met so far, and whether each was only inferred from `up`.
    known: Vec<(&'a str, Direction, bool)>,
}

impl<'a> Directions<'a> {
    pub fn new(up: &'a [String]) -> Self {
        Self { up, known: Vec::new() }
    }

    fn is_up(&self, cell: &str) -> bool {
        self.up.iter().any(|up| key(up) == key(cell))
    }

    #[inline]
    pub fn of(&mut self, cell: &'a str) -> Result<Direction, InputError> {
        match self.known.iter().find(|known| known.0 == cell) {
            Some(&(_, direction, _)) => Ok(direction),
            None => self.learn(cell),
        }
    }

    fn learn(&mut self, cell: &'a str) -> Result<Direction, InputError> {
        if cell.is_empty() {
            let remedy = message!("give one to all, or use ", Setting::IGNORE_DIRECTION);
            return Err(InputError::new("is empty, but other ships have a direction", remedy));
        }
        // `up` stays up beside `--up north`, but not where the user turns the words round.
        let is_reversed = self.up.iter().any(|up| vocabulary::direction(up) == Some(Direction::Down));
        let (direction, inferred) = match vocabulary::direction(cell) {
            _ if self.is_up(cell) => (Direction::Up, false),
            Some(direction) if !is_reversed => (direction, false),
            _ if self.up.is_empty() => {
                let remedy = message!(
                    "write `up` or `down`; or give ",
                    Setting::UP,
                    " the value that means upstream, or ",
                    Setting::column("direction", ""),
                    " if these are no directions"
                );
                return Err(InputError::new("is not a direction", remedy));
            }
            _ if self.known.iter().all(|known| !known.2 || key(known.0) == key(cell)) => {
                (Direction::Down, true)
            }
            _ => {
                let remedy = message!(
                    "a lock has two, so mend it, or add it to ",
                    Setting::UP,
                    " if it means upstream"
                );
                return Err(InputError::new("is a third direction", remedy));
            }
        };
        if self.known.len() < 32 {
            self.known.push((cell, direction, inferred));
        }
        Ok(direction)
    }

    /// A misspelt `--up` would silently send every ship down.
    pub fn check_up(&self, cells: Option<impl Iterator<Item = &'a str> + Clone>) -> Result<(), InputError> {
        let Some(up) = self.up.first() else { return Ok(()) };
        let Some(mut cells) = cells else {
            let remedy = message!("name their column with ", Setting::column("direction", "NAME"));
            return Err(InputError::new(message!("has no directions for ", Setting::UP), remedy));
        };
        if cells.clone().any(|cell| self.is_up(cell)) {
            return Ok(());
        }
        let example = quoted(cells.find(|cell| !cell.is_empty()).unwrap_or(""));
        let remedy = message!(
            "give ",
            Setting::UP,
            " the value that means upstream as the file has it, which may be ",
            example
        );
        Err(InputError::new(format!("no ship goes {}", quoted(up)), remedy))
    }
}

/// A direction's spelling, where a sign such as that of `-1` still counts.
fn key(cell: &str) -> (String, Option<char>) {
    (plain(cell), cell.chars().next().filter(|first| !first.is_alphanumeric()))
}
