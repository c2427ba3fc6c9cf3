//! The whole of a fit: the log, each of its halves, and the verdict.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::draft::{Draft, Premises, kept};
use super::layout::layouts;
use super::log::{Log, Standstill};
use super::reading::Reading;
use super::text::{Writer, heading};
use super::tuning::Tuner;
use super::verdict::{Agreement, misses, verdict};
use crate::files::{InputError, LockFile, Message, Notation, Notice, Setting, Traffic, message};
use crate::model::{Direction, Lockage, SCALE, Ship, Span, Time};
use crate::online::Options;
use crate::search::in_parallel;

/// Layouts are tried on so many ships, and only the best on all.
const SAMPLE: usize = 2000;
/// Fewer say nothing of a lock.
const LEAST_LOCKAGES: usize = 10;

/// The lock that a log describes, and how well the [keeper](crate::Policy::Keeper) there reproduces the log's delays.
///
/// ```
/// use lockmaster::{Fit, ReadOptions, Span, Traffic};
///
/// let rows = (0..40).map(|ship| (ship / 2 * 100, ship / 2 * 100 + 5 + ship % 2 * 20));
/// let rows: String = rows.map(|(arrival, start)| format!("{arrival},{start},{}\n", start + 20)).collect();
/// let log = Traffic::from_bytes("log.csv", format!("arrival,start,end\n{rows}"), [], &ReadOptions::new())?;
/// let fit = Fit::of(&log, None)?;
/// assert!(fit.fits && fit.whole.model.mean == Span::new(15));
///
/// let lock = fit.lock.lock(log.notation())?;
/// assert_eq!((lock.approach(), lock.chambers()[0].lockage), (Span::new(5), Span::new(20)));
/// # Ok::<(), lockmaster::InputError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The mean delay is within 20% of the record, the 90th percentile within 30%, and each of
    /// [`held_out`](Self::held_out) within 35% on the mean.
    pub fits: bool,
    /// That in words, with the reason if it does not.
    pub verdict: String,
    /// The lock that was found.
    pub lock: LockFile,
    /// The same in TOML, with a comment on each value.
    pub text: String,
    /// How far ahead the keeper sees.
    pub lookahead: Span,
    /// For the whole log.
    pub whole: Agreement,
    /// For its first half and its second, each under the lock that is fitted to the other.
    pub held_out: [Agreement; 2],
    /// The rows that are planned but not measured. Show these to the user.
    pub notices: Vec<Notice>,
    /// For each ship that is measured, its arrival, its direction, and its delay in the record and in the model.
    pub(crate) ships: Vec<(Time, Option<Direction>, [Span; 2])>,
    pub(crate) standstills: Vec<Standstill>,
}

impl Fit {
    /// Fits a lock to `log`, which has the columns `start` and `end`, and perhaps `chamber`. The keys of `given`
    /// are kept, and so is its number of chambers, unless it is [partial](LockFile::partial) and has none.
    ///
    /// # Errors
    ///
    /// If the log records too few lockages, or its ships cannot pass a lock with the given keys.
    pub fn of(log: &Traffic, given: Option<&LockFile>) -> Result<Self, InputError> {
        Self::watched(log, given, Options::new(), |_, _| ControlFlow::Continue(()))
    }

    /// As [`of`](Self::of), on the threads of `options`. `watch` hears how many steps are done and how many
    /// there are, from any thread. Once it breaks, the values are tuned no further.
    ///
    /// # Errors
    ///
    /// As for [`of`](Self::of).
    pub fn watched(
        traffic: &Traffic,
        given: Option<&LockFile>,
        options: Options,
        watch: impl Fn(usize, usize) -> ControlFlow<()> + Sync,
    ) -> Result<Self, InputError> {
        let (notation, blank) = (traffic.notation(), LockFile::partial("", "")?);
        let given = given.unwrap_or(&blank);
        let (log, notices) = read(traffic, given)?;
        let premises = Premises::of(&log, given, notation);
        let unfit = |why: &dyn std::fmt::Display| {
            InputError::new(format!("cannot pass a lock with the given keys: {why}"), "")
                .at(traffic.place().clone())
        };

        let halves = log.halves();
        let parts = [&log, &log.part([halves[1].clone()]), &log.part([halves[0].clone()])];
        let Best { drafts: [draft, others @ ..], leeways } =
            best(&premises, parts, options.thread_count(), &watch)?;
        let lock = draft.lock(&premises).map_err(|why| unfit(&why))?;
        let standstills = log.standstills((premises.lockage + lock.approach()) * 3);
        let writer = Writer { premises: &premises, draft: &draft, lock: &lock, leeways: &leeways };
        let keys = writer.keys(&standstills).map_err(|why| unfit(&why))?;

        // The figures come from the text, so they are those that anybody gets with it.
        let (lookahead, written) =
            (draft.lookahead(&premises), LockFile::from_bytes("the fitted lock", &*keys)?);
        let lockages = kept(written.lock(notation)?, lookahead, &log).map_err(|why| unfit(&why))?;
        let beside = |lockages: &[Lockage]| log.record.beside(&log.ships, lockages);
        let whole = Agreement::of(beside(&lockages).iter().map(|it| it.1));
        let held_out = [0, 1].map(|half| {
            // A lock that cannot even carry the other half predicts nothing of it.
            let pairs = others[half].replay(&premises, &log).map_or(Vec::new(), |it| beside(&it));
            let own = Agreement::of(pairs.iter().filter(|it| halves[half].contains(&it.0)).map(|it| it.1));
            Agreement { recorded: parts[2 - half].record.delays(&parts[2 - half].ships), ..own }
        });
        let misses = misses(whole, held_out, notation);
        let verdict = verdict(whole, &misses, notation);
        let how = format!("Plan with `--policy keeper --lookahead {}`.", notation.show_span(lookahead));
        let name =
            std::path::Path::new(&traffic.place().file).file_name().unwrap_or_default().to_string_lossy();
        let text = heading(&name, &format!("{verdict} {how}")) + &keys;
        let of_ship =
            |(ship, delays): (usize, _)| (log.ships[ship].arrival, log.ships[ship].direction, delays);
        let ships = beside(&lockages).into_iter().map(of_ship).collect();
        let (fits, lock) = (misses.is_empty(), LockFile::from_bytes("the fitted lock", &*text)?);
        Ok(Self { fits, verdict, lock, text, lookahead, whole, held_out, notices, ships, standstills })
    }
}

fn read(traffic: &Traffic, given: &LockFile) -> Result<(Log, Vec<Notice>), InputError> {
    let refuse = |fault: Message, remedy: Message| InputError::new(fault, remedy).at(traffic.place().clone());
    let name_them = message!(
        "call its columns `start` and `end`, or give ",
        Setting::columns([("start", "NAME"), ("end", "NAME")])
    );
    let (record, notices) =
        traffic.record()?.ok_or_else(|| refuse("does not say when lockages started".into(), name_them))?;
    // The chamber that a ship took is what the model must explain, and no pin.
    let bare = |ship: Ship| ship.arriving_at(ship.arrival).with_chamber("");
    let log = Log::new(
        traffic.ships_at(&given.sketch(1, traffic.notation())?).into_iter().map(bare).collect(),
        record,
    );
    match log.lockages.len() {
        0 if !log.ships.is_empty() => {
            let fault = "has no lockage with a start and a later end";
            let has_no_ends =
                log.measured().count() > 0 && log.measured().all(|(_, recorded)| recorded.end.is_none());
            Err(match notices.first() {
                _ if has_no_ends => refuse(
                    "does not say when lockages ended".into(),
                    message!(
                        "give their ends in a column `end`, or name it with ",
                        Setting::column("end", "NAME")
                    ),
                ),
                Some(first) => refuse(
                    message!(fault, " (", first, ")"),
                    "mend those times, or check which columns hold them".into(),
                ),
                None => refuse(fault.into(), "check that the ends are not copies of the starts".into()),
            })
        }
        count @ ..LEAST_LOCKAGES => Err(refuse(
            format!("records {count} lockages, and a fit needs {LEAST_LOCKAGES}").into(),
            "export a longer time, like a month".into(),
        )),
        _ => Ok((log, notices)),
    }
}

impl<'a> Premises<'a> {
    fn of(log: &Log, given: &'a LockFile, notation: &'a Notation) -> Self {
        let lockage = Span(Reading::of(log.lockages.iter().map(|it| it.base(0)).collect(), 1).centre.max(1));
        let decimal = (0..19).map(|power| 10_i64.pow(power));
        let round: Vec<i64> =
            if notation.is_clock() { [1, 5, 15, 60].map(|it| it * SCALE).into() } else { decimal.collect() };
        let grain = round.into_iter().take_while(|&it| it <= lockage.0 / 20).last().unwrap_or(1);
        let least_work = log.ships.iter().map(|it| it.work).min().filter(|_| log.is_directed());
        Self { given, notation, lockage, grain, least_work }
    }
}

struct Best {
    /// One for each part.
    drafts: [Draft; 3],
    /// Those of the first one's knobs.
    leeways: Vec<[Option<i64>; 2]>,
}

/// The draft that explains each of `parts` best.
fn best(
    premises: &Premises,
    parts: [&Log; 3],
    threads: usize,
    watch: &(impl Fn(usize, usize) -> ControlFlow<()> + Sync),
) -> Result<Best, InputError> {
    let (samples, count) =
        (parts.map(|it| it.sample(SAMPLE)), Some(premises.given.chamber_count()).filter(|&it| it > 0));
    let drafts = |part: &Log| {
        let layouts = layouts(&part.lockages, &part.record.chambers, count);
        layouts.iter().map(|layout| Draft::of(premises, part, layout)).collect::<Result<Vec<_>, _>>()
    };
    let mut trials = [drafts(parts[0])?, drafts(parts[1])?, drafts(parts[2])?];
    // The last step is that of the whole log, which is the longer the more the samples left out.
    let last = 1 + 2 * parts[0].ships.len() / SAMPLE;
    let (done, all) = (AtomicUsize::new(0), trials.iter().map(Vec::len).sum::<usize>() + 3 * last);
    let wants_stop = &|| watch(done.load(Relaxed), all).is_break();
    let tuner = |log| Tuner { premises, log, wants_stop };
    in_parallel(trials.iter_mut().zip(&samples).collect(), threads, |(drafts, sample)| {
        tuner(sample).put_best_first(drafts, || _ = done.fetch_add(1, Relaxed));
    });
    let mut drafts = trials.map(|mut it| it.swap_remove(0));
    in_parallel(drafts.iter_mut().zip(parts).collect(), threads, |(draft, part)| {
        if part.ships.len() > SAMPLE {
            tuner(part).refine(draft);
        }
        done.fetch_add(last, Relaxed);
    });
    let mut leeways = vec![[None; 2]; drafts[0].knobs.len()];
    let tuned = leeways.iter_mut().enumerate().filter(|(at, _)| drafts[0].knobs[*at].key.is_time());
    in_parallel(tuned.collect(), threads, |(at, leeway)| *leeway = tuner(&samples[0]).leeway(&drafts[0], at));
    Ok(Best { drafts, leeways })
}
