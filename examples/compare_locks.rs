//! Runs the command `compare` for two locks, and takes its savings as values and its picture as bytes.
//!
//! `cargo run --example compare_locks`

use lockmaster::service::{CompareRequest, Format, Input, LockInput, Request};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let locks = [LockInput::file("examples/canal.toml"), LockInput::chambers("20m,20m,45m")];
    let mut request = CompareRequest::new(Input::file("examples/afternoon.csv"), locks);
    request.lookaheads = vec!["0".parse()?, "1h".parse()?];

    let response = request.run()?;
    for notice in response.notices() {
        eprintln!("note: {notice}");
    }
    let (report, notation) = (response.report(), response.notation());
    for saving in report.savings() {
        println!(
            "At {}, with a lookahead of {}, ships wait {} under the keeper and {} with planning.",
            report.lock_names()[saving.lock],
            notation.show_span(saving.lookahead),
            notation.show_span(saving.keeper_cost),
            notation.show_span(saving.cost),
        );
    }
    println!("The picture is {} bytes of SVG.", response.to_bytes(Format::Svg)?.len());
    Ok(())
}
