//! The settings of live decisions.

use super::input::LockInput;
use super::invocation::Invocation;
use super::settings::{PolicyName, SearchSettings, note_idle_settings};
use super::values::{GivenSpan, Lookahead};
use crate::files::{InputError, LockFile, Notation, ReadOptions, TimeOptions};
use crate::model::Lock;
use crate::online::Options;

/// The settings of live decisions. It has no single response: with the feature `cli`, it opens a `Conversation`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DispatchRequest {
    /// The lock.
    pub lock: LockInput,
    /// How far ahead arrivals are seen.
    pub lookahead: Lookahead,
    /// How lockages are chosen.
    pub policy: PolicyName,
    /// The longest that the policies hold and keeper delay a lockage for a ship in sight.
    pub hold: Option<GivenSpan>,
    /// Whether each choice gets its reason.
    pub explain: bool,
    /// What each search aims at.
    pub search: SearchSettings,
    /// How times are read.
    pub read: ReadOptions,
}

impl DispatchRequest {
    /// Asks for the default policy.
    pub fn new(lock: LockInput, lookahead: Lookahead) -> Self {
        Self {
            lock,
            lookahead,
            policy: PolicyName::Lookahead,
            hold: None,
            explain: false,
            search: SearchSettings::default(),
            read: ReadOptions::new(),
        }
    }
}

/// A request whose lock file is read. Its times get their values once the events have settled the kind of time.
pub(crate) struct FeedSettings {
    request: DispatchRequest,
    file: LockFile,
}

impl FeedSettings {
    pub fn read(request: DispatchRequest) -> Result<Self, InputError> {
        Ok(Self { file: request.lock.clone().read()?, request })
    }

    /// The kind of time that serves until an event names an instant.
    pub fn notation(&self) -> Notation {
        self.file.notation(&self.request.read)
    }

    pub fn time(&self) -> TimeOptions {
        self.request.read.time.or_zone(self.file.zone.as_ref())
    }

    pub fn lock_and_options(&self, notation: &Notation) -> Result<(Lock, Options), InputError> {
        let DispatchRequest { lookahead, policy, hold, explain, search, .. } = &self.request;
        let options = Options {
            policy: policy.policy(hold.as_ref(), notation)?,
            explain: *explain,
            ..search.options(lookahead, notation)?
        };
        Ok((self.file.lock(notation)?, options))
    }

    pub fn note_doubts(&self, invocation: &Invocation, notation: &Notation) -> Result<(), InputError> {
        let (lock, options) = self.lock_and_options(notation)?;
        invocation.note_all(self.file.doubts_about_rules());
        note_idle_settings(invocation, options, &lock);
        invocation.note_rounding(notation);
        Ok(())
    }
}
