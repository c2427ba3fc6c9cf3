//! What was read as it is written, but may not be what the user thinks.

use super::columns::Columns;
use super::dialect::Dialect;
use super::ships::Read;
use crate::files::error::{Findings, Location, Notice, counted};
use crate::files::rows::Table;
use crate::files::time::{DAY, Notation};
use crate::files::vocabulary;
use crate::files::{Setting, message};
use crate::model::{Field, Size, Span, Time};

/// A wrong year puts a time at least this far from the rest.
pub(super) const FAR: Span = Span(300 * DAY);

struct Doubts<'a> {
    table: &'a Table,
    columns: &'a Columns,
    read: &'a Read,
}

pub(super) fn note(table: &Table, columns: &Columns, dialect: &Dialect, read: &Read, found: &mut Findings) {
    let Some(notation) = dialect.notation.as_ref().filter(|_| !read.ships.is_empty()) else {
        found.notices.push(Notice::doubt(table.origin.clone(), "holds no ships", ""));
        return;
    };
    let doubts = Doubts { table, columns, read };
    let is_sorted = read.ships.is_sorted_by_key(|ship| ship.arrival);
    let mut order: Vec<u32> = (0..read.ships.len() as u32).collect();
    if !is_sorted {
        order.sort_unstable_by_key(|&ship| (doubts.arrival(ship), ship));
    }
    found.choices.extend((read.midnights.timeless > 0).then(|| {
        format!(
            "midnight for {} of {} arrivals, which have only a date",
            read.midnights.timeless,
            read.ships.len()
        )
    }));
    let notices = [
        doubts.midnights(),
        doubts.repeats(&mut order),
        doubts.hidden_rows(),
        doubts.offsets(notation),
        doubts.stragglers(&order, notation),
    ];
    found.notices.extend(notices.into_iter().flatten());
}

impl Doubts<'_> {
    fn arrival(&self, ship: u32) -> Time {
        self.read.ships[ship as usize].arrival
    }

    fn row(&self, ship: u32) -> usize {
        self.read.rows[ship as usize] as usize
    }

    fn file(&self) -> Location {
        self.table.origin.clone()
    }

    fn midnights(&self) -> Option<Notice> {
        let (midnights, all) = (&self.read.midnights, self.read.ships.len());
        let times = self.columns.spare_times.as_ref().filter(|_| self.columns.arrival.date.is_none());
        let remedy = match times {
            Some([dates, times]) => {
                message!(
                    format!("if {times} has their times, give "),
                    Setting::columns([("date", dates), ("arrival", times)])
                )
            }
            None => "check that their times of day were not lost".into(),
        };
        let is_many = midnights.are_many(all) || (midnights.timeless == all && times.is_some());
        let fault = format!("{} of {all} arrivals are at midnight exactly", midnights.exact);
        is_many.then(|| Notice::doubt(self.file(), fault, remedy))
    }

    /// Ships with one name, arrival and direction, and no number that tells them apart. Without names, rows
    /// that agree in more than was read of them.
    fn repeats(&self, order: &mut [u32]) -> Option<Notice> {
        let ships = &self.read.ships;
        let has_more = self.columns.of(Field::Name).is_none()
            && !self.table.omits_values
            && self.columns.headings.len() > self.columns.used().count();
        if self.columns.of(Field::Name).is_none() && !has_more {
            return None;
        }
        let cells = |ship| self.table.cells(self.row(ship));
        let name = |ship: u32| ships[ship as usize].name.as_deref();
        let is_telling = |&column: &usize| {
            Some(column) != self.columns.of(Field::Direction)
                && vocabulary::tells_ships_apart(&self.columns.headings[column])
        };
        let telling: Vec<usize> = (0..self.columns.headings.len()).filter(is_telling).collect();
        let marks = |ship| telling.iter().map(move |&column| self.table.cell(self.row(ship), column));
        let name_and_way = |ship: u32| (name(ship), ships[ship as usize].direction);
        let compare = |&one: &u32, &other: &u32| {
            if has_more {
                cells(one).cmp(cells(other))
            } else {
                name_and_way(one).cmp(&name_and_way(other)).then_with(|| marks(one).cmp(marks(other)))
            }
        };
        let (mut count, mut first) = (0, None::<[u32; 2]>);
        for together in order.chunk_by_mut(|&one, &other| self.arrival(one) == self.arrival(other)) {
            together.sort_unstable_by(|one, other| compare(one, other).then(one.cmp(other)));
            let is_repeat =
                |pair: &&[u32]| compare(&pair[0], &pair[1]).is_eq() && (has_more || name(pair[0]).is_some());
            for pair in together.windows(2).filter(is_repeat) {
                count += 1;
                first = first.into_iter().chain([[pair[1], pair[0]]]).min();
            }
        }
        let [again, earlier] = first?;
        let earlier = Location { file: String::new(), ..self.table.place(self.row(earlier)) };
        let others = if count > 1 { format!(", the first of {count} such repeats") } else { String::new() };
        let alike = if has_more { "values" } else { "name and arrival" };
        let fault = format!("has the same {alike} as {earlier}{others}");
        let place = Location { ship: name(again).map(str::to_owned), ..self.table.place(self.row(again)) };
        Some(Notice::doubt(place, fault, "both are planned, so remove one if a ship is listed twice"))
    }

    fn hidden_rows(&self) -> Option<Notice> {
        self.table.hidden.first()?;
        let mut hidden =
            self.read.rows.iter().map(|&row| row as usize).filter(|&row| self.table.is_hidden(row));
        let first = hidden.next()?;
        let fault = format!("is hidden or filtered out ({} in all)", counted(1 + hidden.count(), "row"));
        Some(Notice::doubt(
            self.table.place(first),
            fault,
            "such ships are planned too, so delete those that should not be",
        ))
    }

    fn offsets(&self, notation: &Notation) -> Option<Notice> {
        let row = self.read.other_offset.filter(|_| notation.has_fixed_offset())?;
        let fault = "the offset changes here, but all times are shown in that of the first ship";
        Some(Notice::doubt(
            self.table.place(row),
            fault,
            message!(
                "give the lock's zone to see its own clock, as in ",
                Setting::TIME_ZONE.set_to("Europe/Berlin")
            ),
        ))
    }

    /// A few arrivals far from all others have a wrong year, or one that stands for "unknown".
    fn stragglers(&self, order: &[u32], notation: &Notation) -> Option<Notice> {
        let span = self.arrival(*order.last()?) - self.arrival(order[0]);
        let (far, remedy) =
            if notation.is_dateless() { (Span(2 * DAY), "check the time") } else { (FAR, "check the year") };
        if !notation.is_clock() || span < far {
            return None;
        }
        let gap = |at: &usize| self.arrival(order[*at]) - self.arrival(order[at - 1]);
        let widest = (1..order.len()).max_by_key(gap).filter(|at| gap(at) >= far.max(span - gap(at)))?;
        let fewer = if widest * 2 < order.len() { &order[..widest] } else { &order[widest..] };
        let (ship, days) = (*fewer.iter().min()?, gap(&widest).0 / DAY);
        let shown = notation.show_time(self.arrival(ship));
        let fault = format!(
            "{shown} lies {days} days or more from the other arrivals ({} in all)",
            counted(fewer.len(), "row")
        );
        Some(Notice::doubt(self.table.place(self.row(ship)), fault, remedy))
    }
}

/// For a lock with size rules, once classes have given their sizes.
pub(super) fn missing_sizes(table: &Table, columns: &Columns, read: &Read) -> Option<Notice> {
    let ships = Some(&read.ships).filter(|ships| !ships.is_empty())?;
    if ships.iter().all(|ship| ship.size == Size::ZERO) {
        let fault = "gives no sizes, although the lock has size rules, so every ship has size 0";
        let remedy = message!("name a column with ", Setting::column("size", "NAME"));
        return Some(Notice::doubt(table.origin.clone(), fault, remedy));
    }
    let is_blank =
        |row: u32| columns.of(Field::Size).is_none_or(|at| table.cell(row as usize, at).is_empty());
    let blank =
        ships.iter().zip(&read.rows).filter(|&(ship, &row)| ship.size == Size::ZERO && is_blank(row)).count();
    let fault = format!("gives no size for {blank} of {} ships, so they have size 0", ships.len());
    (blank > 0).then(|| Notice::doubt(table.origin.clone(), fault, ""))
}
