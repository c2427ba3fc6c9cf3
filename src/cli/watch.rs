//! Progress on a terminal, and the two ways to end long work early.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::host::{Host, Listener};
use super::signals::Deferral;
use crate::files::{InputError, WrittenSpan};

/// Quick work shows no bar, and spares itself the signal handler.
const QUIET: Duration = Duration::from_millis(400);
const UNINTERRUPTED: Duration = Duration::from_millis(2);

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct WatchArgs {
    /// Stop searching after this many seconds, and finish with the best found. Ctrl-C does the same
    #[arg(long, value_name = "SECONDS", value_parser = parse_limit, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help = super::settings::THREADS_HELP)]
    threads: Option<u16>,
}

fn parse_limit(text: &str) -> Result<Duration, InputError> {
    let (WrittenSpan::Plain(seconds) | WrittenSpan::Seconds(seconds)) = text.parse()?;
    Ok(Duration::from_micros(seconds.millionths as u64))
}

impl WatchArgs {
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }

    /// `unit` is what the bar counts.
    pub fn start<'a>(&self, host: &Host<'a>, unit: &'static str) -> Watch<'a> {
        Watch {
            listener: host.listener,
            started: Instant::now(),
            limit: self.time_limit,
            unit,
            bar: OnceLock::new(),
            interrupt: OnceLock::new(),
            stopped: AtomicBool::new(false),
        }
    }
}

pub(super) struct Watch<'a> {
    /// A program's, in place of the bar and of Ctrl-C.
    listener: Option<Listener<'a>>,
    started: Instant,
    limit: Option<Duration>,
    unit: &'static str,
    bar: OnceLock<Option<ProgressBar>>,
    /// The first Ctrl-C only hurries the work.
    interrupt: OnceLock<Deferral>,
    stopped: AtomicBool,
}

impl Watch<'_> {
    pub fn report(&self, done: usize, all: usize) -> ControlFlow<()> {
        let elapsed = self.started.elapsed();
        let interrupted = match self.listener {
            Some(listener) => listener(done, all).is_break(),
            None => {
                elapsed > UNINTERRUPTED && self.interrupt.get_or_init(Deferral::of_interrupt).has_caught()
            }
        };
        if elapsed > QUIET
            && self.listener.is_none()
            && let Some(bar) = self.bar.get_or_init(|| self.new_bar(all))
        {
            bar.set_position(done as u64);
        }
        if interrupted || self.limit.is_some_and(|limit| elapsed >= limit) {
            self.stopped.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Clears the bar. Returns whether the work was cut short.
    pub fn finish(self) -> bool {
        self.bar.into_inner().flatten().inspect(|bar| bar.finish_and_clear());
        self.stopped.into_inner()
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
}
