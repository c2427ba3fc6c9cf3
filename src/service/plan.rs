//! Which chamber does each ship take, and when?

use super::failure::Failure;
use super::input::{Input, LockInput, file_name, read_problem, require_memory};
use super::invocation::Invocation;
use super::request::Request;
use super::settings::{PolicyName, SearchLimits, SearchSettings, note_idle_settings};
use super::values::{GivenSpan, Lookahead};
use crate::export::words::policy_key;
use crate::files::{Notation, ReadOptions, Setting, message};
use crate::model::{Problem, Span, Status};
use crate::online::{Options, Policy};
use crate::planning::plan_watched;
use crate::report::plan::PlanReport;
use crate::report::{Format, assumptions};
use crate::study::advised;

/// A page always has reasons. Past this many ships it has runners-up only with `explain`.
const MOST_WITH_RUNNERS_UP: usize = 2_000;
/// What each ship adds to the memory.
const BYTES_FOR_A_PAGE: usize = 3_000;
const BYTES_FOR_REASONS: usize = 500;

/// Which chamber does each ship take, and when?
///
/// ```
/// use lockmaster::Total;
/// use lockmaster::service::{Format, Input, LockInput, PlanRequest, PolicyName, Request};
///
/// let mut request = PlanRequest::new(Input::bytes("log", "0\n5\n10\n"), LockInput::chambers("20,45"));
/// request.policy = PolicyName::Keeper;
/// let response = request.run()?;
/// assert_eq!(response.report().plan.summary.total_wait, Total::new(10));
/// response.write(std::io::stdout(), Format::Table)?;
/// # Ok::<(), lockmaster::service::Failure>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanRequest {
    /// The ships.
    pub traffic: Input,
    /// The lock.
    pub lock: LockInput,
    /// How far ahead arrivals are seen.
    pub lookahead: Lookahead,
    /// How lockages are chosen.
    pub policy: PolicyName,
    /// The longest that the policies hold and keeper delay a lockage for a ship in sight.
    pub hold: Option<GivenSpan>,
    /// Whether each choice and each wait gets its reason.
    pub explain: bool,
    /// What the colours of a picture or a page stand for.
    pub colour_by: ColourBy,
    /// What the search aims at.
    pub search: SearchSettings,
    /// What the search may take.
    pub limits: SearchLimits,
    /// How the input is read.
    pub read: ReadOptions,
}

/// What the colours of lockages stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ColourBy {
    /// Whether they go up or down.
    #[cfg_attr(feature = "cli", value(help = None))]
    Direction,
    /// The classes of their ships.
    #[cfg_attr(feature = "cli", value(help = None))]
    Class,
}

impl PlanRequest {
    /// Asks for the plan with the least waiting, in hindsight.
    pub fn new(traffic: Input, lock: LockInput) -> Self {
        Self {
            traffic,
            lock,
            lookahead: Lookahead::All,
            policy: PolicyName::Lookahead,
            hold: None,
            explain: false,
            colour_by: ColourBy::Direction,
            search: SearchSettings::default(),
            limits: SearchLimits::default(),
            read: ReadOptions::new(),
        }
    }
}

impl Request for PlanRequest {
    type Report = PlanReport;

    fn perform(self, invocation: &Invocation) -> Result<PlanReport, Failure> {
        let path = self.traffic.path.clone();
        let file = self.lock.read()?;
        let (problem, notation) = read_problem(invocation, self.traffic, &file, &self.read)?;
        let by_class = self.colour_by == ColourBy::Class;
        if by_class && problem.lock().classes().is_empty() {
            return Err(Failure::refusal(message!(
                Setting::COLOUR_BY.set_to("class"),
                " needs a lock with classes; add a `[[class]]` to its file"
            )));
        }
        let is_for_page = invocation.is_for(Format::Html);
        let options = Options {
            policy: self.policy.policy(self.hold.as_ref(), &notation)?,
            explain: self.explain || is_for_page,
            runners_up: self.explain || problem.ships().len() <= MOST_WITH_RUNNERS_UP,
            threads: self.limits.threads()?,
            ..self.search.options(&self.lookahead, &notation)?
        };
        invocation.note_rounding(&notation);
        note_idle_settings(invocation, options, problem.lock());
        if options.explain {
            require_memory(&problem, &path, if is_for_page { BYTES_FOR_A_PAGE } else { BYTES_FOR_REASONS })?;
        }

        let watch = invocation.watch(self.limits.time_limit());
        let plan = plan_watched(&problem, options, |progress| watch.report(progress.done, progress.ships));
        let cut_short = watch.has_cut_short();
        let plan = plan.map_err(|error| Failure::refusal(error.to_string()))?;
        note_no_guarantee(invocation, &problem, options, &notation);
        if cut_short && plan.status == Status::Online && options.policy == Policy::Lookahead {
            invocation.note_doubt("planning was cut short, so the keeper made the later choices");
        }

        let method = method(options, &notation);
        let mut assumptions = assumptions::lock(&file.label, &file, &problem, &notation);
        assumptions.insert(0, assumptions::traffic(&file_name(&path), &problem, &notation));
        let report = PlanReport { problem, notation, plan, method, assumptions, cut_short, by_class };
        if let Some(caveat) = report.caveat() {
            invocation.note_for_response(caveat);
        }
        Ok(report)
    }
}

fn method(options: Options, notation: &Notation) -> String {
    let seeing = match options.lookahead {
        None => "every ship".into(),
        Some(Span::ZERO) => "only the ships at the lock".into(),
        Some(lookahead) => format!("{} ahead", notation.show_span(lookahead)),
    };
    format!("policy {}, seeing {seeing}", policy_key(options.policy))
}

fn note_no_guarantee(invocation: &Invocation, problem: &Problem, options: Options, notation: &Notation) {
    let Some(lookahead) = options.lookahead.filter(|_| options.policy == Policy::NoWait) else { return };
    match advised(problem) {
        Some(enough) if lookahead >= enough => {}
        Some(enough) => invocation.note_doubt(format!(
            "this lookahead carries no guarantee; for these ships that takes {}",
            notation.show_span(enough)
        )),
        None => invocation.note_doubt(
            "no lookahead carries a guarantee for this lock and these ships; `lockmaster advise` says why",
        ),
    }
}
