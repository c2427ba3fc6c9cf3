//! Which keyword fills which field, for each command.

use lockmaster::service::{
    AdversaryRequest, AdviseRequest, CapacityRequest, CheckRequest, CompareRequest, DispatchRequest,
    FitRequest, GenerateRequest, PlanRequest, SelectRequest, VerifyRequest,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::keywords::Keywords;
use crate::worker::{Task, task_of};

pub fn task(command: &str, keywords: &mut Keywords) -> PyResult<Task> {
    match command {
        "plan" => plan(keywords).map(task_of),
        "verify" => verify(keywords).map(task_of),
        "check" => check(keywords).map(task_of),
        "select" => select(keywords).map(task_of),
        "advise" => advise(keywords).map(task_of),
        "adversary" => adversary(keywords).map(task_of),
        "generate" => generate(keywords).map(task_of),
        "fit" => fit(keywords).map(task_of),
        "compare" => compare(keywords).map(task_of),
        "capacity" => capacity(keywords).map(task_of),
        _ => Err(PyValueError::new_err(format!("there is no command {command:?}"))),
    }
}

fn plan(keywords: &mut Keywords) -> PyResult<PlanRequest> {
    let mut request = PlanRequest::new(keywords.input("traffic")?, keywords.lock()?);
    keywords.fill("lookahead", &mut request.lookahead)?;
    keywords.fill("policy", &mut request.policy)?;
    keywords.fill("hold", &mut request.hold)?;
    keywords.fill("explain", &mut request.explain)?;
    keywords.fill("colour_by", &mut request.colour_by)?;
    request.search = keywords.search()?;
    request.limits = keywords.limits()?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn verify(keywords: &mut Keywords) -> PyResult<VerifyRequest> {
    let mut request =
        VerifyRequest::new(keywords.input("traffic")?, keywords.lock()?, keywords.input("plan")?);
    keywords.fill("objective", &mut request.objective)?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn check(keywords: &mut Keywords) -> PyResult<CheckRequest> {
    let mut request = CheckRequest::new(keywords.input("traffic")?, keywords.lock()?);
    keywords.fill("all", &mut request.all)?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn select(keywords: &mut Keywords) -> PyResult<SelectRequest> {
    let mut request = SelectRequest::new(keywords.input("traffic")?, keywords.lock()?);
    keywords.fill("lookahead", &mut request.lookahead)?;
    keywords.fill("explain", &mut request.explain)?;
    keywords.fill("effort", &mut request.effort)?;
    request.limits = keywords.limits()?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn advise(keywords: &mut Keywords) -> PyResult<AdviseRequest> {
    let mut request = AdviseRequest::new(keywords.lock()?);
    keywords.fill("max_work", &mut request.max_work)?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn adversary(keywords: &mut Keywords) -> PyResult<AdversaryRequest> {
    let mut request = AdversaryRequest::new(keywords.lock()?, keywords.require("lookahead")?);
    keywords.fill("max_work", &mut request.max_work)?;
    keywords.fill("ratio", &mut request.ratio)?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn generate(keywords: &mut Keywords) -> PyResult<GenerateRequest> {
    let mut request = GenerateRequest::new();
    request.lock = keywords.locks()?.pop();
    keywords.fill("ships", &mut request.ships)?;
    keywords.fill("seed", &mut request.seed)?;
    keywords.fill("rate", &mut request.rate)?;
    keywords.fill("load", &mut request.load)?;
    keywords.fill("up_share", &mut request.up_share)?;
    keywords.fill("rhythm", &mut request.rhythm)?;
    keywords.fill("work", &mut request.works)?;
    keywords.fill("size", &mut request.sizes)?;
    keywords.fill("class_", &mut request.classes)?;
    keywords.fill("start", &mut request.start)?;
    keywords.fill("step", &mut request.step)?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn fit(keywords: &mut Keywords) -> PyResult<FitRequest> {
    let mut request = FitRequest::new(keywords.input("traffic")?);
    request.lock = keywords.lock_file()?;
    request.limits = keywords.limits()?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn compare(keywords: &mut Keywords) -> PyResult<CompareRequest> {
    let mut request = CompareRequest::new(keywords.input("traffic")?, keywords.locks()?);
    keywords.fill("lookahead", &mut request.lookaheads)?;
    keywords.fill("eta_error", &mut request.eta_error)?;
    keywords.fill("seed", &mut request.seed)?;
    request.search = keywords.search()?;
    request.limits = keywords.limits()?;
    request.read = keywords.read_options()?;
    Ok(request)
}

fn capacity(keywords: &mut Keywords) -> PyResult<CapacityRequest> {
    let mut request = CapacityRequest::new(keywords.input("traffic")?, keywords.locks()?);
    keywords.fill("growth", &mut request.growths)?;
    keywords.fill("norm", &mut request.norm)?;
    keywords.fill("policy", &mut request.policies)?;
    keywords.fill("hold", &mut request.hold)?;
    keywords.fill("lookahead", &mut request.lookahead)?;
    keywords.fill("seed", &mut request.seed)?;
    request.search = keywords.search()?;
    request.limits = keywords.limits()?;
    request.read = keywords.read_options()?;
    Ok(request)
}

pub fn dispatch(keywords: &mut Keywords) -> PyResult<DispatchRequest> {
    let mut request = DispatchRequest::new(keywords.lock()?, keywords.require("lookahead")?);
    keywords.fill("policy", &mut request.policy)?;
    keywords.fill("hold", &mut request.hold)?;
    keywords.fill("explain", &mut request.explain)?;
    request.search = keywords.search()?;
    request.read = keywords.read_options()?;
    Ok(request)
}
