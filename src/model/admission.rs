//! Which ships a lock can take at all.

use super::access::Bar;
use super::chamber::Chamber;
use super::error::ProblemError;
use super::field::Field;
use super::lock::Lock;
use super::overtaking::Line;
use super::ship::Ship;
use super::terms::one_of;
use super::time::Span;

impl Lock {
    /// Checks that the lock can take `ship`, whose index is only for the error. Returns its line, and the
    /// most time that it can add to a plan, by which callers rule out overflow.
    #[inline]
    pub(crate) fn admit(&self, index: usize, ship: &Ship) -> Result<(Line, Span), ProblemError> {
        let refuse = |field: Field, remedy| Err(ProblemError::Ship { ship: index, key: field.key(), remedy });
        let fault = |field: Field| Some((field, field.fault(field.get(ship))?));
        let own = || Field::OWN.into_iter().filter(|_| !ship.is_ordinary()).find_map(fault);
        if let Some((field, remedy)) = Field::COMMON.into_iter().find_map(fault).or_else(own) {
            return refuse(field, remedy);
        }
        let (line, mut longest) = (Line::of(self, ship), None);
        for (at, chamber) in self.chambers().iter().enumerate().filter(|(at, _)| line.chambers.contains(*at))
        {
            let time = chamber.time_for(ship);
            if time > Span::LIMIT {
                return refuse(Field::Work, "times the lockage time must be at most 2,000,000,000,000");
            }
            let (turnback, exchange) = if ship.direction.is_some() {
                (chamber.turnback, chamber.exchange)
            } else {
                (Span::ZERO, Span::ZERO)
            };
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
            longest = longest.max(Some(time + turnback.max(exchange) + chamber.extra_per_ship));
        }
        longest.map(|longest| (line, longest)).ok_or_else(|| self.why_no_chamber(index, ship))
    }

    #[cold]
    fn why_no_chamber(&self, index: usize, ship: &Ship) -> ProblemError {
        let refuse = |reason, remedy| ProblemError::NoChamber { ship: index, reason, remedy };
        let names = || self.chambers().iter().map(|chamber| chamber.name.as_str());
        if let Some(class) = ship.class().filter(|&name| self.class_named(name).is_none()) {
            return refuse(format!("has the `class` {class:?}, which is unknown"), self.class_choices());
        }
        if let Some(pin) = ship.chamber() {
            if self.chamber_named(pin).is_none() {
                return refuse(
                    format!("is pinned to the `chamber` {pin:?}, which is unknown"),
                    one_of(names()),
                );
            }
            if let Some(class) = self.class_of(ship).filter(|_| self.terms(ship).chambers.len() == 0) {
                let allowed = one_of(class.chambers.iter().flatten().map(String::as_str));
                let reason =
                    format!("is pinned to {pin:?}, outside the `chambers` of its class {:?}", class.name);
                return refuse(reason, allowed);
            }
        }
        let bars: Vec<Option<Bar>> = (0..self.chambers().len()).map(|at| self.bar(at, ship)).collect();
        let limit = |(chamber, bar): (&Chamber, &Option<Bar>)| match bar.unwrap_or(Bar::TooLarge) {
            Bar::Pinned => format!("{} is not its pin", chamber.name),
            Bar::Class => format!("{} is not for its class", chamber.name),
            Bar::TooLarge => format!("{} takes {}", chamber.name, chamber.max_size.unwrap_or(ship.size)),
            Bar::TooLong => format!("{} is never open for as long as its lockage takes", chamber.name),
        };
        let limits = self.chambers().iter().zip(&bars).map(limit).collect::<Vec<_>>().join(", ");
        if bars.iter().all(|&bar| bar == Some(Bar::TooLarge)) {
            return ProblemError::FitsNowhere { ship: index, size: ship.size, limits };
        }
        let remedies = [
            (Bar::Pinned, "change its `chamber`"),
            (Bar::Class, "add to its class's `chambers`"),
            (Bar::TooLarge, "raise a `max_size`"),
            (Bar::TooLong, "widen the `opening_hours`"),
        ];
        let remedies = remedies.into_iter().filter(|it| bars.contains(&Some(it.0))).map(|it| it.1);
        let size = if bars.contains(&Some(Bar::TooLarge)) {
            format!("of size {} ", ship.size)
        } else {
            String::new()
        };
        refuse(format!("{size}can use no chamber ({limits})"), remedies.collect::<Vec<_>>().join(", or "))
    }
}
