//! The console's time: the wall clock, or that of a log.

use super::journal::JournalError;
use super::playback::Playback;
use super::station::Station;
use crate::files::Notation;
use crate::model::{Problem, Span, Time};

/// A machine's clock is often set back by a little. The console just waits for it.
const SLACK: Span = Span::new(60);

pub(crate) enum Clock {
    Wall,
    Replay(Box<Playback>),
}

impl Clock {
    /// `speed` units of the log's time pass in a real second.
    pub fn replay(problem: Problem, speed: f64) -> Self {
        Self::Replay(Box::new(Playback::new(problem, speed)))
    }

    pub(super) fn playback(&self) -> Option<&Playback> {
        match self {
            Self::Wall => None,
            Self::Replay(playback) => Some(playback),
        }
    }

    pub(super) fn start(&self, lookahead: Option<Span>) -> Time {
        self.playback().map_or_else(wall_clock, |playback| playback.start(lookahead))
    }

    /// Brings `station` up to the present. It never goes back past an entry, even if the machine does.
    pub(super) fn tick(&mut self, station: &mut Station) -> Result<(), JournalError> {
        if let Self::Replay(playback) = self {
            return playback.play(station);
        }
        let present = wall_clock().max(station.journal.sum().recorded);
        if present + SLACK < station.now() {
            station.set_time(present);
        } else {
            station.pass_time(present);
        }
        Ok(())
    }

    /// The machine's time, if the console stands still ahead of it, at `now`.
    pub(super) fn machine_behind(&self, now: Time) -> Option<Time> {
        let machine = wall_clock();
        (matches!(self, Self::Wall) && machine + SLACK < now).then_some(machine)
    }

    pub(super) fn warning(&self, now: Time, notation: &Notation) -> Option<String> {
        let show = |time: Time| notation.show_time(Time(time.0 - time.0.rem_euclid(SLACK.0)));
        let (machine, own) = (show(self.machine_behind(now)?), show(now));
        Some(format!(
            "this machine's clock says {machine}, but the journal has an entry of {own}, so the console's clock stands still there. \
             If the machine is wrong now, set it right. If it was ahead then, press \"Set the clock back\" on the page, \
             or send the event `set_clock_back`; nothing is lost by that"
        ))
    }
}

fn wall_clock() -> Time {
    Time::new(jiff::Timestamp::now().as_second())
}
