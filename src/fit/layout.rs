//! Which chambers a log could have come from. Only a trial tells which explain its delays.

use std::collections::BTreeSet;

use super::log::Seen;
use super::reading::tally;
use crate::model::{Lock, Size, Time, Work};

/// No more equal chambers are tried, unless they are given.
const MOST_EQUAL: usize = 6;
/// More times than these are no longer a few fixed ones.
const MOST_FIXED_TIMES: usize = 8;

/// Chambers that are taken to be equal, and the lockages that speak for them.
#[derive(Clone)]
pub(super) struct Kind {
    pub name: Option<String>,
    pub chambers: usize,
    pub lockages: Vec<Seen>,
    /// How many chambers those come from.
    pub sources: usize,
    /// What each further ship adds, if their durations leave no doubt.
    pub extra: Option<i64>,
    /// Ships from this size on take another time.
    pub step: Option<Size>,
    /// It takes only ships as small as those seen in it.
    pub is_small: bool,
}

pub(super) type Layout = Vec<Kind>;

impl Kind {
    fn of(chambers: usize, lockages: Vec<Seen>) -> Self {
        let extra = fixed_times(&lockages)
            .and_then(|times| Some(times.first()?.1).filter(|&extra| times.iter().all(|it| it.1 == extra)));
        Self {
            name: None,
            extra,
            chambers,
            sources: chambers,
            step: size_step(&lockages),
            lockages,
            is_small: false,
        }
    }
}

/// `names` are those of the log's chambers, and `count` is the number that the lock must have.
pub(super) fn layouts(lockages: &[Seen], names: &[String], count: Option<usize>) -> Vec<Layout> {
    let has_count =
        |it: &Layout| count.is_none_or(|count| count == it.iter().map(|it| it.chambers).sum::<usize>());
    if let Some(named) = by_name(lockages, names).filter(has_count) {
        return vec![named];
    }
    let most = most_at_once(lockages, |it| it.ships).min(MOST_EQUAL);
    let equal = count.map_or(1..=most, |count| count..=count).map(|it| vec![Kind::of(it, lockages.to_vec())]);
    let with_small = (1..most.min(3)).flat_map(|large| with_a_small_one(large, lockages));
    let by_time = by_time(lockages);
    let apart = by_time.as_ref().and_then(each_its_own);
    let mut layouts: Vec<Layout> = by_time.into_iter().chain(apart).filter(has_count).collect();
    // Many lockages in a few fixed times settle the kinds. One time for all may be a clerk's habit.
    let is_settled = layouts.first().is_some_and(|it| it.len() > 1 && lockages.len() >= 20 * it.len());
    if !is_settled {
        layouts.extend(with_small.filter(has_count).chain(equal));
    }
    layouts
}

/// The most used comes first, as it would among equals.
fn by_name(lockages: &[Seen], names: &[String]) -> Option<Layout> {
    let used = tally(lockages.iter().filter_map(|it| Some(it.chamber? as i64)));
    let kind = |&(at, _): &(i64, usize)| {
        let own = lockages.iter().filter(|it| it.chamber == Some(at as usize));
        Kind { name: Some(names[at as usize].clone()), ..Kind::of(1, own.copied().collect()) }
    };
    (1..=Lock::MAX_CHAMBERS).contains(&used.len()).then(|| used.iter().map(kind).collect())
}

/// Where lockages take a few fixed times, each time for one ship is a kind of chamber.
fn by_time(lockages: &[Seen]) -> Option<Layout> {
    let times = fixed_times(lockages)?;
    let mut kinds = Layout::new();
    for &(time, extra) in &times {
        let is_only_own = |it: &Seen| {
            it.base(extra) == time
                && times.iter().filter(|&&(time, extra)| it.base(extra) == time).count() == 1
        };
        let own: Vec<Seen> = lockages.iter().copied().filter(is_only_own).collect();
        let kind = Kind { step: None, extra: Some(extra), ..Kind::of(most_at_once(&own, |_| 1), own) };
        match kinds.iter_mut().find_map(|slower| Some((with_larger_ships(&kind, slower)?, slower))) {
            Some((both, slower)) => *slower = both,
            None => kinds.push(kind),
        }
    }
    kinds.reverse();
    Some(kinds).filter(|it| (1..=Lock::MAX_CHAMBERS).contains(&it.iter().map(|it| it.chambers).sum()))
}

/// The fewest pairs of a lockage time and an extra for each further ship that give all durations, the slowest
/// first. None if that takes many.
fn fixed_times(lockages: &[Seen]) -> Option<Vec<(i64, i64)>> {
    let plain = lockages.iter().filter(|it| it.ships == 1 || it.work == Work::ONE);
    let mut left: BTreeSet<(i64, i64)> = plain.map(|it| (it.ships - 1, it.base(0))).collect();
    let mut times: Vec<(i64, i64)> = Vec::new();
    while !left.is_empty() {
        if times.len() == MOST_FIXED_TIMES || left.len() > 20 * MOST_FIXED_TIMES {
            return None;
        }
        let through = |&(further, time): &(i64, i64)| {
            let others =
                left.iter().filter(move |it| it.0 > further).map(move |it| (it.1 - time) / (it.0 - further));
            let usual = times.first().map_or(0, |it| it.1);
            others.chain([usual]).map(move |extra| (time - extra * further, extra))
        };
        let is_on = |(time, extra): (i64, i64), point: &(i64, i64)| time + extra * point.0 == point.1;
        let likely = left.iter().flat_map(through).filter(|&(time, extra)| (0..=time / 2).contains(&extra));
        let best = likely.max_by_key(|&line| (left.iter().filter(|it| is_on(line, it)).count(), line))?;
        left.retain(|it| !is_on(best, it));
        times.push(best);
    }
    times.sort_by_key(|&it| std::cmp::Reverse(it));
    Some(times)
}

/// Chambers with one lockage time may still differ in their other times.
fn each_its_own(layout: &Layout) -> Option<Layout> {
    let each = |kind: &Kind| vec![Kind { chambers: 1, ..kind.clone() }; kind.chambers];
    layout.iter().any(|it| it.chambers > 1).then(|| layout.iter().flat_map(each).collect())
}

/// The two as one, if `slower` is the same chambers with larger ships.
fn with_larger_ships(kind: &Kind, slower: &Kind) -> Option<Kind> {
    let step = slower.lockages.iter().map(|it| it.largest).min().filter(|_| slower.step.is_none())?;
    let mut lockages = [&kind.lockages[..], &slower.lockages].concat();
    lockages.sort_by_key(|it| it.start);
    let chambers = kind.chambers.max(slower.chambers);
    (kind.lockages.iter().all(|it| it.largest < step) && most_at_once(&lockages, |_| 1) == chambers)
        .then_some(Kind { step: Some(step), ..Kind::of(chambers, lockages) })
}

/// Small craft often have a chamber of their own, so the smallest few sizes are tried for one.
fn with_a_small_one(large: usize, lockages: &[Seen]) -> Vec<Layout> {
    let mut sizes: Vec<i64> = tally(lockages.iter().map(|it| it.size.0)).iter().map(|it| it.0).collect();
    sizes.sort_unstable();
    sizes.pop();
    let layout = |&most: &i64| {
        let (small, others) = lockages.iter().partition(|it| it.size.0 <= most);
        vec![Kind::of(large, others), Kind { step: None, is_small: true, ..Kind::of(1, small) }]
    };
    sizes.iter().take(3).map(layout).filter(|it| it.iter().all(|kind| kind.lockages.len() >= 20)).collect()
}

/// The largest sum of `weight` over lockages that are under way together.
fn most_at_once(lockages: &[Seen], weight: impl Fn(&Seen) -> i64) -> usize {
    let mut steps: Vec<(Time, i64)> =
        lockages.iter().flat_map(|it| [(it.start, weight(it)), (it.end, -weight(it))]).collect();
    steps.sort_unstable();
    steps.iter().fold((0, 1), |(now, most), (_, step)| (now + step, most.max(now + step))).1 as usize
}

/// The size from which lockages take longer, if that explains a good part of how their times differ.
fn size_step(lockages: &[Seen]) -> Option<Size> {
    let mut alone: Vec<(Size, f64)> =
        lockages.iter().filter(|it| it.ships == 1).map(|it| (it.size, it.base(0) as f64)).collect();
    alone.sort_by_key(|it| it.0);
    let (count, sum) = (alone.len() as f64, alone.iter().map(|it| it.1).sum::<f64>());
    let spread: f64 = alone.iter().map(|it| (it.1 - sum / count).powi(2)).sum();
    let (mut below, mut best) = (0.0, (spread / 4.0, None));
    for (at, pair) in (1..).zip(alone.windows(2)) {
        below += pair[0].1;
        let (small, large) = (f64::from(at), count - f64::from(at));
        let longer = (sum - below) / large - below / small;
        let explained = longer * longer * small * large / count;
        if pair[0].0 < pair[1].0
            && small.min(large) >= 10.0
            && longer > sum / count / 10.0
            && explained > best.0
        {
            best = (explained, Some(pair[1].0));
        }
    }
    best.1
}
