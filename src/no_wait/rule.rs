//! The rule that spares every ship a wait at two chambers: Algorithm 1, and Algorithm 2 corrected.

use std::borrow::Borrow;

use crate::model::{Basic, Basis, Lock, Lockage, Problem, Reason, RuleLine, Ship, Span, Time};

/// The two chambers of the paper's lock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    /// Indices in the lock: fast, then slow.
    pub chambers: [usize; 2],
    pub lockages: [Span; 2],
    /// It delays all ships alike, so the theory goes by arrivals, and only lockages start that much later.
    pub approach: Span,
}

pub(super) const FAST: usize = 0;
pub(super) const SLOW: usize = 1;

impl Pair {
    pub fn of(basic: Basic) -> Option<Self> {
        let [one, other] = basic.chambers() else { return None };
        let chambers = if other.lockage < one.lockage { [1, 0] } else { [0, 1] };
        Some(Self {
            chambers,
            lockages: chambers.map(|at| basic.chambers()[at].lockage),
            approach: basic.approach(),
        })
    }

    pub fn of_problem(problem: &Problem) -> Option<Self> {
        Self::of(problem.basic()?)
    }

    /// When `ship` would leave the fast or the slow chamber.
    #[inline]
    pub(super) fn leaves(&self, speed: usize, ship: &Ship) -> Time {
        ship.arrival + ship.work.times(self.lockages[speed])
    }
}

/// The no-wait rule by itself, for two chambers in the basic model.
///
/// It remembers only when each chamber comes free. Shown the ships within the lookahead that
/// [`advise`](crate::advise) names, it finds a chamber for every ship whenever any plan does.
///
/// ```
/// use lockmaster::{Chamber, Lock, NoWaitRule, Ship, Span, Time};
///
/// let lock = Lock::new([20, 45].map(|minutes| Chamber::new(Span::new(minutes))))?;
/// let ships = [0, 10, 25].map(|minute| Ship::new(Time::new(minute)));
/// let mut rule = NoWaitRule::new(&lock).unwrap();
/// let chambers: Vec<_> = (0..3).map(|next| rule.choose(&ships[next..])).collect();
/// assert_eq!(chambers, [Some(0), Some(1), Some(0)]);
/// # Ok::<(), lockmaster::ProblemError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NoWaitRule {
    pair: Pair,
    free: [Time; 2],
}

/// A choice, with ships named by their position in view.
#[derive(Clone, Copy)]
struct Choice {
    speed: usize,
    /// The deciding ship, the links to it, and its line; none if only one chamber was free.
    line: Option<(usize, usize, RuleLine)>,
    /// A ship that is not in view could change the choice only by arriving before this.
    open_until: Time,
}

impl NoWaitRule {
    /// None unless the lock has two chambers in the basic model.
    pub fn new(lock: &Lock) -> Option<Self> {
        Pair::of(Basic::for_ordinary_ships(lock)?).map(|pair| Self::resume(pair, |_| Time::DAWN))
    }

    pub(crate) fn resume(pair: Pair, free: impl Fn(usize) -> Time) -> Self {
        Self { pair, free: pair.chambers.map(|at| free(at) - pair.approach) }
    }

    /// Gives a chamber to the first ship of `in_view`, which lists the ships in order of arrival as far
    /// as one can see. None if both chambers are busy, or no ship is in view.
    #[inline]
    pub fn choose(&mut self, in_view: &[impl Borrow<Ship>]) -> Option<usize> {
        self.take(in_view).map(|choice| self.pair.chambers[choice.speed])
    }

    /// As [`choose`](Self::choose), as a lockage with its reason. All ships that arrive by `seen` are in
    /// view, and `ids` names them.
    pub(crate) fn lockage(
        &mut self,
        in_view: &[&Ship],
        ids: &[usize],
        seen: Time,
    ) -> Option<(Lockage, Reason)> {
        let Choice { speed, line, open_until } = self.take(in_view)?;
        let [start, end] = [in_view[0].arrival, self.free[speed]].map(|time| time + self.pair.approach);
        let lockage = Lockage::new(self.pair.chambers[speed], None, start, end, vec![ids[0]]);
        let (basis, certain) = match line {
            None => (Basis::OnlyFreeChamber, true),
            Some(_) if self.pair.lockages[FAST] == self.pair.lockages[SLOW] => (Basis::EqualChambers, true),
            Some((ship, links, line)) => (
                Basis::Rule { ship: ids[ship], links, line: rename(line, ids) },
                open_until - Span(1) <= seen,
            ),
        };
        Some((lockage, Reason::new(certain, basis)))
    }

    #[inline(always)]
    fn take(&mut self, in_view: &[impl Borrow<Ship>]) -> Option<Choice> {
        let ship = in_view.first()?.borrow();
        let forced = |speed| Choice { speed, line: None, open_until: Time::DAWN };
        let choice = match self.free.map(|free| free <= ship.arrival) {
            [true, true] => decide(&self.pair, in_view),
            [false, false] => return None,
            [_, slow] => forced(usize::from(slow)),
        };
        self.free[choice.speed] = self.pair.leaves(choice.speed, ship);
        Some(choice)
    }
}

/// The rule, for a first ship that finds both chambers free. The ships after `a` up to `b` arrive before
/// `a` could leave the fast chamber, so they all take the chamber that `a` does not; `c` follows `b`.
#[inline(always)]
fn decide(pair: &Pair, in_view: &[impl Borrow<Ship>]) -> Choice {
    let fast = |at: usize| pair.leaves(FAST, in_view[at].borrow());
    let slow = |at: usize| pair.leaves(SLOW, in_view[at].borrow());
    let arrives_before =
        |at: usize, time: Time| in_view.get(at).is_some_and(|ship| ship.borrow().arrival < time);
    let (mut a, mut links) = (0, 0);
    loop {
        let choice = |speed: usize, line, open_until| Choice {
            speed: speed ^ (links % 2),
            line: Some((a, links, line)),
            open_until,
        };
        if !arrives_before(a + 1, fast(a)) {
            return choice(FAST, RuleLine::Alone, fast(a));
        }
        let mut b = a + 1;
        while arrives_before(b + 1, fast(a)) {
            if arrives_before(b + 1, slow(b)) {
                return choice(SLOW, RuleLine::PairNeedsFast { first: b, second: b + 1 }, Time::DAWN);
            }
            b += 1;
        }
        let c = b + 1;
        if slow(b) <= slow(a) {
            return choice(FAST, RuleLine::FastFreesSooner { last: b }, fast(a));
        }
        if !arrives_before(c, fast(b)) {
            return choice(SLOW, RuleLine::SlowFreesSooner { last: b }, fast(a).max(fast(b)));
        }
        if arrives_before(c, slow(a)) {
            return choice(FAST, RuleLine::NextFindsBothBusy { last: b, next: c }, Time::DAWN);
        }
        (a, links) = (b, links + 1);
    }
}

fn rename(line: RuleLine, ids: &[usize]) -> RuleLine {
    match line {
        RuleLine::Alone => RuleLine::Alone,
        RuleLine::PairNeedsFast { first, second } => {
            RuleLine::PairNeedsFast { first: ids[first], second: ids[second] }
        }
        RuleLine::FastFreesSooner { last } => RuleLine::FastFreesSooner { last: ids[last] },
        RuleLine::SlowFreesSooner { last } => RuleLine::SlowFreesSooner { last: ids[last] },
        RuleLine::NextFindsBothBusy { last, next } => {
            RuleLine::NextFindsBothBusy { last: ids[last], next: ids[next] }
        }
    }
}

/// The rule's plan with every ship in view, if the problem is the paper's and nobody need wait.
pub(crate) fn plan_by_rule(problem: &Problem, explain: bool) -> Option<Vec<Lockage>> {
    let mut rule = NoWaitRule::resume(Pair::of_problem(problem)?, |_| Time::DAWN);
    let ids = problem.order();
    let ships: Vec<&Ship> = ids.iter().map(|&id| &problem.ships()[id]).collect();
    let mut lockages = Vec::with_capacity(ids.len());
    for at in 0..ids.len() {
        let (lockage, reason) = rule.lockage(&ships[at..], &ids[at..], Time::END)?;
        lockages.push(Lockage { reason: explain.then(|| Box::new(reason)), ..lockage });
    }
    Some(lockages)
}
