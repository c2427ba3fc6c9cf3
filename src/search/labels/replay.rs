//! From labels back to lockages.

use super::label::Label;
use super::served::Served;
use crate::model::Lockage;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::recheck::recomputed;

/// A label that knows which chamber is which. A label by itself does not, since it keeps twins sorted.
#[derive(Clone)]
pub struct NamedLabel<S, const C: usize> {
    pub label: Label<S, C>,
    /// For each of the label's machines, the index of a chamber in the lock.
    pub chambers: Vec<usize>,
}

impl<S: Served, const C: usize> NamedLabel<S, C> {
    pub fn root(instance: &Instance) -> Self {
        let chambers = instance.machines.iter().map(|machine| machine.index).collect();
        Self::sorted(instance, Label::unsorted_root(instance), chambers)
    }

    fn sorted(instance: &Instance, mut label: Label<S, C>, mut chambers: Vec<usize>) -> Self {
        label.sort_twins(instance, |machine| chambers.swap(machine, machine - 1));
        Self { label, chambers }
    }

    /// The move with this number, and the label that it leads to.
    pub fn after_choice(&self, instance: &Instance, choice: u32) -> Option<(Lockage, Self)> {
        let mut chosen = None;
        self.label.moves(instance, |next| {
            if next.choice == choice {
                let lockage = next.lockage(instance, self.chambers[next.machine]);
                chosen = Some((lockage, self.label.unsorted_after(instance, &next)));
            }
        });
        chosen.map(|(lockage, label)| (lockage, Self::sorted(instance, label, self.chambers.clone())))
    }

    /// After a valid `lockage`, which starts as early as it can.
    pub fn after_lockage(&self, instance: &Instance, lockage: &Lockage) -> Self {
        let ships: Vec<u32> = lockage.ships.iter().map(|&ship| ship as u32).collect();
        let next = self.label.move_with(instance, self.machine_of(lockage.chamber), &ships);
        Self::sorted(instance, self.label.unsorted_after(instance, &next), self.chambers.clone())
    }

    pub fn machine_of(&self, chamber: usize) -> usize {
        self.chambers.iter().take_while(|&&other| other != chamber).count()
    }
}

/// The plan that results when `choose` picks each move from the root on.
pub fn replay<S: Served, const C: usize>(
    instance: &Instance,
    mut choose: impl FnMut(&Label<S, C>) -> Option<u32>,
) -> Option<Found> {
    let (mut named, mut lockages) = (NamedLabel::root(instance), Vec::new());
    while !named.label.is_complete(instance) {
        let (lockage, next) = named.after_choice(instance, choose(&named.label)?)?;
        lockages.push(lockage);
        named = next;
    }
    debug_assert_eq!(recomputed(instance, &lockages), Some((named.label.cost + instance.unavoidable).into()));
    Some(Found { cost: named.label.cost, lockages })
}
