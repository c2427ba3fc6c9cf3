//! What rules on opening hours come to on one day of the wall clock.

use jiff::ToSpan;
use jiff::civil::{Date, date};

pub(super) const MINUTES_A_DAY: i32 = 24 * 60;

/// From one minute to another, counted from a midnight.
pub(super) type Minutes = (i32, i32);
/// A month and a day.
pub(super) type DayOfYear = (i8, i8);

pub(super) struct Rules(pub Vec<Rule>);

pub(super) struct Rule {
    /// From Monday on.
    pub weekdays: [bool; 7],
    /// First and last days. With none, it holds all year.
    pub dates: Vec<(DayOfYear, DayOfYear)>,
    /// They may reach into the next day.
    pub times: Vec<Minutes>,
    pub opens: bool,
    /// What earlier rules say of its days no longer holds.
    pub replaces: bool,
    /// As it is written, but for spaces.
    pub text: String,
    /// It names no times, and so opens its days around the clock.
    pub has_only_days: bool,
}

impl Rule {
    pub fn holds_on(&self, day: Date) -> bool {
        let today = (day.month(), day.day());
        let includes = |&(first, last): &(DayOfYear, DayOfYear)| {
            if first <= last { first <= today && today <= last } else { first <= today || today <= last }
        };
        self.weekdays[day.weekday().to_monday_zero_offset() as usize]
            && (self.dates.is_empty() || self.dates.iter().any(includes))
    }

    /// The parts of its times that fall so many `days` later.
    fn times_after(&self, days: i32) -> impl Iterator<Item = Minutes> {
        let within = move |minute: i32| (minute - days * MINUTES_A_DAY).clamp(0, MINUTES_A_DAY);
        self.times.iter().map(move |&(from, until)| (within(from), within(until))).filter(|it| it.0 < it.1)
    }
}

impl Rules {
    pub fn hold_every_day(&self) -> bool {
        let leap_year = || date(2000, 1, 1).series(1.day()).take(366);
        self.0.iter().all(|rule| leap_year().all(|day| rule.holds_on(day)))
    }

    pub fn name_dates(&self) -> bool {
        self.0.iter().any(|rule| !rule.dates.is_empty())
    }

    /// The openings within `day`, in no order, with what spills over from the day `before`.
    pub fn openings(&self, before: Date, day: Date) -> Vec<Minutes> {
        // What the day's own rules open, and what those of the day before do.
        let mut open: [Vec<Minutes>; 2] = Default::default();
        for rule in &self.0 {
            let holds = [day, before].map(|day| rule.holds_on(day));
            if rule.replaces && holds[0] {
                open[0].clear();
            }
            if rule.replaces && (holds[0] || holds[1]) {
                open[1].clear();
            }
            for days in (0..2).filter(|&days| holds[days]) {
                for times in rule.times_after(days as i32) {
                    if rule.opens {
                        open[days].push(times);
                    } else {
                        open = open.map(|openings| without(openings, times));
                    }
                }
            }
        }
        let [mut own, spilt] = open;
        own.extend(spilt);
        own
    }
}

fn without(openings: Vec<Minutes>, (from, until): Minutes) -> Vec<Minutes> {
    let sides = |(start, end): Minutes| [(start, end.min(from)), (start.max(until), end)];
    openings.into_iter().flat_map(sides).filter(|it| it.0 < it.1).collect()
}
