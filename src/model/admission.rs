//! Which ships a lock can take at all.

use super::error::ProblemError;
use super::field::Field;
use super::lock::Lock;
use super::overtaking::Line;
use super::ship::Ship;
use super::time::Span;

impl Lock {
    /// Checks that the lock can take `ship`, whose index is only for the error. Returns its line, and the
    /// most time that it can add to a plan, by which callers rule out overflow.
    #[inline]
    pub(crate) fn admit(&self, index: usize, ship: &Ship) -> Result<(Line, Span), ProblemError> {
        let refuse = |field: Field, remedy| Err(ProblemError::Ship { ship: index, key: field.key(), remedy });
        for field in Field::ALL {
            if let Some(remedy) = field.fault(field.get(ship)) {
                return refuse(field, remedy);
            }
        }
        let (line, mut longest) = (Line::of(self, ship), None);
        for (at, chamber) in self.chambers().iter().enumerate().filter(|(at, _)| line.chambers.contains(*at))
        {
            let time = chamber.time_for(ship);
            if time > Span::LIMIT {
                return refuse(Field::Work, "times the lockage time must be at most 2,000,000,000,000");
            }
            let turnback = if ship.direction.is_some() { chamber.turnback } else { Span::ZERO };
            if time < turnback {
                let name = chamber.name.clone();
                return Err(ProblemError::QuickerThanTurnback {
                    ship: index,
                    chamber: at,
                    name,
                    time,
                    turnback,
                });
            }
            longest = longest.max(Some(time + turnback + chamber.extra_per_ship));
        }
        longest.map(|longest| (line, longest)).ok_or_else(|| {
            let limits =
                self.chambers().iter().filter_map(|it| Some(format!("{} takes {}", it.name, it.max_size?)));
            ProblemError::FitsNowhere {
                ship: index,
                size: ship.size,
                limits: limits.collect::<Vec<_>>().join(", "),
            }
        })
    }
}
