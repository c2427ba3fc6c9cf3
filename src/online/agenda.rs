//! The lockages that a policy intends, kept up to date with what it sees.

use super::booking::Bookings;
use super::fleet::Waiting;
use super::keeper;
use super::options::Policy;
use super::ruled::follow_rule;
use super::schedule::Schedule;
use super::situation::Situation;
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

    pub fn is_current(&self, situation: &Situation) -> bool {
        !self.stale
            && situation.fleet.next_arrival(self.seen).is_none_or(|arrival| arrival > situation.seen())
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
            Policy::Lookahead | Policy::NoWait => {
                let new = situation.fleet.between(self.seen, situation.seen());
                let matters = || {
                    new.iter().any(|waiting| situation.fleet.is_in_front(waiting, situation.window()))
                        && !self.can_wait(situation, &new)
                };
                if self.stale || self.by_rule || matters() {
                    self.replan(situation);
                } else {
                    self.partial = true;
                    self.unplanned += new.len();
                    self.stale = self.is_spent(situation);
                    if self.stale {
                        self.replan(situation);
                    }
                }
            }
        }
        (self.seen, self.stale) = (situation.seen(), false);
    }

    /// Whether a few `new` ships are so far off, behind so many, that the plan is made anew well before they come.
    fn can_wait(&self, situation: &Situation, new: &[&Waiting]) -> bool {
        let slowest = situation.lock.chambers().iter().map(|it| it.lockage).max().unwrap_or(Span::ZERO);
        let in_time = new.first().map_or(Time::END, |it| situation.lock.ready(&it.ship) - slowest * 2);
        let planned = |until: Time| {
            self.schedule.values().take_while(|it| it.start < until).map(|it| it.ships.len()).sum::<usize>()
        };
        let all = planned(Time::END);
        all >= MANY && (self.unplanned + new.len()) * 8 <= all && planned(in_time) >= situation.window() / 4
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
        for waiting in situation.fleet.between(self.seen, situation.seen()) {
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
        let (mut ships, left_out) = situation.fleet.front(situation.seen(), situation.window());
        if no_gaps {
            ships.truncate(situation.window());
        }
        let front = situation.subproblem(&ships, left_out.unwrap_or(situation.seen()));
        let (loaded, _) = front.cheapest_from(self.schedule.values(), &mut situation.budget());
        let (mut lockages, partial) =
            (with_turns(&situation.lock, &front.chambers, loaded), no_gaps || left_out.is_some());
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
