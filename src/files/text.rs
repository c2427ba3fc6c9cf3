//! Users' text, made fit for a message, and places in it.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

/// `text` with everything that could steer a terminal or reorder a line spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let steers = |it: char| {
        it.is_control()
            || matches!(it, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(steers) {
        return text.into();
    }
    text.chars().map(|it| if steers(it) { it.escape_default().to_string() } else { it.to_string() }).collect()
}

/// A user's value, shortened and fit for a message.
pub(crate) fn quoted(value: &str) -> String {
    match value.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", printable(&value[..end])),
        None => format!("\"{}\"", printable(value)),
    }
}

/// "did you mean" the closest of `known`, or else a list of them.
pub(super) fn suggest(word: &str, known: &[&str]) -> String {
    let word: String = word.to_lowercase().chars().take(60).collect();
    let closest = known
        .iter()
        .map(|it| (strsim::jaro_winkler(&word, it), it))
        .max_by(|one, other| one.0.total_cmp(&other.0));
    match closest {
        Some((likeness, closest)) if likeness > 0.8 => format!("did you mean `{closest}`?"),
        _ => format!("use one of `{}`", known.join("`, `")),
    }
}

/// Turns byte offsets, asked for in rising order, into line numbers. Any line ending counts once.
pub(super) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
    has_returns: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1, has_returns: text.contains('\r') }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.clamp(self.offset, self.text.len());
        let part = &self.text[self.offset..offset];
        self.line += memchr::memchr_iter(b'\n', part).count();
        if self.has_returns && part.contains(&b'\r') {
            let stands_alone = |&at: &usize| self.text[at] == b'\r' && self.text.get(at + 1) != Some(&b'\n');
            self.line += (self.offset..offset).filter(stands_alone).count();
        }
        self.offset = offset;
        self.line
    }
}

/// At a fixed width, since output must not depend on the terminal.
pub(crate) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in printable(text).split(' ') {
        match lines.last_mut().filter(|line| line.width() + word.width() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
