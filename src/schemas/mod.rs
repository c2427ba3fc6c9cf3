//! The files in `schemas`, derived from the types that read and write those formats. The test here fails
//! where one is out of date, and `LOCKMASTER_WRITE_SCHEMAS=1 cargo test --lib schemas` writes them anew.

mod api;
mod lock;
mod shaping;
mod ship;

use std::path::Path;

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use crate::console::{FeedAnswer, FeedEvent};
use crate::export::WholePlan;
use shaping::Definitions;

const DRAFT: &str = "https://json-schema.org/draft/2020-12/schema";

fn plan() -> Value {
    SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<WholePlan>().into()
}

fn events() -> Value {
    let mut definitions = Definitions::at("/$defs");
    let kinds = [definitions.events_in::<FeedEvent>(), definitions.events_out::<FeedAnswer>()].concat();
    json!({ "$schema": DRAFT, "title": "One line into or out of `lockmaster dispatch`", "oneOf": kinds, "$defs": definitions.all() })
}

#[test]
fn the_published_schemas_are_those_of_the_types() {
    let files = [
        ("plan.schema.json", plan()),
        ("events.schema.json", events()),
        ("lock.schema.json", lock::schema(DRAFT)),
        ("openapi.json", api::document()),
    ];
    for (name, schema) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas").join(name);
        let derived = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        if std::env::var_os("LOCKMASTER_WRITE_SCHEMAS").is_some() {
            std::fs::write(&path, &derived).unwrap();
        }
        let remedy = "run `LOCKMASTER_WRITE_SCHEMAS=1 cargo test --lib schemas`";
        assert!(std::fs::read_to_string(&path).unwrap() == derived, "{name} is out of date; {remedy}");
    }
}
