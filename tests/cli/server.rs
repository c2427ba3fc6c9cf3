//! A console in a process of its own, and just enough HTTP to talk to it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

pub struct Server {
    pub process: Child,
    pub client: Client,
}

#[derive(Clone)]
pub struct Client {
    pub address: String,
}

/// An open stream of server-sent events.
pub struct Screen(BufReader<TcpStream>);

impl Server {
    /// On a free port of the loopback address.
    pub fn start(data: &Path, arguments: &str) -> Self {
        Self::try_start(data, arguments).unwrap_or_else(|said| panic!("{said}"))
    }

    /// Fails with what a server that does not start has said.
    pub fn try_start(data: &Path, arguments: &str) -> Result<Self, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lockmaster"));
        command.args(["serve", "--listen", "127.0.0.1:0", "--data"]).arg(data);
        command.args(arguments.split(' ')).env_remove("LOCKMASTER_TOKEN");
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.split('/').nth(2).unwrap_or_default().to_owned();
        let server = Self { process, client: Client { address } };
        if line.is_empty() { Err(server.kill()) } else { Ok(server) }
    }

    /// Returns what it has said on standard error.
    pub fn kill(mut self) -> String {
        let said = self.process.stderr.take().unwrap();
        drop(self);
        io::read_to_string(said).unwrap()
    }
}

/// It gets no chance to tidy up.
impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Client {
    /// `route` is like `GET /`, and each of `headers` ends its own line.
    fn open(&self, route: &str, headers: &str, body: &str) -> io::Result<TcpStream> {
        let mut stream = TcpStream::connect(&self.address)?;
        stream.set_read_timeout(Some(Duration::from_secs(60)))?;
        let host =
            if headers.contains("Host:") { String::new() } else { format!("Host: {}\r\n", self.address) };
        let request =
            format!("{route} HTTP/1.0\r\n{host}{headers}Content-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes())?;
        Ok(stream)
    }

    /// The status and the body.
    pub fn request(&self, route: &str, headers: &str, body: &str) -> io::Result<(u16, String)> {
        let mut response = String::new();
        self.open(route, headers, body)?.read_to_string(&mut response)?;
        let (head, body) = response.split_once("\r\n\r\n").ok_or(io::ErrorKind::UnexpectedEof)?;
        Ok((head[9..12].parse().unwrap(), body.to_owned()))
    }

    /// A body that is not text.
    pub fn download(&self, route: &str) -> Vec<u8> {
        let mut response = Vec::new();
        self.open(route, "", "").unwrap().read_to_end(&mut response).unwrap();
        response.split_off(response.windows(4).position(|it| it == b"\r\n\r\n").unwrap() + 4)
    }

    /// Sends an event that must be taken.
    #[track_caller]
    pub fn send(&self, event: Value) -> Value {
        let (status, body) = self.request("POST /api/events", "", &event.to_string()).unwrap();
        assert_eq!(status, 200, "{event}: {body}");
        serde_json::from_str(&body).unwrap()
    }

    pub fn state(&self) -> Value {
        serde_json::from_str(&self.request("GET /api/state", "", "").unwrap().1).unwrap()
    }

    pub fn screen(&self) -> Screen {
        Screen(BufReader::new(self.open("GET /api/stream", "", "").unwrap()))
    }
}

impl Screen {
    /// The first state that is at `revision`, as text.
    pub fn wait_for(&mut self, revision: &Value) -> String {
        let wanted = format!("\"revision\":{revision},");
        let line = self.0.by_ref().lines().map(Result::unwrap).find(|line| line.contains(&wanted));
        line.expect("the stream ended")["data: ".len()..].to_owned()
    }
}
