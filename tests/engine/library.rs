//! Files, sentences and comparisons, as a program gets them.

use lockmaster::*;

fn read(text: &str, lock: &LockFile, options: &ReadOptions) -> Result<Traffic, InputError> {
    Traffic::from_bytes("log.csv", text, [lock], options)
}

#[test]
fn an_error_is_a_value_with_its_place() {
    let (lock, options) = (LockFile::of_chambers("20m"), ReadOptions::new());
    let log = "name,ETA,size\nA,08:00,1\nB,soon,1\nC,09:00,-1\n";
    let error = read(log, &lock, &options).unwrap_err();
    let parts = |it: &InputError| (it.row(), it.column().map(str::to_owned), it.value().map(str::to_owned));
    let expected =
        [(3, "ETA", "soon"), (4, "size", "-1")].map(|it| (Some(it.0), Some(it.1.into()), Some(it.2.into())));
    assert_eq!(error.bad_rows().iter().map(parts).collect::<Vec<_>>(), expected);
    assert_eq!((error.file(), parts(&error)), (Some("log.csv"), expected[0].clone()));
    assert!(error.remedy().unwrap().contains("2026-09-10 08:30"));

    let skipped = read(log, &lock, &options.clone().with_skip_bad_rows(true)).unwrap();
    let notices: Vec<_> = skipped.notices().iter().map(|it| (it.kind(), it.row())).collect();
    assert_eq!(
        (skipped.ships().len(), notices),
        (1, vec![(NoticeKind::Choice, None), (NoticeKind::LeftOut, Some(3))])
    );

    let small = LockFile::from_bytes("lock.toml", "[[chamber]]\nlockage = 20\nmax_size = 2\n").unwrap();
    let too_large = read("arrival,size\n0,1\n5,3\n", &small, &options).unwrap().problem(&small).unwrap_err();
    assert_eq!((too_large.file(), too_large.row()), (Some("log.csv"), Some(3)));
    let no_unit = read("08:00", &small, &options).unwrap().problem(&small).unwrap_err();
    assert_eq!(
        (no_unit.file(), parts(&no_unit)),
        (Some("lock.toml"), (Some(2), Some("lockage".into()), Some("20".into())))
    );
    assert_eq!(options.with_column("speed", "v").unwrap_err().value(), Some("speed"));
}

#[test]
fn options_settle_what_a_file_leaves_open() {
    let lock = LockFile::of_chambers("20");
    let options =
        ReadOptions::new().with_date_order(DateOrder::Mdy).with_decimal(DecimalMark::Comma).with_up("N");
    let options = options.with_time_zone("Europe/Berlin").unwrap().with_time_unit("m").unwrap();
    let log = "arrival|direction|work\n01/02/2026 01:00|S|1,500\n01/02/2026 02:00|N|\n";
    let problem = read(log, &lock, &options).unwrap().into_problem(&lock).unwrap();
    let first =
        Ship::new(Time::new(1_767_312_000)).with_direction(Direction::Down).with_work("1.5".parse().unwrap());
    assert_eq!((&problem.ships()[0], problem.lock().chambers()[0].lockage), (&first, Span::new(1200)));
    assert_eq!(read(log, &lock, &options.with_ignore_direction(true)).unwrap().ships()[0].direction, None);
}

#[test]
fn a_live_reason_names_ships_by_their_ids() {
    let (lock, notation) = (crate::cases::lock(&[20, 45]), Notation::plain());
    let ship = Ship::new(Time::new(0));
    let mut dispatcher = Dispatcher::new(lock.clone(), Options::new().with_reasons(true)).unwrap();
    dispatcher.announce(7, &ship).unwrap();
    let wording = Wording::live(&lock, Objective::Wait, &notation, |_| &ship);
    assert!(wording.sentence(&dispatcher.proposal().unwrap()).unwrap().contains("ship 7 is through"));
}

#[test]
fn each_run_of_a_comparison_is_what_plan_gives() {
    let problems = [
        crate::cases::sample_traffic("shared-lockages", 1, 40),
        crate::cases::sample_traffic("two-way", 1, 40),
    ];
    let comparison = Comparison::new(Options::new()).with_lookaheads([1800, 0, 1800].map(Span::new));
    let runs = comparison.run(&problems);
    assert_eq!(runs.len(), 7 + 5 + 3 + 2);
    for run in runs {
        let options = Options::new().with_policy(run.policy);
        let plan =
            plan(&problems[run.problem], run.lookahead.map_or(options, |it| options.with_lookahead(it)))
                .unwrap();
        let outcome = run.outcome.unwrap();
        assert_eq!(
            (outcome.status, outcome.summary, outcome.lower_bound),
            (plan.status, plan.summary, plan.lower_bound)
        );
    }
    let impossible = comparison.with_eta_error(Span::new(-1), 1).run(&problems);
    assert!(
        impossible.iter().all(|run| run.outcome.is_err() == run.inexact)
            && impossible.iter().any(|run| run.inexact)
    );
}
