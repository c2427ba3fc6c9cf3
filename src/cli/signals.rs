//! Signals that would end the process at a moment when it has something to finish or to tidy up.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, TERM_SIGNALS};
use signal_hook::flag;

/// While this is set, signals end the process as if there were no handler.
static FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// For as long as it lives, the first of some signals is only noted. A second one ends the process.
pub(super) struct Deferral(());

impl Deferral {
    pub fn of_interrupt() -> Self {
        Self::of([SIGINT])
    }

    /// Of every signal that asks the process to end.
    pub fn of_all() -> Self {
        // A file that outgrows `ulimit -f` is then an error like a full disk.
        #[cfg(unix)]
        let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        #[cfg(target_os = "linux")]
        let hang_up = [signal_hook::consts::SIGHUP];
        #[cfg(not(target_os = "linux"))]
        let hang_up = [];
        let ignored = ignored();
        Self::of(
            TERM_SIGNALS.iter().copied().chain(hang_up).filter(|signal| ignored >> (signal - 1) & 1 == 0),
        )
    }

    fn of(signals: impl IntoIterator<Item = c_int>) -> Self {
        static HANDLED: Mutex<Vec<c_int>> = Mutex::new(Vec::new());
        let mut handled = HANDLED.lock().unwrap_or_else(PoisonError::into_inner);
        CAUGHT.store(0, SeqCst);
        FATAL.store(false, SeqCst);
        for signal in signals {
            if !handled.contains(&signal) {
                handled.push(signal);
                // Without a handler the signal still ends the process, only less tidily.
                let _ = flag::register_conditional_default(signal, FATAL.clone())
                    .and_then(|_| flag::register_usize(signal, CAUGHT.clone(), signal as usize))
                    .and_then(|_| flag::register(signal, FATAL.clone()));
            }
        }
        Self(())
    }

    pub fn has_caught(&self) -> bool {
        CAUGHT.load(SeqCst) != 0
    }

    /// Ends the process by the signal that was caught, if one was.
    pub fn give_way(self) {
        drop(self);
        if let signal @ 1.. = CAUGHT.load(SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as c_int);
        }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        FATAL.store(true, SeqCst);
    }
}

/// A bit for each signal that the process was told to ignore, as by `nohup`. Only Linux says.
fn ignored() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0)
}
