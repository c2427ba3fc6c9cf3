use crate::files::{LockFile, Notation, ReadOptions};
use crate::model::{Span, Time};

fn berlin() -> Notation {
    LockFile::of_chambers("20m").notation(&ReadOptions::new().with_time_zone("Europe/Berlin").unwrap())
}

/// The first closures after `time`, each from a day and time to another, with their offsets.
fn closures<const N: usize>(hours: &str, time: &str) -> [String; N] {
    let notation = berlin();
    let hours = notation.parse_opening_hours(hours).unwrap();
    let mut closures = hours.closures_after(notation.parse_time(time).unwrap());
    let show =
        |time| notation.exact_time(time, ' ')[5..].replace(":00+0", "+").trim_end_matches(":00").to_owned();
    [(); N].map(|()| closures.next().map(|it| format!("{} to {}", show(it.from), show(it.until))).unwrap())
}

#[test]
fn a_later_rule_replaces_the_day_and_the_spill_into_it() {
    let saturday = "2026-01-10 21:00";
    assert_eq!(closures("Mo-Sa 20:00-02:00; Su off", saturday), ["01-11 00:00+1 to 01-12 20:00+1"]);
    assert_eq!(closures("Su off; Mo-Sa 20:00-02:00", saturday), ["01-11 02:00+1 to 01-12 20:00+1"]);
    assert_eq!(closures("20:00-02:00; Sa 21:00-23:00", saturday), ["01-10 23:00+1 to 01-11 20:00+1"]);
    assert_eq!(closures("Fr-Mo 18:00-26:00", saturday), ["01-11 02:00+1 to 01-11 18:00+1"]);
}

#[test]
fn openings_that_touch_are_one_and_breaks_cut_them() {
    let monday = "2026-01-05 07:00";
    assert_eq!(closures("Mo-Fr 00:00-12:00,12:00-24:00", monday), ["01-10 00:00+1 to 01-12 00:00+1"]);
    assert_eq!(
        closures("06:00-22:00; Mo 12:00-13:00 off", monday),
        ["01-05 12:00+1 to 01-05 13:00+1", "01-05 22:00+1 to 01-06 06:00+1"]
    );
    assert_eq!(closures("Mo 06:00-10:00, Mo 10:00-11:00", monday), ["01-05 11:00+1 to 01-12 06:00+1"]);
    assert_eq!(berlin().parse_opening_hours("24/7").unwrap().closures_after(Time::ZERO).next(), None);
}

#[test]
fn seasons_and_dates_come_back_every_year() {
    assert_eq!(closures("Apr-Oct 08:00-18:00", "2027-01-01 00:00"), ["10-31 18:00+1 to 04-01 08:00+2"]);
    assert_eq!(closures("24/7; Dec 24-Jan 02 off", "9990-06-01 00:00"), ["12-24 00:00+1 to 01-03 00:00+1"]);
    assert_eq!(closures("24/7; Feb 29 off", "2025-01-01 00:00"), ["02-29 00:00+1 to 03-01 00:00+1"]);
}

#[test]
fn a_time_that_a_clock_change_skips_or_repeats_is_the_first_at_or_after_it() {
    let hours = "02:30-22:00";
    assert_eq!(closures(hours, "2026-03-28 12:00"), ["03-28 22:00+1 to 03-29 03:00+2"]);
    assert_eq!(closures(hours, "2026-10-24 12:00"), ["10-24 22:00+2 to 10-25 02:30+2"]);
    assert_eq!(closures(hours, "7026-03-25 12:00"), ["03-25 22:00+1 to 03-26 03:00+2"]);
    assert_eq!(berlin().parse_opening_hours("22:00-06:00").unwrap().longest(), Some(Span::new(9 * 3600)));
}

#[test]
fn what_is_left_out_is_refused_by_name() {
    for (hours, name) in [
        ("06:00-22:00; PH off", "public holidays"),
        ("SH 06:00-22:00", "school holidays"),
        ("sunrise-sunset", "sun times"),
        ("06:00-(sunset+01:00)", "sun times"),
        ("2026 06:00-22:00", "a year"),
        ("24/7; 2026 Dec 25 off", "a year"),
        ("06:00-22:00 \"by appointment\"", "a comment"),
        ("week 01-20 06:00-22:00", "week numbers"),
        ("24/7; Su[1] off", "place in its month"),
        ("24/7; easter off", "easter"),
        ("24/7; Dec 25 +1 day off", "an offset"),
        ("06:00+", "open end"),
        ("06:00-22:00/30", "repeating"),
        ("Mo unknown", "unknown"),
        ("Mo 06:00-22:00 || 08:00-10:00", "fallback"),
        ("24/7; Feb 30 off", "no year has"),
        ("Su off", "never opens"),
        ("Mo 06:00-22:00; Mo off", "never opens"),
        ("", "syntax"),
        ("6 to 22", "syntax"),
    ] {
        let error = berlin().parse_opening_hours(hours).unwrap_err().to_string();
        assert!(error.contains(name), "{error}");
    }
}

#[test]
fn plain_numbers_need_a_unit_and_hours_for_every_day() {
    let in_hours = LockFile::of_chambers("1").notation(&ReadOptions::new().with_time_unit("h").unwrap());
    let night =
        in_hours.parse_opening_hours("Mo-Su 06:00-22:00").unwrap().closures_after(Time::ZERO).next().unwrap();
    assert_eq!((night.from, night.until), (Time::new(-2), Time::new(6)));
    assert!(in_hours.parse_opening_hours("Mo-Sa 06:00-22:00").unwrap_err().to_string().contains("no dates"));
    assert!(
        Notation::plain().parse_opening_hours("06:00-22:00").unwrap_err().to_string().contains("--time-unit")
    );
}

#[test]
fn a_space_beside_a_comma_changes_nothing() {
    for (loose, strict) in [
        ("07:00-19:00; Sa, Su off", "Mo-Fr 07:00-19:00"),
        ("07:00-19:00, Sa , Su off", "Mo-Fr 07:00-19:00"),
        ("Tu, Th 09:00-17:00", "Tu 09:00-17:00; Th 09:00-17:00"),
        ("Mo - We, Fr 09:00-12:00 , 13:00-17:00", "Mo-We,Fr 09:00-12:00,13:00-17:00"),
        ("Mo-Fr 07:00-19:00,Sa 09:00-13:00", "Mo-Fr 07:00-19:00; Sa 09:00-13:00"),
        ("24/7,Su off,Mo 12:00-13:00 off", "24/7; Su off; Mo 12:00-13:00 off"),
        ("06:00-22:00; Dec 25, Jan 01 off", "06:00-22:00; Dec 25 off; Jan 01 off"),
        ("Jan, Mar-Apr Sa, Su 08:00-18:00", "Jan,Mar-Apr Sa,Su 08:00-18:00"),
    ] {
        let from = "2026-12-20 00:00";
        assert_eq!(closures::<20>(loose, from), closures::<20>(strict, from), "{loose}");
    }
}

#[test]
fn days_that_cannot_form_one_list_stay_two_rules() {
    let from = "2026-12-20 00:00";
    assert_eq!(closures::<20>("Mo-Sa, Su off", from), closures::<20>("24/7; Su off", from));
    for mixed in ["07:00-19:00; Su, Dec 25 off", "07:00-19:00; Dec 25, Su off", "Mo-Fr, 07:00-19:00"] {
        assert!(berlin().parse_opening_hours(mixed).is_ok(), "{mixed}");
        assert!(super::doubts(mixed).any(|doubt| doubt.to_string().contains("with no times")), "{mixed}");
    }
}

#[test]
fn a_rule_that_is_replaced_or_has_no_times_is_doubted() {
    let doubts = |hours| super::doubts(hours).map(|doubt| doubt.to_string()).collect::<String>();
    for (hours, words) in [
        ("Mo-Fr 07:00-11:30; 12:30-18:00", "\"Mo-Fr 07:00-11:30\", which the later \"12:30-18:00\""),
        ("Sa,Su 09:00-12:00; Sa 13:00-14:00; Su off", "\"Sa,Su 09:00-12:00\", which"),
        ("Dec 25 off; Mo-Fr 06:00-22:00", "put that rule last"),
        ("12:00-13:00 off; 06:00-22:00", "put that rule last"),
        ("07:00-19:00; Sa; Su off", "\"Sa\" with no times"),
    ] {
        assert!(doubts(hours).contains(words), "{hours}: {}", doubts(hours));
    }
    for hours in [
        "Mo-Sa 06:00-22:00; Su off; Dec 24 08:00-12:00",
        "Su off; Mo-Sa 20:00-02:00",
        "06:00-22:00; Sa 08:00-12:00",
        "Mo-Fr 07:00-11:30, Mo-Fr 12:30-18:00",
        "24/7; Nov-Mar off; Dec 20 10:00-12:00",
        "Mo-Sa; Dec 25 off",
    ] {
        assert_eq!(doubts(hours), "", "{hours}");
    }
}
