//! Whether ships fit a chamber, by trying every whole position. It shares no code with the library.

/// A length, a beam, a side clearance and a class, in whole units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Boat(pub i64, pub i64, pub i64, pub usize);

#[derive(Clone, Copy, Debug)]
pub struct Pool {
    pub length: i64,
    pub width: i64,
    pub clearance: i64,
}

impl Pool {
    /// Whether a boat may lie there, if those of `earlier` are listed before it.
    pub fn allows(&self, earlier: &[(Boat, i64, i64)], boat: Boat, x: i64, y: i64) -> bool {
        let Boat(length, beam, side, class) = boat;
        let is_clear = |&(other, at, across): &(Boat, i64, i64)| {
            let gap = if other.3 == class { 0 } else { side.max(other.2) };
            x - (at + other.0) >= self.clearance
                || at - (x + length) >= self.clearance
                || y - (across + other.1) >= gap
                || across - (y + beam) >= gap
        };
        let holds = |&(other, at, across): &(Boat, i64, i64)| {
            (across + other.1 == y || y + beam == across) && at <= x && at + other.0 >= x + length
        };
        (0..=self.length - length).contains(&x)
            && (0..=self.width - beam).contains(&y)
            && (y == 0 || y + beam == self.width || earlier.iter().any(holds))
            && earlier.iter().all(is_clear)
    }

    /// A host is at least as long as its guest, so only boats of one length are tried in each order.
    pub fn fits(&self, boats: &[Boat]) -> bool {
        self.extends(&mut Vec::new(), boats)
    }

    fn extends(&self, laid: &mut Vec<(Boat, i64, i64)>, left: &[Boat]) -> bool {
        let Some(longest) = left.iter().map(|it| it.0).max() else { return true };
        for at in (0..left.len()).filter(|&at| left[at].0 == longest && !left[..at].contains(&left[at])) {
            let rest = [&left[..at], &left[at + 1..]].concat();
            for (x, y) in (0..=self.length - longest).flat_map(|x| (0..self.width).map(move |y| (x, y))) {
                if self.allows(laid, left[at], x, y) {
                    laid.push((left[at], x, y));
                    if self.extends(laid, &rest) {
                        return true;
                    }
                    laid.pop();
                }
            }
        }
        false
    }
}
