//! A shift at the console, on a clock that the test sets.

mod closures;
mod doubts;
mod log;
mod overdue;

use serde_json::{Value, json};

use super::announcing::MAX_SHIPS;
use super::rejection::Rejection;
use super::{Clock, Console, Inspected, JournalError, Setup};
use crate::files::{Notation, TimeOptions, WrittenTime};
use crate::model::{Chamber, Lock, Problem, Span, Time};
use crate::online::Options;

fn chamber(minutes: i64) -> Chamber {
    Chamber::new(Span::new(60 * minutes))
}

/// It sees an hour ahead, and stands at midnight of 1970 or at its last entry.
fn open(chambers: &[Chamber], journal: Inspected) -> Console {
    let lock = Lock::new(chambers.to_vec()).unwrap();
    let clock = Clock::replay(Problem::new(lock.clone(), []).unwrap(), 1.0);
    let notation = Notation::of(WrittenTime::EPOCH, &TimeOptions::default());
    let (options, overdue_after) =
        (Options::new().with_lookahead(Span::new(3600)), Some(Span::new(3 * 3600)));
    let mut console =
        Console::open(Setup { lock, options, notation, overdue_after }, journal, clock).unwrap();
    console.pass_time(Time::ZERO);
    console
}

fn console(chambers: &[Chamber]) -> Console {
    open(chambers, Inspected::temporary())
}

impl Console {
    fn as_json(&self) -> Value {
        json!(self.state())
    }

    #[track_caller]
    fn send(&mut self, event: Value) {
        self.take(event.to_string().as_bytes()).unwrap();
    }

    #[track_caller]
    fn announce(&mut self, key: &str, arrival: &str, direction: Option<&str>) {
        self.send(json!({ "event": "announce", "key": key, "arrival": arrival, "direction": direction }));
    }

    /// The rule that refuses `event`, which must change nothing.
    #[track_caller]
    fn refusal(&mut self, event: Value) -> &'static str {
        let before = self.as_json();
        let Err(Rejection::Refused(rule, _)) = self.take(event.to_string().as_bytes()) else {
            panic!("{event}")
        };
        assert_eq!(self.as_json(), before);
        rule
    }

    /// What a preview of `event` doubts, as one text.
    #[track_caller]
    fn warnings(&self, event: Value) -> String {
        let preview = json!(self.preview(event.to_string().as_bytes()).unwrap());
        let warnings = preview["warnings"].as_array().unwrap();
        warnings.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("; ")
    }

    fn at_minute(&mut self, minute: i64) {
        self.pass_time(Time::new(60 * minute));
    }

    /// The proposal's chamber, ships, and minutes until it is due.
    fn next_move(&self) -> Value {
        let proposal = &self.as_json()["proposal"];
        json!([
            proposal["chamber"],
            proposal["keys"],
            proposal["starts_in"].as_u64().map(|seconds| seconds / 60)
        ])
    }
}

fn start(chamber: &str, keys: &[&str]) -> Value {
    json!({ "event": "start", "chamber": chamber, "keys": keys })
}

#[test]
fn nothing_starts_until_the_operator_confirms() {
    let mut console = console(&[chamber(20), chamber(45)]);
    console.announce("A", "+10m", None);
    assert_eq!(console.next_move(), json!(["1", ["A"], 10]));
    console.announce("B", "00:20", None);
    assert_eq!(console.next_move(), json!(["2", ["A"], 10]));
    let confirm = json!({ "event": "confirm", "proposal": console.id_of(&console.plan[0]) });
    assert_eq!(console.refusal(confirm.clone()), "arrival");
    console.at_minute(11);
    assert_eq!((console.next_move(), &console.as_json()["started"]), (json!(["2", ["A"], 0]), &json!([])));
    console.send(confirm.clone());
    assert_eq!(console.refusal(confirm), "stale-proposal");
    assert_eq!(console.next_move(), json!(["1", ["B"], 9]));
}

#[test]
fn an_impossible_choice_is_refused_with_its_rule() {
    let small = chamber(20).with_max_ships(2).with_max_size(crate::Size::new(1));
    let mut console = console(&[chamber(20), small, chamber(30)]);
    for (key, arrival, direction) in
        [("A", "now", "up"), ("B", "now", "up"), ("C", "now", "down"), ("D", "+2h", "up")]
    {
        console.announce(key, arrival, Some(direction));
    }
    console.send(json!({ "event": "announce", "key": "C", "arrival": "now", "size": 2 }));
    console.send(json!({ "event": "close", "chamber": "3" }));
    for (event, rule) in [
        (start("1", &["Z"]), "unknown-ship"),
        (start("1", &["D"]), "arrival"),
        (start("2", &["A", "C"]), "direction"),
        (start("1", &["A", "B"]), "max-ships"),
        (start("2", &["C"]), "max-size"),
        (start("1", &["B"]), "overtaking"),
        (start("3", &["A"]), "closure"),
        (start("1", &[]), "empty-lockage"),
    ] {
        assert_eq!(console.refusal(event), rule);
    }
    console.send(start("1", &["A"]));
    assert_eq!(console.refusal(start("1", &["C"])), "overlap");
    console.at_minute(20);
    assert_eq!(console.refusal(start("1", &["B"])), "alternation");
}

#[test]
fn another_choice_is_priced_before_it_starts() {
    let mut console = console(&[chamber(20), chamber(45)]);
    for (key, arrival) in [("A", "now"), ("B", "+10m"), ("C", "+35m"), ("D", "+47m")] {
        console.announce(key, arrival, None);
    }
    let cost = |chamber| {
        json!(console.preview(start(chamber, &["A"]).to_string().as_bytes()).unwrap())["extra_cost"].clone()
    };
    assert_eq!([cost("2"), cost("1")], [0, 480]);
}

#[test]
fn the_plan_follows_what_really_happened() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.announce("B", "now", None);
    console.send(start("1", &["A"]));
    for (event, due) in [
        (json!({ "event": "end", "chamber": "1", "time": "+30m" }), json!(30)),
        (json!({ "event": "end", "chamber": "1", "time": "+5m" }), json!(5)),
        (json!({ "event": "close", "chamber": "1", "until": "+50m" }), json!(50)),
        (json!({ "event": "close", "chamber": "1" }), json!(null)),
        (json!({ "event": "reopen", "chamber": "1" }), json!(5)),
    ] {
        console.send(event);
        assert_eq!(console.next_move()[2], due);
    }
    (0..6).for_each(|_| console.send(json!({ "event": "undo" })));
    assert_eq!((console.next_move(), &console.as_json()["started"]), (json!(["1", ["A"], 0]), &json!([])));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 4 })), "nothing-to-undo");
}

#[test]
fn a_proposal_changes_only_for_a_better_one() {
    let mut calmed = 0;
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut console = console(&[chamber(20), chamber(25), chamber(30)]);
        console.announce("first", "now", Some("up"));
        for key in 0..4 {
            let shown = console.plan[0].clone();
            console.announce(
                &key.to_string(),
                &format!("+{}m", rng.u8(1..60)),
                Some(["up", "down"][rng.usize(..2)]),
            );
            let dispatcher = console.dispatcher(&[]).unwrap();
            let is_as_good = dispatcher.extra_cost(&shown) == crate::Total::ZERO;
            assert_eq!(console.plan[0].chamber == shown.chamber, is_as_good, "seed {seed}");
            calmed += usize::from(dispatcher.proposal().unwrap().chamber != console.plan[0].chamber);
        }
    }
    assert!(calmed > 10);
}

#[test]
fn a_restart_adds_up_to_the_same_state_across_checkpoints_and_undos() {
    let (folder, chambers) = (tempfile::tempdir().unwrap(), [chamber(20)]);
    let mut console = open(&chambers, Inspected::in_folder(folder.path()).unwrap());
    for step in 0..260 {
        console.announce(&(step % 5).to_string(), &format!("+{}m", 100 + step), None);
    }
    (0..20).for_each(|_| console.send(json!({ "event": "undo" })));
    let state = console.as_json();
    assert_eq!(state["ships"][4]["arrival"], "1970-01-01T05:39:00");
    drop(console);
    assert_eq!(open(&chambers, Inspected::in_folder(folder.path()).unwrap()).as_json(), state);
}

#[test]
fn a_full_disk_refuses_the_event_and_changes_nothing() {
    let mut console = console(&[chamber(20)]);
    console.journal.stop_growing();
    let refused = (0..200).find_map(|key| {
        let before = console.as_json();
        let event = json!({ "event": "announce", "key": key, "arrival": "+9h" });
        console.take(event.to_string().as_bytes()).err().map(|error| (error, before))
    });
    let Some((Rejection::Journal(JournalError::Unavailable(_)), before)) = refused else {
        panic!("{refused:?}")
    };
    assert_eq!(console.as_json(), before);
    assert_eq!(&console.journal.audited().desk, console.desk());
}

#[test]
fn the_ships_in_hand_have_a_limit() {
    let mut console = console(&[chamber(20)]);
    console.announce("0", "+9h", None);
    let first = console.desk().ships[0].clone();
    for key in 1..MAX_SHIPS {
        let ship = super::fact::Entry { key: key.to_string(), ..first.clone() };
        console
            .journal
            .append(&super::fact::Fact::Announced { ship, ahead_of: Vec::new() }.into(), Time::ZERO, None)
            .unwrap();
    }
    assert_eq!(
        console.refusal(json!({ "event": "announce", "key": "new", "arrival": "+9h" })),
        "too-many-ships"
    );
    console.announce("0", "+8h", None);
}

#[test]
fn a_chamber_closed_until_further_notice_is_no_runner_up() {
    let mut console = console(&[chamber(20), chamber(45)]);
    console.announce("A", "-5m", None);
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!(console.next_move(), json!(["2", ["A"], 0]));
    assert_eq!(console.as_json()["proposal"]["reason"]["runner_up"], Value::Null);
}

#[test]
fn a_chamber_remembers_its_last_loaded_lockage_through_empty_ones() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", Some("up"));
    console.send(start("1", &["A"]));
    for minute in [20, 40] {
        console.at_minute(minute);
        console.send(start("1", &[]));
    }
    let state = console.journal.audited().desk.chambers["1"].state();
    assert_eq!((state.free, state.last_loaded.map(|it| it.end)), (Time::new(3600), Some(Time::new(1200))));
}

/// One member of each item of a list in the state.
fn each(console: &Console, list: &str, member: &str) -> Value {
    console.as_json()[list].as_array().unwrap().iter().map(|it| it[member].clone()).collect()
}

fn forced(chamber: &str, keys: &[&str]) -> Value {
    json!({ "event": "start", "chamber": chamber, "keys": keys, "force": true })
}

fn csv(download: super::rejection::Result<super::record::Download>) -> String {
    String::from_utf8(download.unwrap().csv).unwrap().replace("1970-01-01 ", "")
}

#[test]
fn force_lifts_the_rules_but_not_what_is_impossible() {
    let mut console = console(&[chamber(20), chamber(20)]);
    for (key, way) in [("A", "up"), ("B", "down"), ("C", "up"), ("fire", "up")] {
        console.announce(key, "now", Some(way));
    }
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!(console.refusal(forced("1", &["A", "B"])), "direction");
    assert_eq!(console.refusal(forced("1", &["A", "C"])), "max-ships");
    console.send(forced("1", &["fire"]));
    assert_eq!(console.refusal(forced("1", &["B"])), "overlap");
    console.at_minute(30);
    assert_eq!(console.refusal(forced("1", &["A"])), "alternation");
    assert_eq!(console.next_move()[1], json!(["A"]));
    assert!(csv(console.record_of_ships("")).contains("fire,00:00:00,up,1,00:00:00,00:20:00,forced\n"));
}

#[test]
fn a_start_may_be_told_late_but_not_before_the_last_end() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(start("1", &["A"]));
    console.at_minute(40);
    console.announce("B", "-30", None);
    let late = |time: &str| json!({ "event": "start", "chamber": "1", "keys": ["B"], "time": time });
    assert_eq!([console.refusal(late("-25m")), console.refusal(late("+1m"))], ["overlap", "time"]);
    console.send(late("-10m"));
    assert_eq!(console.as_json()["chambers"][0]["time_left"], 600);
}

#[test]
fn an_abort_puts_the_chamber_and_the_ships_back() {
    let mut console = console(&[chamber(20)]);
    console.send(json!({ "event": "level", "chamber": "1", "ready_for": "down" }));
    ["A", "B", "C"].into_iter().for_each(|key| console.announce(key, "now", Some("down")));
    assert_eq!(console.refusal(json!({ "event": "abort", "chamber": "1" })), "no-lockage");
    let before = console.desk().ships.clone();
    console.send(forced("1", &["B"]));
    console.at_minute(5);
    assert_eq!(console.refusal(json!({ "event": "level", "chamber": "1", "ready_for": "up" })), "overlap");
    console.send(json!({ "event": "abort", "chamber": "1" }));
    assert_eq!((&console.desk().ships, console.next_move()), (&before, json!(["1", ["A"], 0])));
    assert_eq!(each(&console, "chambers", "side"), json!(["upper"]));
    assert!(csv(console.record_of_lockages("")).ends_with("1,down,00:00:00,00:05:00,1,B,aborted,\n"));
    assert!(!csv(console.record_of_ships("")).contains("forced"));
    assert_eq!(&console.journal.audited().desk, console.desk());
}

#[test]
fn closures_are_announced_ahead_and_named_as_the_reason() {
    let mut console = console(&[chamber(20)]);
    console.send(json!({ "event": "close", "chamber": "1", "from": "00:30", "until": "01:00" }));
    console.send(json!({ "event": "close", "chamber": "1", "from": "tomorrow 00:30", "until": "01:00" }));
    console.announce("A", "+15", None);
    assert_eq!(each(&console, "ships", "why"), json!(["chamber closed until 01:00"]));
    let closures = |console: &Console| console.as_json()["chambers"][0]["closures"].as_array().unwrap().len();
    console.send(json!({ "event": "close", "chamber": "1", "until": "+5" }));
    console.send(json!({ "event": "close", "chamber": "1" }));
    assert_eq!((closures(&console), each(&console, "ships", "why")), (3, json!(["fits no open chamber"])));
    console.send(json!({ "event": "reopen", "chamber": "1" }));
    console.send(json!({ "event": "undo", "entry": 2 }));
    assert_eq!((closures(&console), console.next_move()), (1, json!(["1", ["A"], 15])));
    assert_eq!(console.refusal(json!({ "event": "reopen", "chamber": "1", "from": "00:30" })), "closure");
    console.send(json!({ "event": "reopen", "chamber": "1", "from": "tomorrow 00:30" }));
    assert_eq!(closures(&console), 0);
}

#[test]
fn a_ship_that_never_turns_up_is_overdue_and_then_drops_out() {
    let mut console = console(&[chamber(20)]);
    console.announce("ghost", "+5", None);
    console.at_minute(10);
    console.announce("A", "now", None);
    console.announce("B", "+9h", None);
    console.send(json!({ "event": "announce", "key": "ghost", "size": 3 }));
    assert_eq!(each(&console, "ships", "status"), json!(["overdue", "here", "expected"]));
    assert_eq!(console.refusal(start("1", &["A"])), "overtaking");
    console.at_minute(185);
    assert_eq!(console.next_move(), json!(["1", ["A"], 0]));
    console.send(start("1", &["A"]));
    assert!(csv(console.record_of_ships("")).contains("ghost,00:05:00,3,,,,overdue"));
    console.announce("ghost", "now", None);
    assert_eq!(console.next_move(), json!(["1", ["ghost"], 20]));
}

#[test]
fn any_listed_entry_on_which_nothing_depends_can_be_undone() {
    let mut console = console(&[chamber(20)]);
    ["A", "B"].into_iter().for_each(|key| console.announce(key, "now", None));
    console.send(start("1", &["A"]));
    console.send(json!({ "event": "note", "text": "Gate 2 is slow", "by": "day shift" }));
    assert_eq!(each(&console, "entries", "undoable"), json!([false, true, true, true]));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 2 })), "nothing-to-undo");
    console.send(json!({ "event": "undo", "entry": 3, "by": "night shift" }));
    assert_eq!(each(&console, "entries", "undone_by"), json!([null, "night shift", null, null]));
    assert_eq!(
        (each(&console, "entries", "by")[3].as_str(), console.desk().ships.len()),
        (Some("day shift"), 0)
    );

    (0..330).for_each(|key| console.announce(&key.to_string(), "+9h", None));
    (0..100).for_each(|_| console.send(json!({ "event": "undo" })));
    assert_eq!(
        (console.refusal(json!({ "event": "undo" })), console.desk().ships.len()),
        ("nothing-to-undo", 230)
    );
    assert_eq!(&console.journal.audited().desk, console.desk());
}

#[test]
fn an_undo_never_leaves_ships_that_cannot_be_planned_together() {
    let mut console = console(&[chamber(20)]);
    console.announce("A", "now", None);
    console.send(json!({ "event": "cancel", "key": "A" }));
    console.announce("B", "now", Some("up"));
    assert_eq!(console.refusal(json!({ "event": "undo", "entry": 3 })), "nothing-to-undo");
}

#[test]
fn doubtful_announcements_are_taken_with_a_warning() {
    let mut console = console(&[chamber(20).with_max_size(crate::Size::new(9))]);
    console.at_minute(407);
    let mut warnings =
        |event: Value| json!(console.take(event.to_string().as_bytes()).unwrap())["warnings"].to_string();
    assert_eq!(
        warnings(json!({ "event": "announce", "key": 1, "name": "Alba", "arrival": "0640", "size": 1 })),
        "null"
    );
    let said = warnings(json!({ "event": "announce", "key": 2, "name": "alba", "arrival": "01:00" }));
    assert!(["tomorrow 01:00", "waiting already", "no size"].iter().all(|it| said.contains(it)), "{said}");
}

#[test]
fn each_chamber_has_a_proposal_of_its_own() {
    let mut console = console(&[chamber(20), chamber(20), chamber(90)]);
    console.announce("A", "now", Some("up"));
    console.announce("B", "now", Some("down"));
    let proposals = console.as_json()["proposals"].clone();
    assert!(proposals[2].is_null() && proposals[1]["reason"].is_object());
    for at in [1, 0] {
        console.send(json!({ "event": "confirm", "proposal": proposals[at]["id"] }));
    }
    assert!(console.desk().ships.is_empty());
}

#[test]
fn the_record_covers_any_days_and_says_so_in_its_name() {
    let mut console = console(&[chamber(20)]);
    for day in 0..3 {
        console.at_minute(day * 1440);
        console.announce(&format!("day {day}"), "now", None);
        console.send(start("1", &[&format!("day {day}")]));
    }
    for (query, name, rows) in [
        ("", "record-1970-01-03.csv", 1),
        ("day=1970-01-02", "record-1970-01-02.csv", 1),
        ("from=1970-01-01&until=1970-01-02", "record-1970-01-01-to-1970-01-02.csv", 2),
        ("from=1970-01-01", "record-1970-01-01-to-1970-01-03.csv", 3),
        ("until=1970-01-02", "record-until-1970-01-02.csv", 2),
    ] {
        assert_eq!(console.record_of_ships(query).unwrap().name, name);
        assert_eq!(csv(console.record_of_lockages(query)).lines().count(), rows + 1, "{query}");
    }
    assert!(console.record_of_ships("from=1970-01-03&until=1970-01-01").is_err());
}

/// Whatever is sent, the console answers, can still plan, and adds up to the same after a restart.
#[test]
fn no_run_of_events_breaks_it() {
    let mut taken = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let placed = chamber(20).with_length_and_width(crate::Size::new(200), crate::Size::new(20));
        let mut console = console(&[placed, chamber(30).with_max_ships(2)]);
        for step in 0..120 {
            console.at_minute(600 + 3 * step);
            let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
            let (at, key, way) = (pick(&["1", "2"]), pick(&["A", "B", "C", "D"]), pick(&["up", "down"]));
            let [time, later] = [(); 2]
                .map(|()| pick(&["now", "now", "-10", "+20", "5m later", "1430", "9999-12-31 23:59", "é"]));
            let (length, keys) =
                (pick(&["50", "120", "0", "1e13"]), &[key, pick(&["A", "B"])][..rng.usize(..3)]);
            let events = [
                json!({ "event": "announce", "key": key, "arrival": time, "direction": way, "length": length, "beam": 9 }),
                json!({ "event": "announce", "key": key, "arrival": "now", "direction": way, "length": 80, "beam": 11 }),
                json!({ "event": "announce", "key": key, "direction": "", "chamber": at }),
                json!({ "event": "cancel", "key": key }),
                json!({ "event": "start", "chamber": at, "keys": keys, "force": rng.bool(), "time": time }),
                json!({ "event": "confirm", "proposal": console.plan.first().map(|it| console.id_of(it)) }),
                json!({ "event": "end", "chamber": at, "time": time }),
                json!({ "event": "abort", "chamber": at, "by": key }),
                json!({ "event": "level", "chamber": at, "ready_for": way }),
                json!({ "event": "close", "chamber": at, "from": time, "until": later }),
                json!({ "event": "close", "chamber": at }),
                json!({ "event": "reopen", "chamber": at }),
                json!({ "event": "reopen", "chamber": at, "from": time }),
                json!({ "event": "undo", "entry": rng.i64(0..=console.revision()) }),
            ];
            let event = &events[rng.usize(..events.len())];
            taken.extend(console.take(event.to_string().as_bytes()).ok().map(|_| event["event"].to_string()));
            assert!(
                console.check(console.desk(), None).is_ok() && console.as_json().is_object(),
                "seed {seed}: {event}"
            );
        }
        assert!(console.record_of_ships("").is_ok() && console.timeline().starts_with("<svg"));
        assert_eq!(&console.journal.audited().desk, console.desk(), "seed {seed}");
    }
    assert_eq!(taken.len(), 10);
}
