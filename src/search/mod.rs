//! Least waiting: an exact search over partial plans, with a true lower bound wherever it is cut short.
//!
//! `docs/search.md` describes the method. The test of every pruning rule is the same: it must keep at
//! least one optimal plan.

mod bound;
mod cuts;
mod effort;
mod hindsight;
mod instance;
mod label;
mod load;
mod pair;
mod parallel;
mod passing;
mod served;
mod stretch;
mod suffix;
mod sweep;
mod ties;
mod timetable;
mod view;

pub use effort::Progress;
pub(crate) use effort::{Budget, Watcher};
pub(crate) use hindsight::hindsight;
#[cfg(feature = "cli")]
pub(crate) use parallel::in_parallel;
pub(crate) use timetable::with_turns;
pub(crate) use view::{NoWait, View};

/// A sum of waits in ticks.
type Cost = i128;

/// Calls `$function::<S, C>(instance, ..)` with the smallest kind of label that suits the instance.
macro_rules! with_label_kind {
    ($function:ident($instance:expr $(, $argument:expr)*)) => {{
        use $crate::search::{passing::Passing, served::InOrder};
        match ($instance.in_order, $instance.chambers.len()) {
            (true, ..=2) => $function::<InOrder, 2>($instance $(, $argument)*),
            (true, 3) => $function::<InOrder, 3>($instance $(, $argument)*),
            (true, ..=8) => $function::<InOrder, 8>($instance $(, $argument)*),
            (false, ..=4) => $function::<Passing, 4>($instance $(, $argument)*),
            (true, _) => $function::<InOrder, { $crate::model::Lock::MAX_CHAMBERS }>($instance $(, $argument)*),
            (false, _) => $function::<Passing, { $crate::model::Lock::MAX_CHAMBERS }>($instance $(, $argument)*),
        }
    }};
}
use with_label_kind;
