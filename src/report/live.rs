//! A lockage as live commands show it, with ships named by key.

use serde_json::Value;

use super::Words;
use crate::model::Lockage;

/// Adds the lockage's members to `object`.
pub(crate) fn lockage(
    mut object: Value,
    words: &Words,
    lockage: &Lockage,
    key: &dyn Fn(usize) -> Value,
) -> Value {
    object["chamber"] = words.lock.chambers()[lockage.chamber].name.as_str().into();
    object["direction"] = lockage.direction.map(|direction| direction.to_string()).into();
    object["start"] = words.notation.json_time(lockage.start);
    object["end"] = words.notation.json_time(lockage.end);
    object["keys"] = lockage.ships.iter().map(|&ship| key(ship)).collect();
    object["names"] = lockage.ships.iter().map(|&ship| (words.ship)(ship).0).collect();
    if lockage.reason().is_some() {
        object["reason"] = words.json(lockage, "keys", key);
    }
    object
}
