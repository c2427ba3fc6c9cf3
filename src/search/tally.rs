//! How often each ship has been overtaken, as the lockages of a plan go one after another.

use super::instance::Instance;

pub(super) struct Tally<'a> {
    instance: &'a Instance<'a>,
    /// For each ship, how many more may overtake it.
    allowances: Vec<usize>,
    is_served: Vec<bool>,
    /// For each queue, the position of its first unserved ship.
    heads: Vec<usize>,
    has_free_order: bool,
}

impl<'a> Tally<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            allowances: (0..instance.len()).map(|ship| instance.problem.allowance(ship)).collect(),
            is_served: vec![false; instance.len()],
            heads: vec![0; instance.queues.len()],
            has_free_order: instance.has_free_order(),
        }
    }

    pub fn is_served(&self, ship: u32) -> bool {
        self.is_served[ship as usize]
    }

    pub fn allowance(&self, ship: u32) -> usize {
        self.allowances[ship as usize]
    }

    /// The ships of `queue` that still wait, in order of arrival.
    pub fn unserved(&self, queue: usize) -> impl Iterator<Item = u32> {
        let ships = &self.instance.queues[queue].ships[self.heads[queue]..];
        ships.iter().copied().filter(|&ship| !self.is_served(ship))
    }

    /// The waiting ships that a lockage of `machine` with `ships` overtakes, and how many times each.
    fn overtaken_by(&self, machine: usize, ships: &[u32]) -> impl Iterator<Item = (u32, usize)> {
        let (instance, reach) = (self.instance, self.instance.machines[machine].reach);
        let last = if self.has_free_order { 0 } else { ships[ships.len() - 1] };
        let in_queue = move |queue: usize| {
            let earlier = self.unserved(queue).take_while(move |&ship| ship < last);
            earlier.filter_map(move |ship| {
                let later = &ships[ships.binary_search(&ship).err()?..];
                Some((
                    ship,
                    later.iter().filter(|&&passer| instance.is_overtaken(queue, passer, reach)).count(),
                ))
            })
        };
        instance.queues_for(machine, instance.way_of(ships[0])).flat_map(in_queue)
    }

    /// Whether `ships`, which are in order, may go next in `machine`.
    pub fn allows(&self, machine: usize, ships: &[u32]) -> bool {
        self.overtaken_by(machine, ships).all(|(ship, times)| times <= self.allowance(ship))
    }

    /// Takes note of a lockage that it allows.
    pub fn serve(&mut self, machine: usize, ships: &[u32]) {
        let overtaken: Vec<(u32, usize)> = self.overtaken_by(machine, ships).collect();
        for (ship, times) in overtaken {
            self.allowances[ship as usize] -= times;
        }
        for &ship in ships {
            self.is_served[ship as usize] = true;
            let queue = self.instance.queue_of(ship);
            let (waiting, head) = (&self.instance.queues[queue].ships, &mut self.heads[queue]);
            while waiting.get(*head).is_some_and(|&first| self.is_served[first as usize]) {
                *head += 1;
            }
        }
    }
}
