//! A plan's measures as JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use super::values::{Number, Way};
use crate::model::{Lock, SCALE, Total};
use crate::study::{Measures, Service};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "summary"))]
pub(crate) struct SummaryJson {
    #[serde(flatten)]
    all: ServiceJson,
    /// What is minimised: the total wait or passage, with weights and long waits counted in.
    cost: Number,
    /// No valid plan has a lower cost.
    lower_bound: Option<Number>,
    by_direction: BTreeMap<Way, ServiceJson>,
    /// Ordinary ships are under "". A lockage counts for each class in it.
    by_class: BTreeMap<String, ServiceJson>,
    chambers: Vec<ChamberJson>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "measures"))]
struct ServiceJson {
    ships: usize,
    total_wait: Number,
    total_passage: Number,
    ships_waited: usize,
    share_waited: Number,
    mean_wait: Number,
    p90_wait: Number,
    longest_wait: Number,
    p90_passage: Number,
    loaded_lockages: usize,
    empty_lockages: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
struct ChamberJson {
    name: String,
    loaded_lockages: usize,
    empty_lockages: usize,
    busy_share: Number,
}

/// To four decimals.
pub(crate) fn share_in_ticks(share: f64) -> i64 {
    (share * 10_000.0).round() as i64 * (SCALE / 10_000)
}

fn share(share: f64) -> Number {
    Number::of(Total(share_in_ticks(share).into()))
}

impl SummaryJson {
    pub fn of(measures: &Measures, lock: &Lock, cost: Total, lower_bound: Option<Total>) -> Self {
        let chambers = lock.chambers().iter().zip(&measures.chambers).map(|(chamber, used)| ChamberJson {
            name: chamber.name.clone(),
            loaded_lockages: used.loaded_lockages,
            empty_lockages: used.empty_lockages,
            busy_share: share(used.busy_share),
        });
        let by_direction = measures.by_direction.iter().map(|(way, it)| ((*way).into(), ServiceJson::of(it)));
        Self {
            all: ServiceJson::of(&measures.all),
            cost: Number::of(cost),
            lower_bound: lower_bound.map(Number::of),
            by_direction: by_direction.collect(),
            by_class: measures
                .by_class
                .iter()
                .map(|(name, it)| (name.clone(), ServiceJson::of(it)))
                .collect(),
            chambers: chambers.collect(),
        }
    }
}

impl ServiceJson {
    fn of(it: &Service) -> Self {
        Self {
            ships: it.ships,
            total_wait: Number::of(it.total_wait),
            total_passage: Number::of(it.total_passage),
            ships_waited: it.ships_waited,
            share_waited: share(it.share_waited()),
            mean_wait: Number::of(it.mean_wait),
            p90_wait: Number::of(it.p90_wait),
            longest_wait: Number::of(it.longest_wait),
            p90_passage: Number::of(it.p90_passage),
            loaded_lockages: it.loaded_lockages,
            empty_lockages: it.empty_lockages,
        }
    }
}
