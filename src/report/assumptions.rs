//! What a result rests on: the traffic, the lock, and which of its times nobody gave.

use super::text::{counted, listed};
use crate::files::{LockFile, Notation};
use crate::model::{Chamber, Class, Problem, Span};

/// `file` is what the traffic's is called.
pub(crate) fn traffic(file: &str, problem: &Problem, notation: &Notation) -> String {
    let arrival = |ship: Option<&usize>| ship.map(|&ship| problem.ships()[ship].arrival);
    let period =
        arrival(problem.order().first()).zip(arrival(problem.order().last())).map(|(first, last)| {
            format!(
                ", arriving from {} to {}",
                notation.show_time(first),
                notation.show_time_near(last, first)
            )
        });
    let ways =
        if problem.has_directions() { "" } else { " They have no directions, so chambers never turn." };
    format!(
        "The traffic is {} from {file}{}.{ways}",
        counted(problem.ships().len(), "ship"),
        period.unwrap_or_default()
    )
}

/// A sentence for the lock called `name`, and one for its classes.
pub(crate) fn lock(name: &str, file: &LockFile, problem: &Problem, notation: &Notation) -> Vec<String> {
    let (lock, show) = (problem.lock(), |span| notation.show_span(span));
    let time = |chamber, key: &str, span: Span| {
        format!("{key} {}{}", show(span), if file.gives(chamber, key) { "" } else { " by default" })
    };
    let chamber = |(at, it): (usize, &Chamber)| {
        let by_size =
            it.from_size.iter().map(|&(size, lockage)| format!("{} from size {size}", show(lockage)));
        let facts = [
            problem.has_directions().then(|| time(Some(at), "turnback", it.turnback)),
            problem.has_directions().then(|| time(Some(at), "exchange", it.exchange)),
            it.length
                .zip(it.width)
                .map(|(length, width)| format!("{length} × {width}, clearance {}", lock.clearance())),
            (it.max_ships < usize::MAX).then(|| format!("{} at a time", counted(it.max_ships, "ship"))),
            (it.max_ships > 1).then(|| time(Some(at), "extra_per_ship", it.extra_per_ship)),
            it.max_size.map(|size| format!("up to size {size}")),
            file.hours_of(at).map(|hours| format!("open {hours}")),
            (!it.closed.is_empty()).then(|| counted(it.closed.len(), "closure")),
        ];
        let facts: Vec<_> = [time(Some(at), "lockage", it.lockage)]
            .into_iter()
            .chain(by_size)
            .chain(facts.into_iter().flatten())
            .collect();
        format!("chamber {} ({})", it.name, facts.join(", "))
    };
    let long_wait =
        lock.long_wait().map(|it| format!(" A wait beyond {} counts {} times.", show(it.after), it.weight));
    let kind = if name.to_lowercase().split(' ').next() == Some("lock") { "" } else { "lock " };
    let whole = format!(
        "The {kind}{name} has {}, {}. A ship may be overtaken by {}.{}",
        time(None, "approach", lock.approach()),
        listed(lock.chambers().iter().enumerate().map(chamber)),
        counted(lock.overtakes(), "other"),
        long_wait.unwrap_or_default(),
    );
    let classes = (!lock.classes().is_empty())
        .then(|| format!("Its classes are {}.", listed(lock.classes().iter().map(class))));
    [whole].into_iter().chain(classes).collect()
}

fn class(it: &Class) -> String {
    let facts = [
        (it.priority != 0).then(|| format!("priority {}", it.priority)),
        (it.weight != 1).then(|| format!("weight {}", it.weight)),
        it.chambers.clone().map(|names| format!("only in {}", listed(names))),
        it.length.zip(it.beam).map(|(length, beam)| format!("{length} × {beam}")),
        (it.side_clearance.0 > 0).then(|| format!("side clearance {}", it.side_clearance)),
        it.alone.then(|| "alone".into()),
        (!it.apart_from.is_empty()).then(|| format!("apart from {}", listed(it.apart_from.clone()))),
    ];
    match &facts.into_iter().flatten().collect::<Vec<_>>()[..] {
        [] => it.name.clone(),
        facts => format!("{} ({})", it.name, facts.join(", ")),
    }
}
