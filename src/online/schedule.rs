//! Intended lockages, in order.

use std::collections::BTreeMap;

use crate::model::{Lockage, Time};

/// A lockage's start, and its place in the list among those that start together.
pub(super) type Slot = (Time, usize);

pub(super) type Schedule = BTreeMap<Slot, Lockage>;
