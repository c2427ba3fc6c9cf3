//! Independent jobs, spread over threads.

use std::sync::Mutex;

/// Does `job` on every item, on up to `threads` threads.
pub(crate) fn in_parallel<T: Send>(items: Vec<T>, threads: usize, job: impl Fn(T) + Sync) {
    let helpers = threads.min(items.len()).saturating_sub(1);
    let items = Mutex::new(items.into_iter());
    let next = || items.lock().ok()?.next();
    let work = || std::iter::from_fn(next).for_each(&job);
    std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (0..helpers).filter_map(spawn).collect();
        work();
        // A cancelled request unwinds, and the scope would make a panic of that.
        for helper in helpers {
            helper.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload));
        }
    });
}
