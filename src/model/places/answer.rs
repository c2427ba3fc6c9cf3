//! Whether some ships have places in a chamber.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer<T> {
    Fits(T),
    Impossible,
    Undecided,
}

impl<T> Answer<T> {
    pub fn map<U>(self, map: impl FnOnce(T) -> U) -> Answer<U> {
        match self {
            Self::Fits(found) => Answer::Fits(map(found)),
            Self::Impossible => Answer::Impossible,
            Self::Undecided => Answer::Undecided,
        }
    }
}
