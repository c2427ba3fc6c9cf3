//! A plan in JSON, as we wrote it or as a person edited it.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::error::{InputError, Location};
use super::memory;
use super::number::parse_alone;
use super::source::Source;
use super::time::Notation;
use super::vocabulary;
use crate::model::{Lock, Lockage, Objective, Place, Problem, Size, Summary, find_places};
use crate::verify::{Fault, InvalidPlan, verify};

/// The version of the plan's JSON.
pub(crate) const PLAN_FORMAT: usize = 1;

#[derive(Deserialize)]
struct Written<'a> {
    #[serde(borrow)]
    format: Option<&'a RawValue>,
    objective: Option<&'a RawValue>,
    lockages: Vec<WrittenLockage<'a>>,
}

#[derive(Deserialize)]
struct WrittenLockage<'a> {
    #[serde(borrow)]
    chamber: &'a RawValue,
    direction: Option<String>,
    start: &'a RawValue,
    end: &'a RawValue,
    #[serde(default)]
    ships: Vec<&'a RawValue>,
    /// Read only for a chamber with places, since older plans may use the name for something else.
    places: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct WrittenPlace<'a> {
    #[serde(borrow)]
    ship: &'a RawValue,
    x: &'a RawValue,
    y: &'a RawValue,
}

pub(crate) struct PlanFile {
    /// A chamber or ship that does not exist keeps an index out of range, for the checker to report.
    pub lockages: Vec<Lockage>,
    /// Each lockage's chamber, as written.
    pub chambers: Vec<String>,
    /// What it was made for, as far as it says.
    pub objective: Objective,
}

/// A string's content, or any other value as it is written.
fn text_of(value: &RawValue) -> String {
    serde_json::from_str(value.get()).unwrap_or_else(|_| value.get().to_owned())
}

/// Spreadsheets and scripts write 1 as `1.0` or `"1"`.
fn whole(value: &RawValue) -> Option<usize> {
    text_of(value).trim().trim_end_matches(".0").parse().ok()
}

impl PlanFile {
    pub fn read(source: Source, lock: &Lock, notation: &Notation) -> Result<Self, InputError> {
        let (file, text) = source.into_text()?;
        // A lockage takes up to 400 bytes as it is read, and a ship in one takes 40.
        let (lockages, commas) =
            (text.matches("\"start\"").count(), text.bytes().filter(|&it| it == b',').count());
        memory::require_about(50 * lockages, 200 * lockages + 40 * commas)
            .map_err(|error| error.at(file.clone()))?;
        let written: Written = serde_json::from_str(&text).map_err(|error| {
            let remedy =
                "a plan is JSON with a list \"lockages\", as `lockmaster plan --format json` writes it";
            InputError::new(error.to_string(), remedy).at(file.clone())
        })?;
        if let Some(format) = written.format.filter(|it| whole(it).is_none_or(|format| format > PLAN_FORMAT))
        {
            let fault = format!("has format {format}, and this release reads up to {PLAN_FORMAT}");
            return Err(InputError::new(fault, "upgrade lockmaster").at(file));
        }
        let is_passage = written.objective.is_some_and(|it| text_of(it) == "passage");
        let objective = if is_passage { Objective::Passage } else { Objective::Wait };
        let mut plan = Self { lockages: Vec::new(), chambers: Vec::new(), objective };
        for (index, written) in written.lockages.into_iter().enumerate() {
            let place = || Location { item: Some(("lockage", index + 1)), ..file.clone() };
            plan.lockages.push(written.lockage(lock, notation).map_err(|error| error.at(place()))?);
            plan.chambers.push(text_of(written.chamber));
        }
        Ok(plan)
    }

    /// What the checker says, once places have been sought where it gives none. Fails if that settles nothing.
    /// `pause` is called before each lockage, since its places can take long.
    pub fn judge(
        &mut self,
        problem: &Problem,
        pause: impl Fn(),
    ) -> Result<Result<Summary, InvalidPlan>, String> {
        let mut undecided = Vec::new();
        for (at, lockage) in self.lockages.chunks_mut(1).enumerate() {
            pause();
            if !find_places(problem, lockage).is_empty() {
                undecided.push(at);
            }
        }
        let mut verdict = verify(problem, &self.lockages);
        if let (Err(InvalidPlan { violations }), Some(first)) = (&mut verdict, undecided.first()) {
            violations.retain(|it| {
                it.fault != Fault::NoPlaces
                    || it.lockage.is_none_or(|at| undecided.binary_search(&at).is_err())
            });
            if violations.is_empty() {
                return Err(format!(
                    "places for the ships of lockage {} were neither found nor ruled out; give them in its `places`",
                    first + 1
                ));
            }
        }
        Ok(verdict)
    }
}

impl WrittenLockage<'_> {
    fn lockage(&self, lock: &Lock, notation: &Notation) -> Result<Lockage, InputError> {
        let time = |key, value| {
            let text = text_of(value);
            notation.parse_time(&text).map_err(|error| error.with_key(key).with_value(&text))
        };
        let direction = |text: &str| {
            let unknown = || InputError::new("is not a direction", "write \"up\", \"down\" or null");
            vocabulary::direction(text).ok_or_else(|| unknown().with_key("direction").with_value(text))
        };
        let ship = |value: &&RawValue| {
            let unknown = || InputError::new("is not a ship's number", "count from 1 in file order");
            let number = whole(value).ok_or_else(|| unknown().with_key("ships").with_value(&text_of(value)));
            number.map(|number| number.wrapping_sub(1))
        };
        let chamber = text_of(self.chamber);
        let chamber = lock.chambers().iter().position(|it| it.name == chamber);
        let distance = |key, value: &RawValue| {
            let text = text_of(value);
            let number = parse_alone(text.trim())
                .map_err(|error| InputError::from(error).with_key(key).with_value(&text));
            number.map(|it| Size(notation.ticks(it)))
        };
        let place =
            |it: &WrittenPlace| Ok(Place::new(ship(&it.ship)?, distance("x", it.x)?, distance("y", it.y)?));
        let places = self.places.filter(|_| chamber.is_some_and(|at| lock.chambers()[at].has_places()));
        let places: Vec<WrittenPlace> =
            serde_json::from_str(places.map_or("[]", RawValue::get)).map_err(|_| {
                InputError::new("cannot be read", "write it like [{\"ship\": 4, \"x\": 0, \"y\": 0}]")
                    .with_key("places")
            })?;
        let places = places.iter().map(place).collect::<Result<Vec<_>, InputError>>()?;
        Ok(Lockage::new(
            chamber.unwrap_or(usize::MAX),
            self.direction.as_deref().map(direction).transpose()?,
            time("start", self.start)?,
            time("end", self.end)?,
            self.ships.iter().map(ship).collect::<Result<_, _>>()?,
        )
        .with_places(places))
    }
}
