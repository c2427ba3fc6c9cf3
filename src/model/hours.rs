//! Opening hours, as closures that come back for good.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::closure::Closure;
use super::error::ProblemError;
use super::time::{Span, Time};

/// The closures of some hours, a sheet of time after another. Dates and zones stay behind this trait.
pub(crate) trait Calendar: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The sheet that `time` is on.
    fn sheet(&self, time: Time) -> Sheet<'_>;

    /// Calendars that are described alike have the same closures.
    fn description(&self) -> &str;
}

pub(crate) struct Sheet<'a> {
    pub from: Time,
    pub until: Time,
    /// In order and within the sheet, counted from its start.
    pub closures: &'a [Closure],
}

impl Sheet<'_> {
    #[inline]
    fn placed(&self, closure: &Closure) -> Closure {
        Closure::new(self.from + Span(closure.from.0), self.from + Span(closure.until.0))
    }

    /// How many of its closures are over by `time`.
    #[inline]
    fn over_by(&self, time: Time) -> usize {
        let time = Time((time - self.from).0);
        let is_over = |closure: &Closure| closure.until <= time;
        // Most hours close as often one day as the next, so the share of the sheet that has passed is a good guess.
        let guess = (time.0 as f64 / (self.until - self.from).0 as f64 * self.closures.len() as f64) as usize;
        match self.closures.get(guess.wrapping_sub(1)..guess + 2) {
            Some([before, one, next]) if is_over(before) && !is_over(next) => {
                guess + usize::from(is_over(one))
            }
            _ => self.closures.partition_point(is_over),
        }
    }
}

/// When a chamber is open. The hours have no last day: they hold as far as instants reach.
///
/// With the feature `files`, `Notation::parse_opening_hours` makes them from weekdays and dates.
///
/// ```
/// use lockmaster::{Chamber, Closure, OpeningHours, Span, Time};
///
/// let by_day = OpeningHours::every(Span::new(24), [(Span::new(6), Span::new(22))])?;
/// assert_eq!(by_day.closures_after(Time::new(36)).next(), Some(Closure::new(Time::new(46), Time::new(54))));
/// let chamber = Chamber::new(Span::new(1)).with_opening_hours(by_day);
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
#[derive(Clone)]
pub struct OpeningHours {
    calendar: Arc<dyn Calendar>,
    /// None if they never close.
    longest: Option<Span>,
}

impl OpeningHours {
    /// No input is later. That hours end here is what keeps every plan within exact arithmetic.
    pub(super) const END: Time = Time(Span::LIMIT.0);

    /// Open from the first to the second of each pair, counted from the start of every `period`. One period
    /// starts at zero, and an opening may reach into the next.
    ///
    /// # Errors
    ///
    /// If the period takes no time, an opening is out of range, or the hours never open.
    pub fn every(
        period: Span,
        openings: impl IntoIterator<Item = (Span, Span)>,
    ) -> Result<Self, ProblemError> {
        let refuse = |remedy| Err(ProblemError::Lock { key: "opening_hours", remedy });
        if period <= Span::ZERO || period > Span::LIMIT {
            return refuse("have a period out of range; give one above 0, and up to 2,000,000,000,000");
        }
        let openings: Vec<(Span, Span)> = openings.into_iter().collect();
        let is_wrong = |&(from, until): &(Span, Span)| {
            from < Span::ZERO || from > period || until < from || until > period * 2
        };
        if openings.iter().any(is_wrong) {
            return refuse(
                "have an opening out of range; let it start within the period, and end by the next",
            );
        }
        let in_period = |shift: Span| {
            openings.iter().map(move |&(from, until)| (Time::ZERO + from - shift, Time::ZERO + until - shift))
        };
        let whole = Closure::new(Time::ZERO, Time::ZERO + period);
        let closures = Closure::outside(whole, in_period(Span::ZERO).chain(in_period(period)));
        let description = format!("every {period} except {closures:?}");
        Self::of(Repeating { period, closures, description }, Time::ZERO, Time::ZERO + period * 2)
    }

    /// From `from` to `until`, `calendar` shows every opening that comes back for good.
    pub(crate) fn of(
        calendar: impl Calendar + 'static,
        from: Time,
        until: Time,
    ) -> Result<Self, ProblemError> {
        let (mut longest, mut opened, mut closes) = (Span::ZERO, from, false);
        for closure in pieces(&calendar, from, until) {
            (longest, opened, closes) = (longest.max(closure.from - opened), closure.until, true);
        }
        if closes && longest == Span::ZERO {
            let remedy = "never open; give some hours in which a lockage can be made";
            return Err(ProblemError::Lock { key: "opening_hours", remedy });
        }
        Ok(Self { calendar: Arc::new(calendar), longest: closes.then_some(longest) })
    }

    /// The closures between the openings, in order, from the first that ends after `time`. One that is in
    /// force at `time` is given whole.
    pub fn closures_after(&self, time: Time) -> impl Iterator<Item = Closure> + '_ {
        let mut from = time.clamp(Time::DAWN, Self::END);
        while let Some(before) = self.last_piece_before(from).filter(|it| it.until >= from) {
            from = before.from;
        }
        let end = if self.longest.is_some() { Self::END } else { Time::DAWN };
        let mut pieces = pieces(&*self.calendar, from, end).peekable();
        let joined = std::iter::from_fn(move || {
            let mut closure = pieces.next()?;
            while let Some(next) = pieces.next_if(|next| next.from == closure.until) {
                closure.until = next.until;
            }
            Some(Closure { until: closure.until.min(Self::END), ..closure })
        });
        joined.filter(move |closure| closure.until > time)
    }

    /// The longest opening. None if they never close.
    #[inline]
    pub(crate) fn longest(&self) -> Option<Span> {
        self.longest
    }

    /// The first start, from `start` on, at which they stay open for `duration`.
    pub(super) fn earliest(&self, mut start: Time, duration: Span) -> Time {
        if self.longest.is_some_and(|longest| duration > longest) {
            return start.max(Self::END);
        }
        let mut at = start;
        while at < Self::END && at < start + duration {
            let sheet = self.calendar.sheet(at);
            for closure in sheet.closures[sheet.over_by(at)..].iter().map(|it| sheet.placed(it)) {
                if closure.from >= Self::END.min(start + duration) {
                    return start;
                }
                start = closure.until.min(Self::END);
            }
            at = sheet.until;
        }
        start
    }

    /// The last end, up to `end`, before which they were open for `duration`. There must be one.
    pub(super) fn latest(&self, mut end: Time, duration: Span) -> Time {
        let mut at = end.min(Self::END);
        while at > end - duration && at > Time::DAWN {
            match self.last_piece_before(at) {
                Some(closure) if closure.until.min(Self::END) > end - duration => {
                    (end, at) = (closure.from, closure.from)
                }
                Some(_) => break,
                None => at = self.calendar.sheet(at - Span(1)).from,
            }
        }
        end
    }

    /// The last instant after `from`, and up to `until`, at which they opened. They are open at `until`.
    pub(super) fn last_opened(&self, from: Time, until: Time) -> Option<Time> {
        let sheets = std::iter::successors(Some(until.min(Self::END)), |&at| {
            Some(self.calendar.sheet(at - Span(1)).from)
        });
        let last = sheets.take_while(|&at| at > from).find_map(|at| self.last_piece_before(at));
        last.map(|closure| closure.until).filter(|&opened| opened > from)
    }

    /// The last closure that starts before `time`, on the sheet of the instant before.
    fn last_piece_before(&self, time: Time) -> Option<Closure> {
        let sheet = self.calendar.sheet(time - Span(1));
        let started = sheet.closures.partition_point(|closure| sheet.placed(closure).from < time);
        Some(sheet.placed(sheet.closures[..started].last()?))
    }
}

/// The closures that end after `from` and start before `until`, cut where sheets meet.
fn pieces(calendar: &dyn Calendar, from: Time, until: Time) -> impl Iterator<Item = Closure> {
    let next = move |sheet: &Sheet| (sheet.until < until).then(|| calendar.sheet(sheet.until));
    std::iter::successors(Some(calendar.sheet(from)), next)
        .flat_map(move |sheet| sheet.closures[sheet.over_by(from)..].iter().map(move |it| sheet.placed(it)))
        .take_while(move |closure| closure.from < until)
}

impl PartialEq for OpeningHours {
    fn eq(&self, other: &Self) -> bool {
        self.calendar.description() == other.calendar.description()
    }
}

impl Eq for OpeningHours {}

impl fmt::Debug for OpeningHours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OpeningHours").field(&self.calendar.description()).finish()
    }
}

struct Repeating {
    period: Span,
    closures: Vec<Closure>,
    description: String,
}

impl Calendar for Repeating {
    fn sheet(&self, time: Time) -> Sheet<'_> {
        let from = time - Span(time.0.rem_euclid(self.period.0));
        Sheet { from, until: from + self.period, closures: &self.closures }
    }

    fn description(&self) -> &str {
        &self.description
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_agree_with_a_count_of_their_ticks() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let period = rng.i64(2..12);
            let openings: Vec<(i64, i64)> = (0..rng.usize(1..3))
                .map(|_| rng.i64(0..period))
                .collect::<Vec<_>>()
                .into_iter()
                .map(|from| (from, from + rng.i64(1..period)))
                .collect();
            let is_open = |tick: i64| {
                openings.iter().any(|&(from, until)| (tick - from).rem_euclid(period) < until - from)
            };
            let spans = openings.iter().map(|&(from, until)| (Span(from), Span(until)));
            let hours = OpeningHours::every(Span(period), spans).unwrap();
            let run = |from: i64| (from..from + 40).take_while(|&tick| is_open(tick)).count() as i64;
            let longest = (0..period).map(run).max().unwrap();
            assert_eq!(hours.longest(), Some(Span(longest)).filter(|_| longest < 40), "seed {seed}");

            let (time, duration) = (rng.i64(-30..30), rng.i64(1..=longest.min(20)));
            let earliest = (time..).find(|&start| run(start) >= duration).unwrap();
            let latest = (0..).map(|back| time - back).find(|end| run(end - duration) >= duration).unwrap();
            assert_eq!(hours.earliest(Time(time), Span(duration)), Time(earliest), "seed {seed}");
            assert_eq!(hours.latest(Time(time), Span(duration)), Time(latest), "seed {seed}");
            let closure = (time..time + 40).find(|&tick| !is_open(tick)).map(|tick| {
                let from = (0..).map(|back| tick - back).find(|from| is_open(from - 1)).unwrap();
                Closure::new(Time(from), Time((tick..).find(|&it| is_open(it)).unwrap()))
            });
            assert_eq!(hours.closures_after(Time(time)).next(), closure, "seed {seed}");
        }
    }
}
