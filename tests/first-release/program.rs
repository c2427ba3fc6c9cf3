//! A program for the library of the first release. It is never rewritten, and `program.txt` is what that printed.

use lockmaster::*;

pub fn answers() -> Result<String, Box<dyn std::error::Error>> {
    let mut lines = Vec::new();
    let pair = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
    let ships = [0, 10, 35, 47, 50, 52].map(|minute| Ship::new(Time::new(minute)));
    let (calm, crowded) =
        (Problem::new(pair.clone(), ships[..4].to_vec())?, Problem::new(pair.clone(), ships.clone())?);
    let show =
        |it: &Lockage| format!("{} {:?} {}-{} {:?}", it.chamber, it.direction, it.start, it.end, it.ships);

    let main = Chamber::new(Span::new(30)).with_name("main").with_turnback(Span::new(12)).with_max_ships(3);
    let main = main.with_extra_per_ship(Span::new(2)).with_lockage_from_size(Size::new(7), Span::new(50));
    let small =
        Chamber::new(Span::new(18)).with_max_size(Size::new(3)).with_closure(Time::new(60), Time::new(200));
    let generator = Generator::new(Span::new(20))
        .with_seed(7)
        .with_up_percent(50)
        .with_sizes([(Size::new(2), 3), (Size::new(9), 1)]);
    let river = Problem::new(
        Lock::new([main, small])?.with_name("river").with_overtakes(1),
        generator.ships()?.take(12),
    )?;
    for objective in [Objective::Wait, Objective::Passage] {
        let best = plan(&river, Options::new().with_objective(objective).with_threads(1))?;
        lines.push(format!(
            "{:?} {:?} {}",
            best.status,
            best.lower_bound,
            verify(&river, &best.lockages)? == best.summary
        ));
    }
    for policy in [Policy::Fcfs, Policy::Hold(Span::new(5))] {
        let booked = plan(&river, Options::new().with_policy(policy).with_lookahead(Span::new(30)))?;
        let Summary { total_wait, total_passage, ships_waited, .. } = booked.summary;
        lines.extend(booked.lockages.iter().map(show));
        lines.push(format!(
            "{total_wait} {total_passage} {ships_waited} {:?}",
            wait_causes(&river, &booked.lockages)
        ));
    }

    let early = verify(&calm, &[Lockage::new(0, None, Time::new(0), Time::new(20), vec![1])]).unwrap_err();
    lines.extend(early.violations.iter().map(|it| format!("{} {:?} {:?}", it.rule(), it.fault, it.ships)));
    if let (Verdict::NoWait(free), Verdict::Conflict(conflict)) = (check(&calm), check(&crowded)) {
        lines.extend(free.lockages.iter().map(show));
        lines.push(format!(
            "{:?} {:?} {:?}",
            conflict.ships,
            conflict.pattern,
            conflicts(&crowded).map(|it| it.len())
        ));
    }
    let advice = [Workload::Identical, Workload::UpTo(Work::new(2)), Workload::Unbounded]
        .map(|it| advise(&pair, it).guarantee);
    lines.push(format!("{advice:?} {:?}", NoWaitRule::new(&pair).and_then(|mut rule| rule.choose(&ships))));

    let mut dispatcher = Dispatcher::new(pair, Options::new().with_policy(Policy::Fcfs))?;
    ships.iter().enumerate().try_for_each(|(id, ship)| dispatcher.announce(id, ship))?;
    lines.extend(dispatcher.proposal().iter().map(show));
    dispatcher.cancel(5);
    lines.extend(dispatcher.advance(Time::new(70))?.iter().chain(&dispatcher.finish()).map(show));

    Ok(lines.join("\n") + "\n")
}
