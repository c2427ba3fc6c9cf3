//! Every form of file gives the same ships.

use std::path::Path;

use encoding_rs::WINDOWS_1252;
use fastrand::Rng;
use jiff::tz::Offset;

use super::Traffic;
use crate::files::{DateOrder, InputError, Midnight, ReadOptions};
use crate::model::{Direction, Ship, Size, Time, Work};

fn read(bytes: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<Traffic, InputError> {
    Traffic::from_bytes("ships", bytes, [], options)
}

#[test]
fn every_fixture_gives_the_same_ships() {
    let ship = |name, seconds: i64, direction, size| {
        let first = Time::new(1_789_041_600);
        Ship::new(first + crate::Span::new(seconds))
            .with_name(name)
            .with_direction(direction)
            .with_size(Size::new(size))
    };
    // On 10 September 2026 at noon, in its evening, and three days later at midnight.
    let expected = [
        ship("Liège", 0, Direction::Up, 2),
        ship("Möwe, die 2.", 34_200, Direction::Down, 0),
        ship("Zeemeeuw", 216_000, Direction::Up, 15),
    ];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/forms");
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 12);
    for path in paths {
        let traffic = read(std::fs::read(&path).unwrap(), &ReadOptions::default());
        assert_eq!(traffic.map(|it| it.ships), Ok(expected.to_vec()), "{}", path.display());
    }
}

/// Random traffic, and a file of it in a random dialect.
fn random_file(rng: &mut Rng) -> (Vec<Ship>, Vec<u8>) {
    let pick = |rng: &mut Rng, words: &'static str| rng.choice(words.split('|').collect::<Vec<_>>()).unwrap();
    let pattern = pick(
        rng,
        "%Y-%m-%dT%H:%M:%S|%Y-%m-%d %H:%M|%d.%m.%Y %H:%M|%d/%m/%y %H:%M|%-m/%-d/%Y %-I:%M %p|%d %b %Y %H:%M|%B %-d, %Y %H:%M|",
    );
    let ways: Vec<_> = pick(rng, "up down|U D|Upbound Downbound|Berg Tal|opvaart afvaart|montant avalant")
        .split(' ')
        .collect();
    let delimiter = pick(rng, ",|;|\t").chars().chain(['|']).nth(usize::from(rng.u8(..4) == 0)).unwrap();
    let mark = if delimiter != ',' && rng.bool() { "," } else { "." };
    let headings = [
        "arrival|ETA|Arrival Time|Ankunft|arrivée",
        "name|Vessel Name|Schiff|naam",
        "direction|Richtung|sens",
        "work|WORK",
        "remark",
    ];
    let mut rows = vec![headings.map(|words| pick(rng, words).to_owned())];
    let mut ships = Vec::new();
    for at in 0..rng.usize(1..12) {
        // The first date has a day above 12, which settles the order.
        let seconds = 1_790_000_040 + 60 * if at == 0 { 0 } else { rng.i64(-300_000..300_000) };
        let civil = Offset::UTC.to_datetime(jiff::Timestamp::from_second(seconds).unwrap());
        let time = if pattern.is_empty() { seconds.to_string() } else { civil.strftime(pattern).to_string() };
        let (name, way) = (pick(rng, "Alba|Möwe|Liège 2|a, b; c|\"Quoted\"|two\nlines|007"), rng.usize(..2));
        let work = Work::from_ticks(rng.i64(1..40) * 250_000);
        let ship = Ship::new(Time::new(seconds)).with_name(name).with_work(work);
        ships.push(ship.with_direction([Direction::Up, Direction::Down][way]));
        rows.push([
            time,
            name.into(),
            ways[way].into(),
            work.to_string().replace('.', mark),
            pick(rng, "|late").into(),
        ]);
    }

    let mut order = [0, 1, 2, 3, 4];
    rng.shuffle(&mut order);
    let (ending, always_quote) = (pick(rng, "\n|\r\n|\r"), rng.bool());
    let mut text = [String::new(), format!("sep={delimiter}{ending}"), format!("Lock log{ending}{ending}")]
        [rng.usize(..3)]
    .clone();
    for row in &rows {
        let cell = |at: usize| match &row[at] {
            cell if always_quote || cell.contains([delimiter, '"', '\n']) => {
                format!("\"{}\"", cell.replace('"', "\"\""))
            }
            cell => cell.clone(),
        };
        text += &(order.map(cell).join(&delimiter.to_string())
            + &ending.repeat(1 + usize::from(rng.u8(..5) == 0)));
    }
    let marked = format!("{}{text}", pick(rng, "|\u{feff}"));
    let bytes = match rng.u8(..4) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => WINDOWS_1252.encode(&text).0.into_owned(),
        _ => marked.into_bytes(),
    };
    (ships, bytes)
}

#[test]
fn random_traffic_in_random_dialects_reads_back() {
    for seed in 0..2000 {
        let (ships, bytes) = random_file(&mut Rng::with_seed(seed));
        let found = read(bytes.clone(), &ReadOptions::default()).map(|it| it.ships);
        assert_eq!(found, Ok(ships), "seed {seed}:\n{}", String::from_utf8_lossy(&bytes));
    }
}

fn arrivals(text: &str, options: &ReadOptions) -> Result<Vec<String>, InputError> {
    let traffic = read(text, options)?;
    let notation = traffic.notation();
    Ok(traffic.ships.iter().map(|ship| notation.show_time(ship.arrival)).collect())
}

#[test]
fn bare_lists_and_times_of_day() {
    let plain = ReadOptions::default();
    assert_eq!(arrivals("3\n1.5\n", &plain).unwrap(), ["3", "1.5"]);
    assert_eq!(arrivals("[3, 1.5]", &plain).unwrap(), ["3", "1.5"]);
    assert_eq!(arrivals("8:05 pm\n7:00 am\n9:00 pm", &plain).unwrap(), ["20:05", "07:00", "21:00"]);
    assert!(arrivals("0,5\n1,5\n", &plain).unwrap_err().to_string().contains("--decimal comma"));
    let next_day = plain.with_midnight(Midnight::NextDay);
    assert_eq!(arrivals("23:50\n00:20\n", &next_day).unwrap(), ["23:50", "00:20 +1d"]);
}

#[test]
fn a_time_may_be_spread_over_columns() {
    let halves = "arrival,half\n4/13/2026 11:30,AM\n4/13/2026 1:15,PM\n";
    assert_eq!(arrivals(halves, &ReadOptions::default()).unwrap(), ["2026-04-13 11:30", "2026-04-13 13:15"]);
    let dated = ReadOptions::new().with_column("date", "Datum").unwrap();
    let without_colons = "Datum;Ankunft\n03.04.2026;8.30\n04.04.2026;0915\n";
    assert_eq!(arrivals(without_colons, &dated).unwrap(), ["2026-04-03 08:30", "2026-04-04 09:15"]);
}

#[test]
fn flags_settle_what_a_file_leaves_open() {
    let text = "ETA,ATA,heading\n01/02/26 08:00,01/02/26 09:00,N\n01/02/26 10:00,03/02/26 09:00,S\n";
    let options = ReadOptions::new().with_up("s").with_date_order(DateOrder::Mdy);
    let options = options.with_column("arrival", "ata").unwrap().with_column("direction", "heading").unwrap();
    assert_eq!(arrivals(text, &options).unwrap(), ["2026-01-02 09:00", "2026-03-02 09:00"]);
    assert_eq!(read(text, &options).unwrap().ships[1].direction, Some(Direction::Up));

    let czech = ReadOptions::new().with_encoding("windows-1250").unwrap();
    assert_eq!(read(*b"arrival,name\n1,Li\xe8ge", &czech).unwrap().ships[0].name.as_deref(), Some("Ličge"));
}

#[test]
fn a_corps_export_is_month_first_and_may_hold_several_locks() {
    let row = |lock| {
        format!(r#"{{"lockName":"{lock}","vesselName":"A","numBarges":null,"arrivalDate":"10/02/26 08:00"}}"#)
    };
    let text = format!("[{},{}]", row("EAST"), row("WEST"));
    assert!(arrivals(&text, &ReadOptions::default()).unwrap_err().to_string().contains("--site"));
    let west = ReadOptions::new().with_site("west");
    assert_eq!(arrivals(&text, &west).unwrap(), ["2026-10-02 08:00"]);
}

#[test]
fn a_workbook_with_two_logs_asks_for_the_sheet() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, arrival) in [("May", 5), ("June", 6)] {
        workbook
            .add_worksheet()
            .set_name(name)
            .unwrap()
            .write(0, 0, "ETA")
            .unwrap()
            .write(1_000_000, 0, arrival)
            .unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();
    assert!(
        read(bytes.clone(), &ReadOptions::default())
            .is_err_and(|error| error.to_string().contains("--sheet"))
    );
    let june = ReadOptions::new().with_sheet("june");
    assert_eq!(read(bytes, &june).unwrap().ships, [Ship::new(Time::new(6))]);
}

/// An OpenDocument workbook whose one sheet has a header and then `rows`.
fn open_document(rows: &str) -> Vec<u8> {
    use std::io::Write;
    let cell = |text| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let header = format!("<table:table-row>{}{}</table:table-row>", cell("arrival"), cell("name"));
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, r#"<office><table:table table:name="Log">{header}{rows}</table:table></office>"#)
        .unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn repeated_cells_of_an_open_document_count_but_cost_nothing_when_empty() {
    let row = |times: u32, cells: &str| {
        format!(r#"<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>"#)
    };
    let ship = r#"<table:table-cell office:time-value="PT08H30M00S"><text:p>8:30</text:p></table:table-cell>
        <table:table-cell><office:annotation><text:p>late</text:p></office:annotation>
        <text:p>A<text:s text:c="2"/>&amp; <text:span>B</text:span></text:p></table:table-cell>"#;
    let empty = r#"<table:table-cell table:number-columns-repeated="16384"/>"#;
    let ships = |rows: String| read(open_document(&rows), &ReadOptions::default()).map(|it| it.ships);
    let expected = Ship::new(Time::new(30_600)).with_name("A  & B");
    assert_eq!(ships(row(1_000_000, empty) + &row(2, &format!("{ship}{empty}"))), Ok(vec![expected; 2]));

    let wide = r#"<table:table-cell table:number-columns-repeated="900" office:value="1"/>"#;
    assert!(ships(row(1_000_000, wide)).unwrap_err().to_string().contains("64 MiB"));
    assert!(ships(row(1, &format!("{empty}{wide}"))).unwrap_err().to_string().contains("1000 columns"));
}
