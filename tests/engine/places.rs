//! Places in the chamber. Plans with places meet brute force in `hindsight`.

use fastrand::Rng;
use lockmaster::*;

use crate::brute_force::{Boat, Pool};
use crate::cases::{chamber, checked, seeds, seeing, ship};

/// All of `boats` arrive at 0. Their classes are numbered, and have the side clearances `sides`.
fn together(pool: Pool, sides: &[i64], boats: &[Boat]) -> Problem {
    let classes = sides
        .iter()
        .enumerate()
        .map(|(at, &side)| Class::new(at.to_string()).with_side_clearance(Size::new(side)));
    let lock = Lock::new([chamber(10).with_length_and_width(Size::new(pool.length), Size::new(pool.width))])
        .unwrap();
    let lock = lock.with_clearance(Size::new(pool.clearance)).unwrap().with_classes(classes).unwrap();
    let hull = |it: &Boat| {
        ship(0).with_length(Size::new(it.0)).with_beam(Size::new(it.1)).with_class(it.3.to_string())
    };
    Problem::new(lock, boats.iter().map(hull)).unwrap()
}

/// One lockage with all ships, if they fit.
fn placed(problem: &Problem) -> Option<Lockage> {
    let mut lockages =
        [Lockage::new(0, None, Time::ZERO, Time::new(10), (0..problem.ships().len()).collect())];
    assert!(find_places(problem, &mut lockages).is_empty());
    let fits = !lockages[0].places().is_empty();
    assert_eq!(verify(problem, &lockages).is_ok(), fits, "{lockages:?}");
    assert!(lockages[0].places().is_sorted_by_key(|it| it.x));
    fits.then(|| lockages[0].clone())
}

/// A load that takes most of its chamber's area.
fn tight(rng: &mut Rng) -> (Pool, [i64; 3], Vec<Boat>) {
    let pool = Pool { length: rng.i64(6..12), width: rng.i64(4..9), clearance: rng.i64(-1..2).max(0) };
    let (sides, most) =
        ([0, rng.i64(-2..3).max(0), rng.i64(-4..2).max(0)], 5 + usize::from(rng.u8(..4) == 0));
    loop {
        let count = rng.usize(3..=most);
        let boat = |_| {
            let class = rng.usize(..3);
            Boat(rng.i64(2..=pool.length * 2 / 3), rng.i64(1..=pool.width * 2 / 3), sides[class], class)
        };
        let boats: Vec<Boat> = (0..count).map(boat).collect();
        let area: i64 = boats.iter().map(|it| (it.0 + pool.clearance) * it.1).sum();
        if (70..=100).contains(&(100 * area / ((pool.length + pool.clearance) * pool.width))) {
            return (pool, sides, boats);
        }
    }
}

#[test]
fn a_load_gets_places_exactly_if_brute_force_finds_some() {
    let mut answers = [0, 0];
    for seed in seeds(1500) {
        let (pool, sides, boats) = tight(&mut Rng::with_seed(seed));
        let fits = placed(&together(pool, &sides, &boats)).is_some();
        assert_eq!(fits, pool.fits(&boats), "seed {seed}: {pool:?} {boats:?}");
        assert!(
            !fits || boats.len() < 2 || placed(&together(pool, &sides, &boats[1..])).is_some(),
            "seed {seed}"
        );
        answers[usize::from(fits)] += 1;
    }
    assert!(answers[0] > 400 && answers[1] > 400, "{answers:?}");
}

#[test]
fn the_checker_judges_every_move_by_one_unit() {
    let mut rules = std::collections::BTreeSet::new();
    for seed in 0..300 {
        let (pool, sides, boats) = tight(&mut Rng::with_seed(seed));
        let problem = together(pool, &sides, &boats);
        let Some(lockage) = placed(&problem) else { continue };
        for (at, (x, y)) in
            (0..boats.len()).flat_map(|at| [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|by| (at, by)))
        {
            let mut places = lockage.places().to_vec();
            let by = |size: Size, units: i64| Size::from_ticks(size.ticks() + 1_000_000 * units);
            places[at] = Place::new(places[at].ship, by(places[at].x, x), by(places[at].y, y));
            let laid: Vec<_> = places
                .iter()
                .map(|it| (boats[it.ship], it.x.ticks() / 1_000_000, it.y.ticks() / 1_000_000))
                .collect();
            let is_valid =
                laid.iter().enumerate().all(|(at, &(boat, x, y))| pool.allows(&laid[..at], boat, x, y));
            let verdict = verify(&problem, &[lockage.clone().with_places(places)]);
            assert_eq!(verdict.is_ok(), is_valid, "seed {seed}");
            rules.insert(verdict.map_or_else(|invalid| invalid.violations[0].rule(), |_| "none"));
        }
    }
    assert_eq!(Vec::from_iter(rules), ["clearance", "mooring", "none", "places"]);
}

fn yachts(count: usize, seed: u64) -> Problem {
    let mut rng = Rng::with_seed(seed);
    let boats: Vec<Boat> = (0..count).map(|_| Boat(rng.i64(70..150), rng.i64(25..45), 0, 0)).collect();
    together(Pool { length: 1200, width: 120, clearance: 10 }, &[0], &boats)
}

#[test]
fn dozens_of_yachts_get_a_good_placement_and_a_true_bound() {
    let problem = yachts(45, 1);
    let best = checked(&problem, Options::new());
    // Not even their area lets 40 in, so five wait for sure. Between that and what is placed, nothing is proven.
    assert!(best.lockages[0].ships.len() >= 28, "{:?}", best.lockages[0].ships.len());
    assert_eq!(best.status, Status::Bounded);
    assert!(best.lower_bound >= Some(Total::new(50)));
    for options in
        [seeing(0), seeing(0).with_policy(Policy::Fcfs), seeing(0).with_policy(Policy::Keeper(Span::ZERO))]
    {
        assert!(checked(&problem, options).lockages[0].ships.len() >= 28);
    }
    let one_more = problem.ships()[..=best.lockages[0].ships.len()].to_vec();
    assert_eq!(check(&Problem::new(problem.lock().clone(), one_more).unwrap()), Verdict::Undecided);
}

#[test]
fn a_ship_without_measures_or_room_is_refused_with_a_remedy() {
    let lock = together(Pool { length: 100, width: 12, clearance: 0 }, &[], &[]).lock().clone();
    let refusal = |ship| Problem::new(lock.clone(), [ship]).unwrap_err().to_string();
    assert!(refusal(ship(0).with_length(Size::new(80))).contains("`beam` is missing"));
    assert!(
        refusal(ship(0).with_length(Size::new(80)).with_beam(Size::new(15)))
            .contains("of 80 × 15 fits no chamber (1 is 100 × 12)")
    );
}
