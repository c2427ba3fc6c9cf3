//! What people call the ships in hand. The state of the lock knows them only by id.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::model::Ship;

/// A copy shares the keys and the ships.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Register {
    by_id: BTreeMap<usize, Registered>,
    ids: HashMap<Arc<str>, usize>,
}

#[derive(Clone, Debug, PartialEq)]
struct Registered {
    key: Arc<str>,
    ship: Arc<Ship>,
}

impl Register {
    pub fn len(&self) -> usize {
        self.by_id.len()
    }

    /// In ascending order.
    pub fn ids(&self) -> impl Iterator<Item = usize> {
        self.by_id.keys().copied()
    }

    pub fn id_of(&self, key: &str) -> Option<usize> {
        self.ids.get(key).copied()
    }

    /// Panics unless the ship is in hand.
    pub fn key(&self, id: usize) -> &str {
        &self.by_id[&id].key
    }

    /// The ship as it was announced, with its name. Panics unless it is in hand.
    pub fn ship(&self, id: usize) -> &Ship {
        &self.by_id[&id].ship
    }

    pub fn insert(&mut self, id: usize, key: &str, ship: Ship) {
        let key = Arc::<str>::from(key);
        self.ids.insert(key.clone(), id);
        self.by_id.insert(id, Registered { key, ship: Arc::new(ship) });
    }

    pub fn remove(&mut self, id: usize) {
        if let Some(removed) = self.by_id.remove(&id) {
            self.ids.remove(&removed.key);
        }
    }

    pub fn ships_mut(&mut self) -> impl Iterator<Item = &mut Ship> {
        self.by_id.values_mut().map(|registered| Arc::make_mut(&mut registered.ship))
    }
}
