//! A log that plays itself at the console.

use std::time::{Duration, Instant};

use super::intake::{Action, MAX_SHIPS};
use super::journal::JournalError;
use super::rejection::Rejection;
use super::station::{Sender, Station};
use crate::model::{Problem, SCALE, Span, Time};
use crate::online::Attempt;
use crate::simulate::{Halt, Sighting, SimulatedLock, run, true_sightings};

/// A replay that cannot keep up falls behind, and still lets the screens in this often.
const LONGEST_TURN: Duration = Duration::from_millis(150);

pub(crate) struct Playback {
    problem: Problem,
    /// Units of the log's time in a real second.
    pub(super) speed: f64,
    last_turn: Instant,
    /// How many ships have been announced.
    announced: usize,
}

impl Playback {
    pub(super) fn new(problem: Problem, speed: f64) -> Self {
        Self { problem, speed, last_turn: Instant::now(), announced: 0 }
    }

    pub(super) fn has_ships(&self) -> bool {
        !self.problem.ships().is_empty()
    }

    /// When its first ship comes into view.
    pub(super) fn start(&self, lookahead: Option<Span>) -> Time {
        let first = self.problem.order().first().map(|&ship| self.problem.ships()[ship].arrival);
        first.unwrap_or(Time::ZERO) - lookahead.unwrap_or(Span::ZERO)
    }

    /// Plays as much of the log as the real time since the last turn comes to.
    pub(super) fn play(&mut self, station: &mut Station) -> Result<(), JournalError> {
        let units = (self.last_turn.elapsed().as_secs_f64() * self.speed).floor();
        self.last_turn += Duration::from_secs_f64(units / self.speed);
        self.play_until(station, station.now() + Span(SCALE) * units as i64).map_err(|rejection| {
            match rejection {
                Rejection::Journal(error) => error,
                Rejection::Malformed(why) | Rejection::Refused(_, why) => {
                    JournalError::Unusable(format!("the replay cannot go on: {why}"))
                }
            }
        })
    }

    fn play_until(&mut self, station: &mut Station, until: Time) -> Result<(), Rejection> {
        let lookahead = station.present().setup.options.reach();
        let mut sightings = true_sightings(&self.problem, lookahead, self.announced).peekable();
        let mut operator = Autopilot {
            station,
            problem: &self.problem,
            announced: &mut self.announced,
            began: Instant::now(),
        };
        if run(&mut operator, &mut sightings, until)? == Halt::Idle {
            // The clock stops once the last lockage is over.
            let desk = station.present().desk;
            let last_end = desk.recent().iter().map(|passage| Time(passage.end)).max();
            let over = last_end.filter(|_| desk.ship_count() == 0);
            station.pass_time(over.map_or(until, |over| over.min(until)));
        }
        Ok(())
    }
}

/// Stands in for an operator who announces each ship as it comes into view, and confirms each proposal on time.
struct Autopilot<'a> {
    station: &'a mut Station,
    problem: &'a Problem,
    announced: &'a mut usize,
    began: Instant,
}

impl SimulatedLock for Autopilot<'_> {
    type Error = Rejection;

    fn now(&self) -> Time {
        self.station.now()
    }

    fn pass_time(&mut self, time: Time) {
        self.station.pass_time(time);
    }

    fn hear(&mut self, sighting: Sighting) -> Result<(), Rejection> {
        *self.announced += 1;
        let mut ship = self.problem.ships()[sighting.ship].clone();
        ship.arrival = sighting.estimate;
        let action = Action::Announce { key: (sighting.ship + 1).to_string(), ship, here: None };
        self.station.act(&action, Sender::default()).map(drop)
    }

    fn next_due(&mut self) -> Option<Time> {
        self.station.forecast().proposal().map(|proposal| proposal.start)
    }

    fn act(&mut self) -> Result<(), Rejection> {
        let proposal = self.station.forecast().proposal().expect("a move is due");
        let action = Action::Start(Attempt::like(proposal, self.now()));
        self.station.act(&action, Sender::default()).map(drop)
    }

    fn has_room(&self) -> bool {
        self.station.present().desk.ship_count() < MAX_SHIPS
    }

    fn needs_a_break(&self) -> bool {
        self.began.elapsed() >= LONGEST_TURN
    }
}
