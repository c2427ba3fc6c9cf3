//! What the readers of rows need to know of the user's wishes.

use encoding_rs::Encoding;

use crate::files::vocabulary::Given;

pub(crate) struct RowOptions<'a> {
    pub encoding: Option<&'static Encoding>,
    pub sheet: Option<&'a str>,
    /// Commas belong to numbers, unless a header shows otherwise.
    pub decimal_comma: bool,
    pub given: &'a Given,
}
