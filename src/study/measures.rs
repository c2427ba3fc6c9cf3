//! The figures by which planners judge a lock.

use crate::model::{Direction, Lockage, Problem, Ship, Span, Time, Total, cost};

/// The measures of all ships, or of those of one direction or class.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Service {
    pub ships: usize,
    pub ships_waited: usize,
    pub total_wait: Total,
    pub total_passage: Total,
    pub mean_wait: Span,
    pub p90_wait: Span,
    pub longest_wait: Span,
    pub p90_passage: Span,
    pub loaded_lockages: usize,
    pub empty_lockages: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ChamberUse {
    pub loaded_lockages: usize,
    pub empty_lockages: usize,
    /// The part of the time from the first arrival or start to the last end in which it moved.
    pub busy_share: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measures {
    pub all: Service,
    /// Empty where ships have no directions.
    pub by_direction: Vec<(Direction, Service)>,
    /// Each class of the lock, and then the ordinary ships, whose name is empty. A lockage counts for every class in it.
    pub by_class: Vec<(String, Service)>,
    pub chambers: Vec<ChamberUse>,
}

impl Measures {
    pub fn of(problem: &Problem, lockages: &[Lockage]) -> Self {
        let directions = [Direction::Up, Direction::Down].into_iter().filter(|_| problem.has_directions());
        let going = |direction| lockages.iter().filter(move |lockage| lockage.direction == Some(direction));
        let first_arrival = problem.order().first().map(|&ship| problem.ships()[ship].arrival);
        let from = lockages.first().map(|lockage| lockage.start).into_iter().chain(first_arrival).min();
        let until = lockages.iter().map(|lockage| lockage.end).max();
        let period = (until.unwrap_or(Time::ZERO) - from.unwrap_or(Time::ZERO)).max(Span(1));

        let idle = ChamberUse { loaded_lockages: 0, empty_lockages: 0, busy_share: 0.0 };
        let mut chambers = vec![(idle, Span::ZERO); problem.lock().chambers().len()];
        for lockage in lockages {
            let (chamber, busy) = &mut chambers[lockage.chamber];
            *if lockage.ships.is_empty() {
                &mut chamber.empty_lockages
            } else {
                &mut chamber.loaded_lockages
            } += 1;
            *busy = *busy + (lockage.end - lockage.start);
            chamber.busy_share = busy.0 as f64 / period.0 as f64;
        }
        let classes = problem.lock().classes().iter().map(|class| Some(class.name.as_str()));
        let all = Service::of(problem, lockages.iter(), |_| true);
        let of_class = |name: Option<&str>| {
            let is_of = |ship: &Ship| problem.lock().class_of(ship).map(|class| class.name.as_str()) == name;
            let with_one =
                lockages.iter().filter(|it| it.ships.iter().any(|&ship| is_of(&problem.ships()[ship])));
            let service = match problem.lock().classes() {
                [] => Service { empty_lockages: 0, ..all.clone() },
                _ => Service::of(problem, with_one, is_of),
            };
            (name.unwrap_or("").to_owned(), service)
        };
        let by_class = classes.chain([None]).map(of_class).collect();
        Self {
            all,
            by_direction: directions
                .map(|direction| (direction, Service::of(problem, going(direction), |_| true)))
                .collect(),
            by_class,
            chambers: chambers.into_iter().map(|(chamber, _)| chamber).collect(),
        }
    }
}

impl Service {
    fn of<'a>(
        problem: &Problem,
        lockages: impl Iterator<Item = &'a Lockage> + Clone,
        counts: impl Fn(&Ship) -> bool,
    ) -> Self {
        let (lock, all) = (problem.lock(), problem.ships());
        let carried = || {
            lockages
                .clone()
                .flat_map(|lockage| lockage.ships.iter().map(move |&ship| (&all[ship], lockage)))
                .filter(|it| counts(it.0))
        };
        let mut waits: Vec<Span> =
            carried().map(|(ship, lockage)| cost::wait(lock, ship, lockage.start)).collect();
        let mut passages: Vec<Span> =
            carried().map(|(ship, lockage)| cost::passage(lock, ship, lockage.end)).collect();
        let total_wait: Total = waits.iter().copied().sum();
        let ships = waits.len().max(1) as i128;
        let empty_lockages = lockages.clone().filter(|lockage| lockage.ships.is_empty()).count();
        Self {
            ships: waits.len(),
            ships_waited: waits.iter().filter(|&&wait| wait > Span::ZERO).count(),
            total_wait,
            total_passage: passages.iter().copied().sum(),
            mean_wait: Span(((total_wait.0 + ships / 2) / ships) as i64),
            longest_wait: waits.iter().copied().max().unwrap_or(Span::ZERO),
            p90_wait: ninetieth(&mut waits),
            p90_passage: ninetieth(&mut passages),
            loaded_lockages: lockages.count() - empty_lockages,
            empty_lockages,
        }
    }

    pub fn share_waited(&self) -> f64 {
        self.ships_waited as f64 / self.ships.max(1) as f64
    }
}

/// The least value that nine in ten do not exceed.
pub(super) fn ninetieth(values: &mut [Span]) -> Span {
    (values.len() * 9)
        .div_ceil(10)
        .checked_sub(1)
        .map_or(Span::ZERO, |rank| *values.select_nth_unstable(rank).1)
}
