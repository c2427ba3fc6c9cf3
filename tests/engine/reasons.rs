//! Why lockages were chosen, and why ships waited.

use fastrand::Rng;
use lockmaster::*;

use crate::cases::*;
use crate::online::POLICIES;

#[test]
fn every_lockage_has_a_reason_and_every_wait_a_cause() {
    for seed in seeds(150) {
        let problem = random(&mut Rng::with_seed(seed), 7, 8);
        for options in
            POLICIES.map(|policy| seeing(15).with_policy(policy)).into_iter().chain([Options::new()])
        {
            let [plain, explained] =
                [false, true].map(|reasons| checked(&problem, options.with_reasons(reasons)));
            let choices = |plan: &Plan| {
                plan.lockages.iter().map(|it| (it.chamber, it.start, it.ships.clone())).collect::<Vec<_>>()
            };
            assert_eq!(choices(&plain), choices(&explained));
            assert!(plain.lockages.iter().all(|it| it.reason().is_none()));
            let causes = wait_causes(&problem, &plain.lockages);
            for lockage in &explained.lockages {
                let reason = lockage.reason().unwrap();
                if let (Status::Optimal, Basis::LeastCost { runner_up: Some(other), .. }) =
                    (plain.status, &reason.basis)
                {
                    assert!(
                        reason.certain && (other.chamber, other.start) != (lockage.chamber, lockage.start)
                    );
                }
                for &ship in lockage.ships.iter().filter(|_| plain.status == Status::Optimal) {
                    assert_eq!(
                        causes[ship].is_empty(),
                        problem.ships()[ship].arrival + problem.lock().approach() == lockage.start,
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_runner_up_is_priced_on_the_ships_in_view() {
    // In the slow chamber, the first ship would make the third wait for the fast one.
    let problem = problem([chamber(10), chamber(100)], [up(0), up(5), down(12)]);
    let plan = checked(&problem, seeing(20).with_reasons(true));
    let reason = plan.lockages[0].reason().unwrap();
    let Basis::LeastCost { runner_up: Some(other), .. } = &reason.basis else { panic!("{reason:?}") };
    assert_eq!(
        (reason.certain, other.chamber, other.start, other.extra_cost),
        (false, 1, Time::ZERO, Total::new(3))
    );
}

#[test]
fn each_cause_of_waiting_is_named() {
    use WaitCause::*;
    let causes = |problem: Problem| wait_causes(&problem, &checked(&problem, Options::new()).lockages);
    assert_eq!(causes(problem([chamber(10)], [0, 1, 2].map(ship))), [vec![], vec![Busy], vec![Busy, Queue]]);
    assert_eq!(causes(problem([chamber(10)], [up(0), up(12)])), [vec![], vec![OtherSide]]);
    assert_eq!(
        causes(problem([chamber(10).with_closure(Time::new(5), Time::new(9))], [ship(0)])),
        [[Closed]]
    );
    assert_eq!(causes(problem([chamber(10).with_max_ships(2)], [0, 1].map(ship))), [vec![Company], vec![]]);
    let tows = [0, 1].map(|at| ship(at).with_size(Size::new(9)));
    assert_eq!(
        causes(problem([chamber(10), chamber(10).with_max_size(Size::new(2))], tows))[1],
        [Busy, TooSmall]
    );
}
