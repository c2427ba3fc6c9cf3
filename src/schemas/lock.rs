//! The lock file's schema, from the reader's table of keys.

use serde_json::{Map, Value, json};

use crate::files::{Key, KeyForm, LOCK};
use crate::model::{Form, Lock};

pub(super) fn schema(draft: &str) -> Value {
    let mut schema = json!({ "$schema": draft, "title": "A lockmaster lock file, which is TOML" });
    schema.as_object_mut().unwrap().extend(table(LOCK).as_object().unwrap().clone());
    let chambers = &mut schema["properties"]["chamber"];
    (chambers["minItems"], chambers["maxItems"]) = (1.into(), Lock::MAX_CHAMBERS.into());
    schema["$defs"] = json!({
        "duration": { "type": ["number", "string"], "minimum": 0, "description": "A plain number, or like \"20m\", \"1h30m\" or \"0:45\"." },
        "instant": { "type": ["number", "string"], "description": "A plain number, or a clock time in ISO 8601." },
    });
    schema
}

fn table(keys: &[Key]) -> Value {
    let property = |key: &Key| {
        let mut schema = match key.form {
            KeyForm::Text => json!({ "type": "string" }),
            KeyForm::Count => json!({ "type": "integer", "minimum": 0 }),
            KeyForm::PositiveCount => json!({ "type": "integer", "minimum": 1 }),
            KeyForm::Size => json!({ "type": "number", "minimum": 0 }),
            KeyForm::Duration => json!({ "$ref": "#/$defs/duration" }),
            KeyForm::Instant => json!({ "$ref": "#/$defs/instant" }),
            KeyForm::Flag => json!({ "type": "boolean" }),
            KeyForm::Field(field) => match field.form() {
                Form::Whole { least, most } => {
                    json!({ "type": "integer", "minimum": least, "maximum": most })
                }
                Form::Number { least: 0 } => json!({ "type": "number", "minimum": 0 }),
                _ => json!({ "type": "number", "exclusiveMinimum": 0 }),
            },
            KeyForm::Texts => json!({ "type": "array", "items": { "type": ["string", "integer"] } }),
            KeyForm::Table(keys, _) => table(keys),
            KeyForm::List(keys, _) => json!({ "type": "array", "items": table(keys) }),
        };
        schema["description"] = key.meaning.into();
        (key.name.to_owned(), schema)
    };
    let required: Vec<&str> = keys.iter().filter(|key| key.is_required).map(|key| key.name).collect();
    json!({ "type": "object", "required": required, "properties": keys.iter().map(property).collect::<Map<_, _>>(), "additionalProperties": false })
}
