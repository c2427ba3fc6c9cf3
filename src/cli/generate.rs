//! `lockmaster generate`

use std::io::{self, Write};
use std::path::PathBuf;

use super::host::{Host, Product};
use super::input::{CHAMBERS_HELP, LOCK_HELP, LockArgs, TimeArgs};
use super::outcome::{Answer, Failure, Outcome};
use super::output::{OutputArgs, offering};
use super::settings::{Duration, percent};
use crate::export::{Fields, traffic_frame};
use crate::files::{Frame, InputError, Location, LockFile, Notation, WrittenTime};
use crate::model::{Class, Field, Lock, Size, Span, Work};
use crate::report::traffic;
use crate::report::{Format, needs_mark};
use crate::study::Generator;

const FORMATS: &[Format] = &[Format::Csv, Format::Json];
/// Where clock times begin by default: a Monday.
const START: &str = "2026-01-05 00:00";

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  lockmaster generate --ships 200 --rate 4/h --up-share 0.5 --rhythm 0.6 --size 0:3,15:1 --seed 7"
)]
#[command(mut_arg("format", offering(FORMATS)))]
pub(super) struct Args {
    /// How many ships
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(..=20_000_000))]
    ships: u32,
    /// The same seed gives the same file, on any machine and in later releases
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Ships per duration, like 4/h, or 1/600 for plain numbers [default: 3/h, or by the lock's load]
    #[arg(long, value_name = "N/DURATION", value_parser = parse_rate, conflicts_with = "load")]
    rate: Option<(Work, Duration)>,
    /// The rate as a share of what the lock passes when every lockage is full [default: 0.6]
    #[arg(long, value_name = "SHARE", value_parser = |text: &str| percent(text, 10), requires = "any lock")]
    load: Option<u32>,
    #[arg(long, value_name = "FILE", group = "any lock", help = LOCK_HELP)]
    lock: Option<PathBuf>,
    #[arg(long, value_name = "LIST", group = "any lock", allow_hyphen_values = true, help = CHAMBERS_HELP)]
    chambers: Option<String>,
    /// Give ships directions, with this share going up
    #[arg(long, value_name = "SHARE", value_parser = |text: &str| percent(text, 1))]
    up_share: Option<u32>,
    /// By how much the rate is higher at noon, and lower at midnight
    #[arg(long, value_name = "SHARE", value_parser = |text: &str| percent(text, 1))]
    rhythm: Option<u32>,
    /// A mix of works with their weights, like 1:8,2.5:2
    #[arg(long, value_name = "MIX", value_delimiter = ',', value_parser = parse_weighted::<Work>)]
    work: Vec<(Work, u32)>,
    /// A mix of sizes with their weights, like 2:3,15:1
    #[arg(long, value_name = "MIX", value_delimiter = ',', value_parser = parse_weighted::<Size>)]
    size: Vec<(Size, u32)>,
    /// A mix of classes with their weights, like ferry:1,tanker:2,:7; no name is an ordinary ship. With
    /// --lock they must be its classes [default: where that has places, each class with a length and a beam]
    #[arg(long, value_name = "MIX", value_delimiter = ',', value_parser = parse_class)]
    class: Vec<(String, u32)>,
    /// The first instant, from which the rhythm's days count [default: 2026-01-05 00:00, or 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    start: Option<String>,
    /// Arrivals fall on multiples of this [default: 1s, or 1; finer where ships come faster]
    #[arg(long, value_name = "DURATION")]
    step: Option<Duration>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    time: TimeArgs,
}

fn parse_rate(text: &str) -> Result<(Work, Duration), InputError> {
    let (count, per) = text.split_once('/').unwrap_or((text, "1"));
    let per = if per.starts_with(char::is_alphabetic) { format!("1{per}") } else { per.to_owned() };
    let count = count.trim().parse().ok().filter(|&count| count > Work::ZERO);
    count
        .zip(per.parse().ok())
        .ok_or_else(|| InputError::new("is not valid", "write it like 4/h, 1/20m or 1/600"))
}

fn parse_weighted<T: std::str::FromStr>(text: &str) -> Result<(T, u32), InputError> {
    let (value, weight) = text.split_once(':').unwrap_or((text, "1"));
    value.trim().parse().ok().zip(weight.trim().parse().ok()).ok_or_else(|| {
        InputError::new("is not valid", "write each as a number and a whole weight, like 2.5:3")
    })
}

fn parse_class(text: &str) -> Result<(String, u32), InputError> {
    let (name, weight) = text.rsplit_once(':').unwrap_or((text, "1"));
    let weight = weight.trim().parse().map_err(|_| {
        InputError::new("is not valid", "write each as a name and a whole weight, like tanker:3")
    })?;
    Ok((name.trim().to_owned(), weight))
}

pub(super) fn run(mut args: Args, host: &Host) -> Outcome {
    let target = args.output.target(FORMATS, &[args.lock.as_deref()])?;
    let lock = LockArgs { lock: args.lock.clone(), chambers: args.chambers.clone() };
    let file = (lock.lock.is_some() || lock.chambers.is_some()).then(|| lock.read(host)).transpose()?;
    let time = args.time.options(file.as_ref());
    let by_rate = args.rate.as_ref().is_none_or(|(_, per)| per.written.has_unit());
    let clock = file.as_ref().map_or(by_rate, |file| file.notation(&args.time.read_options()).is_clock());
    let start = args.start.as_deref().unwrap_or(if clock { START } else { "0" });
    let refuse_start = |why: InputError| why.with_value(start).at(Location::of("--start"));
    let notation = Notation::of(WrittenTime::parse(start, time.date_order).map_err(refuse_start)?, &time);
    let start = notation.parse_time(start).map_err(refuse_start)?;

    let lock = file.as_ref().filter(|_| args.lock.is_some()).map(|it| it.lock(&notation));
    let has_places = lock
        .and_then(Result::ok)
        .filter(Lock::has_places)
        .map(|lock| fleet(&mut args.class, &lock))
        .transpose()?
        .is_some();
    let generator = generator(&args, file.as_ref(), &notation)?;
    // A hundred steps or more to the mean gap, so that the grid does not bunch ships.
    let fine_enough =
        std::iter::successors(Some(Span::new(1)), |step| (step.0 > 1).then_some(Span(step.0 / 10)));
    let step = { fine_enough }.find(|&step| step * 100 <= generator.mean_gap()).unwrap_or(Span(1));
    let generator =
        generator.with_grid(start, args.step.as_ref().map_or(Ok(step), |step| step.span("step", &notation))?);
    let ships = || {
        generator
            .ships()
            .map(|ships| ships.take(args.ships as usize))
            .map_err(|error| Failure::Input(error.to_string()))
    };
    if ships()?.filter(|ship| !notation.is_clock() || notation.civil(ship.arrival).is_some()).count()
        < args.ships as usize
    {
        return Err(Failure::Input(
            "so many ships at this rate run past the limit on time; raise the rate, or ask for fewer".into(),
        ));
    }
    let columns = Fields::ARRIVAL
        .with(Field::Direction, args.up_share.is_some())
        .with(Field::Work, !args.work.is_empty())
        .with(Field::Size, !args.size.is_empty())
        .with(Field::Class, !args.class.is_empty())
        .with(Field::Length, has_places)
        .with(Field::Beam, has_places);
    let accents = args.class.iter().any(|it| needs_mark(&it.0));
    let count = args.ships as usize;
    host.deliver(&target, &notation.clone(), Generated { generator, count, columns, accents, notation })?;
    Ok(Answer::Yes)
}

/// The ships are drawn as they are written.
struct Generated {
    generator: Generator,
    count: usize,
    columns: Fields,
    accents: bool,
    notation: Notation,
}

impl Product for Generated {
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let ships = self.generator.ships().map_err(io::Error::other)?.take(self.count);
        traffic::write(out, format, ships, self.columns, self.accents, &self.notation)
    }

    fn ships(&self) -> Option<Frame> {
        let ships: Vec<_> = self.generator.ships().ok()?.take(self.count).collect();
        Some(traffic_frame(&ships, self.columns, &self.notation))
    }
}

/// At a lock with places, every ship needs a class that gives its length and beam.
fn fleet(mix: &mut Vec<(String, u32)>, lock: &Lock) -> Result<(), InputError> {
    let has_hull = |class: &Class| class.length.and(class.beam).is_some();
    if mix.is_empty() {
        mix.extend(lock.classes().iter().filter(|it| has_hull(it)).map(|it| (it.name.clone(), 1)));
    }
    let lacks_hull =
        |name: &str| lock.class_named(name).map_or(name.is_empty(), |at| !has_hull(&lock.classes()[at]));
    match mix.iter().map(|it| it.0.as_str()).find(|name| lacks_hull(name)).or(mix.is_empty().then_some("")) {
        None => Ok(()),
        Some(name) => {
            let fault = "gives ships no `length` and `beam`, which this lock needs";
            let error = InputError::new(
                fault,
                "name only classes that have both, and add a `[[class]]` if there is none",
            );
            Err(error.with_value(name).at(Location::of("--class")))
        }
    }
}

fn generator(args: &Args, file: Option<&LockFile>, notation: &Notation) -> Result<Generator, Failure> {
    let duration = |text: &str, flag| text.parse::<Duration>()?.span(flag, notation);
    let gap = match (&args.rate, file) {
        (Some((count, per)), _) => Span(
            (i128::from(per.span("rate", notation)?.0) * i128::from(Work::ONE.0) / i128::from(count.0))
                .min(i64::MAX.into()) as i64,
        ),
        (None, None) => duration("20m", "rate")?,
        (None, Some(_)) => Span::ZERO,
    };
    let mut generator = Generator::new(gap).with_seed(args.seed);
    if let Some(percent) = args.up_share {
        generator = generator.with_up_percent(percent);
    }
    if let Some(percent) = args.rhythm {
        generator = generator.with_rhythm(duration("24h", "rhythm")?, percent);
    }
    if !args.work.is_empty() {
        generator = generator.with_works(args.work.clone());
    }
    if !args.size.is_empty() {
        generator = generator.with_sizes(args.size.clone());
    }
    let lock = file
        .filter(|_| args.lock.is_some() && !args.class.is_empty())
        .map(|it| it.lock(notation))
        .transpose()?;
    let class = |(name, weight): &(String, u32)| {
        let Some(lock) = lock.as_ref().filter(|_| !name.is_empty()) else {
            return Ok((Class::new(name), *weight));
        };
        let unknown = || {
            InputError::new("is no class", lock.class_choices()).with_value(name).at(Location::of("--class"))
        };
        Ok((lock.classes()[lock.class_named(name).ok_or_else(unknown)?].clone(), *weight))
    };
    generator = generator.with_classes(args.class.iter().map(class).collect::<Result<Vec<_>, InputError>>()?);
    match file.filter(|_| args.rate.is_none()) {
        Some(file) => Ok(generator.with_load(&file.lock(notation)?, args.load.unwrap_or(60))),
        None => Ok(generator),
    }
}
