//! What the model refuses, and its arithmetic at the edges.

use lockmaster::*;

use crate::cases::*;

#[test]
fn bad_locks_and_ships_name_the_key() {
    let refusal = |chamber: Chamber, ships: &[Ship]| {
        Lock::new([chamber]).and_then(|lock| Problem::new(lock, ships.to_vec())).unwrap_err().to_string()
    };
    for (message, key) in [
        (refusal(chamber(0), &[]), "`lockage`"),
        (refusal(chamber(5).with_turnback(Span::new(-1)), &[]), "`turnback`"),
        (refusal(chamber(5).with_max_ships(0), &[]), "`max_ships`"),
        (refusal(chamber(5).with_closure(Time::new(2), Time::new(1)), &[]), "`closed`"),
        (refusal(chamber(5), &[ship(0).with_work(Work::ZERO)]), "`work`"),
        (refusal(chamber(5), &[ship(0).with_size(Size::new(-1))]), "`size`"),
        (refusal(chamber(5), &[ship(i64::MAX)]), "`arrival`"),
        (refusal(chamber(5), &[up(0), ship(0)]), "direction"),
        (refusal(chamber(5).with_max_size(Size::new(1)), &[ship(0).with_size(Size::new(2))]), "`max_size`"),
        (refusal(chamber(5).with_turnback(Span::new(6)), &[up(0)]), "`turnback`"),
        (refusal(chamber(2_000_000_000_000), &[ship(0), ship(0), ship(0)]), "limit"),
    ] {
        assert!(message.contains(key), "{message}");
    }
}

#[test]
fn work_is_rounded_up_to_a_tick() {
    let third = Chamber::new("0.333333".parse().unwrap());
    let plan = checked(&problem([third], [ship(0).with_work("0.5".parse().unwrap())]), Options::new());
    assert_eq!(plan.lockages[0].end.to_string(), "0.166667");
}

#[test]
fn plans_hold_at_the_limits_of_time() {
    const LIMIT: i64 = 2_000_000_000_000;
    let chambers = [
        chamber(LIMIT / 8).with_closure(Time::new(-LIMIT), Time::new(LIMIT)),
        chamber(LIMIT / 9).with_max_ships(2),
    ];
    let extremes = [
        problem(chambers, [up(-LIMIT), down(LIMIT), up(LIMIT), up(LIMIT)]),
        problem([chamber(LIMIT), chamber(1)], [ship(-LIMIT), ship(-LIMIT)]),
        problem([chamber(LIMIT)], [ship(LIMIT)]),
    ];
    for problem in extremes {
        for options in [
            Options::new(),
            seeing(LIMIT),
            seeing(0),
            Options::new().with_policy(Policy::Hold(Span::new(LIMIT))),
        ] {
            for objective in OBJECTIVES {
                assert_eq!(
                    checked(&problem, options.with_objective(objective).with_reasons(true)).summary.ships,
                    problem.ships().len()
                );
            }
        }
    }
}
