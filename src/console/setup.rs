//! What a console is started with.

use crate::export::Instant;
use crate::files::Notation;
use crate::model::{Field, Lock, Span, Time, places};
use crate::online::Options;

pub(crate) struct Setup {
    /// As in the lock file.
    pub lock: Lock,
    pub options: Options,
    pub notation: Notation,
    /// A ship that is overdue for this long drops out of the plan.
    pub overdue_after: Option<Span>,
}

impl Setup {
    pub(super) fn instant(&self, time: Time) -> Instant {
        Instant::of(time, &self.notation)
    }

    pub(super) fn chamber_name(&self, chamber: usize) -> &str {
        &self.lock.chambers()[chamber].name
    }

    /// The measures that matter at this lock, and that `class` does not give.
    pub(super) fn needs(&self, class: Option<&str>) -> Vec<Field> {
        let lock = &self.lock;
        let class = class.and_then(|name| lock.class_named(name)).map(|at| &lock.classes()[at]);
        let goes_by_size =
            lock.chambers().iter().any(|chamber| chamber.max_size.is_some() || !chamber.from_size.is_empty());
        let needs = [
            (Field::Size, goes_by_size && class.is_none_or(|class| class.size.is_none())),
            (Field::Length, places::has_places(lock) && class.is_none_or(|class| class.length.is_none())),
            (Field::Beam, places::has_places(lock) && class.is_none_or(|class| class.beam.is_none())),
        ];
        needs.into_iter().filter_map(|(field, is_needed)| is_needed.then_some(field)).collect()
    }
}
