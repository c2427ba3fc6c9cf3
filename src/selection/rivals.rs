//! The labels that a layer keeps, laid out to tell quickly whether one of them beats the next.

use super::jobs::Jobs;

/// Losses are worked out for machines that are busy for fewer jobs than this.
const WINDOW: usize = 48;
/// So many rivals are compared at once, with no branch between them.
const LANES: usize = 8;
/// More than any lead, and yet it can be summed over all machines.
const ENDLESS: i64 = 1 << 56;

type Row = [i64; LANES];

pub(super) struct Rivals {
    /// For each speed and later job, in a ring: that job, and the most that a machine loses by being free only
    /// from it on, and not so many jobs sooner.
    losses: Vec<(u32, [i64; WINDOW])>,
    /// Each block has a row of weights. Then, for each machine and each job that another label's may be free from, a row of losses.
    blocks: Vec<Row>,
    /// Where each machine's rows begin in a block, and where the last end.
    starts: Vec<usize>,
    /// The layer's next job.
    first: u32,
    /// When each rival's machines are free.
    free: Vec<u32>,
    count: usize,
}

impl Rivals {
    pub fn new(jobs: &Jobs) -> Self {
        let losses = vec![(u32::MAX, [0; WINDOW]); jobs.next.len() * WINDOW];
        Self { losses, blocks: Vec::new(), starts: Vec::new(), first: 0, free: Vec::new(), count: 0 }
    }

    /// Starts a layer in which each machine is free at some job from `first` to its `latest`.
    pub fn begin(&mut self, first: u32, latest: impl Iterator<Item = u32>) {
        (self.first, self.count) = (first, 0);
        self.blocks.clear();
        self.free.clear();
        self.starts.clear();
        self.starts.push(1);
        for latest in latest {
            self.starts.push(self.starts[self.starts.len() - 1] + self.row(latest) + 1);
        }
    }

    /// All jobs beyond the window share its last row.
    #[inline]
    fn row(&self, free: u32) -> usize {
        ((free - self.first) as usize).min(WINDOW)
    }

    /// Whether a rival can follow any plan for machines that are `free` then, and lose no more than it leads
    /// `weight` by. The comparisons are added to `work`.
    #[inline]
    pub fn beat(&self, weight: i64, free: &[u32], work: &mut usize) -> bool {
        for (at, block) in self.blocks.chunks_exact(self.starts[free.len()]).enumerate() {
            let mut leads = block[0].map(|it| it - weight);
            for (start, &free) in self.starts.iter().zip(free) {
                let losses = &block[start + self.row(free)];
                (0..LANES).for_each(|lane| leads[lane] -= losses[lane]);
            }
            *work += 2;
            let holds_beyond_the_window = |lane: usize| {
                let own = &self.free[(at * LANES + lane) * free.len()..];
                own.iter().zip(free).all(|(&own, &other)| own <= other || self.row(own) < WINDOW)
            };
            if leads.iter().fold(-1, |all, it| all & it) >= 0
                && (0..LANES).any(|lane| leads[lane] >= 0 && holds_beyond_the_window(lane))
            {
                return true;
            }
        }
        false
    }

    #[inline]
    pub fn add(&mut self, jobs: &Jobs, weight: i64, free: &[u32]) {
        let size = self.starts[free.len()];
        let (at, lane) = (self.count / LANES * size, self.count % LANES);
        if lane == 0 {
            self.blocks.resize(at + size, [0; LANES]);
            self.blocks[at] = [-1; LANES];
        }
        self.count += 1;
        self.free.extend(free);
        self.blocks[at][lane] = weight;
        for ((start, &free), &speed) in self.starts.iter().zip(free).zip(&jobs.speeds) {
            let (until, busy) = (free as usize, self.row(free));
            let rows = &mut self.blocks[at + start..][..busy];
            if busy == WINDOW {
                rows.iter_mut().for_each(|row| row[lane] = ENDLESS);
                continue;
            }
            let (own, table) = &mut self.losses[speed * WINDOW + until % WINDOW];
            if std::mem::replace(own, free) != free {
                for (sooner, job) in (1..).zip((self.first as usize..until).rev()) {
                    let after = until.saturating_sub(jobs.next[speed][job] as usize);
                    table[sooner] = table[sooner - 1].max(jobs.weights[job] + table[after]);
                }
            }
            rows.iter_mut().rev().zip(&table[1..]).for_each(|(row, &loss)| row[lane] = loss);
        }
    }
}
