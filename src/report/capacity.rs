//! Mean wait against growth, and the growth at which it passes a norm.

use std::io::{self, Write};

use maud::html;
use serde_json::json;

use super::locks::{FailedLock, Locks};
use super::measures::{self, TextTable};
use super::picture::{self, Chart, Figure, Line, page, round_ticks};
use super::sheet::{self, Cell};
use super::text::{self, cell};
use super::{Format, Report};
use crate::export::words::policy_key;
use crate::export::{Json, share_in_ticks};
use crate::files::Notation;
use crate::model::{SCALE, Span, Work};
use crate::online::Policy;
use crate::study::{Growth, Outlook};

pub(crate) const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Csv, Format::Html, Format::Svg];
const TITLE: &str = "How much more traffic the lock can take";

/// How much more traffic each lock can take.
pub struct CapacityReport {
    /// For each lock and policy, in the order of the request.
    pub outlooks: Vec<LockOutlook>,
    /// A time limit or the caller ended the study, so figures are missing.
    pub cut_short: bool,
    pub(crate) locks: Locks,
    pub(crate) norm: Option<Span>,
    pub(crate) lookahead: Option<Span>,
    pub(crate) seed: u64,
    pub(crate) has_rhythm: bool,
}

/// What comes of one policy at one lock.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LockOutlook {
    /// An index into [`CapacityReport::lock_names`].
    pub lock: usize,
    /// How lockages were chosen.
    pub policy: Policy,
    /// The waiting at each growth.
    pub outlook: Outlook,
}

/// Intensity over capacity at `growth`.
fn ratio(outlook: &Outlook, growth: Work) -> f64 {
    outlook.intensity * growth.0 as f64 / SCALE as f64
}

impl Report for CapacityReport {
    fn formats(&self) -> &'static [Format] {
        FORMATS
    }

    fn notation(&self) -> &Notation {
        &self.locks.notation
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Json => self.json().write(out),
            Format::Csv => self.csv(out),
            Format::Svg => picture::write_svg(out, TITLE, &[self.chart()], &self.findings()),
            Format::Html => {
                let body = html! {
                    (page::leads(&self.findings()))
                    (picture::svg("Mean wait against growth; the table below has the figures", [&self.chart()]))
                    (page::table(&self.grid()))
                    (page::assumptions(&self.assumptions()))
                };
                page::write(out, TITLE, body)
            }
            _ => {
                text::assumptions(out, &self.assumptions())?;
                measures::write_grid(out, &self.grid())?;
                self.findings().iter().try_for_each(|finding| text::headline(out, finding))
            }
        }
    }
}

impl CapacityReport {
    /// The locks that could take the traffic, in the order of the request. Each of the others has a notice.
    pub fn lock_names(&self) -> &[String] {
        &self.locks.names
    }

    fn runs(&self) -> impl Iterator<Item = (&LockOutlook, &Growth)> {
        self.outlooks.iter().flat_map(|case| case.outlook.growths.iter().map(move |point| (case, point)))
    }

    fn label(&self, &LockOutlook { lock, policy, .. }: &LockOutlook) -> String {
        format!("{}, {}", self.locks.names[lock], policy_key(policy))
    }

    fn findings(&self) -> Vec<String> {
        let failed = self.locks.failed.iter().map(|lock| lock.sentence().to_string());
        let cut_short = self.cut_short.then(|| "The study was cut short, so figures are missing.".into());
        self.outlooks
            .iter()
            .map(|case| format!("{}: {}", self.label(case), self.finding(&case.outlook)))
            .chain(failed)
            .chain(cut_short)
            .collect()
    }

    fn finding(&self, outlook: &Outlook) -> String {
        let limit = self.norm.map(|norm| self.locks.notation.show_span(norm)).and_then(|norm| match outlook.limit {
            Some(limit) => {
                let (factor, ratio) = (limit.0 as f64 / SCALE as f64, ratio(outlook, limit));
                let percent = (100.0 * (factor - 1.0)).abs();
                let change = if limit < Work::ONE { "less traffic than in the log, which is over the norm already" } else { "more traffic" };
                Some(format!("The mean wait reaches {norm} at growth {factor:.2}, which is {percent:.0}% {change}. Intensity over capacity is then {ratio:.2}. "))
            }
            None if outlook.is_always_over => Some(format!("The mean wait is over {norm} however few ships come. ")),
            None => (!self.cut_short).then(|| format!("No growth that can be tried takes the mean wait to {norm}. ")),
        });
        let (today, full) = (outlook.intensity, 1.0 / outlook.intensity);
        format!(
            "{}Today's intensity is {today:.2} of the capacity, so from growth {full:.2} on queues grow without end.",
            limit.unwrap_or_default()
        )
    }

    fn assumptions(&self) -> Vec<String> {
        let runs = self.outlooks.first().map_or(0, |case| case.outlook.runs);
        let rhythm = if self.has_rhythm {
            "and their rhythm of hour and weekday"
        } else {
            "at an even rate, since plain numbers have no hours"
        };
        let seeing =
            self.lookahead.map_or("all".into(), |lookahead| self.locks.notation.show_span(lookahead));
        let own = [
            format!("Each figure is from {runs} runs of generated traffic (seed {}), drawn from the log's ships with their mix {rhythm}. The interval is that of the runs' mean, and does not cover errors of the model. The lookahead is {seeing}.", self.seed),
            "Capacity is what the keeper passes when the queues never run out. Where intensity reaches it, the mean wait depends on the length of the log. `lockmaster fit` shows whether a lock file reproduces a log.".into(),
        ];
        [&self.locks.assumptions()[..], &own].concat()
    }

    fn grid(&self) -> TextTable {
        let show = |span| self.locks.notation.show_roughly(span);
        let row = |(LockOutlook { lock, policy, outlook }, point): (&LockOutlook, &Growth)| {
            let ratio = ratio(outlook, point.growth);
            let over = self.norm.filter(|&norm| point.mean_wait > norm).map(|_| "over the norm");
            vec![
                cell(self.locks.are_several().then_some(&self.locks.names[*lock])),
                policy_key(*policy).into(),
                point.growth.to_string(),
                format!("{ratio:.2}"),
                show(point.mean_wait),
                format!("{} to {}", show(point.low), show(point.high)),
                cell((ratio >= 1.0).then_some("queues grow without end").or(over)),
            ]
        };
        let headings =
            vec!["lock", "policy", ">growth", ">intensity/capacity", ">mean wait", ">95% interval", ""];
        (headings, self.runs().map(row).collect())
    }

    fn chart(&self) -> Figure {
        let line = |(at, case): (usize, &LockOutlook)| {
            let mut growths = case.outlook.growths.clone();
            growths.sort_by_key(|point| point.growth);
            let points = growths.iter().map(|point| (Some(point.growth.0), point.mean_wait)).collect();
            let style = self.outlooks[..at].iter().filter(|other| other.lock == case.lock).count();
            let colour = if self.locks.are_several() { case.lock } else { at };
            Line {
                label: self.label(case),
                style,
                colour,
                points,
                band: growths.iter().map(|point| [point.low, point.high]).collect(),
            }
        };
        let norm = self.norm.map(|norm| Line {
            label: "the norm".into(),
            style: 4,
            colour: 4,
            points: vec![(None, norm)],
            band: Vec::new(),
        });
        let growths = || self.runs().map(|(_, point)| point.growth.0);
        // Waits without end would flatten the part that matters.
        let steady = self
            .runs()
            .filter(|(case, point)| ratio(&case.outlook, point.growth) < 1.0)
            .map(|(_, point)| point.high)
            .max();
        let least = self.runs().map(|(_, point)| point.mean_wait).min().unwrap_or(Span::ZERO);
        Chart {
            lines: self.outlooks.iter().enumerate().map(line).chain(norm).collect(),
            titles: ["mean wait, with its 95% interval", "growth: the factor on the number of ships"],
            ticks: round_ticks(
                growths().min().unwrap_or(0),
                growths().max().unwrap_or(0),
                9,
                &Notation::plain(),
            ),
            ceiling: self
                .norm
                .filter(|&norm| norm > Span::ZERO)
                .map(|norm| norm.max(least) * 3)
                .or(steady)
                .unwrap_or(Span::LIMIT),
        }
        .draw(&self.locks.notation)
    }

    fn json(&self) -> Json<'_> {
        let share = |share| Notation::json_number(Span(share_in_ticks(share)));
        let runs = self.runs().map(move |(LockOutlook { lock, policy, outlook }, point)| {
            json!({
                "lock": self.locks.names[*lock],
                "policy": policy_key(*policy),
                "growth": Notation::json_number(point.growth),
                "mean_wait": Notation::json_number(point.mean_wait),
                "low": Notation::json_number(point.low),
                "high": Notation::json_number(point.high),
                "intensity_over_capacity": share(ratio(outlook, point.growth)),
                "grows_without_end": ratio(outlook, point.growth) >= 1.0,
            })
        });
        let limits = self.outlooks.iter().filter(|_| self.norm.is_some()).map(
            move |LockOutlook { lock, policy, outlook }| {
                json!({
                    "lock": self.locks.names[*lock],
                    "policy": policy_key(*policy),
                    "growth": outlook.limit.map(Notation::json_number),
                    "intensity_over_capacity": outlook.limit.map(|limit| share(ratio(outlook, limit))),
                    "text": self.finding(outlook),
                })
            },
        );
        let failed = self.locks.failed.iter().map(FailedLock::json);
        Json::object(vec![
            ("runs", Json::list(runs)),
            ("limits", Json::list(limits)),
            ("failed", Json::list(failed)),
            ("assumptions", Json::list(self.assumptions().into_iter())),
            ("cut_short", self.cut_short.into()),
        ])
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        sheet::csv(
            out,
            &self.locks.notation,
            self.locks.names.iter().any(|name| sheet::needs_mark(name)),
            |sheet| {
                sheet.headings(&[
                    "lock",
                    "policy",
                    "growth",
                    "mean_wait",
                    "low",
                    "high",
                    "intensity_over_capacity",
                ])?;
                self.runs().try_for_each(|(LockOutlook { lock, policy, outlook }, point)| {
                    let case = [
                        Cell::Text(&self.locks.names[*lock]),
                        Cell::Text(policy_key(*policy)),
                        Cell::Number(point.growth.0),
                    ];
                    let waits = [point.mean_wait, point.low, point.high].map(Cell::from);
                    sheet.row(&[&case[..], &waits, &[measures::share(ratio(outlook, point.growth))]].concat())
                })
            },
        )
    }
}
