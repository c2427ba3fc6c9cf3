//! `lockmaster plan`

use std::path::PathBuf;

use super::exit::{Exit, notice};
use super::host::Host;
use super::locks::LockArgs;
use super::output::{OutputArgs, offering};
use super::reading::{ReadArgs, TRAFFIC_HELP, TimeArgs};
use super::settings::{LOOKAHEAD_HELP, LimitsArgs, PolicyArgs, SearchArgs};
use crate::report::plan::FORMATS;
use crate::service::{ColourBy, Format, Lookahead, PlanRequest};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster plan examples/morning.csv --chambers 20m,45m --lookahead 40m --explain"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    #[arg(help = TRAFFIC_HELP)]
    traffic: PathBuf,
    #[command(flatten)]
    lock: LockArgs,
    #[arg(long, value_name = "DURATION", default_value = "all", allow_hyphen_values = true, help = LOOKAHEAD_HELP)]
    lookahead: Lookahead,
    #[command(flatten)]
    policy: PolicyArgs,
    /// Give the reason for each choice, and for each wait
    #[arg(long)]
    explain: bool,
    /// What the colours of a picture or a page stand for
    #[arg(long, alias = "color-by", value_name = "WHAT", default_value = "direction")]
    colour_by: ColourBy,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    limits: LimitsArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[Some(&args.traffic), args.lock.file()])?;
    let request = PlanRequest {
        lock: args.lock.input(host),
        traffic: host.input(args.traffic),
        lookahead: args.lookahead,
        policy: args.policy.policy,
        hold: args.policy.hold,
        explain: args.explain,
        colour_by: args.colour_by,
        search: args.search.settings(),
        limits: args.limits.limits(),
        read: args.read.options(&args.time),
    };
    let response = host.run(request, &target)?;
    // A table on the screen ends with its status anyway.
    let is_unseen = target.format != Format::Table || target.is_file();
    let caveat = response.report().caveat().filter(|_| is_unseen && host.is_terminal());
    let answer = host.deliver(response, &target)?;
    caveat.into_iter().for_each(notice);
    Ok(answer)
}
