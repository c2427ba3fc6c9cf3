//! Mutated input through the parsers written here. It takes minutes, so it runs only on request:
//! `cargo test --lib fuzz -- --ignored`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use fastrand::Rng;

use super::events::{Announce, Event};
use super::{
    LockFile, Notation, ReadOptions, TimeOptions, Traffic, Typing, WrittenSpan, WrittenTime, parse_zone,
};

#[derive(serde::Deserialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Kind {
    Announce(Announce),
}

const PIECES: &str = "0|9|12|31|99999999999999|-|+|:|.|,|;|/|\"|\t|\r|\n| |T|Z|e|h|m|pm|é|ß|İ|\u{2212}|\u{feff}|[|]|{|}|<|>|&|sep=|Sep|null|[]|<a/>|0850";
const VALUES: &str = "1h30m|0:45|1,5 Std.|PT1H|2026-09-14T14:30:00.5+02:00[Europe/Berlin]|20260914T143000Z|9/14/26 2:30 PM|\
    Mon, 14th Sep 2026 at 14h30|9999-12-31 24:00 -23:59|1.234,5e3|tomorrow 0230+02|10m later|-20|Mo-Sa 06:00-22:00; Dec 24-26 off|\
    {\"event\":\"announce\",\"key\":1,\"length\":110,\"beam\":11.4,\"weight\":2,\"alone\":true,\"by\":\"A\"}|{\"event\":\"announce\",\"name\":\"A\",\"arrival\":1,\"work\":2}";

fn mutated(rng: &mut Rng, sample: &[u8]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..5) {
        let at = rng.usize(..=bytes.len());
        let end = (at + rng.usize(..4) * rng.usize(..4)).min(bytes.len());
        let piece = match rng.u8(..8) {
            0 => vec![rng.u8(..)],
            1 => Vec::new(),
            2 => sample[rng.usize(..sample.len())..].iter().copied().take(30).collect(),
            _ => rng.choice(PIECES.split('|').collect::<Vec<_>>()).unwrap().into(),
        };
        bytes.splice(at..end, piece);
    }
    bytes
}

fn survives(bytes: &[u8], parse: impl FnOnce()) {
    assert!(catch_unwind(AssertUnwindSafe(parse)).is_ok(), "{}", bytes.escape_ascii());
}

#[test]
#[ignore = "takes minutes"]
fn no_input_makes_a_parser_panic() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let forms = ["forms", "faults"]
        .into_iter()
        .flat_map(|it| std::fs::read_dir(root.join(it)).unwrap())
        .map(|entry| entry.unwrap().path());
    let files: Vec<_> = forms
        .chain(["lock.toml", "places.toml", "places.csv"].map(|it| root.join("frozen").join(it)))
        .map(|path| std::fs::read(path).unwrap())
        .collect();
    let values: Vec<&str> = VALUES.split('|').collect();
    let with_places = LockFile::read(root.join("frozen/places.toml")).unwrap();
    let mut rng = Rng::with_seed(1);
    for round in 0..2_000_000 {
        let time = TimeOptions {
            zone: parse_zone("Europe/Berlin").ok().filter(|_| rng.bool()),
            ..TimeOptions::default()
        };
        let value = mutated(&mut rng, values[round % values.len()].as_bytes());
        survives(&value, || {
            let (text, clock) = (String::from_utf8_lossy(&value), Notation::of(WrittenTime::EPOCH, &time));
            let _ = text
                .parse::<WrittenSpan>()
                .and_then(|span| clock.span(span))
                .map(|span| clock.show_span(span));
            let _ = clock.parse_time(&text).map(|time| clock.show_time(time));
            let _ = Typing::at(crate::Time::new(1_792_886_000), &clock).read(&text);
            let _ = clock.parse_opening_hours(&text);
            let lock = crate::Lock::new([crate::Chamber::new(crate::Span::new(1))]).unwrap();
            let _ = Event::parse(&value).and_then(|Event { kind: Kind::Announce(it), .. }| {
                it.ship(Some(crate::Time::ZERO), None, &lock, &clock)
            });
        });
        if round % 10 == 0 {
            let bytes = mutated(&mut rng, &files[round / 10 % files.len()]);
            survives(&bytes, || {
                let (options, lock) =
                    (ReadOptions { time, ..ReadOptions::new() }, LockFile::of_chambers("20m"));
                let _ =
                    LockFile::from_bytes("", &*bytes).and_then(|file| file.lock(&file.notation(&options)));
                let lock = if round % 20 == 0 { &lock } else { &with_places };
                let _ =
                    Traffic::from_bytes("", &*bytes, [lock], &options).and_then(|it| it.into_problem(lock));
            });
        }
    }
}
