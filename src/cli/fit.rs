//! `lockmaster fit`

use std::path::{Path, PathBuf};

use super::host::Host;
use super::input::{ReadArgs, TimeArgs, file_name, require_memory};
use super::outcome::{Answer, Outcome};
use super::output::{OutputArgs, Target, offering};
use super::watch::WatchArgs;
use crate::files::{LockFile, Source};
use crate::fit::Fit;
use crate::online::Options;
use crate::report::fit::{FORMATS, FitReport};
use crate::report::{Format, assumptions};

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
    watch: WatchArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = OutputArgs::printing(args.format).target(FORMATS, &[])?;
    let file = args.output.as_deref().filter(|&path| path != Path::new("-"));
    let file = file
        .map(|path| Target::new(Format::Csv, Some(path), &[Some(&args.log), args.lock.as_deref()]))
        .transpose()?;
    let given = args
        .lock
        .as_deref()
        .map(|path| LockFile::partial_from(host.source(path, Source::read_small)?))
        .transpose()?;
    let mut options = args.read.options(&args.time);
    options.is_for_fitting = true;
    let traffic = host.traffic(&args.log, given.as_slice(), &options)?;

    let (watch, options) =
        (args.watch.start(host, "steps"), Options { threads: args.watch.threads(), ..Options::new() });
    let fit = Fit::watched(&traffic, given.as_ref(), options, |done, all| watch.report(done, all));
    let cut_short = watch.finish();
    let (fit, notation) = (fit?, traffic.notation());
    fit.notices.iter().for_each(|it| host.notice(it));
    host.note_rounding(notation);
    if cut_short {
        host.notice("fitting was cut short, so the values are less well tuned");
    }

    let problem = traffic.problem(&fit.lock)?;
    require_memory(&problem, &args.log, 0)?;
    let mut assumptions = assumptions::lock("as fitted", &fit.lock, &problem, notation);
    assumptions.insert(0, assumptions::traffic(&file_name(&args.log), &problem, notation));
    file.iter().try_for_each(|file| file.write(|out, _| out.write_all(fit.text.as_bytes())))?;
    let report = FitReport { fit: &fit, assumptions, is_written: file.is_some(), cut_short, notation };
    host.write(&target, notation, |out, format| report.write(out, format))?;
    Ok(if fit.fits { Answer::Yes } else { Answer::No })
}
