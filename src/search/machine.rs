//! The chambers, as a search sees them.

use crate::model::{Chamber, ChamberSet, Span};

/// Longer than any cycle: the machine takes no ship of that queue.
pub(super) const NEVER: Span = Span(i64::MAX);

/// A chamber, with what it is to these ships. The search puts them in an order of its own.
pub(super) struct Machine<'a> {
    pub chamber: &'a Chamber,
    /// Its index in the lock.
    pub index: usize,
    /// Machines that take ships from the same queues have the same reach. It rises with their number.
    pub reach: u32,
    /// It may swap places with the one before it.
    pub twin_of_previous: bool,
    /// None of these ships passes it sooner.
    pub quickest: Span,
    /// No load of these ships has more, and a full one usually has so many.
    pub most_ships: usize,
    pub usual_ships: usize,
}

/// The machines for ships that may use these `sets` of chambers, and a chamber of each reach.
pub(super) fn machines<'a>(
    chambers: &'a [Chamber],
    sets: &[ChamberSet],
    with_twins: bool,
) -> (Vec<Machine<'a>>, Vec<usize>) {
    let takes = |chamber: usize| sets.iter().map(move |set| set.contains(chamber));
    let mut chamber_of_reach: Vec<usize> = Vec::with_capacity(sets.len());
    for chamber in 0..chambers.len() {
        if !chamber_of_reach.iter().any(|&other| takes(other).eq(takes(chamber))) {
            chamber_of_reach.push(chamber);
        }
    }
    chamber_of_reach.sort_by_key(|&chamber| takes(chamber).filter(|&takes| takes).count());

    let mut machines: Vec<Machine> = Vec::with_capacity(chambers.len());
    for (index, chamber) in chambers.iter().enumerate() {
        let reach =
            chamber_of_reach.iter().position(|&other| takes(other).eq(takes(index))).unwrap_or(0) as u32;
        // Equal chambers are no twins if some ship may use only one of them, nor under a ban.
        let twin = machines
            .iter()
            .rposition(|other| with_twins && other.reach == reach && other.chamber.is_twin_of(chamber));
        let (most_ships, usual_ships) = (chamber.most_ships(), chamber.most_ships());
        let machine = Machine {
            chamber,
            index,
            reach,
            twin_of_previous: twin.is_some(),
            quickest: NEVER,
            most_ships,
            usual_ships,
        };
        machines.insert(twin.map_or(machines.len(), |at| at + 1), machine);
    }
    (machines, chamber_of_reach)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_chambers_need_not_be_nested() {
        let chambers = [10, 10, 10, 10].map(|time| Chamber::new(Span::new(time)));
        let sets = [[0, 1, 3].into_iter().collect(), [1, 2].into_iter().collect()];
        let (machines, chamber_of_reach) = machines(&chambers, &sets, true);
        let found: Vec<_> =
            machines.iter().map(|machine| (machine.index, machine.reach, machine.twin_of_previous)).collect();
        assert_eq!(found, [(0, 0, false), (3, 0, true), (1, 2, false), (2, 1, false)]);
        assert_eq!(chamber_of_reach, [0, 2, 1]);
    }
}
