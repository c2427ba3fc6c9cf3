//! The locks that a study puts one traffic to.

use serde_json::{Value, json};

use super::assumptions;
use crate::files::{LockFile, Message, Notation, message};
use crate::model::Problem;

pub(crate) struct Locks {
    /// What the traffic's file is called.
    pub traffic: String,
    pub notation: Notation,
    /// Side by side, for each lock that can be run.
    pub names: Vec<String>,
    files: Vec<LockFile>,
    pub problems: Vec<Problem>,
    /// The others.
    pub failed: Vec<FailedLock>,
}

#[derive(Clone)]
pub(crate) struct FailedLock {
    pub name: String,
    pub why: Message,
}

impl Locks {
    pub fn new(traffic: String, notation: Notation) -> Self {
        Self {
            traffic,
            notation,
            names: Vec::new(),
            files: Vec::new(),
            problems: Vec::new(),
            failed: Vec::new(),
        }
    }

    pub fn add(&mut self, name: String, file: LockFile, problem: Problem) {
        self.names.push(name);
        self.files.push(file);
        self.problems.push(problem);
    }

    pub(super) fn are_several(&self) -> bool {
        self.names.len() > 1
    }

    pub(super) fn assumptions(&self) -> Vec<String> {
        let each = |at: usize| {
            assumptions::lock(&self.names[at], &self.files[at], &self.problems[at], &self.notation)
        };
        let traffic = assumptions::traffic(&self.traffic, &self.problems[0], &self.notation);
        [traffic].into_iter().chain((0..self.names.len()).flat_map(each)).collect()
    }
}

impl FailedLock {
    pub fn sentence(&self) -> Message {
        message!(self.name.clone(), " could not be run: ", self.why.clone())
    }

    pub(super) fn json(&self) -> Value {
        json!({ "lock": self.name, "message": self.why.to_string() })
    }
}
