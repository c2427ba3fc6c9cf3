//! No file takes time or memory out of proportion.

use crate::case::{fixture, ods, plain};
#[cfg(target_os = "linux")]
use crate::shell::Shell;

#[test]
fn a_small_file_does_not_take_the_memory() {
    plain(fixture("far-cells.xls"), "").refused(&["far apart"]);
    plain(fixture("repeated-row.ods"), "").refused(&["repeats"]);
    let blanks = format!(
        "<table:table-cell><text:p>1{}</text:p></table:table-cell>",
        r#"<text:s text:c="99"/>"#.repeat(20_000)
    );
    plain(ods(&[&blanks]), "").refused(&["1 MiB"]);
    plain(ods(&[&" ".repeat(17 << 20)]), "").refused(&["times its size"]);
}

#[test]
fn every_stray_quote_is_blamed_on_its_own_line() {
    // Reading on to the end of the file from each of them would take hours.
    let rows: String = (0..100_000).map(|number| format!("S{number}\",\"30\n")).collect();
    plain(format!("name,arrival\n{rows}"), "").refused(&["100000 bad rows", "line 2", "line 11"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_outgrows_the_memory_is_refused() {
    let shell = Shell::new();
    let refusal = |cap: u32| {
        let output = shell.run(&format!("ulimit -v {cap}000; lockmaster plan ships --chambers 1,2"));
        assert_eq!(output.code, 2, "{}", output.err);
        output.err
    };
    shell.write("ships", "1\n".repeat(1_500_000));
    for cap in [120, 200, 400] {
        assert!(refusal(cap).contains("is too large for the memory"));
    }
    std::fs::write(shell.path("ships"), "[1").unwrap();
    std::fs::OpenOptions::new().write(true).open(shell.path("ships")).unwrap().set_len(600 << 20).unwrap();
    assert!(refusal(300).contains("memory"));
}

/// They take a few seconds each in a release build.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "writes and reads 20 million rows three times"]
fn the_limit_on_rows_holds_before_the_memory_is_spent() {
    let shell = Shell::new();
    for (first, row, last) in
        [("", "1\n", "1\n"), ("[", "{\"arrival\":1},", "1]"), ("<l>", "<s t='1'/>", "<s t='1'/></l>")]
    {
        shell.write("ships", [first, &row.repeat(20_000_000), last].concat());
        let output = shell.run("ulimit -v 2000000; lockmaster plan ships --chambers 1,2");
        assert!(output.code == 2 && output.err.contains("20 million rows"), "{output:?}");
    }
}
