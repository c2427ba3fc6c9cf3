//! The loop of a discrete-event simulation: time jumps to the next sighting of a ship, or the lock's next move.
//!
//! The loop only puts these in order. What the lock is, who decides there, and what comes of a move all lie
//! behind `SimulatedLock`.

use std::iter::Peekable;

use crate::model::{Problem, Span, Time};

/// At `time`, the lock is told that a ship of the problem will arrive at `estimate`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    pub time: Time,
    pub ship: usize,
    pub estimate: Time,
}

/// Each ship is sighted `lookahead` ahead, with its true arrival. The first `heard` of them are left out.
pub(crate) fn true_sightings(
    problem: &Problem,
    lookahead: Span,
    heard: usize,
) -> impl Iterator<Item = Sighting> {
    problem.order()[heard..].iter().map(move |&ship| {
        let arrival = problem.ships()[ship].arrival;
        Sighting { time: arrival - lookahead, ship, estimate: arrival }
    })
}

/// A lock, together with whoever decides there.
pub(crate) trait SimulatedLock {
    type Error;

    fn now(&self) -> Time;

    /// Moves on to a later `time`. Nothing is due before it.
    fn pass_time(&mut self, time: Time);

    fn hear(&mut self, sighting: Sighting) -> Result<(), Self::Error>;

    /// When it next has something to do, unless it hears something first.
    fn next_due(&mut self) -> Option<Time>;

    /// Does one thing that is due.
    fn act(&mut self) -> Result<(), Self::Error>;

    /// While it has no room, sightings wait.
    fn has_room(&self) -> bool {
        true
    }

    fn needs_a_break(&self) -> bool {
        false
    }
}

/// Why the loop has returned. It can be run again from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// There is no sighting to hear and nothing to do, however much time passes.
    Idle,
    /// The time is up, or the lock needs a break.
    Paused,
}

/// Runs `lock` up to and including `until`. The `sightings` are in order of time. Those of one instant are all
/// heard before the lock acts at that instant.
pub(crate) fn run<L: SimulatedLock>(
    lock: &mut L,
    sightings: &mut Peekable<impl Iterator<Item = Sighting>>,
    until: Time,
) -> Result<Halt, L::Error> {
    while !lock.needs_a_break() {
        let now = lock.now();
        let sighting = sightings.peek().copied().filter(|_| lock.has_room());
        if let Some(sighting) = sighting.filter(|sighting| sighting.time <= now) {
            sightings.next();
            lock.hear(sighting)?;
            continue;
        }
        let next = match (lock.next_due(), sighting) {
            (Some(due), _) if due <= now => {
                lock.act()?;
                continue;
            }
            (Some(due), Some(sighting)) => due.min(sighting.time),
            (Some(due), None) => due,
            (None, Some(sighting)) => sighting.time,
            (None, None) => return Ok(Halt::Idle),
        };
        if now >= until {
            break;
        }
        lock.pass_time(next.min(until));
    }
    Ok(Halt::Paused)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// It serves a ship at its estimate, holds two at a time, and writes down all that happens.
    struct Diary {
        now: Time,
        waiting: Vec<Sighting>,
        lines: Vec<String>,
    }

    impl SimulatedLock for Diary {
        type Error = ();

        fn now(&self) -> Time {
            self.now
        }

        fn pass_time(&mut self, time: Time) {
            assert!(time > self.now);
            self.now = time;
        }

        fn hear(&mut self, sighting: Sighting) -> Result<(), ()> {
            self.lines.push(format!("{}: hears {}", self.now, sighting.ship));
            self.waiting.push(sighting);
            Ok(())
        }

        fn next_due(&mut self) -> Option<Time> {
            self.waiting.first().map(|sighting| sighting.estimate)
        }

        fn act(&mut self) -> Result<(), ()> {
            self.lines.push(format!("{}: serves {}", self.now, self.waiting.remove(0).ship));
            Ok(())
        }

        fn has_room(&self) -> bool {
            self.waiting.len() < 2
        }
    }

    #[test]
    fn sightings_come_before_moves_unless_there_is_no_room_wherever_the_loop_is_paused() {
        for pause in 0..12 {
            let sightings = [(1, 5), (5, 9), (6, 9), (7, 12)].into_iter().enumerate();
            let sighting = |(ship, (time, estimate))| Sighting {
                time: Time::new(time),
                ship,
                estimate: Time::new(estimate),
            };
            let mut sightings = sightings.map(sighting).peekable();
            let mut diary = Diary { now: Time::ZERO, waiting: Vec::new(), lines: Vec::new() };
            assert_eq!(run(&mut diary, &mut sightings, Time::new(pause)), Ok(Halt::Paused));
            assert_eq!(diary.now, Time::new(pause));
            assert_eq!(run(&mut diary, &mut sightings, Time::END), Ok(Halt::Idle));
            assert_eq!(
                diary.lines.join(", "),
                "1: hears 0, 5: hears 1, 5: serves 0, 6: hears 2, 9: serves 1, 9: hears 3, 9: serves 2, 12: serves 3"
            );
        }
    }
}
