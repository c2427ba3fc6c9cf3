//! The keys of a lock file. The reader and the published schema both go by this table.

use crate::model::Field;

#[cfg_attr(not(test), expect(dead_code, reason = "only the schema reads all of it"))]
pub(crate) struct Key {
    pub name: &'static str,
    pub form: KeyForm,
    pub is_required: bool,
    pub meaning: &'static str,
}

#[derive(Clone, Copy)]
#[cfg_attr(not(test), expect(dead_code, reason = "only the schema reads all of it"))]
pub(crate) enum KeyForm {
    Text,
    /// From 0.
    Count,
    /// From 1.
    PositiveCount,
    Size,
    Duration,
    Instant,
    Flag,
    /// As the ship's field.
    Field(Field),
    Texts,
    /// One table with these keys, and how to write it.
    Table(&'static [Key], &'static str),
    /// Tables with these keys, and how to write one.
    List(&'static [Key], &'static str),
}

const fn optional(name: &'static str, form: KeyForm, meaning: &'static str) -> Key {
    Key { name, form, is_required: false, meaning }
}

const fn required(name: &'static str, form: KeyForm, meaning: &'static str) -> Key {
    Key { name, form, is_required: true, meaning }
}

pub(crate) const LOCK: &[Key] = &[
    optional("name", KeyForm::Text, "What the lock is called."),
    optional("overtakes", KeyForm::Count, "By how many ships any one ship may be overtaken; by default 0."),
    optional("time_zone", KeyForm::Text, "Of clock times without an offset, like \"Europe/Berlin\"."),
    optional(
        "approach",
        KeyForm::Duration,
        "From a ship's arrival until it is ready to enter; by default 0.",
    ),
    optional(
        "opening_hours",
        KeyForm::Text,
        "In OpenStreetMap's syntax, like \"Mo-Sa 06:00-22:00; Su off\"; by default always.",
    ),
    optional(
        "long_wait",
        KeyForm::Table(LONG_WAIT, "`long_wait = { after = \"2h\", weight = 10 }`"),
        "Makes long waits cost more.",
    ),
    optional("clearance", KeyForm::Size, "Between ships that lie one behind the other; by default 0."),
    optional(
        "overdue_after",
        KeyForm::Duration,
        "In the console, a ship that is overdue for this long drops out of the plan; by default none does.",
    ),
    optional(
        "class",
        KeyForm::List(CLASS, "a line `[[class]]` above each class's keys"),
        "Kinds of ship with rules of their own.",
    ),
    required(
        "chamber",
        KeyForm::List(CHAMBER, "a line `[[chamber]]` above each chamber's keys"),
        "1 to 64 chambers.",
    ),
];

pub(super) const CHAMBER: &[Key] = &[
    optional("name", KeyForm::Text, "By default its position, from 1."),
    required("lockage", KeyForm::Duration, "A lockage with one ship of work 1."),
    optional("turnback", KeyForm::Duration, "An empty lockage; by default as long as `lockage`."),
    optional(
        "max_ships",
        KeyForm::PositiveCount,
        "The most ships in one lockage; by default 1, or no limit with a `width`.",
    ),
    optional("extra_per_ship", KeyForm::Duration, "For each ship after the first; by default 0."),
    optional("max_size", KeyForm::Size, "The largest sum of sizes in one lockage."),
    optional(
        "from_size",
        KeyForm::List(STEP, "`from_size = [{ size = 7, lockage = \"2h\" }]`"),
        "Other times for large ships.",
    ),
    optional("closed", KeyForm::List(CLOSURE, CLOSURE_EXAMPLE), "When it does no lockage."),
    optional(
        "exchange",
        KeyForm::Duration,
        "From a loaded lockage's end until a loaded one the other way; by default 0.",
    ),
    optional("opening_hours", KeyForm::Text, "In place of the lock's."),
    optional(
        "length",
        KeyForm::Field(Field::Length),
        "Its usable length. With this and `width`, each ship gets a place.",
    ),
    optional("width", KeyForm::Field(Field::Beam), "Its usable width."),
];

pub(super) const CLASS: &[Key] = &[
    required("name", KeyForm::Text, "As in the traffic's `class` column; case and spacing never matter."),
    optional("also", KeyForm::Texts, "Other spellings."),
    optional(
        "priority",
        KeyForm::Field(Field::Priority),
        "Its ships may pass those with a lower one; by default 0.",
    ),
    optional("weight", KeyForm::Field(Field::Weight), "A factor on their cost; by default 1."),
    optional("chambers", KeyForm::Texts, "The only ones that they may use; by default all."),
    optional("alone", KeyForm::Flag, "They share no lockage."),
    optional("apart_from", KeyForm::Texts, "They share none with these classes, nor those with them."),
    optional("work", KeyForm::Field(Field::Work), "For ships that have none of their own."),
    optional("size", KeyForm::Field(Field::Size), "For ships that have none of their own."),
    optional("length", KeyForm::Field(Field::Length), "For ships that have none of their own."),
    optional("beam", KeyForm::Field(Field::Beam), "For ships that have none of their own."),
    optional("side_clearance", KeyForm::Size, "From ships of other classes abreast of them; by default 0."),
];

const LONG_WAIT: &[Key] = &[
    required("after", KeyForm::Duration, "Up to this, a wait counts once."),
    required("weight", KeyForm::PositiveCount, "How many times the rest counts, up to 1,000."),
];

const STEP: &[Key] = &[
    required("size", KeyForm::Size, "Ships of this size and up."),
    required("lockage", KeyForm::Duration, "How long they take."),
];

const CLOSURE_EXAMPLE: &str = "`closed = [{ from = \"2026-09-10 08:00\", until = \"2026-09-10 16:00\" }]`";
const CLOSURE: &[Key] = &[
    required("from", KeyForm::Instant, "The first closed instant."),
    required("until", KeyForm::Instant, "When it is open again."),
];
