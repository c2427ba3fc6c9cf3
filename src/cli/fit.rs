//! `lockmaster fit`

use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::host::Host;
use super::output::{OutputArgs, Target, offering};
use super::reading::{ReadArgs, TimeArgs};
use super::settings::LimitsArgs;
use crate::report::fit::FORMATS;
use crate::service::{FitRequest, Format};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster fit examples/river-log.csv -o river.toml\n  \
    lockmaster fit examples/river-log.csv --format html > fit.html")]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    /// Each ship's arrival, start and end, and perhaps its chamber; - is standard input
    log: PathBuf,
    /// A lock file whose keys are kept. It may leave out any, and with no chamber their number is fitted too
    #[arg(long, value_name = "FILE")]
    lock: Option<PathBuf>,
    /// Write the lock to this file. The report goes to standard output
    #[arg(short, long, value_name = "LOCK.toml")]
    output: Option<PathBuf>,
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    #[command(flatten)]
    limits: LimitsArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = OutputArgs::printing(args.format).target(FORMATS, &[])?;
    let inputs = [Some(&*args.log), args.lock.as_deref()];
    let lock_path = args.output.as_deref().filter(|&path| path != Path::new("-"));
    let lock_target = lock_path.map(|path| Target::new(Format::Csv, Some(path), &inputs)).transpose()?;
    let request = FitRequest {
        lock: args.lock.map(|path| host.input(path)),
        log: host.input(args.log),
        limits: args.limits.limits(),
        read: args.read.options(&args.time),
    };
    let mut response = host.run(request, &target)?;
    if let Some(lock_target) = lock_target {
        lock_target.write(|out| out.write_all(response.report.fit.text.as_bytes()))?;
        response.report.is_written = true;
    }
    host.deliver(response, &target)
}
