//! Files that invite a wrong reading: each gives the right ships, a notice, or a refusal with the cause.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::json;

use crate::case::{file, fixture, ods, plain, xlsx};

#[test]
fn a_row_of_data_is_no_header() {
    let both = json!(["Alba", "Brisa"]);
    for status in ["Arrived", "ETA", "Ankunft", "Day"] {
        file(format!("Vessel,Time,Status\nAlba,08:00,{status}\nBrisa,08:10,{status}\n"), "")
            .gives("name", both.clone());
    }
    file("Vessel,Time,Status,Way,Kind\nAlba,08:00,Arrived,x,Ship\nBrisa,08:10,Arrived,Dir,Boat\n", "")
        .gives("name", both.clone());
    file("Call sign,ETA,Status\nAB,08:00,Arrived\nCD,08:10,Arrived\n", "--column arrival=ETA")
        .gives("number", json!([1, 2]));
    file("Call sign,Time\nAB,Arrived\nCD,08:10\n", "").refused(&["line 2", "\"Arrived\""]);
    file("Alba,08:00,Arrived\nBrisa,08:10,Arrived\n", "").refused(&["no header"]);
    for top in ["Barco,Llegada,Muelle\n", "Registro\nBarco,Llegada,Muelle\n", ""] {
        plain(format!("{top}Alba,0,1\nBrisa,5,2\nCora,6,1\n"), "--column arrival=2")
            .gives("arrival", json!([0, 5, 6]));
    }
    file("Arrivals\nDate:,2026-09-10\n\nname,arrival\nAlba,08:00\nBrisa,08:10\n", "").gives("name", both);
    file("Alba,08:00\nname,arrival\nBrisa,08:10\n", "").notes(&["line 1", "above the header"]);
    file("name,time\nA,08:00\nB,08:10\nname,arrival,size\nC,09:00\n", "").refused(&["line 4"]);
}

#[test]
fn a_formula_without_its_value_is_refused_where_it_is_read() {
    for name in ["formula-rows.xlsx", "formula-directions.xlsx"] {
        file(fixture(name), "").refused(&["row 3", "formula", "calculate"]);
    }
    plain(fixture("formula-rows.xls"), "").refused(&["row 3", "formula"]);
    plain(ods(&[r#"<table:table-cell table:formula="of:=1+1"/>"#]), "")
        .refused(&["row 2", "=1+1", "formula"]);
    // This writer stores 0 for a formula, and asks the spreadsheet to calculate.
    let with_formula_in = |heading| {
        xlsx(|it| {
            it.write_row(0, 0, ["arrival", heading])?
                .write(1, 0, 5)?
                .write_formula(1, 1, "=1+1")?
                .write_formula(2, 1, "=2+2")
        })
    };
    plain(with_formula_in("size"), "").refused(&["row 2", "\"size\"", "formula"]);
    plain(with_formula_in("remark"), "").gives("arrival", json!([5]));
}

#[test]
fn no_ship_hides_in_json_or_xml() {
    let both = json!(["Alba", "Brisa"]);
    plain(
        r#"<l><ship name="A" arrival="1"/><ship name="B" arrival="2"/><tug name="C" arrival="3"/></l>"#,
        "",
    )
    .refused(&["<tug>"]);
    plain(r#"<l><ship name="A" time="1"/><tug name="C" time="3"/></l>"#, "").refused(&["<tug>"]);
    plain(r#"<l><ship arrival="1"><ship arrival="2"/></ship></l>"#, "").refused(&["both <ship> and <ship>"]);
    plain(r#"<l><ship name="A" arrival="1"/><tug name="C"/></l>"#, "").notes(&["<tug>", "left out"]);
    plain(r#"{"ships":[{"arrival":1}],"tugs":[{"arrival":2}]}"#, "").notes(&["\"tugs\"", "left out"]);
    plain(r#"{"up":[{"arrival":1}],"down":[{"arrival":2}]}"#, "").refused(&["\"up\"", "\"down\""]);
    plain(r#"[{"arrival":1},{"arrival":null},{}]"#, "").notes(&["2 records"]);
    plain("<l><ship arrival='1'/><ship/></l>", "").notes(&["1 record"]);
    plain(r#"{"items":[{"arrival":1}],"hasMore":true}"#, "").notes(&["one page"]);
    for document in [
        "<l><s><arrival>1</arrival><owner><name>Acme</name></owner><name>Alba</name></s><s><arrival>2</arrival><owner><name>Acme</name></owner><name>Brisa</name></s></l>",
        "<l><s><name>Alba</name><times><eta>1</eta></times></s><s><name>Brisa</name><times><eta>2</eta></times></s></l>",
        "<l><s><name>Alba</name><arrival><time>1</time></arrival><departure><time>8</time></departure></s><s><name>Brisa</name><arrival><time>2</time></arrival></s></l>",
        "<l><made time='7'/><ship arrival='1'>Alba</ship><ship arrival='2'>Brisa</ship></l>",
        "Saved from the browser.\n<l>\n<s name='Alba'><eta value='1'/></s><s name='Brisa'><eta value='2'/></s></l>\n",
        r#"{"calls":[{"vesselName":"Alba","stops":[{"eta":1}]},{"stops":[{"eta":2}],"vesselName":"Brisa"}]}"#,
        r#"{"timestamp":9,"data":{"size":20,"data":[{"vessel":{"name":"Alba"},"eta":1},{"vessel":{"name":"Brisa"},"eta":2}]}}"#,
        r#"[{"name":"Alba","eta":1,"history":[{"eta":7},{"eta":8}],"wind":{"direction":"NW"}},{"name":"Brisa","eta":2}]"#,
        r#"{"features":[{"properties":{"name":"Alba","eta":1}},{"properties":{"name":"Brisa","eta":2}}]}"#,
        "HTTP/1.1 200 OK\r\n\r\n[{\"name\":\"Alba\",\"eta\":1},{\"name\":\"Brisa\",\"eta\":2}]",
    ] {
        plain(document, "")
            .gives("name", both.clone())
            .gives("arrival", json!([1, 2]))
            .gives("size", json!([null, null]));
    }
    for document in [
        "<l><group direction='up'><s arrival='1'/></group><group direction='down'><s arrival='2'/></group></l>",
        "<l><upbound><s arrival='1'/></upbound><downbound><s arrival='2'/></downbound></l>",
    ] {
        plain(document, "").gives("direction", json!(["up", "down"]));
    }
    for document in [
        "<log><day date='2026-04-03'><ship arrival='08:00'/><ship arrival='09:00'/></day><day date='2026-04-04'><ship arrival='08:00'/></day></log>",
        r#"[{"ships":[{"time":"08:00"},{"time":"09:00"}],"date":"2026-04-03"},{"date":"2026-04-04","ships":[{"time":"08:00"}]}]"#,
    ] {
        file(document, "")
            .gives("arrival", json!(["2026-04-03T08:00:00", "2026-04-03T09:00:00", "2026-04-04T08:00:00"]));
    }
}

#[test]
fn what_stands_within_or_around_a_ship_is_not_taken_for_it() {
    for document in [
        r#"[{"name":"Alba","time":1,"lastPort":{"name":"Basel","arrival":9}},{"name":"Brisa","time":2}]"#,
        r#"[{"name":"Alba","time":1,"stops":[{"name":"Basel","eta":8},{"name":"Kehl","eta":9}]},{"name":"Brisa","time":2}]"#,
        r#"[{"vesselName":"Alba","stops":[{"name":"Oak","eta":1}]},{"vesselName":"Brisa","stops":[{"name":"Oak","eta":2}]}]"#,
        r#"[{"ships":[{"name":"Alba","arrival":1}]},{"ships":{"name":"Brisa","arrival":2}}]"#,
        r#"[{"name":"Alba","eta":1,"current":{"direction":"up"}},{"name":"Brisa","eta":2,"current":{"direction":"down"}}]"#,
        "<r><s name='Alba' time='1'><lastPort name='Basel' arrival='9'/></s><s name='Brisa' time='2'/></r>",
        "<r><ship name='Alba' arrival='1'/><convoy><ship name='Brisa' arrival='2'/></convoy></r>",
    ] {
        plain(document, "")
            .gives("name", json!(["Alba", "Brisa"]))
            .gives("arrival", json!([1, 2]))
            .gives("direction", json!([null, null]));
    }
    file("<r><date>2026-09-10</date><s arrival='08:00'/><date>2026-09-11</date><s arrival='08:10'/></r>", "")
        .refused(&["\"date\" between"]);
    plain(r#"{"locks":[{"name":"N","ships":[{"eta":1}]},{"name":"S","ships":[{"eta":2}]}]}"#, "")
        .notes(&["all 2 \"locks\" together"]);
    plain("{\"ships\":[{\"eta\":1}]}\n{\"error\":\"rate limit\"}", "").notes(&["rate limit"]);
    let long = format!("[{}{{\"eta\":2,\"size\":3}}]", "{\"eta\":1},".repeat(1500));
    let long = plain(long, "--policy fcfs");
    assert_eq!(long.shell.json(0, &long.command)["ships"][1500]["size"], 3);
}

#[test]
fn a_column_beside_the_arrival_changes_it_only_with_cause() {
    let eight = json!(["1970-01-01T08:00:00", "1970-01-01T08:10:00"]);
    for other in
        ["Shift\n08:00,AM\n08:10,PM", "Tag\n08:00,cargo\n08:10,tanker", "Offset\n08:00,+00:15\n08:10,+01:00"]
    {
        file(format!("arrival,{other}\n"), "").gives("arrival", eight.clone());
    }
    file("arrival,x\n08:00,AM\n08:10,PM\n", "").notes(&["time from \"x\""]);
    file("arrival,Weekday\n08:00,Mon\n08:10,Tue\n", "").refused(&["\"Weekday\""]);
    file("date,time\n2026-09-10,0.25\n2026-09-10,0.50\n", "").refused(&["parts of a day"]);
    file("Arrival (GMT+2)\n2026-09-10 08:00\n", "--time-zone UTC")
        .gives("arrival", json!(["2026-09-10T06:00:00+00:00"]));
    file("arrival,Time zone\n2026-09-10 08:00,Europe/London\n", "").notes(&["no zone from \"Time zone\""]);
    file("arrival\n08:00\n199:12\n", "").notes(&["line 3", "check the time"]);
    file("name,arrival,name,arrival\nA,08:00,B,08:10\n", "").refused(&["side by side"]);
}

#[test]
fn a_failure_is_not_a_day_without_ships() {
    for (reply, cause) in [
        ("", "empty"),
        ("\u{feff} \n\n", "empty"),
        ("<error>Service unavailable</error>", "Service unavailable"),
        ("<message>Try later</message>", "no list of ships"),
        ("```json\n[{\"arrival\": 1}]\n```", "not valid JSON"),
        ("<response><error code='7'/></response>", "reports an error"),
        ("<!DOCTYPE html><html><body></body></html>", "web page"),
        (r#"{"code":401,"message":"Unauthorized","time":"2026-09-10 08:00"}"#, "Unauthorized"),
        ("Error,Time\nOver quota,2026-09-10 08:00\n", "Over quota"),
        ("{}", "no list of ships"),
        (r#"{"timestamp":"2026-09-10T08:00:00Z","status":503,"error":"Unavailable"}"#, "Unavailable"),
        (r#"{"ships":[],"error":{"message":"over quota"}}"#, "over quota"),
        ("[{\"arrival\": 1}, {\"arri", "cut off"),
    ] {
        file(reply, "").refused(&[cause]);
    }
    file(xlsx(|it| Ok(it)), "").refused(&["empty"]);
    plain(fixture("truncated.ods"), "").refused(&["cut off"]);
    plain("arrival,name,size\n1,A,2\n2,B,3\n3,C", "").notes(&["line 4", "cut off"]);
    for none in ["arrival,name\n", "[]", r#"{"ships":[],"error":null}"#, "<ROWSET/>"] {
        file(none, "").gives("number", json!([])).notes(&["no ships"]);
    }
}

#[test]
fn a_cell_is_its_own_value() {
    plain(fixture("string-value.ods"), "").gives("name", json!(["Alba"])).gives("work", json!([3]));
    plain(fixture("shape.ods"), "").gives("name", json!(["A", "Brisa"])).gives("end", json!([20, 40]));
    file(fixture("typed-number.xlsx"), "").gives("work", json!([1.125, 1.5]));
    plain(r#"[{"arrival":1,"work":1.125},{"arrival":2,"work":"1,5"}]"#, "")
        .gives("work", json!([1.125, 1.5]));
    plain("arrival;work\n1;1,5\n2;1.125\n", "").notes(&["\"1.125\" in line 3 as 1125"]);
    file("arrival,zone\n2026-03-29 01:30,+01:00\n2026-03-29 03:10,+02:00\n", "--chambers 1h")
        .gives("wait", json!([0, 1200]));
}

#[test]
fn two_ways_do_not_pass_for_one() {
    for heading in ["Vaarrichting schip", "Fahrt"] {
        let case = plain(format!("arrival,{heading}\n1,Noord\n2,Zuid\n"), "");
        case.refused(&["--up", "--column direction="]);
        case.with("--up noord").gives("direction", json!(["up", "down"]));
        case.with("--column direction=").gives("direction", json!([null, null]));
    }
    for ways in ["Upbound\n1,TRUE\n2,FALSE", "B/T\n1,B\n2,T", "Movement\n1,Inbound\n2,Outbound"] {
        plain(format!("arrival,{ways}\n"), "").refused(&["--up"]);
    }
    plain("<l><northbound><s eta='1'/></northbound><southbound><s eta='2'/></southbound></l>", "")
        .refused(&["--up"]);
    plain("arrival,From,To\n1,North,South\n2,South,North\n", "--up north")
        .gives("direction", json!(["down", "up"]));
    let origins = plain("arrival,Origin\n1,upstream\n2,downstream\n", "");
    origins
        .refused(&["come from"])
        .with("--column direction=Origin --up downstream")
        .gives("direction", json!(["down", "up"]));
    plain("arrival,Richtung des Schiffs\n1,1\n2,2\n", "").refused(&["--up"]);
    plain("arrival,wind direction,chamber\n1,N,north\n2,S,south\n", "")
        .gives("direction", json!([null, null]));
    plain("arrival,direction\n1,up\n2,north\n3,down\n4,south\n", "--up north")
        .gives("direction", json!(["up", "up", "down", "down"]));
    let sorted = plain(format!("arrival,x\n{}999,down\n", "1,up\n".repeat(250)), "--policy fcfs");
    sorted.notes(&["direction from \"x\""]);
}

#[test]
fn digits_that_are_clock_times_are_not_counted() {
    file("arrival\n0850\n0905\n1000\n", "").gives("wait", json!([0, 900, 0])).notes(&["08:50"]);
    file("arrival\n085000\n090500\n", "").gives("wait", json!([0, 900]));
    file("date\n20260930\n20261001\n", "")
        .gives("arrival", json!(["2026-09-30T00:00:00", "2026-10-01T00:00:00"]));
    for (one, other) in [("202609300850", "202609300905"), ("20260930085000", "20260930090500")] {
        file(format!("arrival\n{one}\n{other}\n"), "").gives("wait", json!([0, 900]));
    }
    for (arrivals, cause) in [
        ("850\n905", "08:50"),
        ("8.50\n9.05", "08:50"),
        ("46275.333333\n46275.375", "serial"),
        ("2609100800\n2609100910", "2026-09-30 08:50"),
        ("30092026\n01102026", "2026-09-30"),
    ] {
        file(format!("arrival\n{arrivals}\n"), "").refused(&["line 2", cause]).never_says("--time-unit m");
    }
    let unix = file("arrival\n1789041600\n1789042500\n", "");
    unix.refused(&["--time-unit s"]).with("--time-unit s").gives("wait", json!([0, 900]));
    for times in ["time", "arrival"] {
        file(format!("date,{times}\n46275,08:00\n46276,08:10\n"), "")
            .refused(&["\"date\" seems to hold the days"]);
    }
    file("Arrival Date,Arrival Time\n46275,08:00\n46276,08:10\n", "")
        .refused(&["\"Arrival Date\" seems to hold the days"]);
    file("arrival\n0850\n0905\n", "--time-unit m").notes(&["08:50"]);
    plain("arrival\n20260930\n20261001\n", "").notes(&["2026-09-30"]);
    plain("arrival\n850\n905\n", "").never_says("note");
    file("arrival\n2026-09-10T08:00:00\n0001-01-01T00:00:00\n0026-09-10 08:00\n", "").refused(&[
        "2 bad rows",
        "0001",
        "0026",
    ]);
}

#[test]
fn advice_is_right_when_it_is_followed() {
    let closed = |traffic: &str, from: &str, until: &str| {
        let case = file(traffic, "--lock lock.toml --midnight next-day");
        case.shell.write(
            "lock.toml",
            format!("[[chamber]]\nlockage = '30m'\nclosed = [{{ from = '{from}', until = '{until}' }}]"),
        );
        case
    };
    closed("12:00\n23:00", "22:00", "06:00")
        .refused(&["`until = \"30:00\"`", "does not repeat"])
        .never_says("swap");
    closed("12:00\n23:00", "22:00", "30:00").gives("wait", json!([0, 25_200]));
    closed("2026-09-10 23:00", "2026-09-10 22:00", "2026-09-10 06:00")
        .refused(&["next day"])
        .never_says("swap");
    closed("2026-09-10 12:00\n2026-09-11 12:00", "2026-09-10", "2026-09-11").notes(&["24:00"]);
    closed("2026-09-11 23:00", "2026-09-10", "2026-09-11 24:00").gives("wait", json!([3600]));
    closed("12:10\n23:30\n00:20\n12:15", "12:00", "13:00").notes(&["line 3", "first day only"]);

    file("arrival,Site,Side\n08:00,Oak,left\n", "").never_says("size=");
    file("arrival,Sixe\n08:00,4\n", "").notes(&["--column size=\"Sixe\""]);
    let wide: String = (1..25).map(|number| format!("c{number},")).collect();
    let wide = file(format!("{wide}Llegada\n{}08:00\n", "x,".repeat(24)), "");
    wide.refused(&["--column arrival=\"Llegada\""])
        .with("--column arrival=Llegada")
        .gives("number", json!([1]));
    let twice = plain("eta,eta\n1,2\n", "--column arrival=eta");
    twice.refused(&["--column arrival=2"]).with("--column arrival=2").gives("arrival", json!([2]));
}

#[test]
fn what_is_doubtful_gets_a_notice() {
    plain("name,arrival\nA,2\nB,1\nA,2\nA,3\n", "").notes(&["line 4 (\"A\")", "line 2", "twice"]);
    plain("id,arrival\n7,2\n7,2\n", "").notes(&["twice"]);
    plain("name,arrival\nA,2\nB,2\nA,3\n", "").never_says("twice");
    plain("arrival,direction\n2,up\n2,up\n", "").never_says("twice");
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_hidden(true).write_column(0, 0, ["arrival", "08:00"]).unwrap();
    workbook.add_worksheet().set_active(true).write_column(0, 0, ["Expected", "09:00"]).unwrap();
    file(workbook.save_to_buffer().unwrap(), "").notes(&["which is hidden"]);
    file(fixture("text-date-only.xlsx"), "").notes(&["midnight for 2 of 3"]);
    file(fixture("filtered-row.xlsx"), "").notes(&["row 3", "hidden"]).gives("number", json!([1, 2, 3]));
    file("arrival\n2026-09-14T00:00:00\n2026-09-15T00:00:00\n", "").notes(&["2 of 2", "midnight"]);
    let split = file("Start Date,Start Time\n2026-09-14T00:00:00,08:00\n", "--column 'arrival=Start Date'");
    split.notes(&["--column date=\"Start Date\" --column arrival=\"Start Time\""]);
    split
        .with("--column 'date=Start Date' --column 'arrival=Start Time'")
        .gives("arrival", json!(["2026-09-14T08:00:00"]));
    let offsets = file("arrival\n2026-03-28T09:00+01:00\n2026-03-30T09:00+02:00\n", "");
    offsets.notes(&["line 3", "--time-zone"]).with("--time-zone Europe/Berlin").never_says("note");
    file("arrival\n2026-09-14 08:00\n1970-01-01 01:00\n2026-09-15 08:00\n", "")
        .notes(&["line 3", "check the year"]);
}

#[test]
fn ordinary_files_open() {
    for text in [
        "arrival\n2026-09-14 8.42\n2026-09-14 8.50\n",
        "Ankunft;Name\n14.09.2026 08.42 Uhr;A\n14.09.2026 08.50 Uhr;B\n",
        "date,time\n20260914,0842\n20260914,850\n",
        "ETA Date,ETA Time\n2026-09-14,0842\n2026-09-14,0850\n",
        "Tag;Uhrzeit\n14.09.2026;8.42 Uhr\n14.09.2026;8.50 Uhr\n",
        "date,time\n2026-09-14,8.42\n2026-09-14,8.50\n",
        "date,time\n9/14/2026 12:00:00 AM,8:42\n9/14/2026 12:00:00 AM,8:50\n",
        "date,time\n2026-09-14,08:42\n,08:50\n",
        "arrival,remark\n2026-09-14 08:42,\"sand, gravel, coal\n1200\"\n2026-09-14 08:50,x\n",
    ] {
        file(text, "").gives("arrival", json!(["2026-09-14T08:42:00", "2026-09-14T08:50:00"]));
    }
    file("date,time\n2026-09-14,08:42\n,07:00\n", "").refused(&["line 3", "no date"]);
    file("arrival\nThu Sep 10 2026 08:00:00 GMT+0200 (CEST)\n", "")
        .gives("arrival", json!(["2026-09-10T08:00:00+02:00"]));
    plain("arrival,name\n1,\"A\n2,B\"\n3,C\n", "").refused(&["line 2", "quote"]);

    file(fixture("merged-dates.xlsx"), "").gives("wait", json!([0, 1200, 0, 0, 1200, 0]));
    for name in ["merged-and-hidden.xls", "merged-and-hidden.ods"] {
        let arrivals = ["09", "08", "10"].map(|hour| format!("2026-09-10T{hour}:00:00"));
        file(fixture(name), "").gives("arrival", json!(arrivals)).notes(&["row 3", "hidden"]);
    }
    let one_ship_in_two_rows = xlsx(|it| {
        it.write_row(0, 0, ["name", "arrival", "cargo"])?.write_column(1, 2, ["sand", "coal"])?;
        it.merge_range(1, 0, 2, 0, "Alba", &Format::new())?.merge_range(1, 1, 2, 1, "08:00", &Format::new())
    });
    file(one_ship_in_two_rows, "").gives("name", json!(["Alba"]));
}

#[test]
fn ships_that_differ_are_not_taken_for_one_listed_twice() {
    for ships in [
        "name,arrival,direction\nYacht,2,up\nYacht,2,down\n",
        "name,arrival,MMSI\nAlba,2,211000001\nAlba,2,244000002\n",
        "<l><o id='1'><t><eta>2</eta><etd>9</etd></t></o><o id='2'><t><eta>2</eta><etd>9</etd></t></o></l>",
        r#"[{"eta":2,"etd":9,"cargo":[{"t":1}]},{"eta":2,"etd":9,"cargo":[{"t":5}]}]"#,
    ] {
        plain(ships, "").gives("arrival", json!([2, 2])).never_says("twice");
    }
    plain("name,arrival,direction\nYacht,2,up\nYacht,2,down\n", "--ignore-direction").never_says("twice");
    plain("name,arrival,direction,MMSI\nA,2,up,7\nA,2,down,7\nA,2,U,7\n", "")
        .notes(&["line 4", "line 2", "twice"]);
}

#[test]
fn a_format_that_is_not_read_is_refused_by_name() {
    for (start, name) in [
        (&b"PAR1\x15\x04\0"[..], "Parquet"),
        (b"ARROW1\0\0", "Feather"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"SQLite format 3\0", "SQLite"),
        (b"%PDF-1.7\n", "PDF"),
    ] {
        file(start, "").refused(&[name]).never_says("--encoding");
    }
    plain("PAR1,arrival\nx,1\n", "").gives("arrival", json!([1]));
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("log.csv", zip::write::SimpleFileOptions::default()).unwrap();
    file(archive.finish().unwrap().into_inner(), "").refused(&["ZIP", "unpack"]);
    file(fixture("typed-number.xlsx"), "--lock ships").refused(&["not a text file"]).never_says("--encoding");
}

#[test]
fn no_departure_is_offered_as_the_arrival() {
    plain("Ship,Arrival_h,ETD\nAlba,0,2026-09-10 20:00\n", "").refused(&["--column arrival=\"Arrival_h\""]);
    plain("Ship,Booked,ETA lock\nAlba,2026-09-10 20:00,5\n", "").refused(&["--column arrival=\"ETA lock\""]);
    plain("Ship,Departure\nAlba,2026-09-10 20:00\n", "")
        .refused(&["--column arrival=NAME"])
        .never_says("if it is");
}

#[test]
fn of_two_names_within_a_ship_the_nearer_is_its_own() {
    plain("<l><c arrival='1'><tow><owner><name>Acme</name></owner><name>Alba</name></tow></c></l>", "")
        .gives("name", json!(["Alba"]));
}

#[test]
fn hours_that_seldom_mean_what_they_say_get_a_notice() {
    let open = |hours: &str| {
        let case = file("arrival\n2026-09-12 10:00\n", "--lock lock.toml");
        case.shell.write("lock.toml", format!("opening_hours = '{hours}'\n[[chamber]]\nlockage = '30m'"));
        case
    };
    open("07:00-19:00; Sa, Su off").gives("start", json!(["2026-09-14T07:00:00"])).never_says("note");
    open("Mo-Fr 07:00-11:30; 12:30-18:00")
        .notes(&["lock.toml, line 1", "\"Mo-Fr 07:00-11:30\", which the later"]);
    let feed = open("Su off; 06:00-22:00")
        .shell
        .run("lockmaster dispatch --lock lock.toml --lookahead 0 < /dev/null");
    assert!(feed.err.contains("put that rule last"), "{feed:?}");
}
