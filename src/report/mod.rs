//! Results in tables, pages and pictures: one file for each kind of result.

pub(crate) mod adversary;
pub(crate) mod advice;
pub(crate) mod assumptions;
pub(crate) mod capacity;
pub(crate) mod check;
pub(crate) mod compare;
mod conflict;
pub(crate) mod fit;
mod format;
pub(crate) mod locks;
mod measures;
pub(crate) mod picture;
pub(crate) mod plan;
mod render;
pub(crate) mod selection;
pub(crate) mod sheet;
mod text;
pub(crate) mod traffic;
pub(crate) mod verify;

pub use format::Format;
pub(crate) use render::Report;
pub(crate) use sheet::needs_mark;
pub(crate) use text::Unstyled;
