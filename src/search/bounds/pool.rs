//! The labels that are kept for one set of served ships, laid out to find the nearest to a newcomer.
//!
//! Floats only choose which labels to merge. Any merge gives a true bound.

const WIDE: usize = 8;
type Lane = [f32; WIDE];

/// A label's cost, and what each of its instants is worth. Its rank is their sum.
#[derive(Clone, Copy)]
pub struct Point<const C: usize> {
    pub cost: f32,
    pub ready: [[f32; 2]; C],
}

/// Some points side by side, so that all are compared at once.
#[derive(Clone, Copy)]
struct Block<const C: usize> {
    ranks: Lane,
    costs: Lane,
    ready: [[Lane; 2]; C],
}

pub struct Pool<const C: usize> {
    machines: usize,
    count: usize,
    blocks: Vec<Block<C>>,
}

pub enum Nearest {
    /// That point is nowhere worse.
    Dominates { index: usize },
    /// That point has the widest margin: the share of its rank that a merge may take off it, less what this one would.
    CouldTake { index: usize, margin: f32 },
}

impl<const C: usize> Point<C> {
    #[inline]
    pub fn rank(&self) -> f32 {
        self.ready.iter().fold(self.cost, |sum, [up, down]| sum + (up + down))
    }
}

impl<const C: usize> Pool<C> {
    pub fn new(machines: usize) -> Self {
        Self { machines, count: 0, blocks: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.count = 0;
        self.blocks.clear();
    }

    pub fn push(&mut self, point: &Point<C>) {
        if self.count.is_multiple_of(WIDE) {
            let far = [f32::INFINITY; WIDE];
            self.blocks.push(Block { ranks: [0.0; WIDE], costs: far, ready: [[far; 2]; C] });
        }
        self.count += 1;
        self.merge(self.count - 1, point);
    }

    #[inline]
    pub fn merge(&mut self, at: usize, point: &Point<C>) {
        let (block, at, mut rank) = (&mut self.blocks[at / WIDE], at % WIDE, 0.0);
        let instants = block.ready.as_flattened_mut().iter_mut().zip(point.ready.as_flattened());
        for (lane, &value) in instants.chain([(&mut block.costs, &point.cost)]) {
            lane[at] = if value < lane[at] { value } else { lane[at] };
            rank += lane[at];
        }
        block.ranks[at] = rank;
    }

    /// Also returns how many blocks it looked at.
    #[inline]
    pub fn nearest(&self, point: &Point<C>, merge_share: f32) -> (Nearest, usize) {
        let lanes = 2 * if C <= 4 { C } else { self.machines };
        let above = |own: f32, value: f32| if own - value > 0.0 { own - value } else { 0.0 };
        let (mut most, mut blocks) = ([f32::NEG_INFINITY; WIDE], [0_u32; WIDE]);
        for (block, at) in self.blocks.iter().zip(0..) {
            let mut gains = block.costs.map(|own| above(own, point.cost));
            for (lane, &value) in block.ready.as_flattened()[..lanes].iter().zip(point.ready.as_flattened()) {
                gains.iter_mut().zip(lane).for_each(|(gain, &own)| *gain += above(own, value));
            }
            if gains.iter().fold(false, |any, &gain| any | (gain == 0.0)) {
                let place = gains.iter().take_while(|&&gain| gain != 0.0).count();
                return (Nearest::Dominates { index: at as usize * WIDE + place }, at as usize + 1);
            }
            for place in 0..WIDE {
                let margin = merge_share * block.ranks[place] - gains[place];
                blocks[place] = if margin > most[place] { at } else { blocks[place] };
                most[place] = if margin > most[place] { margin } else { most[place] };
            }
        }
        let place = (1..WIDE).fold(0, |best, place| if most[place] > most[best] { place } else { best });
        (
            Nearest::CouldTake { index: blocks[place] as usize * WIDE + place, margin: most[place] },
            self.blocks.len(),
        )
    }
}
