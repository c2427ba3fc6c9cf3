//! A lockage as live commands show it, with ships named by key.

use serde::Serialize;

use super::reason::ReasonJson;
use super::values::{Instant, Way};
use super::words::Wording;
use crate::model::Lockage;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "lockage"))]
pub(crate) struct LiveLockage {
    chamber: String,
    direction: Option<Way>,
    start: Instant,
    end: Instant,
    keys: Vec<String>,
    names: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<ReasonJson<ByKey>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct ByKey {
    keys: Vec<String>,
}

impl LiveLockage {
    pub fn of(lockage: &Lockage, wording: &Wording, key: impl Fn(usize) -> String) -> Self {
        let keys = |ships: &[usize]| ships.iter().map(|&ship| key(ship)).collect();
        Self {
            chamber: wording.lock.chambers()[lockage.chamber].name.clone(),
            direction: lockage.direction.map(Way::from),
            start: Instant::of(lockage.start, wording.notation),
            end: Instant::of(lockage.end, wording.notation),
            keys: keys(&lockage.ships),
            names: lockage.ships.iter().map(|&ship| wording.name(ship)).collect(),
            reason: ReasonJson::of(lockage, wording, |ships| ByKey { keys: keys(ships) }),
        }
    }
}
