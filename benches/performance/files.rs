//! Reading and writing large files.

use std::fs;

use super::measure::{growth, heading, new_output, output, run, scratch, show, side_by_side};
use super::traffic::{ONE_WAY, generate};

pub fn million() {
    let traffic = generate("million.csv", &ONE_WAY.recipe(1_000_000, 100, 101));
    let command = format!("plan '{traffic}' --lock {} --format csv", ONE_WAY.lock());
    run(&command);
    // The yardstick is handed the plan's rows, so it parses and formats no number.
    let plan = output();
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(plan.as_bytes());
    let rows: Vec<csv::ByteRecord> = reader.byte_records().map(Result::unwrap).collect();
    let yardstick = || {
        let (mut reader, mut record) = (csv::Reader::from_path(&traffic).unwrap(), csv::ByteRecord::new());
        while reader.read_byte_record(&mut record).unwrap() {}
        let mut writer = csv::Writer::from_writer(new_output());
        rows.iter().for_each(|row| writer.write_byte_record(row).unwrap());
        writer.flush().unwrap();
    };
    let [alone, ours] = side_by_side(9, [&yardstick, &|| run(&command)]);
    heading(&["The `csv` crate alone", "lockmaster, to the proven optimum", "Ratio"]);
    println!("| {} | {} | {:.1} |", show(alone), show(ours), ours / alone);
}

/// The command that plans so many ships from a file in `format`.
pub fn converted(ships: usize, format: &str) -> String {
    let csv = generate("rows.csv", &format!("--ships {ships} --rate 1/h"));
    let file = scratch(&format!("rows-{ships}.{format}"));
    if format == "xml" {
        let text = fs::read_to_string(&csv).unwrap();
        let rows = text.lines().skip(1).map(|arrival| format!("<row><arrival>{arrival}</arrival></row>\n"));
        fs::write(&file, format!("<rows>{}</rows>", rows.collect::<String>())).unwrap();
    } else {
        run(&format!("plan '{csv}' --chambers 1m,2m -o '{file}'"));
    }
    format!("plan '{file}' --chambers 1m,2m --format csv")
}

pub fn scaling() {
    heading(&["From 20,000 ships to 200,000", "Time", "Ratio", "Memory", "Ratio"]);
    for format in ["csv", "json", "xml", "xlsx"] {
        growth(format, [20_000, 200_000].map(|ships| converted(ships, format)));
    }
    let with_stray_quotes = |rows: usize| {
        let file = scratch(&format!("quotes-{rows}.csv"));
        let stray: String = (0..rows).map(|row| format!("S{row}\",\"30\n")).collect();
        fs::write(&file, format!("name,arrival\nA,1\n{stray}")).unwrap();
        format!("plan '{file}' --chambers 1 --skip-bad-rows")
    };
    growth("csv, a stray quote in each row", [20_000, 200_000].map(with_stray_quotes));
}
