//! The listening socket, and the limits on connections.

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::runtime::Runtime;
use tokio::sync::Semaphore;

use super::guard::{Guard, admit};
use super::journal::JournalError;
use super::rejection::Rejection;
use super::routes::{Shared, router};
use super::running::Console;

const MAX_CONNECTIONS: usize = 256;
/// A connection that sends no whole request for this long gives up its place.
const IDLE: Duration = Duration::from_secs(15);
const TICK: Duration = Duration::from_millis(250);
const TICKS_TO_A_HEARTBEAT: u32 = 8;

pub(crate) struct Server {
    listener: TcpListener,
    address: SocketAddr,
    guard: Guard,
    runtime: Runtime,
    /// Listening begins before the address is told, so that no early signal is missed.
    stop: Pin<Box<dyn Future<Output = ()>>>,
}

impl Server {
    pub fn bind(address: SocketAddr, token: Option<String>) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(4).build()?;
        let stop = Box::pin(runtime.block_on(async { request_to_stop() })?);
        Ok(Self { address: listener.local_addr()?, listener, guard: Guard { token }, runtime, stop })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until it is asked to stop. Whatever was acknowledged is in the journal by then.
    pub fn run(self, console: Console) -> io::Result<()> {
        let Self { listener, guard, runtime, stop, .. } = self;
        let shared = Shared::new(console);
        runtime.block_on(async {
            tokio::select! {
                result = Self::accept(listener, guard, shared.clone()) => result,
                result = keep_time(shared) => result,
                () = stop => Ok(()),
            }
        })
    }

    async fn accept(listener: TcpListener, guard: Guard, shared: Arc<Shared>) -> io::Result<()> {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let app = router(shared).layer(axum::middleware::from_fn_with_state(Arc::new(guard), admit));
        let places = Arc::new(Semaphore::new(MAX_CONNECTIONS));
        loop {
            let place = places.clone().acquire_owned().await.map_err(io::Error::other)?;
            let Ok((stream, _)) = listener.accept().await else {
                // Out of file handles, most likely; some will come free.
                tokio::time::sleep(TICK).await;
                continue;
            };
            let service = TowerToHyperService::new(app.clone());
            tokio::spawn(async move {
                // A client that breaks off concerns nobody else.
                let _ = stream.set_nodelay(true);
                let _ = http1::Builder::new()
                    .timer(TokioTimer::new())
                    .header_read_timeout(IDLE)
                    .max_buf_size(64 << 10)
                    .serve_connection(TokioIo::new(stream), service)
                    .await;
                drop(place);
            });
        }
    }
}

/// Ctrl-C, or what a service manager sends.
#[cfg(unix)]
fn request_to_stop() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn request_to_stop() -> io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or(()) })
}

async fn keep_time(shared: Arc<Shared>) -> io::Result<()> {
    loop {
        for _ in 0..TICKS_TO_A_HEARTBEAT {
            tokio::time::sleep(TICK).await;
            let shared = shared.clone();
            if let Err(Rejection::Journal(JournalError::Unusable(why) | JournalError::Unavailable(why))) =
                tokio::task::spawn_blocking(move || shared.with(|_| Ok(()))).await?
            {
                return Err(io::Error::other(why));
            }
        }
        shared.heartbeat();
    }
}
