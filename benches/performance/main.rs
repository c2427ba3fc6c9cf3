//! Prints the tables of `docs/performance.md`: `cargo bench`, or `cargo bench -- year files` for some.

mod console;
mod crowded;
mod earlier;
mod files;
mod hindsight;
mod measure;
mod online;
mod peer;
mod places;
mod realistic;
mod rule;
#[path = "../../tests/engine/samples.rs"]
mod samples;
mod selection;
#[path = "../../tests/cli/server.rs"]
#[expect(dead_code, reason = "the tests need more of it")]
mod server;
mod traffic;

const SECTIONS: [(&str, fn()); 21] = [
    ("peer", peer::against_cp_sat),
    ("year", hindsight::year),
    ("scaling", hindsight::scaling),
    ("rules", hindsight::rules),
    ("classes", hindsight::classes),
    ("crowded", crowded::gaps),
    ("crowded-peer", crowded::beside_cp_sat),
    ("crowded-online", crowded::online),
    ("realistic", realistic::locks),
    ("jobs", realistic::jobs),
    ("places", places::day),
    ("places-peer", places::beside_cp_sat),
    ("select", selection::all),
    ("online", online::quality),
    ("compare", online::compare),
    ("rule", rule::flatness),
    ("million", files::million),
    ("files", files::scaling),
    ("latency", console::latency),
    ("memory", console::memory),
    ("earlier", earlier::side_by_side_with_this),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let names = SECTIONS.map(|(name, _)| name);
    assert!(wanted.iter().all(|it| names.contains(&it.as_str())), "the sections are {}", names.join(", "));
    for (name, run) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}");
            run();
        }
    }
}
