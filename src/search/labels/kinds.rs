//! The kinds of label, of which each instance gets the smallest that suits it.

/// Calls `$function::<S, C>(instance, ..)`, where `S` is the set of served ships and `C` has room for the chambers.
macro_rules! with_label_kind {
    ($function:ident($instance:expr $(, $argument:expr)*)) => {{
        use $crate::search::labels::{passing::ServedWithOvertaking as Overtaking, served::ServedInOrder as InOrder};
        const MOST: usize = $crate::model::Lock::MAX_CHAMBERS;
        match ($instance.in_order, $instance.machines.len()) {
            (true, ..=2) => $function::<InOrder, 2>($instance $(, $argument)*),
            (true, 3) => $function::<InOrder, 3>($instance $(, $argument)*),
            (true, 4) => $function::<InOrder, 4>($instance $(, $argument)*),
            (true, ..=8) => $function::<InOrder, 8>($instance $(, $argument)*),
            (true, ..=16) => $function::<InOrder, 16>($instance $(, $argument)*),
            (true, _) => $function::<InOrder, MOST>($instance $(, $argument)*),
            (false, ..=2) => $function::<Overtaking, 2>($instance $(, $argument)*),
            (false, ..=4) => $function::<Overtaking, 4>($instance $(, $argument)*),
            (false, ..=8) => $function::<Overtaking, 8>($instance $(, $argument)*),
            (false, ..=16) => $function::<Overtaking, 16>($instance $(, $argument)*),
            (false, _) => $function::<Overtaking, MOST>($instance $(, $argument)*),
        }
    }};
}
pub(in crate::search) use with_label_kind;
