//! A log's starts and ends are read with the care that its arrivals get.

use serde_json::Value;

use crate::shell::Shell;

const HOUR: i64 = 3600;

/// A log with one ship every third day. In `row`, `D0`, `D1` and `D2` stand for its day of the month and the next two.
fn log(header: &str, row: &str) -> Shell {
    let on_day = |day: i32| {
        (0..3).fold(format!("{row}\n"), |row, later| {
            row.replace(&format!("D{later}"), &format!("{:02}", day + later))
        })
    };
    let rows: String = (1..29).step_by(3).map(on_day).collect();
    let shell = Shell::new();
    shell.write("log.csv", format!("{header}\n{rows}"));
    shell
}

/// The mean delay that `fit` reads in seconds, and the lockage time that it writes.
#[track_caller]
fn assert_reads(header: &str, row: &str, flags: &str, delay: i64, lockage: &str) {
    let said = log(header, row).run(&format!("lockmaster fit log.csv --format json {flags}"));
    let fit: Value = serde_json::from_str(&said.out).unwrap_or_else(|_| panic!("{header}: {}", said.err));
    assert_eq!(fit["recorded"]["mean_delay"], delay, "{header}");
    assert!(
        fit["lock"].as_str().unwrap().contains(&format!("lockage = \"{lockage}\"")),
        "{header}: {}",
        fit["lock"]
    );
}

#[track_caller]
fn assert_notes(header: &str, row: &str, command: &str, words: &str) {
    let said = log(header, row).run(&format!("lockmaster {command} log.csv"));
    assert!(said.code < 2 && said.err.contains(words), "{said:#?}");
}

#[test]
fn their_dates_may_stand_in_columns_of_their_own() {
    let iso = "2026-09-D0,07:00,2026-09-D1,08:00,2026-09-D2,10:00";
    for header in [
        "Arrival Date,Arrival Time,Start Date,Start Time,End Date,End Time",
        "Datum,Ankunft,Beginn Datum,Beginn Uhrzeit,Enddatum,Endzeit",
        "Date,Arrivée,Date de début,Heure de début,Date de fin,Heure de fin",
        "Arrival (date),Arrival (time),Start (date),Start (time),End (date),End (time)",
    ] {
        assert_reads(header, iso, "", 25 * HOUR, "26h");
    }
    let header = "date,time,in_date,in_time,out_date,out_time";
    assert_reads(header, iso, "--column start=in_time --column end=out_date", 25 * HOUR, "26h");
    let header = "arrival,Start Date,Start Time,End Time";
    for start in ["D1.09.2026,8.00,0830", "9/D1/2026 12:00:00 AM,8:00 AM,8:30 AM", "202609D1,0800,830"] {
        assert_reads(header, &format!("2026-09-D0 07:00,{start}"), "", 25 * HOUR, "30m");
    }
    assert_reads(header, "2026-09-D0 07:00,,08:00,08:30", "", HOUR, "30m");
    log(header, "2026-09-D0 07:00,462D1,08:00,08:30")
        .refuses("fit log.csv", &["\"Start Date\"", "not as dates"]);
    assert_notes(
        "arrival,Locked on,start,end",
        "2026-09-D0 07:00,2026-09-D1,08:00,08:30",
        "fit",
        "\"Locked on\" are not read",
    );
}

#[test]
fn what_happened_goes_before_what_was_planned() {
    let row = "2026-09-D0 07:00,07:00,07:20,07:15,07:50";
    for header in [
        "arrival,Start (planned),Start (actual),End (planned),End (actual)",
        "arrival,Start,Actual start,End,Actual end",
        "arrival,scheduledStart,start,scheduledEnd,end",
        "Ankunft,Beginn (Soll),Beginn (Ist),Sollende,Istende",
    ] {
        assert_reads(header, row, "", 1200, "30m");
    }
    let rivals = "arrival,Start (1),Start (2),x,end";
    log(rivals, row).refuses("fit log.csv", &["\"Start (1)\", \"Start (2)\"", "--column start=NAME"]);
    assert_reads(rivals, row, "--column 'start=Start (2)'", 1200, "30m");
    assert_notes(rivals, row, "compare --chambers 30m --lookahead 0", "not checked against");
    assert_eq!(log(rivals, row).ends(0, "plan log.csv --chambers 30m").err, "");
    assert_notes("arrival,x,Start (planned),y,end", row, "fit", "taken for what really happened");
    assert_reads("arrival,start,Start time,end", "2026-09-D0 07:00,Basel,07:20,07:50", "", 1200, "30m");
}

#[test]
fn they_are_on_the_clock_that_their_heading_or_their_arrival_gives() {
    for (header, row) in [
        ("Arrival (UTC),Start (UTC),End (UTC)", "2026-09-D0 07:00,07:20,07:50"),
        ("Arrival (UTC),Start,End", "2026-09-D0 07:00,07:20,07:50"),
        ("arrival,start,end", "2026-09-D0 07:00Z,07:20,07:50"),
        ("Arrival,Start (UTC),End (GMT+2)", "2026-09-D0 07:00,2026-09-D0 12:20,14:50"),
        ("arrival,startTimeUtc,end_utc", "2026-09-D0 07:00,12:20,12:50"),
        ("Arrival (UTC),Start (local),End (local)", "2026-09-D0 12:00,2026-09-D0 07:20,07:50"),
        ("Date (UTC),Arrival,Start (UTC),End", "2026-09-D0,07:00,07:20,07:50"),
        ("arrival,AM/PM,start,AM/PM,end,AM/PM", "2026-09-D0 11:50,AM,12:10,PM,12:40,PM"),
        ("arrival,AM/PM,start,end", "2026-09-D0 12:50,PM,1:10,1:40"),
    ] {
        assert_reads(header, row, "--time-zone America/Chicago", 1200, "30m");
    }
    let (header, flags) = ("arrival_utc,start_utc,end_utc", "--column arrival=1");
    assert_reads(header, "2026-09-D0 07:00,07:20,07:50", flags, 1200, "30m");
    assert_reads("arrival,start_utc,end_utc", "2026-09-D0 07:00+02:00,05:20,05:50", "", 1200, "30m");
    log("Arrival (UTC),Start (local),End", "2026-09-D0 07:00,09:20,09:50")
        .refuses("fit log.csv", &["--time-zone"]);
    log("arrival,start_utc,end_utc", "2026-09-D0 07:00,12:20,12:50").refuses("fit log.csv", &["--time-zone"]);
}

#[test]
fn a_start_after_a_clock_change_is_on_the_new_clock() {
    let shell = Shell::new();
    shell.write("log.csv", "arrival,start\n2026-03-29 01:50+01:00,03:10\n2026-10-25 02:10+02:00,02:30\n");
    let result = shell.json(0, "compare log.csv --chambers 30m --lookahead 0 --time-zone Europe/Berlin");
    assert_eq!(
        result["record"]["recorded"],
        serde_json::json!({ "ships": 2, "mean_delay": 1200, "p90_delay": 1200 })
    );
}

#[test]
fn digits_are_read_as_they_are_in_arrivals() {
    let header = "arrival,start,end";
    for row in ["202609D00700,202609D00720,202609D00750", "2026-09-D0 07:00,202609D00720,0750"] {
        assert_reads(header, row, "", 1200, "30m");
    }
    assert_notes(header, "462D0.25,462D0.5,462D0.75", "fit", "serial date");
    assert_notes(header, "7D0,7D1,7D2", "fit", "may mean 07:01");
    log(header, "2026-09-D0 07:00,462D0.5,462D0.75").refuses("fit log.csv", &["\"start\"", "serial date"]);
    log(header, "2026-09-D0 07:00,0.30,0.35").refuses("fit log.csv", &["\"start\"", "parts of a day"]);
    let commas = log("arrival;start;end", "D0;D0,250;D0,750").json(0, "fit log.csv");
    assert_eq!(commas["recorded"]["mean_delay"], 0.25);
}

#[test]
fn times_that_lost_their_hour_or_their_year_get_a_notice() {
    let header = "arrival,start,end";
    assert_notes(header, "2026-09-D0 07:00,2026-09-D1,2026-09-D2", "fit", "10 of 10 times have only a date");
    assert_notes(
        header,
        "2026-09-D0 07:00,08:00,2026-09-D1 00:00",
        "fit",
        "\"end\": 10 of 10 times are at midnight",
    );
    log(header, "2026-09-D0 07:00,2026-09-D0,2026-09-D0").refuses("fit log.csv", &["only a date"]);
    log(header, "2026-09-D0 07:00,2062-09-D0 07:20,07:50").refuses("fit log.csv", &["check the year"]);
}

#[test]
fn a_refusal_names_the_column_that_is_missing() {
    let shell = log("opened,closed", "2026-09-D0 07:00,2026-09-D0 07:30");
    let command = "fit log.csv --column arrival=opened";
    shell.refuses(
        &format!("{command} --column start=opened --column end=closed"),
        &["both the arrival and the start"],
    );
    shell.refuses(
        &format!("{command} --column start=closed --column end=closed"),
        &["both the start and the end"],
    );
    shell.refuses(&format!("{command} --column start=closed"), &["when lockages ended"]);
}
