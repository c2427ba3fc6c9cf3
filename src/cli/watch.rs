//! Progress on a terminal, and the two ways to end long work early.

use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::files::WrittenSpan;

/// Quick work shows no bar, and spares itself the signal handler's thread.
const QUIET: Duration = Duration::from_millis(400);
const UNINTERRUPTED: Duration = Duration::from_millis(2);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Ctrl-C now ends the program, as it would without a handler.
static FINISHING: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub(super) struct WatchArgs {
    /// Stop searching after this many seconds, and finish with the best found. Ctrl-C does the same
    #[arg(long, value_name = "SECONDS", value_parser = parse_limit, allow_hyphen_values = true)]
    time_limit: Option<Duration>,
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help = super::settings::THREADS_HELP)]
    threads: Option<u16>,
}

fn parse_limit(text: &str) -> Result<Duration, String> {
    let (WrittenSpan::Plain(seconds) | WrittenSpan::Seconds(seconds)) =
        text.parse().map_err(|why| format!("it {why}"))?;
    Ok(Duration::from_micros(seconds.millionths as u64))
}

impl WatchArgs {
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(usize::from)
    }

    /// `unit` is what the bar counts.
    pub fn start(&self, unit: &'static str) -> Watch {
        Watch {
            started: Instant::now(),
            limit: self.time_limit,
            unit,
            bar: OnceLock::new(),
            handler: OnceLock::new(),
            stopped: AtomicBool::new(false),
        }
    }
}

pub(super) struct Watch {
    started: Instant,
    limit: Option<Duration>,
    unit: &'static str,
    bar: OnceLock<Option<ProgressBar>>,
    handler: OnceLock<()>,
    stopped: AtomicBool,
}

impl Watch {
    pub fn report(&self, done: usize, all: usize) -> ControlFlow<()> {
        let elapsed = self.started.elapsed();
        if elapsed > UNINTERRUPTED {
            self.handler.get_or_init(catch_first_interrupt);
        }
        if elapsed > QUIET
            && let Some(bar) = self.bar.get_or_init(|| self.new_bar(all))
        {
            bar.set_position(done as u64);
        }
        if INTERRUPTED.load(Relaxed) || self.limit.is_some_and(|limit| elapsed >= limit) {
            self.stopped.store(true, Relaxed);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Clears the bar. Returns whether the work was cut short.
    pub fn finish(self) -> bool {
        FINISHING.store(true, Relaxed);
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

fn catch_first_interrupt() {
    // Without a handler Ctrl-C still ends the program, only without a plan.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Relaxed) || FINISHING.load(Relaxed) {
            std::process::exit(130);
        }
    });
}
