//! Refusals name the file, the place, the value and the remedy.

use crate::shell::Shell;

#[test]
fn bad_traffic() {
    let shell = Shell::new();
    let cases: &[(&str, &[&str])] = &[
        ("name,speed\nA,3\n", &["line 1", "no arrival column", "--column arrival="]),
        (
            "arrival\r\n\r\n1\r\n2x\r\n3\r\n4y\r\n",
            &["line 4", "\"arrival\"", "\"2x\"", "line 6", "--skip-bad-rows"],
        ),
        ("arrival,direction\n1,up\n2,\n", &["line 3", "\"direction\"", "--ignore-direction"]),
        ("arrival,direction\n1,north\n2,south\n", &["line 2", "\"north\"", "--up"]),
        ("arrival\n1\n2\n2026-09-10 08:00\n", &["line 4", "clock time", "plain numbers"]),
        ("arrival\n1\n3000000000000\n", &["line 3", "2,000,000,000,000"]),
        ("arrival,size\n1,-2\n", &["line 2", "\"-2\"", "0 or more"]),
        ("arrival,work\n1,0\n", &["line 2", "\"work\"", "above 0"]),
        ("arrival,name\n1,\"A\n2,B\n3,C\n", &["line 2", "quote"]),
        (
            "arrival\n01/02/2026 08:00\n03/02/2026 08:00\n",
            &["line 2", "--date-order dmy", "--date-order mdy"],
        ),
        ("arrival\n2026-09-10 08:00\n2026-09-10 09:00\n2026-09-10 10:00Z\n", &["line 4", "--time-zone"]),
        ("eta,arrival time\n1,2\n", &["\"eta\"", "\"arrival time\"", "--column arrival="]),
        ("arrival,work\n1,\"1,500\"\n", &["line 2", "\"1,500\"", "--decimal"]),
        ("arrival\n23:10\n23:50\n00:20\n", &["line 4", "--midnight"]),
        ("[{\"arrival\": 1},\n{\"arrival\": 2", &["line 2", "JSON"]),
        ("<rows>\n<row><arrival>1</arrival>\n</rows>", &["line 3", "XML"]),
        ("name,arrival\nA,1\nB,2\nTotal,3\n", &["line 4", "\"Total\"", "sum of the rows"]),
        ("Log date,arrival\n2026-04-03,08:30\n2026-04-04,08:35\n", &["\"Log date\"", "--column date="]),
        ("Datum;Ankunft\n03.04.2026;8.30\n04.04.2026;9.15\n", &["\"Datum\"", "--column date="]),
        ("arrival,heading\n1,North\n2,South\n", &["line 2", "--up"]),
        ("PK\u{3}\u{4}broken", &["workbook"]),
    ];
    for (content, parts) in cases {
        shell.write("ships.txt", content);
        shell.refuses("plan ships.txt --chambers 2,4", &[&["ships.txt"], *parts].concat());
    }
    shell.refuses("plan missing.csv --chambers 2", &["missing.csv", "cannot be read"]);
}

#[test]
fn bad_rows_can_be_skipped_and_are_listed() {
    let shell = Shell::new();
    shell.write("ships.csv", "arrival,name\n1,A\nsoon,B\n3,\"C\n4,D\n");
    let output = shell.ends(0, "plan ships.csv --chambers 1 --skip-bad-rows --format csv");
    assert_eq!(output.out.lines().skip(1).collect::<Vec<_>>(), ["1,A,1,1,1,2,0", "2,D,4,1,4,5,0"]);
    assert!(["2 bad rows", "line 3", "line 4"].iter().all(|part| output.err.contains(part)), "{output:?}");
}

#[test]
fn a_clock_change_is_counted_and_its_odd_hours_are_named() {
    let shell = Shell::new();
    let plan = "plan ships.csv --chambers 2h --time-zone Europe/Berlin";
    shell.write("ships.csv", "arrival\n2026-03-29 01:30\n2026-03-29 03:30\n");
    assert_eq!(shell.json(0, plan)["summary"]["total_wait"], 3600);
    for (time, fault) in [("2026-03-29 02:30", "does not exist"), ("2026-10-25 02:30", "twice")] {
        shell.write("ships.csv", format!("arrival\n{time}\n"));
        shell.refuses(plan, &["line 2", time, fault]);
    }
}

#[test]
fn bad_locks() {
    let shell = Shell::new();
    shell.write("ships.csv", "name,arrival,direction,size\nAlba,2026-09-10 08:00,up,9\n");
    let cases: &[(&str, &[&str])] = &[
        ("lockage = '20m'\nmax_ship = 2", &["lock.toml, line 4", "max_ship\"", "`max_ships`"]),
        ("lockage = '0m'", &["lock.toml, line 3", "\"0m\"", "above 0"]),
        ("lockage = '20m'\nturnback = '-5m'", &["line 4", "\"-5m\"", "negative"]),
        ("lockage = 20", &["line 3", "no unit", "--time-unit"]),
        ("lockage = 20m", &["line 3", "quotes"]),
        ("turnback = '20m'", &["`lockage` is missing"]),
        ("lockage = '20m'\novertakes = 1", &["line 4", "above the first"]),
        ("lockage = '20m'\nmax_size = 8", &["ships.csv, line 2", "Alba", "main", "`max_size`"]),
        ("lockage = '20m'\nturnback = '21m'", &["Alba", "main", "`turnback`", "lock.toml, line 4"]),
        (
            "lockage = '20m'\nclosed = [{ from = '2026-09-11 08:00', until = '2026-09-10 08:00' }]",
            &["line 4", "main", "ends before it starts"],
        ),
    ];
    for (keys, parts) in cases {
        shell.write("lock.toml", format!("[[chamber]]\nname = 'main'\n{keys}\n"));
        shell.refuses("plan ships.csv --lock lock.toml", parts);
    }
    shell.refuses(&format!("advise --chambers {}", ["1"; 65].join(",")), &["64"]);
    shell.refuses("plan ships.csv --chambers 20m --lookahead -5m", &["negative"]);
    shell.refuses("plan ships.csv --chambers 20m --lookahead 5", &["--lookahead", "no unit"]);
}

#[test]
fn locks_and_flags_may_be_typed_as_people_do() {
    let shell = Shell::new();
    shell.write(
        "lock.toml",
        "\u{feff}[[chamber]]\r\nlockage = \"20 min\"\r\n[[chamber]]\r\nlockage =\u{a0}\"0:45\"\r\n",
    );
    let plan = |flags: &str| shell.ok(&format!("plan examples/morning.csv {flags} --format json"));
    let expected = plan("--chambers 20m,45m --lookahead 90m");
    assert_eq!(plan("--lock lock.toml --lookahead 1.5h"), expected);
    assert_eq!(plan("--chambers '20, 45' --time-unit m --lookahead 1:30"), expected);
}

#[test]
fn size_rules_without_sizes_get_one_notice() {
    let notices = Shell::new().ends(0, "plan examples/morning.csv --lock examples/tows.toml").err;
    assert!(notices.lines().count() == 1 && notices.contains("no sizes"), "{notices}");
}

#[test]
fn limits_are_stated() {
    let shell = Shell::new();
    let cases = [
        (format!("arrival,name\n1,{}\n", "x".repeat(3 << 20)), "1 MiB a line"),
        (format!("arrival{}\n1\n", ",x".repeat(1000)), "1000 columns"),
        ("[".repeat(100_000), "limit of 64"),
        (format!("{}1{}", "{\"a\":".repeat(500), "}".repeat(500)), "limit of 64"),
        ("<a>".repeat(100_000), "limit of 64"),
    ];
    for (content, limit) in cases {
        shell.write("ships", content);
        shell.refuses("plan ships --chambers 1", &[limit]);
    }
    std::fs::File::create(shell.path("ships")).unwrap().set_len(3 << 30).unwrap();
    shell.refuses("plan ships --chambers 1", &["2048 MiB"]);
}

#[test]
fn a_workbook_that_trips_its_reader_is_refused_like_any_other() {
    let shell = Shell::new();
    let mut bytes = std::fs::read(crate::shell::in_project("tests/forms/old-excel.xls")).unwrap();
    // The record that gives the sheet's grid becomes a list of merged cells that is one byte long.
    let record = bytes.windows(4).position(|it| it == [0x82, 0, 2, 0]).unwrap();
    bytes[record..record + 4].copy_from_slice(&[0xe5, 0, 1, 0]);
    shell.write("ships.xls", bytes);
    shell.refuses("plan ships.xls --chambers 20m", &["ships.xls", "it is damaged"]);
}

#[test]
fn doubtful_readings_get_a_notice() {
    let shell = Shell::new();
    for (content, notice) in [
        ("arrival,size\n2026-01-07 08:30,1\n2026-01-07,1\n", "midnight for 1 of 2 arrivals"),
        ("arrival,size\n2026-01-07 08:30,1\n2026-01-07 09:30,\n", "1 of 2 ships"),
        ("lock,arrival,size\nEast,2026-01-07 08:30,1\nWest,2026-01-07 09:30,1\n", "--site"),
        ("arrival,size\n2025-01-07 08:30,1\n", "no closure"),
    ] {
        shell.write("ships.csv", content);
        let notices = shell.ends(0, "plan ships.csv --lock examples/tows-closed.toml").err;
        assert!(notices.contains(notice) && notices.lines().count() == 1, "{notices}");
    }
}
