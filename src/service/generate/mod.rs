//! Seeded traffic to experiment with.

mod values;

pub use values::{Rate, Weighted};

use super::failure::Failure;
use super::input::LockInput;
use super::invocation::Invocation;
use super::request::Request;
use super::values::{Factor, GivenSpan};
use crate::export::Fields;
use crate::files::{InputError, Location, LockFile, Notation, ReadOptions, Setting, WrittenTime, message};
use crate::model::{Class, Field, Lock, Size, Span, Time, Work, places};
use crate::report::needs_mark;
use crate::report::traffic::GenerateReport;
use crate::study::Generator;

pub(crate) const MOST_GENERATED: usize = 20_000_000;
/// Where clock times begin by default: a Monday.
const USUAL_START: &str = "2026-01-05 00:00";
const USUAL_GAP: &str = "20m";
const USUAL_LOAD_PERCENT: u32 = 60;

/// Seeded traffic to experiment with.
///
/// ```
/// use lockmaster::service::{GenerateRequest, Request};
///
/// let mut request = GenerateRequest::new();
/// request.rate = Some("4/h".parse()?);
/// request.up_share = Some("50%".parse()?);
/// let ships: Vec<_> = request.run()?.report().traffic().collect();
/// assert!(ships.len() == 100 && ships[0].direction.is_some());
/// # Ok::<(), lockmaster::service::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenerateRequest {
    /// How many ships, up to 20 million.
    pub ships: usize,
    /// The same seed gives the same ships, on any machine and in later releases.
    pub seed: u64,
    /// By default it follows from the `load`, and with no lock it is three an hour.
    pub rate: Option<Rate>,
    /// In place of a `rate`: a share of what the lock passes when every lockage is full. By default it is 0.6.
    pub load: Option<Factor<10>>,
    /// The lock that the `load` and the classes refer to.
    pub lock: Option<LockInput>,
    /// Gives ships directions, with this share going up.
    pub up_share: Option<Factor<1>>,
    /// By how much the rate is higher at noon, and lower at midnight.
    pub rhythm: Option<Factor<1>>,
    /// A mix of works.
    pub works: Vec<Weighted<Work>>,
    /// A mix of sizes.
    pub sizes: Vec<Weighted<Size>>,
    /// A mix of classes by name, where no name is an ordinary ship. At a lock with places, the default is each
    /// class that has a length and a beam.
    pub classes: Vec<Weighted<String>>,
    /// The first instant, as a file would have it. By default it is `2026-01-05 00:00`, or 0.
    pub start: Option<String>,
    /// Arrivals fall on multiples of this. By default it is 1s or 1, and finer where ships come faster.
    pub step: Option<GivenSpan>,
    /// How times are read.
    pub read: ReadOptions,
}

impl Default for GenerateRequest {
    fn default() -> Self {
        Self::new()
    }
}

impl Request for GenerateRequest {
    type Report = GenerateReport;

    fn perform(mut self, invocation: &Invocation) -> Result<GenerateReport, Failure> {
        self.refuse_misuse()?;
        let file = self.lock.clone().map(LockInput::read).transpose()?;
        let (start, notation) = self.start_and_notation(file.as_ref())?;
        // A list of chambers says nothing of classes, so any name will do there.
        let class_file = file.as_ref().filter(|_| matches!(self.lock, Some(LockInput::Toml(_))));
        let lock_with_places =
            class_file.and_then(|file| file.lock(&notation).ok()).filter(places::has_places);
        if let Some(lock) = &lock_with_places {
            self.require_hulls(lock)?;
        }

        let mut generator = self.generator(&notation)?.with_classes(self.class_mix(class_file, &notation)?);
        if let (Some(file), None) = (&file, &self.rate) {
            let percent = self.load.map_or(USUAL_LOAD_PERCENT, |load| load.percent);
            generator = generator.with_load(&file.lock(&notation)?, percent);
        }
        let step = match &self.step {
            Some(step) => step.span(Setting::STEP, &notation)?,
            None => fine_step(generator.mean_gap()),
        };
        let generator = generator.with_grid(start, step);
        require_time_for(self.ships, &generator, &notation, invocation)?;

        let fields = Fields::ARRIVAL
            .with(Field::Direction, self.up_share.is_some())
            .with(Field::Work, !self.works.is_empty())
            .with(Field::Size, !self.sizes.is_empty())
            .with(Field::Class, !self.classes.is_empty())
            .with(Field::Length, lock_with_places.is_some())
            .with(Field::Beam, lock_with_places.is_some());
        let accents = self.classes.iter().any(|class| needs_mark(&class.value));
        Ok(GenerateReport { generator, count: self.ships, fields, accents, notation })
    }
}

impl GenerateRequest {
    /// Asks for a hundred identical ships, three an hour, with the seed 1.
    pub fn new() -> Self {
        Self {
            ships: 100,
            seed: 1,
            rate: None,
            load: None,
            lock: None,
            up_share: None,
            rhythm: None,
            works: Vec::new(),
            sizes: Vec::new(),
            classes: Vec::new(),
            start: None,
            step: None,
            read: ReadOptions::new(),
        }
    }

    fn refuse_misuse(&self) -> Result<(), InputError> {
        if self.ships > MOST_GENERATED {
            let error = InputError::new("is too many", format!("ask for up to {MOST_GENERATED}"));
            return Err(error.with_value(&self.ships.to_string()).at(Location::of_setting(Setting::SHIPS)));
        }
        if self.load.is_some() && self.rate.is_some() {
            let fault = message!(Setting::RATE, " and ", Setting::LOAD, " both say how often ships come");
            return Err(InputError::new(fault, "leave one out"));
        }
        if self.load.is_some() && self.lock.is_none() {
            let fault = message!(Setting::LOAD, " is a share of what a lock passes");
            return Err(InputError::new(fault, message!("give one with ", Setting::LOCK)));
        }
        Ok(())
    }

    /// The start settles the kind of time. Without one, the lock does, or else the rate.
    fn start_and_notation(&self, file: Option<&LockFile>) -> Result<(Time, Notation), InputError> {
        let time = self.read.time.or_zone(file.and_then(|file| file.zone.as_ref()));
        let is_clock = match file {
            Some(file) => file.notation(&self.read).is_clock(),
            None => self.rate.as_ref().is_none_or(|rate| rate.per.has_unit()),
        };
        let start = self.start.as_deref().unwrap_or(if is_clock { USUAL_START } else { "0" });
        let refuse = |why: InputError| why.with_value(start).at(Location::of_setting(Setting::START));
        let notation = Notation::of(WrittenTime::parse(start, time.date_order).map_err(refuse)?, &time);
        Ok((notation.parse_time(start).map_err(refuse)?, notation))
    }

    /// At a lock with places, every ship needs a class that gives its length and beam.
    fn require_hulls(&mut self, lock: &Lock) -> Result<(), InputError> {
        let has_hull = |class: &Class| class.length.and(class.beam).is_some();
        if self.classes.is_empty() {
            let with_hulls = lock.classes().iter().filter(|class| has_hull(class));
            self.classes =
                with_hulls.map(|class| Weighted { value: class.name.clone(), weight: 1 }).collect();
        }
        let lacks_hull =
            |name: &&str| lock.class_named(name).map_or(name.is_empty(), |at| !has_hull(&lock.classes()[at]));
        let mut names = self.classes.iter().map(|class| class.value.as_str());
        let Some(name) = names.find(lacks_hull).or(self.classes.is_empty().then_some("")) else {
            return Ok(());
        };
        let error = InputError::new(
            "gives ships no `length` and `beam`, which this lock needs",
            "name only classes that have both, and add a `[[class]]` if there is none",
        );
        Err(error.with_value(name).at(Location::of_setting(Setting::CLASS)))
    }

    /// With all that does not depend on the lock.
    fn generator(&self, notation: &Notation) -> Result<Generator, InputError> {
        let span = |text: &str, setting| text.parse::<GivenSpan>()?.span(setting, notation);
        let mean_gap = match (&self.rate, &self.lock) {
            (Some(rate), _) => rate.mean_gap(notation)?,
            (None, None) => span(USUAL_GAP, Setting::RATE)?,
            // The load will set it.
            (None, Some(_)) => Span::ZERO,
        };
        let mut generator = Generator::new(mean_gap).with_seed(self.seed);
        if let Some(share) = self.up_share {
            generator = generator.with_up_percent(share.percent);
        }
        if let Some(rhythm) = self.rhythm {
            generator = generator.with_rhythm(span("24h", Setting::RHYTHM)?, rhythm.percent);
        }
        if !self.works.is_empty() {
            generator = generator.with_works(self.works.iter().map(|work| (work.value, work.weight)));
        }
        if !self.sizes.is_empty() {
            generator = generator.with_sizes(self.sizes.iter().map(|size| (size.value, size.weight)));
        }
        Ok(generator)
    }

    /// With a lock file, the classes must be its own.
    fn class_mix(
        &self,
        file: Option<&LockFile>,
        notation: &Notation,
    ) -> Result<Vec<(Class, u32)>, InputError> {
        let lock = file.filter(|_| !self.classes.is_empty()).map(|file| file.lock(notation)).transpose()?;
        let class_named = |name: &str| {
            let Some(lock) = lock.as_ref().filter(|_| !name.is_empty()) else { return Ok(Class::new(name)) };
            lock.class_named(name).map(|at| lock.classes()[at].clone()).ok_or_else(|| {
                let error = InputError::new("is no class", lock.class_choices());
                error.with_value(name).at(Location::of_setting(Setting::CLASS))
            })
        };
        self.classes.iter().map(|class| Ok((class_named(&class.value)?, class.weight))).collect()
    }
}

/// A hundred steps or more to the mean gap, so that the grid does not bunch ships.
fn fine_step(mean_gap: Span) -> Span {
    let mut steps =
        std::iter::successors(Some(Span::new(1)), |step| (step.0 > 1).then_some(Span(step.0 / 10)));
    steps.find(|&step| step * 100 <= mean_gap).unwrap_or(Span(1))
}

/// Draws the ships once without keeping them, so that writing them cannot fail halfway.
fn require_time_for(
    count: usize,
    generator: &Generator,
    notation: &Notation,
    invocation: &Invocation,
) -> Result<(), Failure> {
    let ships = generator.ships().map_err(|error| Failure::refusal(error.to_string()))?;
    let mut in_time = 0;
    for ship in ships.take(count) {
        invocation.leave_if_cancelled();
        in_time += usize::from(!notation.is_clock() || notation.civil(ship.arrival).is_some());
    }
    if in_time < count {
        return Err(Failure::refusal(
            "so many ships at this rate run past the limit on time; raise the rate, or ask for fewer",
        ));
    }
    Ok(())
}
