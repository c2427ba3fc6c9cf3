//! `lockmaster generate`

use std::path::PathBuf;

use super::exit::Exit;
use super::host::Host;
use super::locks::{CHAMBERS_HELP, LOCK_HELP};
use super::output::{OutputArgs, offering};
use super::reading::TimeArgs;
use crate::model::{Size, Work};
use crate::report::traffic::FORMATS;
use crate::service::{Factor, GenerateRequest, GivenSpan, LockInput, MOST_GENERATED, Rate, Weighted};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster generate --ships 200 --rate 4/h --up-share 0.5 --rhythm 0.6 --size 0:3,15:1 --seed 7"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    /// How many ships
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(..=MOST_GENERATED as i64))]
    ships: u32,
    /// The same seed gives the same file, on any machine and in later releases
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Ships per duration, like 4/h, or 1/600 for plain numbers [default: 3/h, or by the lock's load]
    #[arg(long, value_name = "N/DURATION", conflicts_with = "load")]
    rate: Option<Rate>,
    /// The rate as a share of what the lock passes when every lockage is full [default: 0.6]
    #[arg(long, value_name = "SHARE", requires = "any lock")]
    load: Option<Factor<10>>,
    #[arg(long, value_name = "FILE", group = "any lock", help = LOCK_HELP)]
    lock: Option<PathBuf>,
    #[arg(long, value_name = "LIST", group = "any lock", allow_hyphen_values = true, help = CHAMBERS_HELP)]
    chambers: Option<String>,
    /// Give ships directions, with this share going up
    #[arg(long, value_name = "SHARE")]
    up_share: Option<Factor<1>>,
    /// By how much the rate is higher at noon, and lower at midnight
    #[arg(long, value_name = "SHARE")]
    rhythm: Option<Factor<1>>,
    /// A mix of works with their weights, like 1:8,2.5:2
    #[arg(long, value_name = "MIX", value_delimiter = ',')]
    work: Vec<Weighted<Work>>,
    /// A mix of sizes with their weights, like 2:3,15:1
    #[arg(long, value_name = "MIX", value_delimiter = ',')]
    size: Vec<Weighted<Size>>,
    /// A mix of classes with their weights, like ferry:1,tanker:2,:7; no name is an ordinary ship. With
    /// --lock they must be its classes [default: where that has places, each class with a length and a beam]
    #[arg(long, value_name = "MIX", value_delimiter = ',')]
    class: Vec<Weighted<String>>,
    /// The first instant, from which the rhythm's days count [default: 2026-01-05 00:00, or 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    start: Option<String>,
    /// Arrivals fall on multiples of this [default: 1s, or 1; finer where ships come faster]
    #[arg(long, value_name = "DURATION")]
    step: Option<GivenSpan>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    time: TimeArgs,
}

pub(super) fn run(args: Args, host: &Host) -> Exit {
    let target = args.output.target(FORMATS, &[args.lock.as_deref()])?;
    let lock_file = args.lock.map(|path| LockInput::Toml(host.input(path)));
    let request = GenerateRequest {
        ships: args.ships as usize,
        seed: args.seed,
        rate: args.rate,
        load: args.load,
        lock: lock_file.or(args.chambers.map(LockInput::Chambers)),
        up_share: args.up_share,
        rhythm: args.rhythm,
        works: args.work,
        sizes: args.size,
        classes: args.class,
        start: args.start,
        step: args.step,
        read: args.time.read_options(),
    };
    host.answer(request, &target)
}
