//! Why a journal cannot be used, and what to do about it.

use std::fmt::Display;

use rusqlite::ErrorCode;

#[derive(Debug)]
pub(crate) enum JournalError {
    /// It is damaged, newer than this release, or does not fit the lock.
    Unusable(String),
    /// It is in use, or the disk will not take a write.
    Unavailable(String),
}

pub(super) type Result<T> = std::result::Result<T, JournalError>;

pub(super) fn damaged(name: impl Display, why: impl Display) -> JournalError {
    JournalError::Unusable(format!(
        "{name} is damaged ({why}), and is left as it is; restore a backup into an empty folder, or choose a new one with `--data`"
    ))
}

pub(super) fn describe(name: &str, error: rusqlite::Error) -> JournalError {
    let remedy = match error.sqlite_error_code() {
        None
        | Some(
            ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::Unknown | ErrorCode::TooBig,
        ) => {
            return damaged(name, error);
        }
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
            return JournalError::Unavailable(format!(
                "{name} is held by another program, so nothing was recorded; close that program, and try again"
            ));
        }
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            "check that the file and its folder are still there, and may be written"
        }
        Some(_) => "check the disk and its free space",
    };
    JournalError::Unavailable(format!(
        "{name} could not be read or written ({error}), so nothing was recorded; {remedy}"
    ))
}
