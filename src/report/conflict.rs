//! Why the ships of a conflict collide, in an operator's words.

use super::text::{counted, listed};
use crate::export::Subject;
use crate::export::words::apart;
use crate::model::{Bar, Chamber, Lock, Ship, Span, access, load, places};
use crate::no_wait::{Conflict, Pair, Pattern};

pub(super) fn explanation(subject: Subject, conflict: &Conflict) -> String {
    let Subject { problem, notation } = subject;
    let (ids, last) = (&conflict.ships, conflict.ships.len() - 1);
    let (name, ship) = (|at: usize| subject.mention(ids[at]), |at: usize| &problem.ships()[ids[at]]);
    let gap = |one: usize, other: usize| ship(other).arrival - ship(one).arrival;
    let all = listed((0..=last).map(name));
    let time = |speed: usize| {
        Pair::of_problem(problem)
            .map(|pair| notation.spell_span(ship(0).work.times(pair.lockages[speed])))
            .unwrap_or_default()
    };
    let within = if gap(0, last).0 == 0 {
        "together".to_owned()
    } else {
        format!("within {}", notation.spell_span(gap(0, last)))
    };

    let sentence = match conflict.pattern {
        Some(Pattern::Triangle) => {
            format!(
                "{all} arrive {within}, and even the fast chamber takes {}. The third finds both chambers busy.",
                time(0)
            )
        }
        Some(Pattern::DoubleTriangle) => format!(
            "{all} each arrive before the one ahead could leave the fast chamber, so they must take turns. Then the slow chamber gets either {} and {}, or {} and {}, and at {} it is too slow for both pairs.",
            name(0),
            name(2),
            name(1),
            name(3),
            time(1)
        ),
        Some(Pattern::BadPath) => format!(
            "{} and {} arrive {}, so one of them takes the slow chamber, for {}. {}{} and {} arrive {}, so one of them needs it too, and it is still busy.",
            name(0),
            name(1),
            apart(gap(0, 1), notation),
            time(1),
            if last > 3 {
                format!(
                    "That leaves {} no choice: they take turns, and keep the slow chamber in use. Then ",
                    listed((2..last - 1).map(name))
                )
            } else {
                "Then ".into()
            },
            name(last - 1),
            name(last),
            apart(gap(last - 1, last), notation),
        ),
        None if last == 0 => {
            format!(
                "{all} finds every chamber that it {} closed, or closing before it would be through.",
                if problem.lock().terms(ship(0)).chambers.len() < Lock::MAX_CHAMBERS {
                    "may use"
                } else {
                    "fits"
                }
            )
        }
        None => format!(
            "{all} arrive {within}. However they share {}, one of them finds {}.",
            chambers(subject),
            obstacles(subject, ids)
        ),
    };
    // Only our own "ship 3" gets a capital; a name stays as it is.
    let starts_unnamed = ship(0).name.is_none();
    if starts_unnamed { sentence.replacen("ship", "Ship", 1) } else { sentence }
}

fn chambers(subject: Subject) -> String {
    match subject.problem.lock().chambers().len() {
        1 => "the chamber".into(),
        count => format!("the {}", counted(count, "chamber")),
    }
}

/// What can stand in the way of these ships.
fn obstacles(subject: Subject, ids: &[usize]) -> String {
    let (lock, is_directed) = (subject.problem.lock(), subject.problem.has_directions());
    let (chambers, ships) = (lock.chambers(), || ids.iter().map(|&id| &subject.problem.ships()[id]));
    let closes_near = |it: &Chamber, ship: &Ship| {
        let turn = lock.ready(ship) - it.turnback;
        it.earliest_open(turn, it.turnback + it.time_for(ship)) > turn
    };
    let bars = || ships().flat_map(|ship| (0..chambers.len()).filter_map(|at| access::bar(lock, at, ship)));
    let go_both_ways = ships().zip(ships().skip(1)).any(|(one, next)| one.direction != next.direction);
    let shuns_another =
        |(at, ship): (usize, &Ship)| ships().take(at).any(|other| !load::may_share(lock, ship, other));
    let others = [
        (is_directed, "on the other side"),
        (go_both_ways && chambers.iter().any(|it| it.exchange > Span::ZERO), "blocked by leaving ships"),
        (ships().any(|ship| chambers.iter().any(|it| closes_near(it, ship))), "closed"),
        (bars().any(|bar| bar == Bar::TooLarge), "too small"),
        (places::has_places(lock) && ids.len() > 1, "without a place for it"),
        (bars().any(|bar| bar != Bar::TooLarge), "not allowed for it"),
        (
            chambers.iter().any(|it| it.most_ships() > 1) && ships().enumerate().any(shuns_another),
            "taken by a ship that it may not share with",
        ),
    ];
    let states: Vec<&str> = ["busy"]
        .into_iter()
        .chain(others.into_iter().filter_map(|(holds, state)| holds.then_some(state)))
        .collect();
    format!("{} {}", if chambers.len() == 1 { "it" } else { "each chamber" }, states.join(" or "))
}
