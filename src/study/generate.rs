//! Seeded traffic to experiment with.

use crate::model::{Class, Direction, Lock, Ship, Size, Span, Time, Work, access, load, places};
use crate::search::Random;

/// Generates Poisson traffic. The same settings give the same ships on any machine and in later releases.
///
/// ```
/// use lockmaster::{Generator, Span};
///
/// let generator = Generator::new(Span::new(600)).with_seed(7).with_up_percent(50);
/// assert_eq!(generator.ships()?.take(300).count(), 300);
/// # Ok::<(), lockmaster::GeneratorError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generator {
    mean_gap: Span,
    seed: u64,
    start: Time,
    step: Span,
    up_percent: Option<u32>,
    rhythm: Option<(Span, u32)>,
    works: Vec<(Work, u32)>,
    sizes: Vec<(Size, u32)>,
    classes: Vec<(Class, u32)>,
}

/// A setting of a [`Generator`] is out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct GeneratorError(&'static str);

impl Generator {
    /// Identical ships without directions, `mean_gap` apart on average, at whole units of time from 0 on.
    pub fn new(mean_gap: Span) -> Self {
        Self {
            mean_gap,
            seed: 1,
            start: Time::ZERO,
            step: Span::new(1),
            up_percent: None,
            rhythm: None,
            works: vec![(Work::ONE, 1)],
            sizes: vec![(Size::ZERO, 1)],
            classes: Vec::new(),
        }
    }

    /// Sets the seed, which is 1 by default.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Arrivals are `start` plus a multiple of `step`.
    #[must_use]
    pub fn with_grid(self, start: Time, step: Span) -> Self {
        Self { start, step, ..self }
    }

    /// Gives ships directions, so many in a hundred going up.
    #[must_use]
    pub fn with_up_percent(self, percent: u32) -> Self {
        Self { up_percent: Some(percent), ..self }
    }

    /// Makes the rate rise evenly from `percent` below its mean, at the start of each `day`, to as much
    /// above it in the middle.
    #[must_use]
    pub fn with_rhythm(self, day: Span, percent: u32) -> Self {
        Self { rhythm: Some((day, percent)), ..self }
    }

    /// Draws each ship's work from these, in proportion to the weights.
    #[must_use]
    pub fn with_works(self, works: impl IntoIterator<Item = (Work, u32)>) -> Self {
        Self { works: works.into_iter().collect(), ..self }
    }

    /// Draws each ship's size from these, in proportion to the weights.
    #[must_use]
    pub fn with_sizes(self, sizes: impl IntoIterator<Item = (Size, u32)>) -> Self {
        Self { sizes: sizes.into_iter().collect(), ..self }
    }

    /// Draws each ship's class from these, in proportion to the weights; a class with an empty name makes
    /// ordinary ships. A class's own work and size take the place of those drawn, and it gives its length and beam.
    #[must_use]
    pub fn with_classes(self, classes: impl IntoIterator<Item = (Class, u32)>) -> Self {
        Self { classes: classes.into_iter().collect(), ..self }
    }

    /// Sets the mean gap so that ships come at `percent` of what `lock` passes when every lockage is full
    /// and none is empty. It uses the works, sizes and classes set so far.
    #[must_use]
    pub fn with_load(self, lock: &Lock, percent: u32) -> Self {
        let kinds = self.works.iter().flat_map(|work| self.sizes.iter().map(move |size| (work, size)));
        let ordinary = [(Class::new(""), 1)];
        let classes = if self.classes.is_empty() { &ordinary[..] } else { &self.classes };
        let kinds = kinds.flat_map(|(work, size)| classes.iter().map(move |class| (work, size, class)));
        // Only the four basic operations, which give the same bits everywhere.
        let ships_per_tick = lock.chambers().iter().enumerate().map(|(at, chamber)| {
            let (mut ships, mut ticks) = (0.0, 0.0);
            for (&(work, by_work), &(size, by_size), (class, by_class)) in kinds.clone() {
                let ship =
                    of_class(Ship::new(Time::ZERO).with_work(work.max(Work(1))).with_size(size), class);
                if !access::may_use(lock, at, &ship)
                    || (chamber.has_places() && ship.length().and(ship.beam()).is_none())
                {
                    continue;
                }
                let places = places::basin(lock, at)
                    .map_or(usize::MAX, |basin| basin.holds_like(places::hull(lock, &ship)));
                let count = if load::may_share(lock, &ship, &ship) {
                    chamber.most_ships_of(ship.size).min(places).max(1)
                } else {
                    1
                };
                let alone = chamber.time_for(&ship);
                let weight = f64::from(by_work) * f64::from(by_size) * f64::from(*by_class);
                ships += weight;
                ticks += weight * chamber.shared_time(alone, count).0 as f64 / count as f64;
            }
            if ticks > 0.0 { ships / ticks } else { 0.0 }
        });
        Self { mean_gap: Span((100.0 / (ships_per_tick.sum::<f64>() * f64::from(percent))) as i64), ..self }
    }

    /// The mean time between two arrivals.
    pub fn mean_gap(&self) -> Span {
        self.mean_gap
    }

    /// The ships in order of arrival, up to the limit on instants.
    ///
    /// # Errors
    ///
    /// If a setting is out of range.
    pub fn ships(&self) -> Result<impl Iterator<Item = Ship> + '_, GeneratorError> {
        let (day, swing) = self.rhythm.unwrap_or((Span(1), 0));
        let checks = [
            (
                self.mean_gap <= Span::ZERO || self.mean_gap > Span::LIMIT,
                "the rate or load is out of range; it must be above 0, for ships that fit the lock",
            ),
            (self.step <= Span::ZERO || day <= Span::ZERO, "the step and the day must be above 0"),
            (swing > 100 || self.up_percent > Some(100), "a share must be between 0 and 100 percent"),
            (self.works.iter().any(|it| it.0 <= Work::ZERO), "work must be above 0"),
            (self.sizes.iter().any(|it| it.0 < Size::ZERO), "sizes must be 0 or more"),
            (
                self.works.iter().all(|it| it.1 == 0)
                    || self.sizes.iter().all(|it| it.1 == 0)
                    || self.classes.iter().map(|it| it.1).max() == Some(0),
                "a mix needs a weight above 0",
            ),
        ];
        if let Some((_, remedy)) = checks.into_iter().find(|(fails, _)| *fails) {
            return Err(GeneratorError(remedy));
        }

        // Candidates come at the peak rate, and are thinned to the rate of their time of day.
        let (day, swing) = (day.0 as u128, u128::from(swing));
        let peak_gap = ((self.mean_gap.0 as u128 * 100 / (100 + swing)) as u64).max(1);
        // Classes have a stream of their own, so that adding them leaves all else as it was.
        let (mut by_class, classes) =
            (Random(!self.seed), Vec::from_iter(self.classes.iter().map(|it| (&it.0, it.1))));
        let (mut random, mut elapsed) = (Random(self.seed), 0_u64);
        Ok(std::iter::from_fn(move || {
            loop {
                elapsed = elapsed.saturating_add(random.exponential(peak_gap));
                let time_of_day = u128::from(elapsed) % day;
                let rate = (100 - swing) * 1000 + 4000 * swing * time_of_day.min(day - time_of_day) / day;
                let ticks = i64::try_from(elapsed).ok()?;
                if u128::from(random.below((100 + swing as u64) * 1000)) < rate {
                    let arrival = Some(self.start + Span(ticks - ticks % self.step.0))
                        .filter(|it| it.is_within_limit())?;
                    let goes_up = random.below(100);
                    let direction = self
                        .up_percent
                        .map(|up| if goes_up < up.into() { Direction::Up } else { Direction::Down });
                    let (work, size) = (random.pick(&self.works)?, random.pick(&self.sizes)?);
                    let mut ship = Ship::new(arrival).with_work(work).with_size(size);
                    ship.direction = direction;
                    return Some(by_class.pick(&classes).into_iter().fold(ship, of_class));
                }
            }
        }))
    }
}

fn of_class(mut ship: Ship, class: &Class) -> Ship {
    (ship.work, ship.size) = (class.work.unwrap_or(ship.work), class.size.unwrap_or(ship.size));
    ship.set_length_and_beam(class.length, class.beam);
    ship.with_class(&class.name)
}
