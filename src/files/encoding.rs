//! From bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{InputError, Location};
use super::memory;
use super::message::message;
use super::setting::Setting;
use super::text::Lines;

/// The text, and its encoding if that was a guess. A byte-order mark outranks `given`.
pub(super) fn decode(
    mut bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    place: &Location,
) -> Result<(String, Option<&'static Encoding>), InputError> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let known = marked.or(given);
    let wide = known.or_else(|| utf16_by_zeros(&bytes));
    if wide.is_none_or(|encoding| encoding == UTF_8) {
        match String::from_utf8(bytes) {
            Ok(text) => return as_text(text, place).map(|text| (text, None)),
            Err(error) => bytes = error.into_bytes(),
        }
    }
    let encoding = wide.or_else(|| declared(&bytes)).unwrap_or_else(|| guess(&bytes));
    // The decoder sets aside three bytes for each, and may first try with less.
    memory::require_about(bytes.len(), 4 * bytes.len()).map_err(|error| error.at(place.clone()))?;
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes);
    if malformed {
        let line = Lines::new(&text).at(text.find('\u{fffd}').unwrap_or(0));
        let remedy = message!(
            "save the file as UTF-8, or name its encoding, as in ",
            Setting::ENCODING.set_to("windows-1252")
        );
        return Err(
            InputError::new(format!("is not valid {}", encoding.name()), remedy).at(place.at_line(line))
        );
    }
    as_text(text.into_owned(), place).map(|text| (text, known.is_none().then_some(encoding)))
}

fn as_text(mut text: String, place: &Location) -> Result<String, InputError> {
    // Old Windows programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    let Some(at) = stray_zero(&text) else { return Ok(text) };
    let remedy = message!("save it as CSV in UTF-8, or give ", Setting::ENCODING);
    let line = Lines::new(&text).at(at);
    Err(InputError::new("holds a zero byte, so this is not text", remedy).at(place.at_line(line)))
}

/// A zero byte that is not between quotes. Those that are may be part of a name that we wrote.
fn stray_zero(text: &str) -> Option<usize> {
    text.find('\0')?;
    let (mut in_quotes, mut unclosed) = (false, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'"' => (in_quotes, unclosed) = (!in_quotes, None),
            0 if in_quotes => unclosed = unclosed.or(Some(at)),
            0 => return Some(at),
            _ => {}
        }
    }
    unclosed
}

/// Digits and separators in UTF-16 have a zero in every other byte.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes[..bytes.len().min(4096)];
    let [even, odd] =
        [0, 1].map(|first| pairs.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count());
    (even.max(odd) * 8 > pairs.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    match quick_xml::Reader::from_reader(bytes.get(..200).unwrap_or(bytes)).read_event() {
        Ok(quick_xml::events::Event::Decl(declaration)) => {
            declaration.encoder().map(Encoding::output_encoding)
        }
        _ => None,
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (valid + chunk.valid().chars().filter(|it| !it.is_ascii()).count(), invalid + chunk.invalid().len())
    });
    // Damaged UTF-8 is refused, where a code page would garble every name that is still whole.
    if valid > invalid {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut letters = std::collections::BTreeSet::new();
    for line in bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(10_000) {
        letters.extend(line.iter().copied().filter(|byte| !byte.is_ascii()));
        detector.feed(line, false);
        detector.feed(b"\n", false);
    }
    // A few accents are too little for the detector, which reads Liège as Czech.
    let letters: Vec<u8> = letters.into_iter().collect();
    let western = |it: char| "àâäçéèêëîïôöùûüßÀÂÄÇÉÈÊËÎÏÔÖÜñáíóúå’–\u{a0}".contains(it);
    let beside_ascii = !bytes.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if beside_ascii && WINDOWS_1252.decode_without_bom_handling(&letters).0.chars().all(western) {
        return WINDOWS_1252;
    }
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}
