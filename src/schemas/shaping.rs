//! One set of definitions for what is read and what is written.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::files::events::Text;

pub(super) struct Definitions {
    path: &'static str,
    read: SchemaGenerator,
    written: SchemaGenerator,
    events: Map<String, Value>,
}

impl Definitions {
    pub fn at(path: &'static str) -> Self {
        let settings = || SchemaSettings::draft2020_12().with(|it| it.definitions_path = path.into());
        Self {
            path,
            read: settings().into_generator(),
            written: settings().for_serialize().into_generator(),
            events: Map::new(),
        }
    }

    pub fn written<T: JsonSchema>(&mut self) -> Value {
        self.written.subschema_for::<T>().into()
    }

    /// A reference to each kind of the event `T`, all of which may have an `id` and a `by`.
    pub fn events_in<T: JsonSchema>(&mut self) -> Vec<Value> {
        let (mut kinds, id) =
            (kinds::<T>(&mut self.read), Value::from(self.read.subschema_for::<Option<Text>>()));
        for kind in &mut kinds {
            (kind["properties"]["id"], kind["properties"]["by"]) = (id.clone(), id.clone());
        }
        self.define(kinds)
    }

    pub fn events_out<T: JsonSchema>(&mut self) -> Vec<Value> {
        let kinds = kinds::<T>(&mut self.written);
        self.define(kinds)
    }

    fn define(&mut self, kinds: Vec<Value>) -> Vec<Value> {
        let refer = |kind: Value| {
            let name = kind["properties"]["event"]["const"].as_str().unwrap().to_owned();
            let reference = json!({ "$ref": format!("#{}/{name}", self.path) });
            self.events.insert(name, kind);
            reference
        };
        kinds.into_iter().map(refer).collect()
    }

    pub fn all(mut self) -> Map<String, Value> {
        for (name, schema) in
            [self.read, self.written].into_iter().flat_map(|mut it| it.take_definitions(true))
        {
            assert!(self.events.insert(name.clone(), schema).is_none(), "{name} is defined twice");
        }
        self.events
    }
}

fn kinds<T: JsonSchema>(generator: &mut SchemaGenerator) -> Vec<Value> {
    T::json_schema(generator).get("oneOf").and_then(Value::as_array).unwrap().clone()
}
