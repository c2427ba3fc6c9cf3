//! A fitted lock, with the record and the model side by side.

use std::io::{self, Write};

use maud::html;
use serde_json::{Value, json};

use super::measures::{TextTable, write_grid};
use super::picture::{self, Chart, Figure, Line, page};
use super::sheet::{self, Cell};
use super::text::{self, listed};
use super::{Format, Report};
use crate::export::Json;
use crate::files::Notation;
use crate::fit::{Agreement, Fit, Standstill, against_record};
use crate::model::{Direction, Span, Time};
use crate::study::Delays;

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
const TITLE: &str = "Does the model reproduce the log?";
const MOST_LISTED: usize = 10;

/// The lock that a log describes, and how well it reproduces the log.
pub struct FitReport {
    /// It has the lock, the text of its file, and the verdict.
    pub fit: Fit,
    /// A time limit or the caller hurried the tuning.
    pub cut_short: bool,
    pub(crate) assumptions: Vec<String>,
    /// The lock has gone to a file, so the table need not show it.
    pub(crate) is_written: bool,
    pub(crate) notation: Notation,
}

pub(super) fn delays_json(delays: Delays) -> Value {
    json!({ "ships": delays.ships, "mean_delay": Notation::json_number(delays.mean), "p90_delay": Notation::json_number(delays.p90) })
}

impl Report for FitReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.notation
    }

    fn is_yes(&self) -> bool {
        self.fit.fits
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Svg => {
                picture::write_svg(out, TITLE, &[self.distribution(), self.by_day()], &self.findings())
            }
            Format::Html => self.page(out),
            _ => {
                if !self.is_written {
                    self.fit
                        .text
                        .lines()
                        .try_for_each(|line| writeln!(out, "{}", crate::files::printable(line)))?;
                    writeln!(out)?;
                }
                text::assumptions(out, &self.assumptions())?;
                write_grid(out, &self.grid())?;
                self.findings()[1..].iter().try_for_each(|finding| text::paragraph(out, finding))?;
                text::headline(out, &self.fit.verdict)
            }
        }
    }
}

impl FitReport {
    fn page(&self, out: &mut dyn Write) -> io::Result<()> {
        let findings = self.findings();
        let standstills = self.fit.standstills.iter().map(|gap| {
            let [from, until] = [gap.from, gap.until].map(|time| self.notation.show_time(time));
            vec![from, until, self.notation.show_span(gap.until - gap.from), gap.waiting.to_string()]
        });
        let body = html! {
            (page::leads(&findings[..1]))
            (page::table(&self.grid()))
            h2 { "The distribution of delays" }
            (picture::svg("Delays from the shortest to the longest, in the record and in the model", [&self.distribution()]))
            h2 { "Delay by day" }
            (picture::svg("The mean delay of each day, in the record and in the model", [&self.by_day()]))
            h2 { "Where the model misses" }
            @for finding in &findings[1..] { p { (finding) } }
            @if standstills.len() > 0 {
                h2 { "Gaps that look like closures" }
                (page::table(&(vec!["from", "until", ">length", ">ships waiting"], standstills.collect())))
            }
            h2 { "The lock file" }
            div.scroll { pre { (self.fit.text) } }
            (page::assumptions(&self.assumptions()))
        };
        page::write(out, TITLE, body)
    }

    fn assumptions(&self) -> Vec<String> {
        let lookahead = self.notation.show_span(self.fit.lookahead);
        let keeper = format!(
            "The model is the keeper with a lookahead of {lookahead}. A delay runs from a ship's arrival to the start of its lockage."
        );
        [&self.assumptions[..], &[keeper]].concat()
    }

    fn parts(&self) -> Vec<(&'static str, Agreement)> {
        let [first, second] = self.fit.held_out;
        let going = |way, label| {
            (label, Agreement::of(self.fit.ships.iter().filter(move |it| it.1 == Some(way)).map(|it| it.2)))
        };
        let ways = [going(Direction::Up, "up"), going(Direction::Down, "down")];
        let halves = [("first half, predicted", first), ("second half, predicted", second)];
        [("all", self.fit.whole)]
            .into_iter()
            .chain(halves)
            .chain(ways)
            .filter(|(_, agreement)| agreement.recorded.ships > 0)
            .collect()
    }

    fn grid(&self) -> TextTable {
        let row = |(label, Agreement { recorded, model, .. }): (&str, Agreement)| {
            let figures = [recorded.mean, model.mean, recorded.p90, model.p90]
                .map(|delay| self.notation.show_roughly(delay));
            [label.to_owned(), recorded.ships.to_string()].into_iter().chain(figures).collect()
        };
        let headings = vec!["", ">ships", ">mean delay: record", ">model", ">90% delay: record", ">model"];
        (headings, self.parts().into_iter().map(row).collect())
    }

    /// The calendar's days, or else twenty equal parts of the log, each by its first instant.
    fn days(&self) -> Vec<(Time, Agreement)> {
        let ships = &self.fit.ships;
        let arrivals = || ships.iter().map(|it| it.0);
        let (first, last) = (arrivals().min().unwrap_or(Time::ZERO), arrivals().max().unwrap_or(Time::ZERO));
        let part = ((last - first).0 / 20 / Span::new(1).0 + 1) * Span::new(1).0;
        let start = |time: Time| match self.notation.day_of(None, time) {
            Ok((midnight, _)) if self.has_days() => midnight,
            _ => first + Span((time - first).0 / part * part),
        };
        let mut dated: Vec<(Time, [Span; 2])> = ships.iter().map(|it| (start(it.0), it.2)).collect();
        dated.sort_by_key(|it| it.0);
        dated
            .chunk_by(|one, other| one.0 == other.0)
            .map(|day| (day[0].0, Agreement::of(day.iter().map(|it| it.1))))
            .collect()
    }

    fn has_days(&self) -> bool {
        let arrivals = || self.fit.ships.iter().map(|it| it.0);
        self.notation.is_clock()
            && arrivals()
                .max()
                .zip(arrivals().min())
                .is_some_and(|(last, first)| last - first > Span::new(3 * 86_400))
    }

    fn day(&self, start: Time) -> String {
        self.notation
            .show_time(start)
            .trim_end_matches(if self.has_days() { " 00:00" } else { " " })
            .to_owned()
    }

    /// The verdict, and then where the model misses.
    fn findings(&self) -> Vec<String> {
        let mut days = self.days();
        days.retain(|(_, agreement)| {
            !agreement.model.has_mean_within(Delays::MEAN_WITHIN, agreement.recorded)
        });
        days.sort_by_key(|(_, agreement)| {
            std::cmp::Reverse(
                i128::from(agreement.model.mean.0.abs_diff(agreement.recorded.mean.0))
                    * agreement.recorded.ships as i128,
            )
        });
        let mean = |agreement: &Agreement| {
            against_record(agreement.model.mean, agreement.recorded.mean, &self.notation)
        };
        let day = |(start, agreement): &(Time, Agreement)| {
            format!(
                "{} {}, with {}",
                if self.has_days() { "on" } else { "from" },
                self.day(*start),
                mean(agreement)
            )
        };
        let worst = match &days[..days.len().min(3)] {
            [] => {
                format!("In no part of the log does it miss the mean delay by over {}%.", Delays::MEAN_WITHIN)
            }
            worst => format!(
                "It misses the mean delay most {}.",
                worst.iter().map(day).collect::<Vec<_>>().join("; ")
            ),
        };
        let mut gaps: Vec<&Standstill> = self.fit.standstills.iter().collect();
        gaps.sort_by_key(|gap| gap.from - gap.until);
        let gap = |gap: &&Standstill| {
            format!(
                "{} from {}",
                self.notation.show_span(gap.until - gap.from),
                self.notation.show_time(gap.from)
            )
        };
        let longest = if gaps.len() > MOST_LISTED {
            format!(", {} times in all. The longest were", gaps.len())
        } else {
            ":".into()
        };
        let gaps = (!gaps.is_empty()).then(|| {
            format!(
                "Ships waited and nothing moved, as in a closure{longest} {}.",
                listed(gaps.iter().take(MOST_LISTED).map(gap))
            )
        });
        [self.fit.verdict.clone(), worst].into_iter().chain(gaps).collect()
    }

    fn chart(
        &self,
        titles: [&str; 2],
        ticks: Vec<(i64, String)>,
        points: impl Fn(usize) -> Vec<(Option<i64>, Span)>,
    ) -> Figure {
        let line = |(at, label): (usize, &str)| Line {
            label: label.into(),
            style: at,
            colour: at,
            points: points(at),
            band: Vec::new(),
        };
        let lines = ["record", "model"].into_iter().enumerate().map(line).collect();
        Chart { lines, titles, ticks, ceiling: Span::LIMIT }.draw(&self.notation)
    }

    /// The longest delays would flatten all the others, so it ends at the 98th percentile.
    fn distribution(&self) -> Figure {
        let percentiles = |side: usize| {
            let mut delays: Vec<Span> = self.fit.ships.iter().map(|it| it.2[side]).collect();
            delays.sort_unstable();
            (1..=98)
                .map(|percent| (Some(percent as i64), delays[(delays.len() * percent).div_ceil(100) - 1]))
                .collect()
        };
        let ticks = (0..=10).map(|tenth| (tenth * 10, format!("{}%", tenth * 10))).collect();
        self.chart(["delay", "share of ships with no longer delay"], ticks, percentiles)
    }

    fn by_day(&self) -> Figure {
        let days = self.days();
        let (first, last) = (days[0].0, days[days.len() - 1].0);
        let marked = days
            .iter()
            .step_by(days.len().div_ceil(7))
            .map(|it| it.0)
            .filter(|&start| (last - start) * 8 > last - first);
        let ticks = marked.chain([last]).map(|it| (it.0, self.day(it))).collect();
        let means = |side: usize| {
            days.iter()
                .map(|(start, agreement)| (Some(start.0), [agreement.recorded, agreement.model][side].mean))
                .collect()
        };
        self.chart(["mean delay", "arrival"], ticks, means)
    }

    fn json(&self) -> Json<'_> {
        let Self { fit, notation, .. } = self;
        let pair = |agreement: Agreement| json!({ "recorded": delays_json(agreement.recorded), "model": delays_json(agreement.model) });
        let closure = |gap: &Standstill| json!({ "from": notation.json_time(gap.from), "until": notation.json_time(gap.until), "waiting": gap.waiting });
        Json::object(vec![
            ("fits", fit.fits.into()),
            ("lock", fit.text.as_str().into()),
            ("policy", "keeper".into()),
            ("lookahead", Notation::json_number(fit.lookahead).into()),
            ("recorded", delays_json(fit.whole.recorded).into()),
            ("model", delays_json(fit.whole.model).into()),
            ("held_out", Json::list(fit.held_out.into_iter().map(pair))),
            ("reason", fit.verdict.as_str().into()),
            ("gaps", Json::list(fit.standstills.iter().map(closure))),
            ("assumptions", Json::list(self.assumptions().into_iter())),
            ("cut_short", self.cut_short.into()),
        ])
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        sheet::csv(out, &self.notation, false, |sheet| {
            sheet.headings(&[
                "part",
                "ships",
                "recorded_mean_delay",
                "model_mean_delay",
                "recorded_p90_delay",
                "model_p90_delay",
            ])?;
            self.parts().into_iter().try_for_each(|(label, Agreement { recorded, model, .. })| {
                let figures = [recorded.mean, model.mean, recorded.p90, model.p90].map(Cell::from);
                sheet.row(&[&[Cell::Text(label), Cell::Count(recorded.ships)][..], &figures].concat())
            })
        })
    }
}
