//! Traffic that defeats a lookahead.

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force::passes;
use crate::cases::*;

#[track_caller]
fn holds(lock: &Lock, lookahead: Span, workload: Workload) {
    let Dilemma { problems, plans, .. } = dilemma(lock, lookahead, workload).unwrap();
    let in_view = |at: usize| {
        problems[at].ships().iter().filter(|ship| ship.arrival <= Time::ZERO + lookahead).collect::<Vec<_>>()
    };
    assert_eq!(in_view(0), in_view(1));
    let first = |at: usize| [0, 1].map(|chamber| passes(lock.chambers(), problems[at].ships(), &[chamber]));
    assert!(first(0)[0] != first(0)[1] && first(0) == first(1).map(|open| !open));
    assert_eq!(verify(&problems[1], &plans[1].lockages).unwrap().total_wait, Total::ZERO);
    assert!(problems.iter().flat_map(Problem::ships).all(|ship| match workload {
        Workload::Identical => ship.work == Work::ONE,
        Workload::UpTo(most) => ship.work <= most,
        _ => true,
    }));
}

#[test]
fn a_dilemma_exists_exactly_where_no_guarantee_does() {
    for seed in seeds(600) {
        let mut rng = Rng::with_seed(seed);
        let fast = rng.i64(1..30);
        let slow = [2 * fast, rng.i64(fast..=2 * fast), rng.i64(2 * fast..6 * fast)][rng.usize(..3)];
        let lock = lock(&if rng.bool() { [fast, slow] } else { [slow, fast] });
        let workload = [
            Workload::Identical,
            Workload::UpTo(Work::from_ticks(rng.i64(500_000..5_000_000))),
            Workload::Unbounded,
        ][rng.usize(..3)];
        let lookahead = Span::new(rng.i64(0..fast * 20));
        match advise(&lock, workload).guarantee {
            Guarantee::Lookahead(enough) => {
                assert_eq!(dilemma(&lock, enough, workload), Err(AdversaryError::Guaranteed));
                if enough > Span::ZERO {
                    holds(&lock, Span::from_ticks(enough.ticks() / 1000 * 999), workload);
                    holds(&lock, Span::from_ticks(rng.i64(0..enough.ticks() / 2)), workload);
                }
            }
            _ => holds(&lock, lookahead, workload),
        }
    }
}

#[test]
fn theorem_4_defeats_any_ratio() {
    for seed in seeds(80) {
        let mut rng = Rng::with_seed(seed);
        let fast = rng.i64(2..30);
        let lock = lock(&[fast, rng.i64(fast + 1..5 * fast)]);
        let (lookahead, ratio) = (rng.i64(0..fast * 30), rng.u32(1..1000));
        let problem = trap(&lock, Span::new(lookahead), Workload::Identical, ratio).unwrap().problem;
        let [online, best] = [seeing(lookahead), Options::new()]
            .map(|options| checked(&problem, options).summary.total_wait.ticks());
        assert!(online > 0 && online >= best * i128::from(ratio), "seed {seed}");
    }
}

#[test]
fn says_when_ticks_do_not_suffice() {
    let tick_short = Span::new(4) - Span::from_ticks(1);
    assert_eq!(dilemma(&lock(&[2, 5]), tick_short, Workload::Identical), Err(AdversaryError::TicksTooCoarse));
    assert_eq!(
        dilemma(&lock(&[2, 3]), Span::new(1_000_000_000), Workload::Identical),
        Err(AdversaryError::TooLong)
    );
    assert_eq!(
        trap(&lock(&[1, 3]), Span::new(9), Workload::Identical, 1_000_000),
        Err(AdversaryError::TicksTooCoarse)
    );
    assert_eq!(dilemma(&lock(&[1, 2, 3]), Span::ZERO, Workload::Identical), Err(AdversaryError::NoTheorem));
}
