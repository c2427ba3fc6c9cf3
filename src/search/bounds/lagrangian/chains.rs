//! Dual-optimal inequalities for a deep queue: of two ships that are alike, the later one gains no less.
//!
//! Without them a chamber takes whichever ship is priced a little too high, again and again, and the steps must
//! be tiny. They only restrict the multipliers, so they cannot make a bound false.

use crate::model::Time;
use crate::search::instance::Instance;

/// Ships of one kind in order of arrival, each of which is still waiting when the next is ready.
#[derive(Clone)]
pub struct Chain {
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    ship: usize,
    /// The ships gain alike if their prices are these, or all differ from these by the same amount.
    level_price: f64,
}

/// Neighbours in a chain that gain alike.
struct Block {
    sum: f64,
    count: usize,
}

impl Block {
    fn mean(&self) -> f64 {
        self.sum / self.count as f64
    }
}

impl Chain {
    /// Those of a plan with these `starts`. Only a ship for which `is_deep` holds is linked to the next of its kind.
    pub fn all_of(instance: &Instance, starts: &[Time], is_deep: impl Fn(usize) -> bool) -> Vec<Self> {
        let mut chains: Vec<Self> = Vec::new();
        // For each kind, its latest chain.
        let mut latest: Vec<usize> = Vec::new();
        for ship in 0..instance.len() {
            let (kind, ready) = (instance.kind(ship as u32), instance.ready(ship as u32));
            let last = latest.get(kind).and_then(|&chain| chains[chain].links.last().copied());
            match last.filter(|last| is_deep(last.ship) && ready <= starts[last.ship]) {
                Some(last) => {
                    let cost = |ship: u32| {
                        instance.cost_of_wait(starts[last.ship] - instance.ready(ship), instance.weight(ship))
                    };
                    let level_price = last.level_price + (cost(ship as u32) - cost(last.ship as u32)) as f64;
                    chains[latest[kind]].links.push(Link { ship, level_price });
                }
                None => {
                    latest.resize(latest.len().max(kind + 1), 0);
                    latest[kind] = chains.len();
                    chains.push(Self { links: vec![Link { ship, level_price: 0.0 }] });
                }
            }
        }
        chains.retain(|chain| chain.links.len() > 1);
        chains
    }

    pub fn ships(&self) -> impl Iterator<Item = usize> {
        self.links.iter().map(|link| link.ship)
    }

    /// Moves `prices` to the nearest that keep its inequalities: isotonic regression, by pooling adjacent violators.
    pub fn project(&self, prices: &mut [f64]) {
        let mut blocks: Vec<Block> = Vec::new();
        for link in &self.links {
            let mut block = Block { sum: prices[link.ship] - link.level_price, count: 1 };
            while let Some(before) = blocks.pop_if(|before| before.mean() > block.mean()) {
                block = Block { sum: before.sum + block.sum, count: before.count + block.count };
            }
            blocks.push(block);
        }
        let gains = blocks.iter().flat_map(|block| std::iter::repeat_n(block.mean(), block.count));
        for (link, gain) in self.links.iter().zip(gains) {
            prices[link.ship] = link.level_price + gain;
        }
    }
}
