//! A ship's fields, from the model's list of them.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

use crate::export::{Instant, ShipFields};
use crate::files::events::{Announce, GivenInstant, Text};
use crate::model::{Field, Form};

fn properties(
    key: fn(Field) -> &'static str,
    instant: &Value,
    text: &Value,
    number: &Value,
) -> Map<String, Value> {
    let property = |field: Field| {
        let mut schema = match field.form() {
            Form::Instant => instant.clone(),
            Form::Text if field == Field::Name => text.clone(),
            Form::Text => json!({ "type": ["string", "number", "null"] }),
            Form::Whole { least, most } => {
                json!({ "type": ["integer", "null"], "minimum": least, "maximum": most })
            }
            Form::Flag => json!({ "type": ["boolean", "null"] }),
            Form::Distance => json!({ "type": ["number", "null"], "exclusiveMinimum": 0 }),
            Form::Direction => json!({ "enum": ["up", "down", null] }),
            Form::Number { least: 0 } => json!({ "type": number, "minimum": 0 }),
            Form::Number { .. } => json!({ "type": number, "exclusiveMinimum": 0 }),
        };
        schema["description"] = field.meaning().into();
        (key(field).to_owned(), schema)
    };
    Field::ALL.into_iter().map(property).collect()
}

impl JsonSchema for ShipFields<'_> {
    fn schema_name() -> Cow<'static, str> {
        "ship".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let properties = properties(
            Field::key_in_results,
            &generator.subschema_for::<Instant>().into(),
            &json!({ "type": "string" }),
            &json!("number"),
        );
        json_schema!({ "type": "object", "required": [Field::Arrival.key()], "properties": properties })
    }
}

impl JsonSchema for Announce {
    fn schema_name() -> Cow<'static, str> {
        "announce".into()
    }

    fn inline_schema() -> bool {
        true
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let text = generator.subschema_for::<Option<Text>>().into();
        let mut properties = properties(
            Field::key,
            &generator.subschema_for::<GivenInstant>().into(),
            &text,
            &json!(["number", "null"]),
        );
        properties[Field::Direction.key()]["enum"] = json!(["up", "down", "", null]);
        properties.insert("key".into(), text);
        json_schema!({
            "description": "A new ship, which needs an arrival, or a change to the one that waits under this key. Without a key, the name is the key.",
            "type": "object",
            "anyOf": [{ "required": ["key"] }, { "required": [Field::Name.key()] }],
            "properties": properties,
            "additionalProperties": false,
        })
    }
}
