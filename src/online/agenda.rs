//! The lockages that a policy intends, kept up to date with what it sees.

use super::booking::Bookings;
use super::keeper;
use super::options::Policy;
use super::ruled::follow_rule;
use super::schedule::Schedule;
use super::situation::Situation;
use super::state::{Front, Waiting};
use crate::model::{Lockage, Span, Time};
use crate::search::with_turns;

/// A plan for fewer ships is made anew for each that comes into view.
const MANY: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct Agenda {
    pub schedule: Schedule,
    /// Ships that arrive by this instant have been taken into account.
    pub seen: Time,
    /// Something that it was built on has changed.
    pub stale: bool,
    /// The no-wait rule made it.
    pub by_rule: bool,
    /// The ship after its last lockage, for which the no-wait policy has no chamber.
    pub stranded: Option<usize>,
    /// Some ships in view are not in it, because their line is long or they are far off.
    partial: bool,
    /// Ships that have started since it was made.
    served: usize,
    /// Ships that have come into view since.
    unplanned: usize,
    bookings: Bookings,
}

impl Agenda {
    pub fn new() -> Self {
        Self {
            schedule: Schedule::new(),
            seen: Time::DAWN,
            stale: true,
            by_rule: false,
            stranded: None,
            partial: false,
            served: 0,
            unplanned: 0,
            bookings: Bookings::default(),
        }
    }

    pub fn first(&self) -> Option<&Lockage> {
        self.schedule.values().next()
    }

    pub fn is_current(&self, situation: &Situation) -> bool {
        !self.stale
            && situation
                .state
                .ships()
                .next_arrival(self.seen)
                .is_none_or(|arrival| arrival > situation.seen())
    }

    /// Takes in what has changed or come into view. The mere passing of time changes nothing, so the
    /// lockages do not depend on how often a caller reports it.
    pub fn refresh(&mut self, situation: &Situation) {
        if self.is_current(situation) {
            return;
        }
        match situation.options.policy {
            Policy::Fcfs => self.book(situation, Span::ZERO),
            Policy::Hold(hold) => self.book(situation, hold),
            Policy::Keeper(hold) => {
                self.schedule.clear();
                self.schedule.extend(keeper::next_move(situation, hold).map(|next| ((next.start, 0), next)));
            }
            Policy::Lookahead | Policy::NoWait => self.replan_if_needed(situation),
        }
        (self.seen, self.stale) = (situation.seen(), false);
    }

    /// Ships that come into view far back in their line, or far off, need not be planned at once.
    fn replan_if_needed(&mut self, situation: &Situation) {
        if self.stale || self.by_rule {
            return self.replan(situation);
        }
        let ships = situation.state.ships();
        let new = ships.between(self.seen, situation.seen());
        let is_any_in_front = new.iter().any(|waiting| ships.is_in_front(waiting, situation.window()));
        if (is_any_in_front && !self.can_wait(situation, &new)) || self.is_spent(situation) {
            self.replan(situation);
        } else {
            self.partial = true;
            self.unplanned += new.len();
        }
    }

    /// Whether a few `new` ships are so far off, behind so many, that the plan is made anew well before they come.
    fn can_wait(&self, situation: &Situation, new: &[&Waiting]) -> bool {
        let lock = situation.state.lock();
        let slowest = lock.slowest_lockage();
        let in_time = new.first().map_or(Time::END, |first| lock.ready(&first.ship) - slowest * 2);
        let planned_before = |time: Time| -> usize {
            let lockages = self.schedule.values().take_while(|lockage| lockage.start < time);
            lockages.map(|lockage| lockage.ships.len()).sum()
        };
        let all = planned_before(Time::END);
        let are_few = (self.unplanned + new.len()) * 8 <= all;
        all >= MANY && are_few && planned_before(in_time) >= situation.window() / 4
    }

    /// Removes the first lockage, to start it.
    pub fn pop(&mut self, situation: &Situation) -> Option<Lockage> {
        let (_, lockage) = self.schedule.pop_first()?;
        self.served += lockage.ships.len();
        let is_keeper = matches!(situation.options.policy, Policy::Keeper(_));
        self.stale |= is_keeper || (self.partial && self.is_spent(situation));
        Some(lockage)
    }

    /// A plan for the front of a long line is good only while most of that front is still there.
    fn is_spent(&self, situation: &Situation) -> bool {
        self.served >= situation.window() / 4
    }

    fn book(&mut self, situation: &Situation, hold: Span) {
        if self.stale {
            self.schedule.clear();
            (self.seen, self.bookings) = (Time::DAWN, Bookings::new(situation));
        }
        for waiting in situation.state.ships().between(self.seen, situation.seen()) {
            self.bookings.book(situation, &mut self.schedule, waiting, hold);
        }
    }

    fn replan(&mut self, situation: &Situation) {
        let only_rule = situation.options.policy == Policy::NoWait;
        let pair = situation.pair().filter(|_| only_rule || situation.options.objective.ends_at_start());
        // Several plans may have no wait so far, and only the rule picks one that is safe.
        if let Some(ruled) = pair.map(|pair| follow_rule(situation, pair, situation.window()))
            && (only_rule || ruled.stranded.is_none())
        {
            self.set(ruled.lockages.into_iter().map(|(lockage, _)| lockage).collect(), ruled.partial);
            (self.by_rule, self.stranded) = (true, ruled.stranded);
        } else {
            self.search(situation, false);
        }
    }

    /// Plans the front of each line. With `no_gaps`, only the ships ahead of every one that is left out,
    /// so that none of those can be overtaken.
    pub fn search(&mut self, situation: &Situation, no_gaps: bool) {
        let Front { mut ships, left_out } =
            situation.state.ships().front(situation.seen(), situation.window());
        if no_gaps {
            ships.truncate(situation.window());
        }
        let front = situation.subproblem(&ships, left_out.unwrap_or(situation.seen()));
        let (loaded, _) = front.cheapest_from(self.schedule.values(), &mut situation.budget());
        let (mut lockages, partial) =
            (with_turns(situation.state.lock(), &front.chambers, loaded), no_gaps || left_out.is_some());
        if situation.options.standby && situation.options.lookahead.is_some() && !partial {
            lockages.extend(situation.standby_turns(&lockages));
        }
        self.set(lockages, partial);
        self.by_rule = false;
    }

    pub fn set(&mut self, lockages: Vec<Lockage>, partial: bool) {
        self.schedule =
            lockages.into_iter().enumerate().map(|(at, lockage)| ((lockage.start, at), lockage)).collect();
        (self.partial, self.served, self.unplanned) = (partial, 0, 0);
    }
}
