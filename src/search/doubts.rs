//! Loads that are neither placed nor ruled out.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What a search does with them. Plans need them refused, and bounds accepted.
#[derive(Default)]
pub(crate) struct Doubts {
    accepts: bool,
    arose: AtomicBool,
}

impl Doubts {
    pub fn accepting() -> Self {
        Self { accepts: true, ..Self::default() }
    }

    pub fn arose(&self) -> bool {
        self.arose.load(Relaxed)
    }

    pub(super) fn arise(&self) {
        self.arose.store(true, Relaxed);
    }

    pub(super) fn accepts(&self) -> bool {
        self.accepts
    }
}
