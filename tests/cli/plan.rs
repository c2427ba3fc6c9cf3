//! `plan` and `verify`.

use std::process::Stdio;

use serde_json::json;

use crate::shell::{Shell, each, list};

#[test]
fn the_cases_reach_their_known_optima_and_pass_verify() {
    let shell = Shell::new();
    for (lock, ships, least) in [
        ("one-way", 30, 6333),
        ("one-way", 100, 21_509),
        ("one-way", 10_000, 3_780_955),
        ("two-way", 60, 13_998),
        ("shared-lockages", 30, 7816),
        ("shared-lockages", 150, 48_194),
        ("three-chambers", 300, 67_349),
    ] {
        let problem = format!("cases/{lock}-{ships}.csv --lock cases/{lock}.toml");
        let plan = shell.json(0, &format!("plan {problem}"));
        assert_eq!(plan["status"], "optimal");
        assert_eq!([&plan["summary"]["total_wait"], &plan["summary"]["lower_bound"]], [least; 2]);
        shell.write("plan.json", plan.to_string());
        assert_eq!(
            shell.json(0, &format!("verify {problem} --plan plan.json"))["summary"]["total_wait"],
            least
        );
    }
}

#[test]
fn decimals_stay_exact_and_finer_ones_get_one_notice() {
    let shell = Shell::new();
    shell.write("ships.csv", "arrival\n0.1\n0.3\n");
    assert_eq!(
        shell.ok("plan - --chambers 0.2 --format csv < ships.csv"),
        "number,name,arrival,chamber,start,end,wait\n1,1,0.1,1,0.1,0.3,0\n2,2,0.3,1,0.3,0.5,0\n"
    );
    shell.write("ships.csv", "arrival\n0.1000001\n0.3000001\n");
    assert_eq!(shell.ends(0, "plan ships.csv --chambers 0.2000001").err.matches("rounded").count(), 1);
}

#[test]
fn no_ships_give_an_empty_plan_in_every_format() {
    let shell = Shell::new();
    for content in ["arrival,name\n", "[]"] {
        shell.write("none", content);
        let plan = shell.json(0, "plan none --chambers 20m,45m");
        assert_eq!((&plan["lockages"], &plan["summary"]["ships"]), (&json!([]), &json!(0)));
    }
    for format in ["table", "csv", "xlsx", "html", "svg"] {
        shell.ok(&format!("plan none --chambers 20m,45m --lookahead 1h -o out.{format}"));
    }
    shell.ok("compare none --chambers 20m,45m -o out.html");
    shell.ok("check none --chambers 20m,45m");
}

#[test]
fn a_search_cut_short_gives_a_valid_plan_and_a_true_bound() {
    let shell = Shell::new();
    let problem = "cases/three-chambers-300.csv --lock cases/three-chambers.toml";
    for limit in ["--time-limit 0", "--effort 0"] {
        let plan = shell.json(0, &format!("plan {problem} {limit} --explain"));
        assert_eq!(
            (&plan["lockages"][0]["reason"]["certain"], &plan["cut_short"]),
            (&json!(false), &json!(limit != "--effort 0"))
        );
        assert_eq!(plan["status"], "bounded");
        assert!(plan["summary"]["lower_bound"].as_u64().unwrap() <= 67_349);
        shell.write("plan.json", plan.to_string());
        shell.ok(&format!("verify {problem} --plan plan.json"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_the_search_with_its_best_plan() {
    let shell = Shell::new();
    let problem = "ships.csv --lock cases/three-chambers.toml";
    shell.ok("generate --ships 3000 --rate 1/100 --up-share 0.5 -o ships.csv");
    let mut child = shell
        .command(&format!("exec lockmaster plan {problem} -o plan.json"))
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // The handler shows that the search is under way.
    let has_handler = |id: u32| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        status.starts_with("Name:\tlockmaster") && u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
    };
    while !has_handler(child.id()) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    shell.run(&format!("kill -INT {}", child.id()));
    assert!(child.wait().unwrap().success());
    assert!(shell.read("plan.json").contains(r#""status": "bounded""#));
    shell.ok(&format!("verify {problem} --plan plan.json"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let shell = Shell::new();
    for format in ["table", "csv", "json"] {
        let plan = format!("lockmaster plan cases/one-way-10000.csv --chambers 600,1500 --format {format}");
        assert_eq!(shell.run(&format!("({plan}; echo $? >&2) | head -n 1")).err, "0\n");
    }
}

#[test]
fn a_file_is_replaced_only_by_a_whole_result() {
    let shell = Shell::new();
    shell.write("plan.csv", "precious");
    shell.refuses("plan examples/morning.csv --chambers 0m -o plan.csv", &["--chambers"]);
    let plan = "lockmaster plan cases/one-way-10000.csv --chambers 600,1500 -o plan.csv";
    let full_disk = shell.run(&format!("trap '' XFSZ; ulimit -f 8; {plan}"));
    assert_eq!((full_disk.code, shell.read("plan.csv").as_str()), (3, "precious"), "{full_disk:?}");
    assert_eq!(shell.run("ls -A").out, "cases\nexamples\nfrozen\nplan.csv\n");
    shell.refuses("plan examples/morning.csv --chambers 20m -o examples/morning.csv", &["also an input"]);
}

#[test]
fn verify_lists_every_violation_of_an_edited_plan() {
    let shell = Shell::new();
    let problem = "examples/morning.csv --chambers 20m,45m";
    let mut plan = shell.json(0, &format!("plan {problem}"));
    plan["lockages"][1]["start"] = "2026-09-10 08:09".into();
    plan["lockages"][2]["ships"] = json!(["3"]);
    plan["lockages"][4]["ships"] = json!([9.0]);
    plan["lockages"][3]["chamber"] = "west".into();
    shell.write("plan.json", json!({ "lockages": plan["lockages"] }).to_string());
    let verdict = shell.json(1, &format!("verify {problem} --plan plan.json"));
    assert_eq!(verdict["valid"], false);
    for rule in ["arrival", "duration", "unknown-chamber", "unknown-ship", "every-ship-once"] {
        assert!(list(&each(&verdict["violations"], "rule")).contains(&rule.into()), "{rule}: {verdict}");
    }
    assert!(shell.ends(1, &format!("verify {problem} --plan plan.json")).out.contains("ship 2 (Brisa)"));
}

#[test]
fn the_no_wait_policy_says_why_it_stopped() {
    let shell = Shell::new();
    let stop = |flags: &str| shell.json(1, &format!("plan examples/morning.csv --policy no-wait {flags}"));
    let blind = stop("--chambers 20m,45m --lookahead 0");
    assert_eq!(blind["stopped"], json!({ "ship": 4, "name": "Dora", "avoidable": true }));
    assert_eq!((&blind["status"], list(&blind["lockages"]).len()), (&json!("stopped"), 3));
    assert_eq!(stop("--chambers 40m,90m")["stopped"]["avoidable"], false);
    let short =
        shell.ends(0, "plan examples/morning.csv --policy no-wait --chambers 45m,20m --lookahead 39m");
    assert!(short.err.contains("no guarantee"));
    shell.refuses("plan examples/tows.csv --lock examples/tows.toml --policy no-wait", &["`lookahead`"]);
}

#[test]
fn names_stay_text_everywhere_and_read_back() {
    let shell = Shell::new();
    let names = json!(["=1+1", "</script><b>", "\u{1b}[2J", "a,\"b\";=c\nd", "'@Liège"]);
    let ships = list(&names).iter().enumerate().map(|(at, name)| {
        json!({ "name": name, "arrival": format!("2026-10-25T0{at}:30:00Z"), "direction": "up", "work": 1.5, "size": at })
    });
    shell.write("ships.json", json!(ships.collect::<Vec<_>>()).to_string());
    let plan = |file: &str| format!("plan {file} --chambers 20m --time-zone Europe/Berlin");
    let expected = shell.json(0, &plan("ships.json"));
    assert_eq!(each(&expected["ships"], "name"), names);
    for file in ["out.csv", "out.xlsx", "out.json"] {
        shell.ok(&format!("{} -o {file}", plan("ships.json")));
        assert_eq!(shell.json(0, &plan(file)), expected, "{file}");
    }
    assert!(shell.read("out.csv").contains(",'=1+1,"));
    for format in ["table", "html", "svg"] {
        let text = shell.ok(&format!("{} --explain --format {format}", plan("ships.json")));
        assert!(!text.contains('\u{1b}') && (format == "table" || !text.contains("<b>")), "{format}");
    }
}

#[test]
fn a_workbook_has_three_sheets_with_real_dates() {
    use calamine::{Data, Reader};
    let shell = Shell::new();
    shell.ok("plan examples/morning.csv --chambers 40m -o plan.xlsx");
    let mut workbook = calamine::open_workbook_auto(shell.path("plan.xlsx")).unwrap();
    assert_eq!(workbook.sheet_names(), ["Ships", "Lockages", "Summary"]);
    let ships = workbook.worksheet_range("Ships").unwrap();
    assert!(
        matches!(&ships[(2, 2)], Data::DateTime(it) if it.to_ymd_hms_milli() == (2026, 9, 10, 8, 10, 0, 0))
    );
    assert!(
        matches!(&ships[(2, 6)], Data::DateTime(it) if it.is_duration() && (it.as_f64() * 1440.0).round() == 30.0)
    );
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let shell = Shell::new();
    let coloured = |settings: &str| {
        shell
            .run(&format!("{settings} lockmaster plan examples/morning.csv --chambers 20m"))
            .out
            .contains('\u{1b}')
    };
    assert_eq!(["", "CLICOLOR_FORCE=1", "CLICOLOR_FORCE=1 NO_COLOR=1"].map(coloured), [false, true, false]);
}

#[test]
fn the_machines_zone_and_locale_change_nothing() {
    let shell = Shell::new();
    let plan = "lockmaster plan examples/tows.csv --lock examples/tows.toml --format json";
    let elsewhere = shell.run(&format!("TZ=Asia/Kathmandu LC_ALL=de_DE.UTF-8 {plan} --threads 3"));
    assert_eq!((elsewhere.code, elsewhere.out), (0, shell.run(&format!("TZ=UTC {plan} --threads 1")).out));
}

#[test]
fn select_answers_in_every_format_and_refuses_other_locks_by_key() {
    let (shell, select) =
        (Shell::new(), "select examples/bookings.csv --chambers 20m,45m --column weight=fee");
    let best = shell.json(0, &format!("{select} --explain"));
    assert_eq!(
        json!([best["status"], best["weight"], best["upper_bound"], best["rejected"]]),
        json!(["optimal", 140, 140, [1, 5]])
    );
    assert_eq!(best["reasons"][1]["in_the_way"], json!([4, 3]));
    assert_eq!(shell.json(0, &format!("{select} --lookahead 0"))["status"], "online");
    assert_eq!(shell.ok(&format!("{select} --format csv")).matches(",false,").count(), 2);
    for format in ["svg", "html"] {
        assert_eq!(shell.ok(&format!("{select} --format {format}")).matches('×').count(), 2);
    }
    shell.refuses("select examples/canal.csv --lock examples/canal.toml", &["`max_ships`"]);
    shell.refuses("select examples/canal.csv --chambers 20m", &["`direction`", "--ignore-direction"]);
}

#[test]
fn columns_in_the_words_of_scheduling_are_pointed_out() {
    let shell = Shell::new();
    let notes = |rows: &str, flags: &str| {
        shell.run(&format!("printf '{rows}' | lockmaster plan - --chambers 1 {flags}")).err
    };
    let jobs = "arrival,length,value\\n0,10,3\\n";
    assert!(["work=\"length\"", "weight=\"value\""].iter().all(|hint| notes(jobs, "").contains(hint)));
    assert_eq!(notes(jobs, "--column work=length --column weight=value"), "");
    assert!(notes(jobs, "--column length=length").contains("no length, since the lock has no places"));
    assert_eq!(notes("arrival,length,direction\\n0,110,up\\n", ""), "");
}
