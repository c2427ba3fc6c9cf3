//! Rules on opening hours that are valid, but seldom do what their writer meant.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use super::rules::{Rule, Rules};
use crate::files::error::InputError;
use crate::files::text::quoted;

/// Leap years that begin on each day of the week, so that every date falls on every weekday.
fn every_kind_of_day() -> impl Iterator<Item = Date> {
    (2000..2028).step_by(4).flat_map(|year| date(year, 1, 1).series(1.day()).take(366))
}

/// What the later rules do to one rule, over every kind of day.
#[derive(Clone, Default)]
struct Fate {
    days: usize,
    days_replaced: usize,
    /// The rules that have the last word on some of its days.
    replaced_by: Vec<usize>,
}

impl Rules {
    /// The first of each kind.
    pub fn doubts(&self) -> impl Iterator<Item = InputError> + use<> {
        [self.replaced_rule(), self.rule_without_times()].into_iter().flatten()
    }

    fn fates(&self) -> Vec<Fate> {
        let mut fates = vec![Fate::default(); self.0.len()];
        for day in every_kind_of_day() {
            let mut last_word = None;
            for (at, rule) in self.0.iter().enumerate().rev().filter(|(_, rule)| rule.holds_on(day)) {
                let fate = &mut fates[at];
                fate.days += 1;
                fate.days_replaced += usize::from(last_word.is_some());
                fate.replaced_by.extend(last_word.filter(|later| !fate.replaced_by.contains(later)));
                last_word = last_word.or(rule.replaces.then_some(at));
            }
        }
        fates
    }

    /// A rule that is replaced on all its days, or a closure that stands before the wider rule which it should cut.
    fn replaced_rule(&self) -> Option<InputError> {
        let fates = self.fates();
        self.0.iter().zip(&fates).find_map(|(rule, fate)| {
            let mut replacing = fate.replaced_by.iter().map(|&at| (&self.0[at], &fates[at]));
            let (later, remedy) = if rule.opens {
                let (later, _) = replacing.next().filter(|_| fate.days_replaced == fate.days)?;
                (
                    later,
                    "to open at both times, join them with a comma, as in \"Mo-Fr 07:00-12:00,13:00-18:00\"",
                )
            } else {
                let (later, _) = replacing.find(|(later, its)| later.opens && its.days >= fate.days)?;
                (later, "to stay closed then, put that rule last")
            };
            let remedy = if later.opens { remedy } else { "remove one of the two" };
            let fault = format!(
                "has the rule {}, which the later {} replaces",
                quoted(&rule.text),
                quoted(&later.text)
            );
            Some(InputError::new(fault, remedy))
        })
    }

    fn rule_without_times(&self) -> Option<InputError> {
        let has_hours = |rule: &Rule| rule.opens && !rule.has_only_days;
        let rule = self.0.iter().find(|rule| rule.has_only_days).filter(|_| self.0.iter().any(has_hours))?;
        let fault = format!(
            "has the rule {} with no times, which opens those days around the clock",
            quoted(&rule.text)
        );
        Some(InputError::new(fault, "add its times or `off`, or 00:00-24:00 if that is meant"))
    }
}
