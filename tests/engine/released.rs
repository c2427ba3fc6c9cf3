//! A program that was written for the first release still builds, and gets the same answers.

#[path = "../first-release/program.rs"]
mod program;

#[test]
fn the_first_releases_program_prints_what_it_did() {
    assert_eq!(program::answers().unwrap(), include_str!("../first-release/program.txt"));
}
