//! What every command's report can do.

use std::io::{self, Write};

use super::format::Format;
use crate::files::{Frame, Notation};

/// A result that owns its data, so that it can be written later, and in any of its formats.
///
/// No other crate can name it. They ask a [`Response`](crate::service::Response).
pub trait Report: Send + Sync + 'static {
    /// The first is the default.
    fn formats(&self) -> &'static [Format];

    fn notation(&self) -> &Notation;

    /// `format` is one of its own. A table has the escape codes of its styles.
    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()>;

    fn is_yes(&self) -> bool {
        true
    }

    /// Its JSON, without a plan's two long lists.
    fn outline(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write(out, Format::Json)
    }

    fn ships(&self) -> Option<Frame> {
        None
    }
}
