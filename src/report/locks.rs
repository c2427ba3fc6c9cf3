//! The locks that a study puts one traffic to.

use super::assumptions;
use crate::files::{LockFile, Notation};
use crate::model::Problem;

pub(crate) struct Locks<'a> {
    /// What the traffic's file is called.
    pub traffic: String,
    pub notation: &'a Notation,
    /// Side by side, for each lock that can be run.
    pub names: Vec<String>,
    pub files: Vec<&'a LockFile>,
    pub problems: Vec<Problem>,
    /// The others, each with the reason.
    pub failed: Vec<(String, String)>,
}

impl Locks<'_> {
    pub(super) fn are_several(&self) -> bool {
        self.names.len() > 1
    }

    pub(super) fn assumptions(&self) -> Vec<String> {
        let each =
            |at: usize| assumptions::lock(&self.names[at], self.files[at], &self.problems[at], self.notation);
        let traffic = assumptions::traffic(&self.traffic, &self.problems[0], self.notation);
        [traffic].into_iter().chain((0..self.names.len()).flat_map(each)).collect()
    }
}

pub(crate) fn failure((lock, why): &(String, String)) -> String {
    format!("{lock} could not be run: {why}")
}
