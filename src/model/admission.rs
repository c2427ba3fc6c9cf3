//! Which ships a lock can take at all.

use super::access::Bar;
use super::chamber::Chamber;
use super::error::ProblemError;
use super::field::Field;
use super::lock::Lock;
use super::overtaking::Line;
use super::ship::{Ship, Size};
use super::terms::one_of;
use super::time::Span;
use super::{access, places};

/// Checks that the lock can take `ship`, whose index is only for the error. Returns its line, and the
/// most time that it can add to a plan, by which callers rule out overflow.
#[inline]
pub(crate) fn admit(lock: &Lock, index: usize, ship: &Ship) -> Result<(Line, Span), ProblemError> {
    let refuse = |field: Field, remedy| Err(ProblemError::Ship { ship: index, key: field.key(), remedy });
    let fault = |field: Field| Some((field, field.fault(field.get(ship))?));
    let own = || Field::OWN.into_iter().chain(Field::HULL).filter(|_| !ship.is_ordinary()).find_map(fault);
    if let Some((field, remedy)) = Field::COMMON.into_iter().find_map(fault).or_else(own) {
        return refuse(field, remedy);
    }
    if places::has_places(lock)
        && let Some(field) = Field::HULL.into_iter().find(|field| !field.is_set(ship))
    {
        return refuse(
            field,
            "is missing, and the lock has places; give the ship one, or a class that has one",
        );
    }
    let (line, mut longest) = (Line::of(lock, ship), None);
    for (at, chamber) in lock.chambers().iter().enumerate().filter(|(at, _)| line.chambers.contains(*at)) {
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
            return Err(ProblemError::QuickerThanTurnback { ship: index, chamber: at, name, time, turnback });
        }
        longest = longest.max(Some(time + turnback.max(exchange) + chamber.extra_per_ship));
    }
    longest.map(|longest| (line, longest)).ok_or_else(|| why_no_chamber(lock, index, ship))
}

#[cold]
fn why_no_chamber(lock: &Lock, index: usize, ship: &Ship) -> ProblemError {
    let refuse = |reason, remedy| ProblemError::NoChamber { ship: index, reason, remedy };
    let names = || lock.chambers().iter().map(|chamber| chamber.name.as_str());
    if let Some(class) = ship.class().filter(|&name| lock.class_named(name).is_none()) {
        return refuse(format!("has the `class` {class:?}, which is unknown"), lock.class_choices());
    }
    if let Some(pin) = ship.chamber() {
        if lock.chamber_named(pin).is_none() {
            return refuse(format!("is pinned to the `chamber` {pin:?}, which is unknown"), one_of(names()));
        }
        if let Some(class) = lock.class_of(ship).filter(|_| lock.terms(ship).chambers.len() == 0) {
            let allowed = one_of(class.chambers.iter().flatten().map(String::as_str));
            let reason =
                format!("is pinned to {pin:?}, outside the `chambers` of its class {:?}", class.name);
            return refuse(reason, allowed);
        }
    }
    let bars: Vec<Option<Bar>> = (0..lock.chambers().len()).map(|at| access::bar(lock, at, ship)).collect();
    let limit = |(chamber, bar): (&Chamber, &Option<Bar>)| match bar.unwrap_or(Bar::TooLarge) {
        Bar::Pinned => format!("{} is not its pin", chamber.name),
        Bar::Class => format!("{} is not for its class", chamber.name),
        Bar::TooLarge if !chamber.has_place_for(ship) => {
            format!("{} is {}", chamber.name, by(chamber.length, chamber.width))
        }
        Bar::TooLarge => format!("{} takes {}", chamber.name, chamber.max_size.unwrap_or(ship.size)),
        Bar::TooLong => format!("{} is never open for as long as its lockage takes", chamber.name),
    };
    let limits = lock.chambers().iter().zip(&bars).map(limit).collect::<Vec<_>>().join(", ");
    if lock.chambers().iter().any(|chamber| !chamber.has_place_for(ship)) {
        let reason = format!("of {} fits no chamber ({limits})", by(ship.length(), ship.beam()));
        return refuse(
            reason,
            "mend its `length` and `beam`, which are in the unit of the chambers' `length` and `width`"
                .into(),
        );
    }
    if bars.iter().all(|&bar| bar == Some(Bar::TooLarge)) {
        return ProblemError::FitsNowhere { ship: index, size: ship.size, limits };
    }
    let remedies = [
        (Bar::Pinned, "change its `chamber`"),
        (Bar::Class, "add to its class's `chambers`"),
        (Bar::TooLarge, "raise a `max_size`"),
        (Bar::TooLong, "widen the `opening_hours`"),
    ];
    let remedies =
        remedies.into_iter().filter(|&(bar, _)| bars.contains(&Some(bar))).map(|(_, remedy)| remedy);
    let size =
        if bars.contains(&Some(Bar::TooLarge)) { format!("of size {} ", ship.size) } else { String::new() };
    refuse(format!("{size}can use no chamber ({limits})"), remedies.collect::<Vec<_>>().join(", or "))
}

fn by(length: Option<Size>, width: Option<Size>) -> String {
    format!("{} × {}", length.unwrap_or(Size::ZERO), width.unwrap_or(Size::ZERO))
}
