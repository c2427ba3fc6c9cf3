//! Asking for memory before it is spent. An allocation that fails ends the process with no word of the cause.

use std::fs;

use super::error::InputError;
use crate::model::Problem;

/// Less than this is not worth asking about.
const TRIFLE: usize = 4 << 20;
/// What must stay free for all the small things.
const SPARE: usize = 64 << 20;

pub(super) fn exhausted() -> InputError {
    InputError::new("is too large for the memory at hand", "split it, or give the program more memory")
}

/// Refuses unless `bytes` more can be had.
pub(super) fn require(bytes: usize) -> Result<(), InputError> {
    require_about(bytes, bytes)
}

/// For a need that is only estimated. A cap on the process is held against `most`, since passing it is
/// fatal; the machine's memory against `least`, so that nothing is refused which might work.
pub(super) fn require_about(least: usize, most: usize) -> Result<(), InputError> {
    let fits = most < TRIFLE || (is_within_cap(most) && free_on_machine().is_none_or(|free| least <= free));
    if fits { Ok(()) } else { Err(exhausted()) }
}

/// Refuses unless there is memory for a plan of `problem` and its report, with `extra` bytes a ship for
/// reasons or a page. The other figures are bytes a ship too, as measured on a million: the least, and
/// with room to spare the most.
pub(crate) fn require_for_planning(problem: &Problem, extra: usize) -> Result<(), InputError> {
    let (ships, most) = (problem.ships().len(), if problem.basic().is_some() { 300 } else { 700 });
    require_about(ships * (100 + extra / 2), ships * (most + extra))
}

/// Makes room for `more` items, with some to spare, as `Vec::reserve` would.
#[inline]
pub(super) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<(), InputError> {
    if list.capacity() - list.len() >= more {
        return Ok(());
    }
    list.try_reserve_exact(growth(list.len(), more, size_of::<T>())?).map_err(|_| exhausted())
}

#[inline]
pub(super) fn reserve_text(text: &mut String, more: usize) -> Result<(), InputError> {
    if text.capacity() - text.len() >= more {
        return Ok(());
    }
    text.try_reserve_exact(growth(text.len(), more, 1)?).map_err(|_| exhausted())
}

/// Doubling would ask for gigabytes that are never used.
#[cold]
fn growth(length: usize, more: usize, item: usize) -> Result<usize, InputError> {
    let items = more.max(length.clamp(64, 2 * SPARE / item));
    require(items.saturating_mul(item)).map(|()| items)
}

/// Memory that is never touched costs nothing, but counts against `ulimit`. It is asked for in pieces,
/// since the system turns down any one request that is larger than the machine.
fn is_within_cap(bytes: usize) -> bool {
    let piece = |_| {
        let mut piece = Vec::<u8>::new();
        piece.try_reserve_exact(SPARE).ok().map(|()| std::hint::black_box(piece))
    };
    (0..=bytes.div_ceil(SPARE)).map(piece).collect::<Option<Vec<_>>>().is_some()
}

/// What Linux could give before it kills the process, also within a container. None elsewhere.
fn free_on_machine() -> Option<usize> {
    let kibibytes = |text: &str, key: &str| {
        let line = text.lines().find_map(|line| line.strip_prefix(key))?;
        line.trim_end_matches("kB").trim().parse::<usize>().ok().map(|it| it << 10)
    };
    let machine = fs::read_to_string("/proc/meminfo").ok()?;
    let free = kibibytes(&machine, "MemAvailable:")? + kibibytes(&machine, "SwapFree:").unwrap_or(0);
    let used = kibibytes(&fs::read_to_string("/proc/self/status").ok()?, "RssAnon:").unwrap_or(0);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("");
    let files = [
        format!("/sys/fs/cgroup{own}/memory.max"),
        "/sys/fs/cgroup/memory.max".into(),
        "/sys/fs/cgroup/memory/memory.limit_in_bytes".into(),
    ];
    let limits = files.iter().filter_map(|file| fs::read_to_string(file).ok()?.trim().parse::<usize>().ok());
    Some(limits.fold(free, |free, limit| free.min(limit.saturating_sub(used))))
}
