//! Closing and reopening a chamber at the console.
//!
//! The closing facts of formats 1 and 2 act on several closures at a time. They are still written where that
//! comes to the same, so that a journal keeps the oldest format that can hold it.

use crate::console::fact::Fact;
use crate::console::present::Present;
use crate::console::rejection::{Result, past_closure};
use crate::model::Time;
use crate::online::{GivenClosure, Origin};

pub(super) fn closed(at: usize, from: Option<Time>, until: Option<Time>, present: Present) -> Result<Fact> {
    if until.is_some_and(|until| until <= present.now()) {
        return Err(past_closure().into());
    }
    let closure =
        present.state().check_closure(at, from, until).map_err(|refusal| present.rejection(&refusal))?;

    let chamber = present.setup.chamber_name(at).to_owned();
    let (from, until) = (closure.from.0, until.map(|until| until.0));
    Ok(if closure.origin == Origin::Scheduled {
        Fact::ClosedAhead { chamber, from, until }
    } else if running(at, present).iter().any(|other| other.origin == Origin::Scheduled) {
        Fact::ClosedBeside { chamber, from, until }
    } else {
        Fact::Closed { chamber, from, until }
    })
}

pub(super) fn reopened(at: usize, from: Option<Time>, present: Present) -> Result<Fact> {
    let show = |time| present.notation().show_time(time);
    let ended =
        present.state().check_reopening(at, from, show).map_err(|refusal| present.rejection(&refusal))?;

    let (chamber, running) = (present.setup.chamber_name(at).to_owned(), running(at, present));
    let Some(ended) = ended.filter(|&ended| running != [ended]) else {
        return Ok(Fact::Reopened { chamber, at: present.now().0 });
    };
    let GivenClosure { from, until, origin } = ended;
    let has_twin =
        present.state().closures(at).given().iter().any(|other| other.from == from && *other != ended);
    Ok(if !running.contains(&ended) && !has_twin {
        Fact::Withdrawn { chamber, from: from.0 }
    } else {
        Fact::ClosureEnded { chamber, from: from.0, until: until.map(|until| until.0), origin }
    })
}

fn running(chamber: usize, present: Present) -> Vec<GivenClosure> {
    present.state().closures(chamber).running(&present.setup.lock.chambers()[chamber], present.now())
}
