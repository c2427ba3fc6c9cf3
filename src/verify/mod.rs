//! Judges a plan. It knows no solver, and states every rule of the model afresh from the plain data,
//! so that a mistake in the solvers' version cannot hide here.

mod classes;
mod lockage;
mod overtaking;
mod places;
mod violation;
mod words;

pub use violation::{Fault, InvalidPlan, Violation};
pub(crate) use words::Style;

use crate::model::{Lockage, Problem, Span, Summary};

/// Checks `lockages` against every rule of the model, and scores them if they are a valid plan. Where
/// chambers have places and the lockages give none, call [`find_places`](crate::find_places) first.
///
/// ```
/// use lockmaster::{Chamber, Lock, Lockage, Problem, Ship, Span, Time, verify};
///
/// let problem = Problem::new(Lock::new([Chamber::new(Span::new(20))])?, [Ship::new(Time::new(5))])?;
/// let too_early = Lockage::new(0, None, Time::new(0), Time::new(20), vec![0]);
/// assert_eq!(verify(&problem, &[too_early]).unwrap_err().violations[0].rule(), "arrival");
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
///
/// # Errors
///
/// If any rule is broken. The error lists every violation.
pub fn verify(problem: &Problem, lockages: &[Lockage]) -> Result<Summary, InvalidPlan> {
    let (ships, chambers) = (problem.ships(), problem.lock().chambers());
    let mut violations = Vec::new();
    let mut carried_by: Vec<Option<usize>> = vec![None; ships.len()];
    let mut previous: Vec<Option<usize>> = vec![None; chambers.len()];
    let mut last_loaded: Vec<Option<usize>> = vec![None; chambers.len()];
    let mut busiest: Vec<Option<usize>> = vec![None; chambers.len()];

    for (index, current) in lockages.iter().enumerate() {
        let mut report = |fault, ships| violations.push(Violation { fault, lockage: Some(index), ships });
        if index > 0 && current.start < lockages[index - 1].start {
            report(Fault::OutOfOrder, current.ships.clone());
        }
        for &ship in &current.ships {
            match carried_by.get_mut(ship) {
                None => report(Fault::UnknownShip, vec![ship]),
                Some(Some(first)) => report(Fault::CarriedTwice { first: *first }, vec![ship]),
                Some(unseen) => *unseen = Some(index),
            }
        }
        let Some(chamber) = chambers.get(current.chamber) else {
            report(Fault::UnknownChamber, current.ships.clone());
            continue;
        };
        lockage::check(problem, chamber, current, &mut report);

        let busy = &mut busiest[current.chamber];
        if let Some(other) = *busy
            && current.start < lockages[other].end
            && lockages[other].start < current.end
        {
            report(Fault::Overlap { other }, current.ships.clone());
        }
        if busy.is_none_or(|other| lockages[other].end < current.end) {
            *busy = Some(index);
        }
        if let Some(other) = previous[current.chamber].replace(index)
            && problem.has_directions()
            && current.direction.is_some()
            && current.direction == lockages[other].direction
        {
            report(Fault::SameWayTwice { other }, current.ships.clone());
        }
        if !current.ships.is_empty()
            && let Some(other) = last_loaded[current.chamber].replace(index)
            && problem.has_directions()
            && chamber.exchange > Span::ZERO
            && current.direction != lockages[other].direction
            && current.start - lockages[other].end < chamber.exchange
        {
            report(Fault::BeforeExchange { other }, current.ships.clone());
        }
    }

    overtaking::check(problem, lockages, &carried_by, &mut violations);
    violations.sort_by_key(|violation| violation.lockage);
    let left_out = (0..ships.len()).filter(|&ship| carried_by[ship].is_none());
    violations.extend(left_out.map(|ship| Violation {
        fault: Fault::NotCarried,
        lockage: None,
        ships: vec![ship],
    }));
    if violations.is_empty() { Ok(Summary::of(problem, lockages)) } else { Err(InvalidPlan { violations }) }
}
