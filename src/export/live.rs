//! A lockage as live commands show it, with ships named by key.

use serde::Serialize;

use super::reason::ReasonJson;
use super::values::{Instant, Number, Way};
use super::words::Wording;
use crate::model::{Lockage, Place};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "lockage"))]
pub(crate) struct LiveLockage {
    chamber: String,
    direction: Option<Way>,
    start: Instant,
    end: Instant,
    keys: Vec<String>,
    names: Vec<String>,
    /// In a chamber with a length and a width, in order of entry.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    places: Vec<LivePlace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<ReasonJson<ByKey>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct ByKey {
    keys: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "place"))]
pub(crate) struct LivePlace {
    key: String,
    /// From the gate ahead to its bow.
    x: Number,
    /// From the left wall to its left side.
    y: Number,
}

impl LivePlace {
    pub fn all(places: &[Place], key: impl Fn(usize) -> String) -> Vec<Self> {
        places.iter().map(|it| Self { key: key(it.ship), x: Number::of(it.x), y: Number::of(it.y) }).collect()
    }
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
            places: LivePlace::all(lockage.places(), &key),
            reason: ReasonJson::of(lockage, wording, |ships| ByKey { keys: keys(ships) }),
        }
    }
}
