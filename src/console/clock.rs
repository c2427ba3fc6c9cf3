//! The console's time: the wall clock, or that of a log.

use std::time::Instant;

use crate::model::{Problem, Span, Time};
use crate::online::Options;

pub(crate) enum Clock {
    Wall,
    Replay(Box<Replay>),
}

pub(crate) struct Replay {
    pub(super) problem: Problem,
    /// Units of the log's time in a real second.
    pub(super) speed: f64,
    pub(super) last_turn: Instant,
    /// How many ships have been announced.
    pub(super) announced: usize,
}

impl Clock {
    pub fn replay(problem: Problem, speed: f64) -> Self {
        Self::Replay(Box::new(Replay { problem, speed, last_turn: Instant::now(), announced: 0 }))
    }

    /// Whether a log has begun to announce its ships.
    pub(super) fn is_playing(&self) -> bool {
        matches!(self, Self::Replay(replay) if replay.announced > 0)
    }

    /// For a replay, when its first ship comes into view.
    pub(super) fn start(&self, options: Options) -> Time {
        match self {
            Self::Wall => wall_clock(),
            Self::Replay(replay) => {
                let first = replay
                    .problem
                    .order()
                    .first()
                    .map_or(Time::ZERO, |&ship| replay.problem.ships()[ship].arrival);
                first - options.lookahead.unwrap_or(Span::ZERO)
            }
        }
    }
}

pub(super) fn wall_clock() -> Time {
    Time::new(jiff::Timestamp::now().as_second())
}
