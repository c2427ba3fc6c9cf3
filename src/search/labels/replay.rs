//! From labels back to lockages.

use super::label::Label;
use super::served::Served;
use crate::model::Lockage;
use crate::search::found::Found;
use crate::search::instance::Instance;
use crate::search::recheck::recomputed;

/// A label that knows which chamber is which. A label by itself does not, since it keeps twins sorted.
struct NamedLabel<S, const C: usize> {
    label: Label<S, C>,
    /// For each of the label's machines, the index of a chamber in the lock.
    chambers: Vec<usize>,
}

impl<S: Served, const C: usize> NamedLabel<S, C> {
    fn root(instance: &Instance) -> Self {
        let chambers = instance.machines.iter().map(|machine| machine.index).collect();
        Self::sorted(instance, Label::unsorted_root(instance), chambers)
    }

    fn sorted(instance: &Instance, mut label: Label<S, C>, mut chambers: Vec<usize>) -> Self {
        label.sort_twins(instance, |machine| chambers.swap(machine, machine - 1));
        Self { label, chambers }
    }

    /// The move with this number, and the label that it leads to.
    fn after_choice(&self, instance: &Instance, choice: u32) -> Option<(Lockage, Self)> {
        let mut chosen = None;
        self.label.moves(instance, |next| {
            if next.choice == choice {
                let lockage = next.lockage(instance, self.chambers[next.machine]);
                chosen = Some((lockage, self.label.unsorted_after(instance, &next)));
            }
        });
        chosen.map(|(lockage, label)| (lockage, Self::sorted(instance, label, self.chambers.clone())))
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
