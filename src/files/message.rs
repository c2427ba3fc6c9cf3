//! Words for people, in which settings stay values until a front end spells them.

use std::borrow::Cow;
use std::fmt::{self, Display};

use smallvec::{SmallVec, smallvec};

use super::setting::Setting;
use super::text::printable;

/// Puts texts, settings and other messages in a row: `message!("leave out ", Setting::SHEET)`.
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::files::Message::default()$(.then($piece))+
    };
}
pub(crate) use message;

/// It displays with each setting as the command line's flag.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message(SmallVec<[Piece; 1]>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Text(Cow<'static, str>),
    /// It stands in backticks.
    Mention(Setting),
    /// It stands bare, where a file's name would.
    Origin(Setting),
    /// A line break in a text is escaped, since the text may be a user's.
    LineBreak,
}

impl Message {
    pub fn line_break() -> Self {
        Self(smallvec![Piece::LineBreak])
    }

    /// `setting`, as the place that a value came from.
    pub(super) fn origin(setting: Setting) -> Self {
        Self(smallvec![Piece::Origin(setting)])
    }

    pub fn joined(items: impl IntoIterator<Item = impl Into<Self>>, joint: impl Into<Self>) -> Self {
        let joint = joint.into();
        let items = items.into_iter().map(Into::into);
        items.reduce(|whole: Self, item| whole.then(joint.clone()).then(item)).unwrap_or_default()
    }

    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn spelled(&self, spell: &dyn Fn(&Setting) -> String) -> String {
        let mut words = String::new();
        for piece in &self.0 {
            match piece {
                Piece::Text(text) => words.push_str(&printable(text)),
                Piece::Mention(setting) => words.extend(["`", &printable(&spell(setting)), "`"]),
                Piece::Origin(setting) => words.push_str(&spell(setting)),
                Piece::LineBreak => words.push('\n'),
            }
        }
        words
    }

    fn of_text(text: Cow<'static, str>) -> Self {
        if text.is_empty() { Self::default() } else { Self(smallvec![Piece::Text(text)]) }
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spelled(&Setting::to_string))
    }
}

impl From<&'static str> for Message {
    fn from(text: &'static str) -> Self {
        Self::of_text(text.into())
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::of_text(text.into())
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self(smallvec![Piece::Mention(setting)])
    }
}
