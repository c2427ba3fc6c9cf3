//! The kinds of label, of which each instance gets the smallest that suits it.

/// Calls `$function::<S, C>(instance, ..)`.
macro_rules! with_label_kind {
    ($function:ident($instance:expr $(, $argument:expr)*)) => {{
        use $crate::search::{passing::Passing, served::InOrder};
        const MOST: usize = $crate::model::Lock::MAX_CHAMBERS;
        match ($instance.in_order, $instance.machines.len()) {
            (true, ..=2) => $function::<InOrder, 2>($instance $(, $argument)*),
            (true, 3) => $function::<InOrder, 3>($instance $(, $argument)*),
            (true, 4) => $function::<InOrder, 4>($instance $(, $argument)*),
            (true, ..=8) => $function::<InOrder, 8>($instance $(, $argument)*),
            (false, ..=2) => $function::<Passing, 2>($instance $(, $argument)*),
            (false, ..=4) => $function::<Passing, 4>($instance $(, $argument)*),
            (true, _) => $function::<InOrder, MOST>($instance $(, $argument)*),
            (false, _) => $function::<Passing, MOST>($instance $(, $argument)*),
        }
    }};
}
pub(super) use with_label_kind;
