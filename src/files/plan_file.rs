//! A plan in JSON, as we wrote it or as a person edited it.

use serde::Deserialize;
use serde_json::Value;

use super::error::{InputError, printable, quoted};
use super::source::Source;
use super::time::Notation;
use super::vocabulary;
use crate::model::{Lock, Lockage};

/// The version of the plan's JSON.
pub(crate) const PLAN_FORMAT: usize = 1;

#[derive(Deserialize)]
struct Written {
    format: Option<Value>,
    lockages: Vec<WrittenLockage>,
}

#[derive(Deserialize)]
struct WrittenLockage {
    chamber: Value,
    direction: Option<String>,
    start: Value,
    end: Value,
    #[serde(default)]
    ships: Vec<Value>,
}

pub(crate) struct PlanFile {
    /// A chamber or ship that does not exist keeps an index out of range, for the checker to report.
    pub lockages: Vec<Lockage>,
    /// Each lockage's chamber, as written.
    pub chambers: Vec<String>,
}

/// A string's content, or any other value as JSON writes it.
pub(super) fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Spreadsheets and scripts write 1 as `1.0` or `"1"`.
fn whole(value: &Value) -> Option<usize> {
    text_of(value).trim().trim_end_matches(".0").parse().ok()
}

impl PlanFile {
    pub fn read(source: Source, lock: &Lock, notation: &Notation) -> Result<Self, InputError> {
        let (name, text) = source.into_text()?;
        let written: Written = serde_json::from_str(&text).map_err(|error| {
            let remedy =
                "a plan is JSON with a list \"lockages\", as `lockmaster plan --format json` writes it";
            InputError::at(&name, format!("{}; {remedy}", printable(&error.to_string())))
        })?;
        if let Some(format) = written.format.filter(|it| whole(it).is_none_or(|format| format > PLAN_FORMAT))
        {
            return Err(InputError::at(
                name,
                format!(
                    "has format {format}, and this release reads up to {PLAN_FORMAT}; upgrade lockmaster"
                ),
            ));
        }
        let mut plan = Self { lockages: Vec::new(), chambers: Vec::new() };
        for (index, written) in written.lockages.into_iter().enumerate() {
            let refuse = |key, text: &str, why: &str| {
                InputError::at(
                    format!("{name}, lockage {}, \"{key}\"", index + 1),
                    format!("{} {why}", quoted(text)),
                )
            };
            let time = |key, value| {
                notation.parse_time(&text_of(value)).map_err(|why| refuse(key, &text_of(value), &why))
            };
            let direction = |text: &str| {
                vocabulary::direction(text).ok_or_else(|| {
                    refuse("direction", text, "is not a direction; write \"up\", \"down\" or null")
                })
            };
            let ship = |value| {
                let index = whole(value).map(|number| number.wrapping_sub(1));
                index.ok_or_else(|| {
                    refuse("ships", &text_of(value), "is not a ship's number; count from 1 in file order")
                })
            };
            let chamber = text_of(&written.chamber);
            plan.lockages.push(Lockage::new(
                lock.chambers().iter().position(|it| it.name == chamber).unwrap_or(usize::MAX),
                written.direction.as_deref().map(direction).transpose()?,
                time("start", &written.start)?,
                time("end", &written.end)?,
                written.ships.iter().map(ship).collect::<Result<_, _>>()?,
            ));
            plan.chambers.push(chamber);
        }
        Ok(plan)
    }
}
