//! Time passing at the console, and a log that plays itself.

use std::time::{Duration, Instant};

use super::announcing::MAX_SHIPS;
use super::clock::{Clock, wall_clock};
use super::journal::JournalError;
use super::rejection::Rejection;
use super::station::Console;
use crate::model::{SCALE, Span, Time};

/// A replay that cannot keep up falls behind, and still lets the screens in this often.
const LONGEST_TURN: Duration = Duration::from_millis(150);

/// A machine's clock is often set back by a little. The console just waits for it.
const SLACK: Span = Span::new(60);

impl Console {
    /// Brings the console up to the present. It never goes back past an entry, even if the machine does.
    pub(super) fn tick(&mut self) -> Result<(), JournalError> {
        match &mut self.clock {
            Clock::Wall => {
                let present = wall_clock().max(self.journal.sum().recorded);
                if present + SLACK < self.now {
                    self.now = present;
                    self.replan();
                }
                self.pass_time(present);
            }
            Clock::Replay(replay) => {
                let units = (replay.last_turn.elapsed().as_secs_f64() * replay.speed).floor();
                replay.last_turn += Duration::from_secs_f64(units / replay.speed);
                self.play_until(self.now + Span(SCALE) * units as i64)?;
            }
        }
        Ok(())
    }

    /// The machine's time, if the console's stands still ahead of it.
    pub(super) fn machine_behind(&self) -> Option<Time> {
        Some(wall_clock()).filter(|&wall| matches!(self.clock, Clock::Wall) && wall + SLACK < self.now)
    }

    pub fn warning_about_clock(&self) -> Option<String> {
        let [machine, own] = [self.machine_behind()?, self.now]
            .map(|time| self.notation.show_time(Time(time.0 - time.0.rem_euclid(SLACK.0))));
        Some(format!(
            "this machine's clock says {machine}, but the journal has an entry of {own}, so the console's clock stands still there. \
             If the machine is wrong now, set it right. If it was ahead then, press \"Set the clock back\" on the page, \
             or send the event `set_clock_back`; nothing is lost by that"
        ))
    }

    pub(super) fn pass_time(&mut self, time: Time) {
        if time > self.now {
            self.now = time;
            self.replan();
        }
    }

    /// Announces each ship of the log as it comes into view, and confirms each proposal when it is due.
    fn play_until(&mut self, target: Time) -> Result<(), JournalError> {
        let began = Instant::now();
        while let Clock::Replay(replay) = &self.clock
            && began.elapsed() < LONGEST_TURN
        {
            let next = replay
                .problem
                .order()
                .get(replay.announced)
                .map(|&ship| (ship, &replay.problem.ships()[ship]));
            let next = next.filter(|_| self.desk().ships.len() < MAX_SHIPS);
            let sighting = next.map(|(_, ship)| ship.arrival - self.options.reach());
            let due = self.plan.first().map(|proposal| proposal.start);
            let fact = match next {
                Some((index, ship)) if sighting <= Some(self.now) => {
                    let fact = self.announcement((index + 1).to_string(), ship, None);
                    if let Clock::Replay(replay) = &mut self.clock {
                        replay.announced += 1;
                    }
                    fact
                }
                _ if due.is_some_and(|due| due <= self.now) => self.confirmation(&self.plan[0]),
                _ => {
                    // The clock stops once the last lockage is over.
                    let over = self
                        .desk()
                        .recent
                        .iter()
                        .map(|it| Time(it.end))
                        .max()
                        .filter(|_| next.is_none() && self.desk().ships.is_empty());
                    let step = [sighting, due, over].into_iter().flatten().fold(target, Time::min);
                    if step <= self.now {
                        break;
                    }
                    self.pass_time(step);
                    continue;
                }
            };
            match fact {
                Ok(fact) => _ = self.record(&fact.into(), None)?,
                Err(Rejection::Journal(error)) => return Err(error),
                Err(Rejection::Malformed(why) | Rejection::Refused(_, why)) => {
                    return Err(JournalError::Unusable(format!("the replay cannot go on: {why}")));
                }
            }
        }
        Ok(())
    }
}
