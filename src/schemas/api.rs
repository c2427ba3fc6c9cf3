//! The console's routes in OpenAPI. What they take and give comes from the types.

use serde_json::{Value, json};

use super::shaping::Definitions;
use crate::console::{Command, ErrorBody, LogPage, Preview, Receipt, Room, State};

const ERRORS: &str = "Nothing has changed. 400: malformed. 401: no token. 403: foreign Host or Origin. 408: too slow. \
    409: refused by a rule. 413: too large. 500: damaged journal. 503: too many screens. 507: the journal took no write.";
const JSON: &str = "application/json";

fn get(summary: &str, media: &str, schema: Value) -> Value {
    json!({ "get": operation(summary, media, schema) })
}

fn post(summary: &str, body: Value, answer: Value) -> Value {
    let mut operation = operation(summary, JSON, answer);
    operation["requestBody"] = json!({ "required": true, "content": { JSON: { "schema": body } } });
    json!({ "post": operation })
}

fn operation(summary: &str, media: &str, schema: Value) -> Value {
    let done = json!({ "description": "Done.", "content": { media: { "schema": schema } } });
    json!({ "summary": summary, "responses": { "200": done, "default": { "$ref": "#/components/responses/error" } } })
}

pub(super) fn document() -> Value {
    let (mut types, text) = (Definitions::at("/components/schemas"), || json!({ "type": "string" }));
    let mut paths = json!({
        "/api/state": get("All that the page shows", JSON, types.written::<State>()),
        "/api/events": post(
            "Record an event; one with an `id` counts once, however often it is sent",
            json!({ "oneOf": types.events_in::<Command>() }),
            types.written::<Receipt>(),
        ),
        "/api/preview": post(
            "What is doubtful about an event, and what a `start` would cost, without recording it",
            json!({ "oneOf": types.events_in::<Command>() }),
            types.written::<Preview>(),
        ),
        "/api/room": post(
            "What the ships of a `start` leave of the chamber",
            json!({ "$ref": "#/components/schemas/start" }),
            types.written::<Room>(),
        ),
        "/api/stream": get("The state as server-sent events: at every change, and at least every two seconds", "text/event-stream", text()),
        "/api/timeline.svg": get("The hours ahead", "image/svg+xml", text()),
        "/api/record.csv": get("The ships that arrived in some days, by default today, as a traffic file", "text/csv", text()),
        "/api/lockages.csv": get("The lockages that started in some days, by default today", "text/csv", text()),
        "/api/log.csv": get("The entries of the log in some days, by default today, with the notes", "text/csv", text()),
        "/api/log": get("A page of the log", JSON, types.written::<LogPage>()),
        "/api/backup": get("A whole copy of the journal", "application/vnd.sqlite3", json!({})),
        "/api/openapi.json": get("This document", JSON, json!({ "type": "object" })),
    });
    let days = [("day", "One day."), ("from", "The first day."), ("until", "The last day; by default today.")].map(
        |(name, meaning)| json!({ "name": name, "in": "query", "description": meaning, "schema": { "type": "string", "format": "date" } }),
    );
    for path in ["/api/record.csv", "/api/lockages.csv", "/api/log.csv"] {
        paths[path]["get"]["parameters"] = json!(days);
    }
    paths["/api/log"]["get"]["parameters"] = json!([{
        "name": "before",
        "in": "query",
        "description": "The page ends just before the entry of this number; by default with the latest.",
        "schema": { "type": "integer" },
    }]);
    let error =
        json!({ "description": ERRORS, "content": { JSON: { "schema": types.written::<ErrorBody>() } } });
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "The lockmaster console",
            "version": "1",
            "description": "Advice for a lock's operator; it controls no gate or signal. Durations are seconds. Later releases may add members to responses.",
        },
        "security": [{}, { "token": [] }],
        "paths": paths,
        "components": {
            "securitySchemes": { "token": { "type": "http", "scheme": "bearer", "description": "Required if the server was started with a token." } },
            "responses": { "error": error },
            "schemas": types.all(),
        },
    })
}
