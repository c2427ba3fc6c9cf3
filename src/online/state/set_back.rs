//! What becomes of recorded times when a clock that was ahead is mended.

use crate::model::{Time, Trip};

/// The clock stood at `from` when it was really `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SetBack {
    pub from: Time,
    pub to: Time,
}

impl SetBack {
    /// An estimate was made by the wrong clock if it is nearer to that than to the right one.
    pub fn estimate(self, time: Time) -> Time {
        if time.0 > self.to.0.midpoint(self.from.0) { time - (self.from - self.to) } else { time }
    }

    /// What has happened cannot lie in the future.
    pub fn past(self, time: Time) -> Time {
        self.estimate(time).min(self.to)
    }

    /// For a ship that was announced for `arrival`, and queued from `queued`.
    pub fn place_in_queue(self, arrival: Time, queued: Time) -> Time {
        let came_late = queued > arrival;
        let arrival = self.estimate(arrival);
        if came_late { self.past(queued).max(arrival) } else { arrival }
    }

    /// A lockage whose start moves keeps its length.
    pub fn trip(self, trip: Trip) -> Trip {
        let start = self.past(trip.start);
        let end = if start == trip.start { self.estimate(trip.end) } else { start + (trip.end - trip.start) };
        Trip { start, end: end.max(start), ..trip }
    }
}
