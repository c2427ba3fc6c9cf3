//! Formats that are not read, known by their first bytes so that a refusal can name them.

use super::error::InputError;

const EXPORT: &str = "export its table as CSV";
const UNPACK: &str = "unpack it first";

/// The first bytes, the name and the remedy.
const FORMATS: [(&[u8], &str, &str); 17] = [
    (b"PAR1", "a Parquet file", EXPORT),
    (b"ARROW1", "an Arrow or Feather file", EXPORT),
    (b"FEA1", "a Feather file", EXPORT),
    (b"ORC", "an ORC file", EXPORT),
    (b"Obj\x01", "an Avro file", EXPORT),
    (b"\x89HDF", "an HDF5 file", EXPORT),
    (b"\x80\x04\x95", "a Python pickle", EXPORT),
    (b"\x80\x05\x95", "a Python pickle", EXPORT),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"\0\x01\0\0Standard ", "an Access database", EXPORT),
    (b"%PDF-", "a PDF document", "ask for the table behind it as CSV or a workbook"),
    (b"\x1f\x8b", "compressed with gzip", UNPACK),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard", UNPACK),
    (b"BZh", "compressed with bzip2", UNPACK),
    (b"\xfd7zXZ", "compressed with xz", UNPACK),
    (b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (b"Rar!", "a RAR archive", UNPACK),
];

/// Refuses `bytes` if they are in one of these formats. A heading like `ORC rating` begins none.
pub(super) fn refuse(bytes: &[u8]) -> Result<(), InputError> {
    let is_binary = || bytes.starts_with(b"%PDF-") || bytes.iter().take(4096).any(|&byte| byte < b'\t');
    match FORMATS.iter().find(|(start, ..)| bytes.starts_with(start) && is_binary()) {
        Some(&(_, name, remedy)) => Err(InputError::new(format!("is {name}, which cannot be read"), remedy)),
        None => Ok(()),
    }
}
