//! A chamber that takes one ship at a time may not take the same ship twice in a row. That tightens the bound
//! much where ships are quick, and costs little: it is enough to know the best two ways to go on (2-cycle elimination).

/// With this many better ships of its kind, a ship is never needed: one of them is neither before nor after it.
pub const SEATS: usize = 3;

/// A way to go on, and what the chamber earns by it.
#[derive(Clone, Copy, Default)]
pub struct Continuation {
    pub earnings: i64,
    /// Its first ship and the cell in which that starts. None if the chamber takes no more ships.
    pub first: Option<(u32, u32)>,
}

impl Continuation {
    #[inline]
    fn ship(&self) -> Option<u32> {
        self.first.map(|(ship, _)| ship)
    }
}

/// The best continuation, and the best that begins with another ship.
#[derive(Clone, Copy, Default)]
pub struct BestTwo {
    pub best: Continuation,
    pub second: Continuation,
}

impl BestTwo {
    #[inline]
    pub fn consider(&mut self, new: Continuation) {
        if new.earnings > self.best.earnings {
            if new.ship() != self.best.ship() {
                self.second = self.best;
            }
            self.best = new;
        } else if new.earnings > self.second.earnings && new.ship() != self.best.ship() {
            self.second = new;
        }
    }

    /// The best that may follow `ship`.
    #[inline]
    pub fn after(&self, ship: u32) -> &Continuation {
        if self.best.ship() == Some(ship) { &self.second } else { &self.best }
    }
}
