//! The checker rejects a plan for each rule.

use lockmaster::Direction::{Down, Up};
use lockmaster::*;

use crate::cases::*;

fn lockage(chamber: usize, direction: Direction, start: i64, end: i64, ships: &[usize]) -> Lockage {
    Lockage::new(chamber, Some(direction), Time::new(start), Time::new(end), ships.to_vec())
}

/// The rules that a valid plan breaks after `edit`.
fn broken(edit: impl FnOnce(&mut Vec<Lockage>, &mut Vec<Chamber>)) -> Vec<&'static str> {
    let main = chamber(10).with_turnback(Span::new(4)).with_max_ships(2).with_extra_per_ship(Span::new(1));
    let mut chambers = vec![
        main.with_lockage_from_size(Size::new(8), Span::new(20)),
        chamber(5).with_max_size(Size::new(3)),
    ];
    let ships = [
        up(0).with_size(Size::new(2)),
        up(1).with_size(Size::new(2)),
        up(2).with_size(Size::new(8)),
        up(3).with_work(Work::new(2)),
    ];
    let mut plan = vec![
        lockage(0, Up, 1, 12, &[0, 1]),
        lockage(1, Up, 3, 13, &[3]),
        lockage(0, Down, 12, 16, &[]),
        lockage(0, Up, 16, 36, &[2]),
    ];
    edit(&mut plan, &mut chambers);
    verify(&problem(chambers, ships), &plan)
        .err()
        .iter()
        .flat_map(|it| &it.violations)
        .map(Violation::rule)
        .collect()
}

#[test]
fn each_rule_has_a_plan_that_breaks_it_alone() {
    assert_eq!(broken(|_, _| ()), [""; 0]);
    assert_eq!(broken(|plan, _| plan[1].chamber = 2), ["unknown-chamber"]);
    assert_eq!(broken(|plan, _| plan.push(lockage(1, Down, 40, 45, &[9]))), ["unknown-ship"]);
    assert_eq!(broken(|plan, _| drop(plan.remove(1))), ["every-ship-once"]);
    assert_eq!(
        broken(|plan, _| plan.extend([lockage(1, Down, 40, 45, &[]), lockage(1, Up, 45, 50, &[0])])),
        ["every-ship-once"]
    );
    assert_eq!(broken(|plan, _| plan.swap(1, 2)), ["order-of-start"]);
    assert_eq!(broken(|plan, _| plan[0] = lockage(0, Up, 0, 11, &[0, 1])), ["arrival"]);
    assert_eq!(broken(|plan, _| plan[1].direction = Some(Down)), ["direction"]);
    assert_eq!(broken(|plan, _| plan[2].direction = None), ["direction"]);
    assert_eq!(broken(|_, lock| lock[0].max_ships = 1), ["max-ships"]);
    assert_eq!(
        broken(|_, lock| (lock[0].max_size, lock[1].max_size) = (Some(Size::new(3)), None)),
        ["max-size", "max-size", "overtaking"]
    );
    assert_eq!(broken(|plan, _| plan[0].end = Time::new(11)), ["duration"]);
    assert_eq!(broken(|plan, _| plan[2].end = Time::new(15)), ["duration"]);
    assert_eq!(broken(|_, lock| lock[0].from_size.clear()), ["duration"]);
    assert_eq!(broken(|plan, _| plan[2] = lockage(0, Down, 11, 15, &[])), ["overlap"]);
    assert_eq!(
        broken(|_, lock| lock[0].closed = vec![Closure::new(Time::new(13), Time::new(14))]),
        ["closure"]
    );
    assert_eq!(broken(|_, lock| lock[0].closed = vec![Closure::new(Time::new(36), Time::new(40))]), [""; 0]);
    assert_eq!(broken(|plan, _| drop(plan.remove(2))), ["alternation"]);
    assert_eq!(broken(|_, lock| lock[1].max_size = None), ["overtaking"]);
}

#[test]
fn each_rule_of_a_real_lock_is_named() {
    let plan = [lockage(0, Up, 0, 10, &[1, 2]), lockage(0, Down, 10, 20, &[3]), lockage(0, Up, 20, 30, &[0])];
    let broken = |main: Chamber, approach, tanker: Class, edit: fn(Ship) -> Ship| {
        let lock =
            Lock::new([main.with_max_ships(2), chamber(10)]).unwrap().with_approach(Span::new(approach));
        let lock =
            lock.unwrap().with_classes([Class::new("ferry").with_priority(1), tanker.with_priority(1)]);
        let ships = [up(0), edit(up(0).with_class("tanker")), up(0).with_class("ferry"), down(0)];
        let invalid = verify(&Problem::new(lock.unwrap(), ships).unwrap(), &plan).err();
        let mut rules: Vec<_> = invalid.iter().flat_map(|it| &it.violations).map(Violation::rule).collect();
        rules.dedup();
        rules
    };
    let (main, tanker) = (|| chamber(10), || Class::new("tanker"));
    let hours = |until| OpeningHours::every(Span::new(50), [(Span::ZERO, Span::new(until))]).unwrap();
    assert_eq!(broken(main().with_opening_hours(hours(30)), 0, tanker(), |it| it), [""; 0]);
    assert_eq!(broken(main().with_opening_hours(hours(29)), 0, tanker(), |it| it), ["opening-hours"]);
    assert_eq!(broken(main(), 1, tanker(), |it| it), ["approach"]);
    assert_eq!(broken(main().with_exchange(Span::from_ticks(1)), 0, tanker(), |it| it), ["exchange"]);
    assert_eq!(broken(main(), 0, tanker().with_chambers(["2"]), |it| it), ["chambers"]);
    assert_eq!(broken(main(), 0, tanker(), |it| it.with_chamber("2")), ["pin"]);
    assert_eq!(broken(main(), 0, tanker().with_alone(true), |it| it), ["alone"]);
    assert_eq!(broken(main(), 0, tanker().with_alone(true), |it| it.with_alone(false)), [""; 0]);
    assert_eq!(broken(main(), 0, tanker().with_apart_from(["ferry"]), |it| it), ["apart-from"]);
    assert_eq!(broken(main(), 0, tanker(), |it| it.with_priority(0)), ["overtaking"]);
}

#[test]
fn the_list_order_counts_between_equal_starts() {
    let plan = [lockage(1, Up, 0, 5, &[2]), lockage(2, Up, 0, 5, &[1]), lockage(0, Up, 0, 5, &[0])];
    let overtaken = |overtakes| {
        let problem = Problem::new(lock(&[5, 5, 5]).with_overtakes(overtakes), [0, 0, 0].map(up)).unwrap();
        verify(&problem, &plan)
            .err()
            .iter()
            .flat_map(|invalid| &invalid.violations)
            .map(|violation| violation.ships[0])
            .collect::<Vec<_>>()
    };
    assert_eq!([0, 1, 2].map(overtaken), [vec![1, 0], vec![0], vec![]]);
}

#[test]
fn traffic_without_directions_has_no_empty_lockages() {
    let empty = Lockage::new(0, None, Time::new(0), Time::new(5), Vec::new());
    assert_eq!(
        verify(&basic(&[5], &[]), &[empty]).unwrap_err().to_string(),
        "lockage 1 breaks the rule `empty-lockage`, for the ships []"
    );
}

#[test]
fn extreme_times_do_not_overflow() {
    let wild = Lockage::new(0, None, Time::from_ticks(i64::MIN), Time::from_ticks(i64::MAX), vec![0]);
    assert_eq!(verify(&basic(&[5], &[(0, 1)]), &[wild]).unwrap_err().violations.len(), 2);
}
