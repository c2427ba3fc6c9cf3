//! The console under load, on loopback.

use std::fs::{self, File};
use std::io::Write;
use std::time::Duration;

use lockmaster::{Direction, Dispatcher, Options, Ship, Span, Time};
use serde_json::json;

use super::measure::{heading, quantile, scratch, seconds, show};
use super::samples::sample_lock;
use super::server::Server;
use super::traffic::{SHARED, TWO_WAY};

const SHIPS: usize = 50;
const SCREENS: usize = 20;

pub fn latency() {
    let data = tempfile::tempdir_in(scratch("")).unwrap();
    let server =
        Server::start(data.path(), &format!("--lock {} --time-unit s --lookahead 2h", SHARED.lock()));
    let mut screens: Vec<_> = (0..SCREENS).map(|_| server.client.screen()).collect();
    let mut file = File::create(data.path().join("yardstick")).unwrap();
    let options = Options::new().with_lookahead(Span::new(7200)).with_reasons(true);
    let mut dispatcher = Dispatcher::new(sample_lock(SHARED.name).0, options).unwrap();
    dispatcher.advance(Time::ZERO).unwrap();

    // Each event is a new estimate for one of the ships, which come at the lock's usual rate.
    let mut random = fastrand::Rng::with_seed(101);
    let [mut to_screens, mut writes, mut decisions] = [const { Vec::new() }; 3];
    for round in 0..2000 + SHIPS {
        let (key, due) = (round % SHIPS, random.i64(600..600 + 576 * SHIPS as i64));
        let direction = [Direction::Up, Direction::Down][key % 2];
        let arrival = format!("+{due}s");
        let event = json!({ "event": "announce", "key": key, "arrival": arrival, "direction": direction.to_string() });
        writes.push(seconds(|| {
            file.write_all(event.to_string().as_bytes()).and_then(|()| file.sync_all()).unwrap();
        }));
        decisions.push(seconds(|| {
            dispatcher.announce(key, &Ship::new(Time::new(due)).with_direction(direction)).unwrap();
            std::hint::black_box(dispatcher.proposal());
        }));
        to_screens.push(seconds(|| {
            let entry = &server.client.send(event)["entry"];
            screens.iter_mut().for_each(|screen| drop(screen.wait_for(entry)));
        }));
    }
    heading(&["", "Durable write", "Decision", "Event to the last screen"]);
    let [median, high] = [("median", 0.5), ("99th percentile", 0.99)].map(|(label, share)| {
        let times = [&writes, &decisions, &to_screens].map(|times| quantile(times[SHIPS..].to_vec(), share));
        println!("| {label} | {} |", times.map(show).join(" | "));
        times
    });
    let [to_median, to_high] = [median, high].map(|[write, decision, _]| high[2] / (write + decision));
    println!(
        "\nThe 99th percentile is {to_median:.1} times a median write and decision, and {to_high:.1} times theirs."
    );
}

pub fn memory() {
    const YEAR: usize = 21_900;
    let problem = TWO_WAY.arguments(YEAR, 100, 101).replace('\'', "");
    let server = Server::start(
        scratch("unused").as_ref(),
        &format!("--replay {problem} --lookahead 3600 --speed 1e9"),
    );
    heading(&["Day", "Journal entries", "Resident memory"]);
    for day in [30, 90, 180, 360] {
        let reached = || Some(server.client.state()).filter(|it| it["now"].as_u64() >= Some(day * 86_400));
        let state =
            std::iter::repeat_with(|| std::thread::sleep(Duration::from_millis(50))).find_map(|()| reached());
        let status = fs::read_to_string(format!("/proc/{}/status", server.process.id())).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        let kib: f64 = resident.trim_end_matches("kB").trim().parse().unwrap();
        println!("| {day} | {} | {:.1} MiB |", state.unwrap()["revision"], kib / 1024.0);
    }
}
