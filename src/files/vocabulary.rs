//! What columns and directions are called, in English, German, Dutch and French.

use std::borrow::Cow;

use crate::model::Direction;

/// What a column can be to us.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Field {
    Arrival,
    /// The date of an arrival whose own column has only the time of day.
    Date,
    Name,
    Direction,
    Work,
    Size,
}

const ARRIVAL: &str = "arrival arrivals arrivaltime arrivaltimes arrivaldate arrivaldatetime arrivaltimestamp arrived \
    arrivedat arrives arr arrtime arrdate eta ata timeofarrival dateofarrival estimatedarrival estimatedtimeofarrival \
    actualarrival ankunft ankunftszeit ankunftzeit ankunftsdatum ankunftszeitpunkt aankomst aankomsttijd aankomstdatum \
    aankomsttijdstip arrivee heuredarrivee heurearrivee datedarrivee datearrivee";
const TIME: &str = "time times date datetime dateandtime timestamp day t zeit uhrzeit zeitpunkt datum tag tijd tijdstip \
    datumtijd dag heure jour dateheure horodatage";
const NAME: &str = "name vesselname shipname boatname nameofvessel vessel ship boat schiffsname schiffname schiff \
    fahrzeug scheepsnaam naam schip vaartuig nomdubateau nomdunavire nombateau nom bateau navire";
const DIRECTION: &str = "direction dir traveldirection directionoftravel bound updown richtung fahrtrichtung richting \
    vaarrichting sens sensdenavigation";
const WORK: &str = "work workfactor arbeit aufwand werk travail";
const SIZE: &str = "size vesselsize shipsize barges numbarges numberofbarges bargecount grosse groesse schiffsgrosse \
    grootte omvang taille";
const LENGTH: &str = "length vessellength shiplength loa lange laenge schiffslange lengte longueur";

const UP: &str = "u up upbound upb upstream upriver upward upwards ascending berg bergfahrt zuberg bergwarts bergauf \
    aufwarts aufwaerts stromauf stromaufwarts flussaufwarts op opvaart opvarend opwaarts stroomopwaarts montant montante \
    montee amont verslamont";
const DOWN: &str = "d dn down downbound dnb downstream downriver downward downwards descending tal talfahrt zutal talwarts \
    bergab abwarts abwaerts stromab stromabwarts flussabwarts af afvaart afvarend afwaarts stroomafwaarts avalant \
    avalante descendant descente aval verslaval";

/// Lower case, without accents, spaces, punctuation or a remark in brackets.
pub(super) fn plain(text: &str) -> String {
    let text = text.split(['(', '[']).next().filter(|it| !it.trim().is_empty()).unwrap_or(text);
    let letters = text.chars().take(200).flat_map(char::to_lowercase).filter(|it| it.is_alphanumeric());
    letters.fold(String::new(), |mut word, letter| {
        match letter {
            'à' | 'â' | 'ä' => word.push('a'),
            'é' | 'è' | 'ê' | 'ë' => word.push('e'),
            'î' | 'ï' => word.push('i'),
            'ô' | 'ö' => word.push('o'),
            'ù' | 'û' | 'ü' => word.push('u'),
            'ß' => word.push_str("ss"),
            _ => word.push(letter),
        }
        word
    })
}

fn rank(words: &str, word: &str) -> Option<usize> {
    // The search for a header asks this of hundreds of cells, so most are turned away cheaply.
    Some(word).filter(|word| word.starts_with(char::is_alphabetic) && words.contains(word))?;
    words.split_ascii_whitespace().position(|it| it == word)
}

impl Field {
    pub(super) const ALL: [Self; 6] =
        [Self::Arrival, Self::Date, Self::Name, Self::Direction, Self::Work, Self::Size];

    pub(super) fn key(self) -> &'static str {
        ["arrival", "date", "name", "direction", "work", "size"][self as usize]
    }

    /// How well a [`plain`] heading names this field, where 0 is by its own name. Any heading for a date
    /// or a time counts as `Date`.
    pub(super) fn rank(self, heading: &str) -> Option<usize> {
        rank([ARRIVAL, TIME, NAME, DIRECTION, WORK, SIZE][self as usize], heading)
    }
}

pub(super) fn is_length(heading: &str) -> bool {
    rank(LENGTH, heading).is_some()
}

pub(super) fn is_course(heading: &str) -> bool {
    rank("heading course way kurs koers cap", heading).is_some()
}

pub(super) fn is_compass_point(text: &str) -> bool {
    let points = "n s e w o z nb sb eb wb north south east west nord sud ost est ouest noord zuid oost";
    rank(points, plain(text).trim_end_matches("bound")).is_some()
}

pub(super) fn is_total(name: &str) -> bool {
    rank("total totals grandtotal sum summe gesamt totaal som somme", &plain(name)).is_some()
}

pub(super) fn direction(text: &str) -> Option<Direction> {
    let word = plain(text);
    rank(UP, &word).map(|_| Direction::Up).or_else(|| rank(DOWN, &word).map(|_| Direction::Down))
}

/// Whether a spreadsheet would take `text`, less any guards, for a formula.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// `text` as a CSV cell that a spreadsheet keeps as text.
pub(crate) fn guard_formula(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`guard_formula`].
pub(super) fn unguard_formula(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}
