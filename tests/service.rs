//! The commands as a Rust program runs them: from requests, and from flags.

use std::ops::ControlFlow;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lockmaster::service::*;
use lockmaster::{Call, CallError, Conversation, Frame, InputError, Notice, Reply, Setting, Span, Work};
use serde_json::Value;

const MORNING: &str = "examples/morning.csv";

fn morning() -> Input {
    Input::file(MORNING)
}

fn chambers(list: &str) -> LockInput {
    LockInput::chambers(list)
}

fn generated(ships: usize, lock: LockInput, load: &str) -> Input {
    let mut request = GenerateRequest::new();
    (request.ships, request.lock, request.load) = (ships, Some(lock), Some(load.parse().unwrap()));
    request.works = vec!["1".parse().unwrap(), "2.5".parse().unwrap()];
    Input::bytes("generated", request.run().unwrap().to_bytes(Format::Csv).unwrap())
}

struct Wanting(Format);

impl Caller for Wanting {
    fn format(&self) -> Option<Format> {
        Some(self.0)
    }
}

/// A workbook is left out, since it holds the time of its writing.
#[track_caller]
fn assert_is_command(request: impl Request + Clone, flags: &str) {
    let usual = request.clone().run().unwrap();
    for &format in usual.formats().iter().filter(|&&format| format != Format::Xlsx) {
        let response = request.clone().run_for(&Wanting(format)).unwrap();
        let flags = format!("{flags} --format {format}");
        let command = Command::new(env!("CARGO_BIN_EXE_lockmaster")).args(flags.split(' ')).output().unwrap();
        let notes: String = response.notices().iter().map(|notice| format!("note: {notice}\n")).collect();
        assert!(response.to_bytes(format).unwrap() == command.stdout, "{flags}");
        assert_eq!(notes, String::from_utf8_lossy(&command.stderr), "{flags}");
        assert_eq!(response.is_yes(), command.status.success(), "{flags}");
    }
}

#[test]
fn a_new_request_is_its_command_with_no_flags() {
    let lock = || chambers("20m,30m");
    let inputs = format!("{MORNING} --chambers 20m,30m");
    assert_is_command(PlanRequest::new(morning(), lock()), &format!("plan {inputs}"));
    assert_is_command(CheckRequest::new(morning(), lock()), &format!("check {inputs}"));
    assert_is_command(SelectRequest::new(morning(), lock()), &format!("select {inputs}"));
    assert_is_command(CompareRequest::new(morning(), [lock()]), &format!("compare {inputs}"));
    assert_is_command(CapacityRequest::new(morning(), [lock()]), &format!("capacity {inputs}"));
    assert_is_command(AdviseRequest::new(lock()), "advise --chambers 20m,30m");
    let adversary = AdversaryRequest::new(lock(), "1h".parse().unwrap());
    assert_is_command(adversary, "adversary --chambers 20m,30m --lookahead 1h");
    assert_is_command(GenerateRequest::new(), "generate");

    let [traffic, lock, plan] =
        ["traffic.csv", "lock.toml", "plan.json"].map(|name| format!("tests/frozen/{name}"));
    let verify = VerifyRequest::new(Input::file(&traffic), LockInput::file(&lock), Input::file(&plan));
    assert_is_command(verify, &format!("verify {traffic} --lock {lock} --plan {plan}"));
}

#[test]
fn savings_are_those_of_the_json() {
    let mut request = CompareRequest::new(morning(), [chambers("30m"), chambers("20m,45m")]);
    request.lookaheads = vec!["1h".parse().unwrap()];
    request.eta_error = Some("10m".parse().unwrap());
    let response = request.run().unwrap();
    let json: Value = serde_json::from_slice(&response.to_bytes(Format::Json).unwrap()).unwrap();
    let (report, savings) = (response.report(), response.report().savings());

    let cases: Vec<_> = savings.iter().map(|saving| (saving.lock, saving.eta_error)).collect();
    let inexact = Some(Span::new(600));
    assert_eq!(cases, [(0, None), (0, inexact), (1, None), (1, inexact)]);
    for (saving, written) in savings.iter().zip(json["savings"].as_array().unwrap()) {
        assert_eq!(written["lock"], report.lock_names()[saving.lock]);
        assert_eq!(written["saving"].to_string(), (saving.keeper_cost - saving.cost).to_string());
    }
    assert_eq!(json["runs"].as_array().unwrap().len(), report.runs().count());
    assert_eq!(json["headline"], report.findings()[0]);
}

#[track_caller]
fn refusal(request: impl Request) -> InputError {
    match request.run() {
        Err(Failure::Input(error)) => error,
        other => panic!("{other:?}"),
    }
}

fn shouted(setting: &Setting) -> String {
    setting.name.to_uppercase()
}

#[test]
fn a_front_end_spells_the_settings_and_leaves_the_users_text_alone() {
    let log = Input::bytes("log", "arrival\n0\n`--sheet`\n");
    let words = refusal(PlanRequest::new(log, chambers("20"))).spelled(shouted);
    assert!(words.contains("`SKIP_BAD_ROWS`") && words.contains("\"`--sheet`\""), "{words}");

    let locks = [chambers("20"), chambers("20m")];
    let response = CapacityRequest::new(morning(), locks).run().unwrap();
    let words = response.notices().last().unwrap().spelled(shouted);
    assert!(words.starts_with("20 could not be run: CHAMBERS: ") && words.contains("`TIME_UNIT`"), "{words}");
}

/// A flag written as text would reach Python as it stands.
#[test]
fn no_reader_and_no_request_writes_a_flag_as_text() {
    let mut paths: Vec<std::path::PathBuf> = vec!["src/files".into(), "src/service".into()];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let source = std::fs::read_to_string(&path).unwrap();
        let mut code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        assert_eq!(code.find(|line| line.contains("`--")), None, "{}", path.display());
    }
}

#[test]
fn what_no_flag_can_say_is_refused_in_words() {
    let says = |error: InputError, words: &str| assert!(error.to_string().contains(words), "{error}");
    says(refusal(CompareRequest::new(morning(), [])), "names no lock");
    says(refusal(AdviseRequest::new(LockInput::Toml(Input::frame("lock", Frame::default())))), "is a frame");

    let mut capacity = CapacityRequest::new(morning(), [chambers("20m")]);
    capacity.growths = vec![Work::ZERO];
    says(refusal(capacity.clone()), "above 0");
    capacity.limits.threads = Some(0);
    says(refusal(capacity.clone()), "from 1 to 1024");
    capacity.policies.clear();
    says(refusal(capacity), "names no policy");

    let mut generate = GenerateRequest::new();
    generate.load = Some("0.5".parse().unwrap());
    says(refusal(generate.clone()), "give one with `--lock`");
    generate.rate = Some("4/h".parse().unwrap());
    says(refusal(generate.clone()), "leave one out");
    generate.ships = usize::MAX;
    says(refusal(generate), "too many");

    let advice = AdviseRequest::new(chambers("20")).run().unwrap();
    assert!(advice.to_bytes(Format::Svg).unwrap_err().to_string().contains("use one of table, json, csv"));
}

#[derive(Default)]
struct Hearing(Mutex<Vec<Notice>>);

impl Caller for Hearing {
    fn notice(&self, notice: &Notice) {
        self.0.lock().unwrap().push(notice.clone());
    }
}

#[test]
fn a_caller_hears_the_notices_of_a_request_that_fails() {
    let mut request = PlanRequest::new(Input::bytes("log", "ETA\n0\n"), chambers("20"));
    let response = request.clone().run().unwrap();
    request.policy = PolicyName::Hold;
    let caller = Hearing::default();
    assert!(request.run_for(&caller).is_err());
    assert_eq!((response.notices().len(), response.notices()), (1, &caller.0.into_inner().unwrap()[..]));
}

/// It cancels once it has been asked so many times.
struct Cancelling {
    after: usize,
    asked: AtomicUsize,
}

impl Caller for Cancelling {
    fn is_cancelled(&self) -> bool {
        self.asked.fetch_add(1, Relaxed) >= self.after
    }
}

/// Reading asks twice, so the work itself must ask the other times. Each thread then hears the answer once.
#[track_caller]
fn assert_stops(request: impl Request, threads: usize) {
    let caller = Cancelling { after: 6, asked: AtomicUsize::new(0) };
    assert_eq!(request.run_for(&caller).unwrap_err(), Failure::Unfinished("the work was cancelled".into()));
    let asked = caller.asked.into_inner();
    assert!(asked <= caller.after + threads, "asked {asked} times");
}

#[test]
fn cancelled_work_stops_where_it_is() {
    let lock = || chambers("20,23,29,31");
    let (busy, calm) = (generated(2000, lock(), "0.95"), generated(2000, lock(), "0.4"));
    let mut limits = SearchLimits::default();
    limits.threads = Some(3);

    let mut plan = PlanRequest::new(busy.clone(), lock());
    plan.limits = limits.clone();
    assert_stops(plan.clone(), 3);
    plan.policy = PolicyName::Keeper;
    assert_stops(plan.clone(), 1);
    let plan = Input::bytes("plan", plan.run().unwrap().to_bytes(Format::Json).unwrap());
    assert_stops(VerifyRequest::new(busy.clone(), lock(), plan), 1);

    let mut check = CheckRequest::new(calm, lock());
    check.all = true;
    assert_stops(check, 1);
    assert_stops(SelectRequest::new(busy.clone(), lock()), 1);
    assert_stops(GenerateRequest::new(), 1);
    let mut adversary = AdversaryRequest::new(chambers("20,30"), "20000".parse().unwrap());
    adversary.ratio = Some("2".parse().unwrap());
    assert_stops(adversary, 1);

    let mut compare = CompareRequest::new(busy.clone(), [lock()]);
    compare.limits = limits.clone();
    assert_stops(compare, 3);
    let mut capacity = CapacityRequest::new(busy, [lock()]);
    capacity.limits = limits.clone();
    assert_stops(capacity, 3);
    let mut fit = FitRequest::new(Input::file("examples/river-log.csv"));
    fit.limits = limits;
    assert_stops(fit, 3);
}

#[test]
fn a_call_gives_the_response_of_its_request() {
    let log = "ETA\n0\n5\n";
    let call = |flags: &str| Call::new(flags.split(' ')).with_file("log", log);
    let run = |flags| call(flags).run(|_, _| ControlFlow::Continue(()));
    let reply = run("plan log --chambers 20").unwrap();
    let response = PlanRequest::new(Input::bytes("log", log), chambers("20")).run().unwrap();
    assert_eq!(reply.write("TXT"), response.to_bytes(Format::Table));
    assert_eq!((reply.outline(), reply.ships()), (response.outline(), response.ships()));
    assert_eq!(reply.notices(), [response.notices()[0].to_string()]);
    assert!(matches!(run("plan log --chambers 0"), Err(CallError::Input(_))));
    assert!(matches!(run("man"), Err(CallError::Input(_))));

    let request = DispatchRequest::new(chambers("20"), "30".parse().unwrap());
    let conversations =
        [call("dispatch --chambers 20 --lookahead 30").converse(), Conversation::open(request, &())];
    for mut conversation in conversations.map(Result::unwrap) {
        conversation.send(r#"{"event": "announce", "key": "A", "arrival": 5}"#).unwrap();
        assert!(conversation.finish()[0].contains(r#""start":5,"end":25"#));
    }
}

/// These fail to compile if a type loses a trait that programs rely on.
const _: fn() = || {
    fn is_shared<T: Send + Sync + Unpin>() {}
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shared::<(Reply, Conversation, Box<Response>)>();
    is_plain::<(Call, CallError, InputError, Notice)>();
};
