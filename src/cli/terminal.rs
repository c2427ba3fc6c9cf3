//! The terminal as a request's caller: notices on standard error, a bar for progress, and Ctrl-C.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::exit::notice;
use super::signals::Deferral;
use crate::files::Notice;
use crate::service::{Caller, Format};

/// Quick work shows no bar, and spares itself the signal handler.
const QUIET: Duration = Duration::from_millis(400);
const UNINTERRUPTED: Duration = Duration::from_millis(2);

#[derive(Default)]
pub(super) struct Terminal {
    format: Option<Format>,
    /// What the bar counts.
    unit: &'static str,
    /// When the search first told of its progress.
    started: OnceLock<Instant>,
    bar: OnceLock<Option<ProgressBar>>,
    /// The first Ctrl-C only hurries the search.
    interrupt: OnceLock<Deferral>,
}

impl Terminal {
    pub fn new(format: Format, unit: &'static str) -> Self {
        Self { format: Some(format), unit, ..Self::default() }
    }

    fn new_bar(&self, all: usize) -> Option<ProgressBar> {
        let template = format!(
            "{{spinner}} {{elapsed}} {{bar:30}} {{pos}} of {{len}} {}; Ctrl-C finishes early",
            self.unit
        );
        let style =
            ProgressStyle::with_template(&template).ok().filter(|_| std::io::stderr().is_terminal())?;
        Some(ProgressBar::new(all as u64).with_style(style))
    }

    pub fn clear_bar(&self) {
        if let Some(Some(bar)) = self.bar.get()
            && !bar.is_finished()
        {
            bar.finish_and_clear();
        }
    }
}

impl Caller for Terminal {
    fn format(&self) -> Option<Format> {
        self.format
    }

    /// Notices come before a search or after it, so the bar has had its time.
    fn notice(&self, message: &Notice) {
        self.clear_bar();
        notice(message);
    }

    fn progress(&self, done: usize, all: usize) -> ControlFlow<()> {
        let elapsed = self.started.get_or_init(Instant::now).elapsed();
        if elapsed > QUIET
            && let Some(bar) = self.bar.get_or_init(|| self.new_bar(all))
        {
            bar.set_position(done as u64);
        }
        if elapsed > UNINTERRUPTED && self.interrupt.get_or_init(Deferral::of_interrupt).has_caught() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}
