//! The write-ahead log that the first release leaves behind when it is killed. SQLite takes damage in one
//! for its end, and drops all that follows in silence; so it is checked here first.
//!
//! The format is at <https://www.sqlite.org/walformat.html>.

const HEADER: usize = 32;
const FRAME_HEADER: usize = 24;
const INDEX_HEADER: usize = 48;

type Checksum = [u32; 2];

/// Whether `log` has all that was committed to it. `index` is the `-shm` file, which may be missing or
/// damaged. Where it is sound, it tells how far the log must reach.
pub(super) fn is_whole(log: &[u8], index: &[u8]) -> bool {
    let promised = promise_in(index);
    let Some((page_size, big_endian, mut sum)) = header_of(log) else {
        // A kill before the first frame leaves no more than a header.
        return log.len() <= HEADER && promised.is_none_or(|(frames, _)| frames == 0);
    };
    let salts = &log[16..24];
    let frames = || log[HEADER..].chunks_exact(FRAME_HEADER + page_size);
    let is_commit = |frame: &[u8]| word(frame, 4) != 0;
    let (mut sound, mut committed) = (0, 0);
    for frame in frames() {
        sum = checksum(checksum(sum, &frame[..8], big_endian), &frame[FRAME_HEADER..], big_endian);
        if &frame[8..16] != salts || sum != [word(frame, 16), word(frame, 20)] {
            break;
        }
        sound += 1;
        committed = if is_commit(frame) { sound } else { committed };
    }
    // Frames of earlier rounds differ in both salts.
    let is_current = |frame: &&[u8]| frame[8..12] == salts[..4] || frame[12..16] == salts[4..];
    let lost = frames().skip(sound).filter(is_current).filter(|frame| is_commit(frame)).count();
    match promised.filter(|&(_, of)| of == salts) {
        // One commit may have been torn by the kill, before it was acknowledged.
        Some((frames, _)) => committed >= frames && lost <= 1,
        None => lost == 0,
    }
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

fn checksum(start: Checksum, bytes: &[u8], big_endian: bool) -> Checksum {
    bytes.chunks_exact(8).fold(start, |[first, second], pair| {
        let [one, other] =
            [0, 4].map(|at| if big_endian { word(pair, at) } else { word(pair, at).swap_bytes() });
        let first = first.wrapping_add(one).wrapping_add(second);
        [first, second.wrapping_add(other).wrapping_add(first)]
    })
}

/// The size of a page, the byte order of checksums, and the header's own.
fn header_of(log: &[u8]) -> Option<(usize, bool, Checksum)> {
    let header = log.get(..HEADER).filter(|header| word(header, 0) | 1 == 0x377f_0683)?;
    let big_endian = word(header, 0) & 1 == 1;
    let sum = checksum([0, 0], &header[..24], big_endian);
    (sum == [word(header, 24), word(header, 28)]).then(|| (word(header, 8) as usize, big_endian, sum))
}

/// How many frames were committed, and under which salts. The index has two copies of its header, in the
/// machine's byte order.
fn promise_in(index: &[u8]) -> Option<(usize, &[u8])> {
    let big_endian = cfg!(target_endian = "big");
    index.chunks_exact(INDEX_HEADER).take(2).find_map(|header| {
        let native = |at| if big_endian { word(header, at) } else { word(header, at).swap_bytes() };
        let is_sound =
            header[12] == 1 && checksum([0, 0], &header[..40], big_endian) == [native(40), native(44)];
        is_sound.then(|| (native(16) as usize, &header[32..40]))
    })
}
