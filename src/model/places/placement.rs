//! Whether some ships have places in a chamber.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement<T> {
    Fits(T),
    Impossible,
    Undecided,
}

impl<T> Placement<T> {
    pub fn map<U>(self, map: impl FnOnce(T) -> U) -> Placement<U> {
        match self {
            Self::Fits(found) => Placement::Fits(map(found)),
            Self::Impossible => Placement::Impossible,
            Self::Undecided => Placement::Undecided,
        }
    }
}
