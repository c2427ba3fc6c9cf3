//! The record of some days.

use super::harness::{chamber, console, csv, start};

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
        assert_eq!(console.record().of_ships(query).unwrap().name, name);
        assert_eq!(csv(console.record().of_lockages(query)).lines().count(), rows + 1, "{query}");
    }
    assert!(console.record().of_ships("from=1970-01-03&until=1970-01-01").is_err());
}
