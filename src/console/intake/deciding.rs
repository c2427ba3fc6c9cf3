//! Each action, turned into a fact or refused.

use super::action::Action;
use super::{announcing, closing, starting};
use crate::console::fact::{Fact, Passage};
use crate::console::journal::Journal;
use crate::console::present::Present;
use crate::console::rejection::{Rejection, Result};
use crate::files::{InputError, quoted};
use crate::model::Direction;
use crate::online::{Refusal, SetBack};

/// `journal` is the one that `present` adds up.
pub(in crate::console) fn fact_of(action: &Action, present: Present, journal: &Journal) -> Result<Fact> {
    let name = |chamber| present.setup.chamber_name(chamber).to_owned();
    let rejection = |refusal| present.rejection(&refusal);
    match *action {
        Action::Announce { ref key, ref ship, here } => {
            let fact = announcing::announced(key, ship, here, present)?;
            leaving_ships_plannable(fact, Some(key), present, journal)
        }
        Action::Cancel { ship } => Ok(Fact::Cancelled { ship: present.desk.ship(ship).entry() }),
        Action::Start(ref attempt) => starting::started(attempt, present),
        Action::End { chamber, time } => {
            present.state().check_end(chamber, time).map_err(rejection)?;
            Ok(Fact::Ended { chamber: name(chamber), end: time.0 })
        }
        Action::Abort { chamber } => {
            leaving_ships_plannable(aborted(chamber, present)?, None, present, journal)
        }
        Action::Level { chamber, ready_for } => {
            present.state_in_plan(&[])?.check_level(chamber).map_err(rejection)?;
            Ok(Fact::Levelled { chamber: name(chamber), up: ready_for == Direction::Up })
        }
        Action::Close { chamber, from, until } => closing::closed(chamber, from, until, present),
        Action::Reopen { chamber, from } => closing::reopened(chamber, from, present),
        Action::Note { ref text } if text.trim().is_empty() => {
            Err(InputError::new("is empty", "write the note").with_key("text").into())
        }
        Action::Note { ref text } => Ok(Fact::Noted { text: text.clone() }),
        Action::Dismiss { entry } => {
            let note = present.listing.notes.iter().find(|note| note.entry == entry);
            let note = note.ok_or_else(|| no_such_note(&entry.to_string()))?;
            Ok(Fact::Dismissed { entry, text: note.words(present.notation()) })
        }
        Action::Undo { entry } => undone(entry, present, journal),
        Action::SetClockBack { to } => Ok(Fact::ClockSetBack(SetBack { from: present.now(), to })),
    }
}

/// `fact`, if the lock can take all ships that are in hand after it. For `suspect`, see `Desk::check`.
fn leaving_ships_plannable(
    fact: Fact,
    suspect: Option<&str>,
    present: Present,
    journal: &Journal,
) -> Result<Fact> {
    let mut desk = present.desk.clone();
    desk.apply(journal.sum().revision + 1, &fact, present.now());
    desk.check(suspect, present.notation())?;
    Ok(fact)
}

fn aborted(chamber: usize, present: Present) -> Result<Fact> {
    let trip = present.state().check_abort(chamber).map_err(|refusal| present.rejection(&refusal))?;
    let last = present.desk.last_passage(chamber).expect("a lockage is under way");
    // A key that is announced again gets another id, so the state cannot tell.
    if let Some(anew) = last.ships.iter().find_map(|ship| present.desk.ship_with_key(&ship.key)) {
        return Err(present.rejection(&Refusal::announced_anew(anew.id)));
    }
    Ok(Fact::Aborted { lockage: Passage { end: trip.end.0, ..last.clone() } })
}

fn undone(wanted: Option<i64>, present: Present, journal: &Journal) -> Result<Fact> {
    let slip = present.listing.standing().find(|listed| wanted.is_none_or(|wanted| wanted == listed.entry));
    let slip = slip.ok_or_else(no_such_entry)?;
    if let Some(later) = present.listing.dependent(slip, present.now()) {
        let words = later.words(&present.notation().to_the_minute());
        let fault = format!("entry {} depends on it ({words})", later.entry);
        return Err(Rejection::by("nothing-to-undo", fault, "undo that one first"));
    }
    let mut desk = journal.without(slip.entry)?.desk;
    desk.set_time(present.now());
    let suspect = slip.signed.fact.ships().first().map(|ship| ship.key.as_str());
    desk.check(suspect, present.notation()).map_err(|why| Rejection::Refused("nothing-to-undo", why))?;
    Ok(Fact::Undone { entry: slip.entry })
}

pub(super) fn no_such_note(entry: &str) -> Rejection {
    let fault = format!("entry {} is not a note that still stands", quoted(entry));
    Rejection::by("no-such-note", fault, "it may be dismissed already")
}

pub(super) fn no_such_entry() -> Rejection {
    let remedy = "it may be undone already, or no longer listed";
    Rejection::by("nothing-to-undo", "there is no such entry to undo", remedy)
}
