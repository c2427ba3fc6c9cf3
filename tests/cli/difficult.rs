//! Locks at which ships overtake, from `tests/cases`: the plans are good, and the bounds true and close.

use crate::shell::{Shell, in_project};

/// The cost and the bound of `plan` for the case `name`. An online plan has the bound 0.
fn plan(name: &str, flags: &str) -> (f64, f64) {
    let case = in_project("tests/cases").join(name);
    let case = case.display();
    let summary =
        &Shell::new().json(0, &format!("plan '{case}.csv' --lock '{case}.toml' {flags}"))["summary"];
    (summary["cost"].as_f64().unwrap(), summary["lower_bound"].as_f64().unwrap_or(0.0))
}

const KEEPER: &str = "--policy keeper --lookahead 0";

#[test]
fn ships_that_are_pinned_to_a_slow_chamber_do_not_make_a_bound_false() {
    let flags = |effort| format!("--column chamber=chamber --column weight=weight --effort {effort}");
    let [(_, hasty_bound), (cost, bound)] =
        [0.02, 0.2].map(|effort| plan("tricky/pinned-and-quick", &flags(effort)));
    assert!(hasty_bound <= cost && bound <= cost && cost <= 4853.0, "{hasty_bound} {bound} {cost}");
}

#[test]
fn a_short_search_is_no_worse_than_the_keeper() {
    for name in ["tricky/all-rules", "realistic/delta"] {
        let (keeper, _) = plan(name, &format!("--time-unit m {KEEPER}"));
        for limit in ["--effort 0", "--effort 0.01", "--time-limit 0"] {
            assert!(plan(name, &format!("--time-unit m {limit}")).0 <= keeper, "{name} {limit}");
        }
    }
}

#[test]
fn hindsight_beats_the_online_policy_where_ferries_weigh_much() {
    let (online, _) = plan("tricky/heavy-ferries", "--time-unit m --lookahead 60");
    assert!(plan("tricky/heavy-ferries", "--time-unit m --effort 0.05").0 < online);
}

#[test]
fn seeing_further_does_no_worse_in_free_order() {
    let [(blind, _), (seeing, _)] =
        [0, 50].map(|lookahead| plan("tricky/free-order", &format!("--lookahead {lookahead}")));
    assert!(seeing <= 1.01 * blind, "{seeing} {blind}");
}

#[test]
fn one_pin_does_not_spoil_a_proof() {
    assert_eq!(plan("tricky/one-pin", "--column chamber=chamber"), (6312.7, 6312.7));
}

#[test]
fn jobs_in_free_order_get_a_close_bound_with_a_tenth_of_the_effort() {
    for (name, optimum, widest_gap) in [("one-machine", 73_188.0, 0.04), ("at-once", 87_817.0, 0.01)] {
        let (cost, bound) = plan(&format!("realistic/{name}"), "--column weight=weight --effort 0.1");
        assert!(
            bound <= optimum && cost <= 1.005 * optimum && bound >= (1.0 - widest_gap) * cost,
            "{name}: {cost} {bound}"
        );
    }
}
