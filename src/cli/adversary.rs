//! `lockmaster adversary`

use std::path::PathBuf;

use super::host::Host;
use super::input::{LockArgs, TimeArgs};
use super::outcome::{Answer, Failure, Outcome, notice};
use super::output::{OutputArgs, Target, offering};
use super::settings::{LOOKAHEAD_HELP, Lookahead, WorkloadArgs};
use crate::files::{InputError, Notation};
use crate::model::{SCALE, Work};
use crate::report::adversary::{AdversaryReport, COLUMNS, FORMATS};
use crate::report::{Format, traffic};
use crate::study::{AdversaryError, dilemma, trap};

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
    #[arg(long, value_name = "K", value_parser = parse_ratio, allow_hyphen_values = true)]
    ratio: Option<u32>,
    /// Also save each traffic as a file: NAME-1.csv, NAME-2.csv
    #[arg(long, value_name = "NAME")]
    save: Option<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    time: TimeArgs,
}

/// Rounded up, since a larger ratio shows a smaller one too.
fn parse_ratio(text: &str) -> Result<u32, InputError> {
    let ratio = text
        .parse::<Work>()
        .ok()
        .filter(|&ratio| ratio >= Work::ONE)
        .and_then(|it| u32::try_from((it.0 + SCALE - 1) / SCALE).ok());
    ratio.ok_or_else(|| InputError::new("is not valid", "write a number from 1 to 4 billion"))
}

pub(super) fn run(args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &[args.lock.lock.as_deref()])?;
    let (lock, notation) = args.time.lock_alone(&args.lock.read(host)?)?;
    let (lookahead, workload) = (args.lookahead.span(&notation)?, args.workload.workload());
    host.note_rounding(&notation);
    let notation = notation.without_dates();
    let shown = lookahead.ok_or(AdversaryError::Guaranteed).and_then(|lookahead| match args.ratio {
        Some(ratio) => trap(&lock, lookahead, workload, ratio)
            .map(|it| show(&args, &target, &AdversaryReport::of_trap(&it, lookahead, &notation), &notation)),
        None => dilemma(&lock, lookahead, workload).map(|it| {
            show(&args, &target, &AdversaryReport::of_dilemma(&it, lookahead, &notation), &notation)
        }),
    });
    match shown {
        Ok(written) => written.map(|()| Answer::Yes),
        Err(none @ AdversaryError::Guaranteed) => {
            notice(format!("{none}; see `lockmaster advise`"));
            if target.format == Format::Json {
                target.write(|out, _| {
                    writeln!(out, "{}", serde_json::json!({ "reason": none.to_string(), "traffic": [] }))
                })?;
            }
            Ok(Answer::No)
        }
        Err(error) => Err(Failure::Unfinished(error.to_string())),
    }
}

fn show(args: &Args, target: &Target, report: &AdversaryReport, notation: &Notation) -> Result<(), Failure> {
    for (name, (number, problem)) in args.save.iter().cycle().zip((1..).zip(&report.traffics)) {
        let mut path = name.clone().into_os_string();
        path.push(format!("-{number}.csv"));
        let file = Target::new(Format::Csv, Some(path.as_ref()), &[args.lock.lock.as_deref()])?;
        file.write(|out, format| {
            traffic::write(out, format, problem.ships().iter().cloned(), COLUMNS, false, notation)
        })?;
        notice(format!("saved {}", path.display()));
    }
    target.write(|out, format| report.write(out, format))
}
