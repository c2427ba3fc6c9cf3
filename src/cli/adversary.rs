//! `lockmaster adversary`

use std::path::{Path, PathBuf};

use super::exit::{Answer, Exit, notice};
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, Target, offering};
use super::reading::TimeArgs;
use super::settings::{LOOKAHEAD_HELP, WorkloadArgs};
use crate::report::adversary::FORMATS;
use crate::service::{AdversaryReport, AdversaryRequest, Failure, Format, Lookahead, Ratio};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  lockmaster adversary --chambers 20m,30m --lookahead 1h")]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    #[command(flatten)]
    workload: WorkloadArgs,
    /// Build one traffic on which the default policy waits at least K times the optimum
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    ratio: Option<Ratio>,
    /// Also save each traffic as a file: NAME-1.csv, NAME-2.csv
    #[arg(long, value_name = "NAME")]
    save: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[args.lock.file()])?;
    let request = AdversaryRequest {
        lock: args.lock.input(host),
        lookahead: args.lookahead,
        max_work: args.workload.workload(),
        ratio: args.ratio,
        read: args.time.read_options(),
    };
    let response = host.run(request, &target)?;
    // A notice has said that there is no traffic to show.
    if !response.is_yes() && target.format != Format::Json {
        return Ok(Answer::No);
    }
    if let Some(name) = &args.save {
        save(response.report(), name, args.lock.file())?;
    }
    host.deliver(response, &target)
}

fn save(report: &AdversaryReport, name: &Path, lock: Option<&Path>) -> Result<(), Failure> {
    for (number, traffic) in (1..).zip(&report.traffics) {
        let mut path = name.as_os_str().to_owned();
        path.push(format!("-{number}.csv"));
        Target::new(Format::Csv, Some(path.as_ref()), &[lock])?
            .write(|out| report.write_traffic(out, traffic))?;
        notice(format!("saved {}", path.display()));
    }
    Ok(())
}
