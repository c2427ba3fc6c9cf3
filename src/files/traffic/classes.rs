//! The class column. What it means depends on the lock, and one traffic may be put to several.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::columns::Columns;
use crate::files::error::{Notice, counted};
use crate::files::rows::Table;
use crate::files::text::quoted;
use crate::files::vocabulary::unguard_formula;
use crate::model::{Class, Field, Lock, Ship, Size, Time, Work, places};

/// A notice lists so many values.
const LISTED: usize = 30;

pub(super) struct ClassColumn {
    column: usize,
    heading: String,
    /// What each ship's row gives. A length that stands in for the size yields to a class's size.
    given: Vec<(Option<Work>, Option<Size>)>,
    lengths: bool,
    /// Each ship's own length and beam; empty if there is no column of either.
    hulls: Vec<(Option<Size>, Option<Size>)>,
}

impl ClassColumn {
    pub fn of(table: &Table, columns: &Columns, ships: &[Ship], rows: &[u32]) -> Option<Self> {
        let column = columns.of(Field::Class)?;
        let has =
            |row: u32, field| columns.of(field).is_some_and(|at| !table.cell(row as usize, at).is_empty());
        let given = |(ship, &row): (&Ship, &u32)| {
            (has(row, Field::Work).then_some(ship.work), has(row, Field::Size).then_some(ship.size))
        };
        let given = ships.iter().zip(rows).map(given).collect();
        let has_hulls = Field::HULL.into_iter().any(|field| columns.of(field).is_some());
        Some(Self {
            hulls: ships.iter().filter(|_| has_hulls).map(|ship| (ship.length(), ship.beam())).collect(),
            column,
            heading: columns.headings[column].clone(),
            given,
            lengths: columns.size_is_length,
        })
    }

    fn cells<'a>(&self, table: &'a Table, rows: &[u32]) -> impl Iterator<Item = &'a str> {
        rows.iter().map(|&row| unguard_formula(table.cell(row as usize, self.column)))
    }

    /// Puts each ship in its class at `lock`, and fills in what its row leaves to that.
    pub fn apply(&self, lock: &Lock, table: &Table, rows: &[u32], ships: &mut [Ship]) {
        let ordinary = Class::new("");
        // Ships with no values of their own share their class's name.
        let mut known: FxHashMap<&str, (&Class, Ship)> = FxHashMap::default();
        for (at, (ship, cell)) in ships.iter_mut().zip(self.cells(table, rows)).enumerate() {
            let (class, model) = known.entry(cell).or_insert_with(|| {
                let class = lock.class_named(cell).map_or(&ordinary, |at| &lock.classes()[at]);
                let mut model = Ship::new(Time::ZERO).with_class(&class.name);
                if places::has_places(lock) {
                    model.set_length_and_beam(class.length, class.beam);
                }
                (class, model)
            });
            let ((work, size), (length, beam)) =
                (self.given[at], self.hulls.get(at).copied().unwrap_or_default());
            ship.take_class_of(model);
            ship.set_length_and_beam(length.or(model.length()), beam.or(model.beam()));
            ship.work = work.or(class.work).unwrap_or(Work::ONE);
            ship.size =
                if self.lengths { class.size.or(size) } else { size.or(class.size) }.unwrap_or(Size::ZERO);
        }
    }

    /// Counts each value that names no class of `lock`, which is called `label`.
    pub fn strangers(&self, lock: &Lock, label: &str, table: &Table, rows: &[u32]) -> Option<Notice> {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        self.cells(table, rows).for_each(|cell| *counts.entry(cell).or_default() += 1);
        let mut counts = Vec::from_iter(counts);
        counts.retain(|(cell, _)| !cell.trim().is_empty() && lock.class_named(cell).is_none());
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let listed = counts
            .iter()
            .take(LISTED)
            .map(|&(cell, count)| format!("{} ({})", quoted(cell), counted(count, "ship")));
        let more = (counts.len() > LISTED).then(|| format!("and {} more", counts.len() - LISTED));
        let list = listed.chain(more).collect::<Vec<_>>().join(", ");
        let fault = format!("took as ordinary ships what is no class of {}: {list}", quoted(label));
        let remedy = "to give them rules, add a `[[class]]`, or put the spelling in a class's `also`";
        (!counts.is_empty())
            .then(|| Notice::doubt(table.origin.clone().in_column(&self.heading), fault, remedy))
    }
}
