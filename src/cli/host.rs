//! Whom flags are run for: the terminal, or a [`Call`](crate::Call), whose inputs and result stay in memory.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::exit::{Answer, Exit};
use super::output::Target;
use super::terminal::Terminal;
use crate::report::Report;
use crate::service::{Caller, Failure, Format, Input, Request, Response};

pub(super) type Listener<'a> = &'a (dyn Fn(usize, usize) -> ControlFlow<()> + Sync);

pub(super) struct Host<'a> {
    /// None for the terminal.
    listener: Option<Listener<'a>>,
    inputs: RefCell<Vec<Input>>,
    kept: RefCell<Option<Box<Response>>>,
}

struct Program<'a> {
    listener: Listener<'a>,
    format: Format,
}

impl Caller for Program<'_> {
    fn format(&self) -> Option<Format> {
        Some(self.format)
    }

    fn progress(&self, done: usize, all: usize) -> ControlFlow<()> {
        (self.listener)(done, all)
    }
}

impl<'a> Host<'a> {
    pub fn new(inputs: Vec<Input>, listener: Option<Listener<'a>>) -> Self {
        Self { listener, inputs: inputs.into(), kept: RefCell::default() }
    }

    pub fn is_terminal(&self) -> bool {
        self.listener.is_none()
    }

    /// What was given under this name, or else the file.
    pub fn input(&self, path: PathBuf) -> Input {
        let mut inputs = self.inputs.borrow_mut();
        match inputs.iter().position(|input| input.path == path) {
            Some(at) => inputs.remove(at),
            None => Input::file(path),
        }
    }

    /// All that most commands need: it runs `request`, and delivers the response.
    pub fn answer(&self, request: impl Request, target: &Target) -> Exit {
        self.deliver(self.run(request, target)?, target)
    }

    pub fn run<R: Request>(&self, request: R, target: &Target) -> Result<Response<R::Report>, Failure> {
        if let Some(listener) = self.listener {
            return request.run_for(&Program { listener, format: target.format });
        }
        let terminal = Terminal::new(target.format, R::PROGRESS_UNIT);
        let response = request.run_for(&terminal);
        terminal.clear_bar();
        response
    }

    pub fn deliver(&self, response: Response<impl Report>, target: &Target) -> Exit {
        let answer = if response.is_yes() { Answer::Yes } else { Answer::No };
        if !self.is_terminal() {
            self.kept.replace(Some(Box::new(response)));
            return Ok(answer);
        }
        let written = target.write(|out| response.report().write(out, target.format));
        // Freeing a million lockages one by one would only delay the exit.
        std::mem::forget(response);
        written.map(|()| answer)
    }

    pub fn into_response(self) -> Option<Box<Response>> {
        self.kept.into_inner()
    }
}
