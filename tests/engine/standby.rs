//! Turning idle chambers for ships that are not yet in view.

use lockmaster::*;

use crate::cases::*;

fn traffic(gap: i64, is_directed: bool) -> Problem {
    let generator = Generator::new(Span::new(gap));
    let generator = if is_directed { generator.with_up_percent(50) } else { generator };
    let twin = chamber(1500).with_turnback(Span::new(800)).with_max_ships(4);
    problem([twin.clone(), twin], generator.ships().unwrap().take(1500))
}

#[test]
fn it_saves_much_at_a_quiet_lock_and_costs_nothing_at_a_busy_one() {
    for (gap, most) in [(3600, 65), (600, 103), (400, 103)] {
        let [without, with] = [false, true]
            .map(|it| checked(&traffic(gap, true), seeing(0).with_standby(it)).summary.total_wait);
        assert!(with.ticks() * 100 <= without.ticks() * most, "{gap}: {with} {without}");
    }
}

#[test]
fn it_does_nothing_without_directions_in_hindsight_or_for_other_policies() {
    for (is_directed, options) in
        [(false, seeing(0)), (true, Options::new()), (true, seeing(0).with_policy(Policy::Fcfs))]
    {
        let problem = traffic(3600, is_directed);
        assert_eq!(checked(&problem, options), checked(&problem, options.with_standby(true)));
    }
}
