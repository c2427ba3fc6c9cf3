//! The HTTP API of `openapi.json`, and the page.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::extract::{RawQuery, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::sync::watch;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::WatchStream;

use super::command::Measured;
use super::journal::JournalError;
use super::rejection::Rejection;
use super::running::Console;
use super::station::Station;
use super::views::{Download, LogPage, Record, timeline_svg};
use crate::files::events::Event;
use crate::report::picture::{BASIN_SCRIPT, BASIN_STYLE, COLOURS};

const MAX_BODY: usize = 16 << 10;
const MAX_SCREENS: usize = 64;
const BODY_TIMEOUT: Duration = Duration::from_secs(10);

const SCRIPTS: [(&str, &str); 12] = [
    ("/basin.js", BASIN_SCRIPT),
    ("/console.js", include_str!("page/console.js")),
    ("/chambers.js", include_str!("page/chambers.js")),
    ("/choice.js", include_str!("page/choice.js")),
    ("/controls.js", include_str!("page/controls.js")),
    ("/dom.js", include_str!("page/dom.js")),
    ("/link.js", include_str!("page/link.js")),
    ("/log.js", include_str!("page/log.js")),
    ("/question.js", include_str!("page/question.js")),
    ("/ships.js", include_str!("page/ships.js")),
    ("/stream.js", include_str!("page/stream.js")),
    ("/timeline.js", include_str!("page/timeline.js")),
];

pub(super) struct Shared {
    console: Mutex<Console>,
    /// The latest state, framed as a server-sent event. A slow screen skips to the newest.
    screens: watch::Sender<Bytes>,
}

fn framed(console: &Console) -> Bytes {
    let state = serde_json::to_string(&console.state()).unwrap_or_default();
    format!("retry: 1000\ndata: {state}\n\n").into()
}

impl Shared {
    pub fn new(console: Console) -> Arc<Self> {
        Arc::new(Self { screens: watch::Sender::new(framed(&console)), console: Mutex::new(console) })
    }

    /// Runs `job` on the console at the present time, one job at a time, and tells the screens what changed.
    pub fn with<T>(&self, job: impl FnOnce(&mut Console) -> Result<T, Rejection>) -> Result<T, Rejection> {
        let mut console = self.console.lock().unwrap_or_else(PoisonError::into_inner);
        let shown =
            |console: &Console| (console.station.revision(), console.station.now(), console.machine_behind());
        let before = shown(&console);
        let result = console.tick().map_err(Rejection::from).and_then(|()| job(&mut console));
        if before != shown(&console) {
            self.screens.send_replace(framed(&console));
        }
        result
    }

    /// Sends the state again, so that screens can tell silence from a lost server.
    pub fn heartbeat(&self) {
        self.screens.send_modify(|_| ());
    }

    async fn respond<T: IntoResponse + Send + 'static>(
        self: Arc<Self>,
        job: impl FnOnce(&mut Console) -> Result<T, Rejection> + Send + 'static,
    ) -> Response {
        match tokio::task::spawn_blocking(move || self.with(job)).await {
            Ok(Ok(body)) => body.into_response(),
            Ok(Err(Rejection::Malformed(message))) => failure(StatusCode::BAD_REQUEST, &message.to_string()),
            Ok(Err(Rejection::Refused(rule, message))) => {
                (StatusCode::CONFLICT, Json(ErrorBody { error: message.to_string(), rule: Some(rule) }))
                    .into_response()
            }
            Ok(Err(Rejection::Journal(JournalError::Unavailable(message)))) => {
                failure(StatusCode::INSUFFICIENT_STORAGE, &message)
            }
            Ok(Err(Rejection::Journal(JournalError::Unusable(message)))) => {
                failure(StatusCode::INTERNAL_SERVER_ERROR, &message)
            }
            Err(error) => failure(StatusCode::INTERNAL_SERVER_ERROR, &error.to_string()),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub(crate) struct ErrorBody {
    error: String,
    /// With status 409, the rule that refuses it.
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'static str>,
}

pub(super) fn failure(status: StatusCode, message: &str) -> Response {
    (status, Json(ErrorBody { error: message.into(), rule: None })).into_response()
}

fn typed<T: IntoResponse>(
    content_type: &'static str,
    body: T,
) -> ([(header::HeaderName, &'static str); 1], T) {
    ([(header::CONTENT_TYPE, content_type)], body)
}

type App = State<Arc<Shared>>;

pub(super) fn router(shared: Arc<Shared>) -> Router {
    let scripts = SCRIPTS.into_iter();
    scripts
        .fold(Router::new(), |router, (path, script)| {
            router.route(path, get(typed("text/javascript", script)))
        })
        .route("/", get(typed("text/html; charset=utf-8", include_str!("page/index.html"))))
        .route(
            "/console.css",
            get(typed("text/css", [COLOURS, BASIN_STYLE, include_str!("page/console.css")].concat())),
        )
        .route(
            "/api/openapi.json",
            get(typed("application/json", include_str!("../../schemas/openapi.json"))),
        )
        .route("/api/state", get(state))
        .route("/api/timeline.svg", get(timeline))
        .route("/api/events", post(take_event))
        .route("/api/preview", post(preview))
        .route("/api/stream", get(stream))
        .route("/api/room", post(room))
        .route(
            "/api/record.csv",
            get(|app, query| download(app, query, |record, days| record.of_ships(days))),
        )
        .route(
            "/api/lockages.csv",
            get(|app, query| download(app, query, |record, days| record.of_lockages(days))),
        )
        .route("/api/log.csv", get(|app, query| download(app, query, |record, days| record.of_log(days))))
        .route("/api/log", get(log_page))
        .route("/api/backup", get(backup))
        .fallback(async || failure(StatusCode::NOT_FOUND, "no such route; /api/openapi.json lists them"))
        .with_state(shared)
}

async fn state(State(shared): App) -> Response {
    shared.respond(|console| Ok(Json(console.state()).into_response())).await
}

async fn timeline(State(shared): App) -> Response {
    let draw = |station: &Station| timeline_svg(station.present(), station.forecast());
    shared.respond(move |console| Ok(typed("image/svg+xml", draw(&console.station)))).await
}

async fn take_event(State(shared): App, body: Body) -> Response {
    with_event(shared, body, |console, event| console.take(&event)).await
}

async fn preview(State(shared): App, body: Body) -> Response {
    with_event(shared, body, |console, event| console.preview(&event.kind)).await
}

async fn room(State(shared): App, body: Body) -> Response {
    with_event(shared, body, |console, event| {
        let Measured::Start(start) = event.kind;
        console.room(&start)
    })
    .await
}

/// Runs `job` on the event that `body` holds.
async fn with_event<Kind: DeserializeOwned + 'static, T: Serialize + Send + 'static>(
    shared: Arc<Shared>,
    body: Body,
    job: fn(&mut Console, Event<Kind>) -> Result<T, Rejection>,
) -> Response {
    match tokio::time::timeout(BODY_TIMEOUT, axum::body::to_bytes(body, MAX_BODY)).await {
        Ok(Ok(body)) => shared.respond(move |console| job(console, Event::parse(&body)?).map(Json)).await,
        Ok(Err(_)) => failure(
            StatusCode::PAYLOAD_TOO_LARGE,
            "the body is cut off, or over the limit of 16 KiB; send one event at a time",
        ),
        Err(_) => {
            failure(StatusCode::REQUEST_TIMEOUT, "the body took over 10 seconds to arrive; send it again")
        }
    }
}

async fn stream(State(shared): App) -> Response {
    if shared.screens.receiver_count() >= MAX_SCREENS {
        return failure(
            StatusCode::SERVICE_UNAVAILABLE,
            "64 screens are open, which is the limit; close one",
        );
    }
    let states = Body::from_stream(WatchStream::new(shared.screens.subscribe()).map(Ok::<_, Infallible>));
    // Without this, nginx holds the states back until its buffer is full.
    ([("x-accel-buffering", "no")], typed("text/event-stream", states)).into_response()
}

async fn download(
    State(shared): App,
    RawQuery(query): RawQuery,
    job: fn(&Record, &str) -> Result<Download, Rejection>,
) -> Response {
    let attach = |Download { name, csv }| {
        let disposition = format!("attachment; filename=\"{name}\"");
        ([(header::CONTENT_DISPOSITION, disposition)], typed("text/csv; charset=utf-8", csv))
    };
    shared.respond(move |console| job(&console.record(), &query.unwrap_or_default()).map(attach)).await
}

async fn log_page(State(shared): App, RawQuery(query): RawQuery) -> Response {
    let page =
        move |station: &Station| LogPage::of(&query.unwrap_or_default(), &station.journal, station.present());
    shared.respond(move |console| page(&console.station).map(Json)).await
}

async fn backup(State(shared): App) -> Response {
    let download = [(header::CONTENT_DISPOSITION, "attachment; filename=\"journal.sqlite\"")];
    shared
        .respond(move |console| {
            Ok((download, typed("application/vnd.sqlite3", console.station.journal.backup()?)))
        })
        .await
}
