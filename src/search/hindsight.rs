//! The best plan for a whole log.
//!
//! The traffic is cut at long gaps, and each stretch is solved alone. Taking ships away never hurts, so
//! the stretches' bounds add up to a bound on the whole; and if their plans fit together without delay,
//! the whole is as good as its parts. Stretches that get in each other's way are joined and solved again.

use std::cell::LazyCell;
use std::ops::Range;

use super::cost::Cost;
use super::cuts::at_long_gaps;
use super::doubts::Doubts;
use super::effort::{Budget, MOST_WORK, Watcher};
use super::pair;
use super::parallel::in_parallel;
use super::relax::relax;
use super::stretch::{self, Solution};
use super::subproblem::Subproblem;
use super::ties::prefer_quicker_chambers;
use super::timetable::{Timetable, with_turns};
use crate::model::{Lockage, Objective, Plan, Problem, Time};

/// A cut is sought among this many ships, after as many again.
const STRETCH: usize = 64;
/// How often stretches are solved and joined. Each round has half the effort of the one before.
const ROUNDS: u32 = 8;

/// The default effort is so much a ship, within limits for the whole.
const WORK_PER_SHIP: u64 = 20_000;
const LEAST_WORK: u64 = 40_000_000;
/// What the pass for two plain chambers may spend before the general search takes over.
const PAIR_WORK_PER_SHIP: u64 = 100;

struct Stretch {
    /// Positions in order of arrival.
    ships: Range<usize>,
    solution: Solution,
    /// More effort may improve it.
    open: bool,
}

/// Plans with `effort` percent of the default effort. The result does not depend on `threads`.
pub(crate) fn hindsight(
    problem: &Problem,
    objective: Objective,
    effort: u32,
    threads: impl FnOnce() -> usize,
    watcher: &Watcher,
) -> Plan {
    let linear = PAIR_WORK_PER_SHIP * (problem.ships().len() + STRETCH) as u64 / 100 * u64::from(effort);
    if let Some(lockages) = pair::solve(problem, objective, &mut Budget::watched(linear, watcher)) {
        return Plan::optimal(problem, objective, lockages);
    }
    // Asking the system for its cores takes longer than a small search.
    let (cores, doubts) = (LazyCell::new(threads), Doubts::default());
    let (mut loaded, mut lower_bound) = solve(problem, objective, effort, &|| *cores, &doubts, watcher);
    if doubts.arose() {
        lower_bound = solve(problem, objective, effort / 2, &|| *cores, &Doubts::accepting(), watcher).1;
    }
    prefer_quicker_chambers(problem, &mut loaded);
    problem.give_places(&mut loaded);
    let lockages = with_turns(problem.lock(), &problem.lock().unused(), loaded);
    Plan::bounded_by(lower_bound.into(), problem, objective, lockages)
}

/// The loaded lockages, and a lower bound.
fn solve(
    problem: &Problem,
    objective: Objective,
    effort: u32,
    cores: &dyn Fn() -> usize,
    doubts: &Doubts,
    watcher: &Watcher,
) -> (Vec<Lockage>, Cost) {
    let (ships, order) = (problem.ships(), problem.order());
    let part = |range: &Range<usize>| Subproblem {
        horizon: order.get(range.end).map_or(Time::END, |&next| problem.lock().ready(&ships[next])),
        doubts: Some(doubts),
        ..Subproblem::of(problem, objective, &order[range.clone()])
    };
    let work = (WORK_PER_SHIP * ships.len() as u64).clamp(LEAST_WORK, MOST_WORK) / 100 * u64::from(effort);
    let mut stretches = cut(problem);
    let threads = if stretches.len() > 1 { cores() } else { 1 };
    in_parallel(stretches.iter_mut().collect(), threads, |it: &mut Stretch| {
        it.solution = stretch::draft(&part(&it.ships), &mut Budget::watched(u64::MAX, watcher));
        it.open = !it.solution.is_proven();
    });
    stretches = join(problem, objective, stretches);

    // A stretch that improves may end later and delay the next, so a round can make the whole worse.
    let mut earlier: (Cost, Vec<Lockage>) = (Cost::ENDLESS, Vec::new());
    for round in 0..ROUNDS {
        if !stretches.iter().any(|it| it.open) || watcher.wants_stop() {
            break;
        }
        keep_if_cheaper(&stretches, &mut earlier);
        let mut open: Vec<&mut Stretch> = stretches.iter_mut().filter(|it| it.open).collect();
        let open_ships: usize = open.iter().map(|it| it.ships.len()).sum();
        watcher.set_done(ships.len() - open_ships);
        open.sort_by_key(|it| std::cmp::Reverse(it.ships.len()));
        in_parallel(open, threads, |it| {
            let share = (work >> round) / open_ships as u64 * it.ships.len() as u64;
            let mut budget = Budget::watched(share, watcher);
            if budget.left() > 0 {
                stretch::improve(&part(&it.ships), &mut it.solution, &mut budget);
            }
            // One that used up a small share gets another try, once the easy ones no longer take theirs.
            it.open = !it.solution.is_proven() && it.ships.len() * 4 < open_ships && round < 2;
            watcher.add_done(it.ships.len());
        });
        stretches = join(problem, objective, stretches);
    }

    if stretches.iter().any(|it| !it.solution.is_proven()) && effort > 0 && !watcher.wants_stop() {
        keep_if_cheaper(&stretches, &mut earlier);
        let open = stretches.iter_mut().filter(|it| !it.solution.is_proven());
        let open: Vec<_> = open.map(|it| (part(&it.ships), &mut it.solution)).collect();
        watcher.set_done(ships.len() - open.iter().map(|it| it.0.ships.len()).sum::<usize>());
        relax(open, effort, cores(), watcher);
        stretches = join(problem, objective, stretches);
    }

    let lower_bound = stretches.iter().map(|it| it.solution.lower_bound).sum();
    if earlier.0 < cost(&stretches) {
        return (earlier.1, lower_bound);
    }
    (stretches.into_iter().flat_map(|it| it.solution.lockages).collect(), lower_bound)
}

fn cost(stretches: &[Stretch]) -> Cost {
    stretches.iter().map(|it| it.solution.cost).sum()
}

fn keep_if_cheaper(stretches: &[Stretch], kept: &mut (Cost, Vec<Lockage>)) {
    if cost(stretches) < kept.0 {
        *kept = (cost(stretches), stretches.iter().flat_map(|it| it.solution.lockages.clone()).collect());
    }
}

fn cut(problem: &Problem) -> Vec<Stretch> {
    let order = problem.order();
    let arrival = |position: usize| problem.ships()[order[position]].arrival;
    let starts = at_long_gaps(order.len(), arrival, |_| STRETCH);
    let ends = starts.iter().copied().skip(1).chain([order.len()]);
    let stretch = |(&start, end)| Stretch { ships: start..end, solution: Solution::default(), open: true };
    starts.iter().zip(ends).map(stretch).collect()
}

/// Times the stretches' plans one after another, and joins each that is delayed to the one before it.
fn join(problem: &Problem, objective: Objective, stretches: Vec<Stretch>) -> Vec<Stretch> {
    let mut timetable = Timetable::unused(problem.lock(), objective);
    let mut joined: Vec<Stretch> = Vec::with_capacity(stretches.len());
    for mut next in stretches {
        let placed =
            next.solution.lockages.iter_mut().map(|it| timetable.place(it, |id| &problem.ships()[id]));
        let cost: Cost = placed.map(Cost::from).sum();
        let delayed = cost > std::mem::replace(&mut next.solution.cost, cost);
        match joined.last_mut().filter(|_| delayed) {
            Some(last) => {
                last.ships.end = next.ships.end;
                last.solution.lockages.append(&mut next.solution.lockages);
                last.solution.cost += cost;
                last.solution.lower_bound += next.solution.lower_bound;
                last.open = true;
            }
            None => joined.push(next),
        }
    }
    joined
}
