//! Sharing out effort among the stretches that the exact search has left unproven.

use super::cost::Cost;
use super::crowded::{Part, Survey};
use super::effort::{Budget, MOST_WORK, Watcher};
use super::parallel::in_parallel;
use super::stretch::Solution;
use super::subproblem::Subproblem;

/// The default effort is so much a ship for a few ships, then constant, and then so much a ship again.
const WORK_PER_SHIP: [u64; 2] = [700_000, 50_000];
const USUAL_WORK: u64 = 200_000_000;
/// No part gets more than this share of it, so that two threads are through about together.
const LARGEST_SHARE: f32 = 0.55;

/// Improves the plans and the bounds of `stretches`, with `effort` percent of the default.
pub(super) fn relax(
    mut stretches: Vec<(Subproblem, &mut Solution)>,
    effort: u32,
    threads: usize,
    watcher: &Watcher,
) {
    let ships: u64 = stretches.iter().map(|it| it.0.ships.len() as u64).sum();
    let work = (ships * WORK_PER_SHIP[0]).min(USUAL_WORK).max(ships * WORK_PER_SHIP[1]).min(MOST_WORK);
    let work = work / 100 * u64::from(effort);
    let budget = |count: usize, share: u64| Budget::watched(work / share / ships * count as u64, watcher);

    // Plans come first, since all else goes by what they show.
    stretches.sort_by_key(|it| std::cmp::Reverse(it.0.ships.len()));
    in_parallel(stretches.iter_mut().collect(), threads, |(problem, solution)| {
        let survey = Survey::of(problem, &solution.lockages);
        let found = survey.plan(
            problem,
            &mut budget(
                problem.ships.len(),
                if survey.in_order || !survey.has_backlog(0..problem.ships.len()) { 10 } else { 2 },
            ),
        );
        if let Some(found) = found.filter(|it| it.cost < solution.cost) {
            (solution.cost, solution.lockages) = (found.cost, found.lockages);
        }
    });
    stretches.retain(|it| !it.1.is_proven());

    let surveys: Vec<Survey> =
        stretches.iter().map(|(problem, it)| Survey::of(problem, &it.lockages)).collect();
    let of_stretch = |(at, survey): (usize, &Survey)| {
        survey.parts(if surveys.len() == 1 { 2 } else { 1 }).into_iter().map(move |part| (at, part))
    };
    let mut parts: Vec<(usize, Part)> = surveys.iter().enumerate().flat_map(of_stretch).collect();
    in_parallel(parts.iter_mut().collect(), threads, |(at, part)| {
        surveys[*at].price(&stretches[*at].0, part, &mut budget(part.ships.len(), 6));
        surveys[*at].merge(&stretches[*at].0, part, &mut budget(part.ships.len(), 16));
    });

    // A gap falls ever more slowly with the work for each ship, so the widest does not get it all.
    let need = |part: &Part| (part.gap * part.ships.len() as f32).sqrt();
    let all: f32 = parts.iter().map(|it| need(&it.1)).sum();
    parts.sort_by(|one, other| need(&other.1).total_cmp(&need(&one.1)));
    in_parallel(parts.iter_mut().filter(|it| it.1.gap > 0.0).collect(), threads, |(at, part)| {
        let share = (need(part) / all).min(LARGEST_SHARE);
        surveys[*at].merge(
            &stretches[*at].0,
            part,
            &mut Budget::watched((work as f32 * share) as u64, watcher),
        );
        watcher.add_done(part.ships.len());
    });

    let mut bounds = vec![Cost::ZERO; stretches.len()];
    parts.iter().for_each(|(at, part)| bounds[*at] += part.bound);
    for ((_, solution), bound) in stretches.into_iter().zip(bounds) {
        solution.lower_bound = solution.lower_bound.max(bound);
    }
}
