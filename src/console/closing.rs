//! Closing and reopening a chamber at the console.
//!
//! The closing facts of formats 1 and 2 act on several closures at a time. They are still written where that
//! comes to the same, so that a journal keeps the oldest format that can hold it.

use super::command::{Close, Reopen};
use super::doubts::Doubts;
use super::fact::Fact;
use super::rejection::{Result, past_closure};
use super::station::Console;
use crate::files::Typing;
use crate::files::events::chamber_in;
use crate::online::{Closures, GivenClosure, INDEFINITELY, Origin};

impl Console {
    pub(super) fn closures_of(&self, chamber: usize) -> Closures {
        let log = self.desk().chambers.get(&self.lock.chambers()[chamber].name);
        log.map(|log| log.closures.clone()).unwrap_or_default()
    }

    pub(super) fn closed(&self, Close { chamber, from, until }: &Close, doubts: &mut Doubts) -> Result<Fact> {
        let at = chamber_in(&self.lock, chamber)?;
        let from = from.as_ref().map(|from| self.doubted(from, "from", self.typing(), doubts)).transpose()?;
        let typing = Typing { after: from, replaced: from, ..self.typing() };
        let until = until.as_ref().map(|until| self.doubted(until, "until", typing, doubts)).transpose()?;
        if until.is_some_and(|until| until <= self.now) {
            return Err(past_closure().into());
        }
        let begin = from.unwrap_or(self.now);
        self.dispatcher(&[])?
            .check_closure(at, begin, until.unwrap_or(begin + INDEFINITELY))
            .map_err(|refusal| self.refused(&refusal))?;
        self.doubt_interruption(chamber, begin, doubts);

        let is_scheduled = from.is_some();
        let running = self.closures_of(at).running(&self.lock.chambers()[at], self.now);
        let (chamber, from, until) = (chamber.0.clone(), begin.0, until.map(|until| until.0));
        Ok(if is_scheduled {
            Fact::ClosedAhead { chamber, from, until }
        } else if running.iter().any(|closure| closure.origin == Origin::Scheduled) {
            Fact::ClosedBeside { chamber, from, until }
        } else {
            Fact::Closed { chamber, from, until }
        })
    }

    pub(super) fn reopened(&self, Reopen { chamber, from }: &Reopen) -> Result<Fact> {
        let at = chamber_in(&self.lock, chamber)?;
        let from = from.as_ref().map(|from| self.instant(from, "from", self.typing())).transpose()?;
        let (closures, as_given) = (self.closures_of(at), &self.lock.chambers()[at]);
        let ended = closures
            .ended_by_reopening(as_given, self.now, from, |time| self.notation.show_time(time))
            .map_err(|refusal| self.refused(&refusal))?;

        let (chamber, running) = (chamber.0.clone(), closures.running(as_given, self.now));
        let Some(ended) = ended.filter(|&ended| running != [ended]) else {
            return Ok(Fact::Reopened { chamber, at: self.now.0 });
        };
        let GivenClosure { from, until, origin } = ended;
        let has_twin = closures.own.iter().any(|other| other.from == from && *other != ended);
        Ok(if !running.contains(&ended) && !has_twin {
            Fact::Withdrawn { chamber, from: from.0 }
        } else {
            Fact::ClosureEnded { chamber, from: from.0, until: until.map(|until| until.0), origin }
        })
    }
}
