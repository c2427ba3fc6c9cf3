//! Time and memory of closures and of whole processes, and tables of them.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_lockmaster");

/// A path under `target`.
pub fn scratch(name: &str) -> String {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name).display().to_string()
}

pub fn seconds(job: impl FnOnce()) -> f64 {
    let start = Instant::now();
    job();
    start.elapsed().as_secs_f64()
}

/// The value that `share` of `values` do not exceed.
pub fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() as f64 * share).ceil() as usize).max(1) - 1]
}

/// The median time of each job. They take turns, so that a busy spell of the machine slows all alike.
pub fn side_by_side<const N: usize>(rounds: usize, jobs: [&dyn Fn(); N]) -> [f64; N] {
    let times: Vec<[f64; N]> = (0..rounds).map(|_| jobs.map(seconds)).collect();
    std::array::from_fn(|job| quantile(times.iter().map(|round| round[job]).collect(), 0.5))
}

/// Not truncated in place, since some file systems then flush it to disk as it is closed.
pub fn new_output() -> File {
    let _ = fs::remove_file(scratch("output"));
    File::create(scratch("output")).unwrap()
}

/// Runs `program`, which must succeed.
pub fn succeed(program: &mut Command) {
    let status = program.stdout(new_output()).stderr(Stdio::null()).status();
    assert!(status.as_ref().is_ok_and(|it| it.success()), "{program:?}: {status:?}");
}

/// Runs lockmaster. Arguments are split as a shell would.
pub fn run(arguments: &str) {
    succeed(Command::new(BINARY).args(shlex::split(arguments).unwrap()));
}

/// What the last run printed.
pub fn output() -> String {
    fs::read_to_string(scratch("output")).unwrap()
}

pub fn json(arguments: &str) -> Value {
    run(&format!("{arguments} --format json"));
    serde_json::from_str(&output()).unwrap()
}

/// One run of `plan`.
pub struct Solved {
    pub cost: f64,
    /// Zero if it has none.
    pub bound: f64,
    pub seconds: f64,
}

impl Solved {
    pub fn by(arguments: &str) -> Self {
        let mut plan = Value::Null;
        let seconds = seconds(|| plan = json(&format!("plan {arguments}")));
        let [cost, bound] = ["cost", "lower_bound"].map(|key| plan["summary"][key].as_f64().unwrap_or(0.0));
        Self { cost, bound, seconds }
    }

    pub fn slowest(runs: &[Self]) -> f64 {
        runs.iter().map(|run| run.seconds).fold(0.0, f64::max)
    }

    /// Three cells of a table: the costs in units of `unit`, the gaps, and the longest time.
    pub fn cells(runs: &[Self], unit: f64) -> String {
        let gap = |run: &Self| match run.cost == run.bound {
            true => "proven".into(),
            false => format!("{:.1}%", 100.0 * (1.0 - run.bound / run.cost)),
        };
        let costs: Vec<String> = runs.iter().map(|run| format!("{:.0}", run.cost / unit)).collect();
        let gaps: Vec<String> = runs.iter().map(gap).collect();
        format!("{} | {} | {}", costs.join(", "), gaps.join(", "), show(Self::slowest(runs)))
    }
}

/// Peak memory in MiB, by GNU time.
pub fn peak_memory(arguments: &str, input: Stdio) -> f64 {
    let mut time = Command::new("time");
    time.args(["-f", "%M", "-o", &scratch("memory"), BINARY]).args(shlex::split(arguments).unwrap());
    succeed(time.stdin(input));
    fs::read_to_string(scratch("memory")).unwrap().trim().parse::<f64>().unwrap() / 1024.0
}

/// Prints a row with how time and memory grow from the first command to the second.
pub fn growth(label: &str, commands: [String; 2]) {
    let [short, long] = side_by_side(5, [&|| run(&commands[0]), &|| run(&commands[1])]);
    let [little, much] = commands.map(|it| peak_memory(&it, Stdio::null()));
    println!(
        "| {label} | {} to {} | {:.1} | {little:.0} to {much:.0} MiB | {:.1} |",
        show(short),
        show(long),
        long / short,
        much / little
    );
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// Seconds, to two or three digits.
pub fn show(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e3, "ms"), (1e6, "µs"), (1e9, "ns")];
    let (factor, unit) = units.into_iter().find(|(factor, _)| seconds * factor >= 1.0).unwrap_or(units[3]);
    format!("{:.*} {unit}", usize::from(seconds * factor < 10.0), seconds * factor)
}
