//! The commands in the manual and in `--help` do what they say.

use std::fs;

use crate::shell::{Shell, in_project};

/// A line `...` stands for any number of lines.
fn matches(expected: &[&str], found: &[&str]) -> bool {
    match (expected, found) {
        (["...", rest @ ..], _) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        ([one, expected @ ..], [other, found @ ..]) => one == other && matches(expected, found),
        _ => expected.is_empty() && found.is_empty(),
    }
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs = fs::read_dir(in_project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.chain(["README.md", "ARCHITECTURE.md"].map(in_project)).collect()
}

#[test]
fn the_manual_shows_real_output() {
    let mut commands = 0;
    for page in pages() {
        let (shell, text) = (Shell::new(), fs::read_to_string(&page).unwrap());
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for session in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let lines: Vec<&str> = session.lines().collect();
            let command = lines[0].replace("cargo run --release --", "lockmaster");
            let found = shell.run(&format!("({command}) 2>&1")).out;
            let same = matches(&lines[1..], &found.lines().collect::<Vec<_>>());
            assert!(same, "{}: {command}\n{found}", page.display());
            commands += 1;
        }
    }
    assert!(commands > 20);
}

#[test]
fn the_manual_links_to_files_and_names_tests_that_exist() {
    let tests = fs::read_dir(in_project("tests/engine")).unwrap();
    let tests: String = tests.map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
        let is_test_name = |code: &&str| code.matches('_').count() > 2 && !code.contains([' ', '/']);
        for name in text.split('`').skip(1).step_by(2).filter(is_test_name) {
            assert!(tests.contains(&format!("fn {name}(")), "{}: {name}", page.display());
        }
    }
}

#[test]
fn the_pictures_are_the_products_own() {
    let shell = Shell::new();
    for (picture, command) in [
        ("timeline.svg", "plan examples/afternoon.csv --lock examples/canal.toml --lookahead 1h"),
        ("classes.svg", "plan examples/town-day.csv --lock examples/town.toml --colour-by class"),
        ("fit.svg", "fit examples/river-log.csv"),
        (
            "capacity.svg",
            "capacity examples/tows.csv --lock examples/tows.toml --lock examples/tows-three.toml --norm 30m",
        ),
        ("curve.svg", "compare examples/canal.csv --lock examples/canal.toml"),
    ] {
        let stored = fs::read_to_string(in_project("docs").join(picture)).unwrap();
        assert!(
            shell.ok(&format!("{command} --format svg")) == stored,
            "run: lockmaster {command} -o docs/{picture}"
        );
    }
}

#[test]
fn every_help_has_an_example_that_works() {
    let shell = Shell::new();
    let overview = shell.ok("--help");
    let listed =
        overview.split("\n\n").filter(|group| group.starts_with("For ")).flat_map(|it| it.lines().skip(1));
    let commands: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(commands.len(), 14);
    for name in commands.into_iter().chain([""]) {
        let help = shell.ok(&format!("{name} --help"));
        let example = help.split("Example:\n").nth(1).unwrap().split("\n\n").next().unwrap();
        assert!(
            example.contains(&format!("lockmaster {name}")) && shell.ok("man").contains(&name.to_uppercase())
        );
        match example.trim().strip_prefix("lockmaster serve ") {
            Some(flags) => drop(crate::server::Server::start(&shell.path("data"), flags)),
            None => assert_eq!(shell.run(&format!("set -e\n{example}")).code, 0, "{example}"),
        }
    }
}
