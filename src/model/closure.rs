//! A time in which a chamber does no lockage.

use super::time::Time;

/// A half-open interval in which a chamber does no lockage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Closure {
    /// The first closed instant.
    pub from: Time,
    /// The first instant at which it is open again.
    pub until: Time,
}

impl Closure {
    /// Closed from `from`, and open again at `until`.
    pub fn new(from: Time, until: Time) -> Self {
        Self { from, until }
    }

    /// Sorts `closed`, and joins those that overlap or touch.
    pub(crate) fn join(closed: &mut Vec<Self>) {
        closed.retain(|closure| closure.from < closure.until);
        closed.sort();
        closed.dedup_by(|later, earlier| {
            let joins = later.from <= earlier.until;
            if joins {
                earlier.until = earlier.until.max(later.until);
            }
            joins
        });
    }

    /// What is left of `whole` outside `openings`, each of which is a start and an end.
    pub(crate) fn outside(whole: Self, openings: impl IntoIterator<Item = (Time, Time)>) -> Vec<Self> {
        let within = |(from, until): (Time, Time)| Self::new(from.max(whole.from), until.min(whole.until));
        let mut open: Vec<Self> = openings.into_iter().map(within).collect();
        Self::join(&mut open);
        let starts = std::iter::once(whole.from).chain(open.iter().map(|it| it.until));
        let ends = open.iter().map(|it| it.from).chain([whole.until]);
        starts
            .zip(ends)
            .filter(|(from, until)| from < until)
            .map(|(from, until)| Self { from, until })
            .collect()
    }
}
