//! What columns and directions are called, in English, German, Dutch and French.

use std::borrow::Cow;

use super::error::InputError;
use super::limits::MAX_COLUMNS;
use crate::model::{Direction, Field};

/// What a column can be to us.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnKind {
    Field(Field),
    /// The date of an arrival whose own column has only the time of day.
    Date,
    /// When its lockage really began and ended.
    Start,
    End,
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
const CLASS: &str = "class shipclass vesselclass shiptype vesseltype klasse schiffsklasse schiffstyp schiffsart \
    scheepsklasse scheepstype classe typedebateau";
const START: &str = "start starttime startoflockage lockagestart soldate sol started startdate startdatetime begin \
    beginn schleusungsbeginn starttijd begintijd debut";
const END: &str = "end endtime endoflockage lockageend eoldate eol ended enddate enddatetime ende schleusungsende \
    einde eindtijd fin";
/// What a heading may say of a time beside its subject, as in `Actual Start Date (UTC)`.
const ABOUT_A_TIME: [&str; 5] = [DAYS, CLOCK, ACTUAL, PLANNED, "of de at utc gmt local"];
const DAYS: &str = "date day datum tag dag jour";
const CLOCK: &str = "time stamp zeit uhr punkt tijd stip heure";
const ACTUAL: &str =
    "actual real recorded observed ist tatsachlich tatsachlicher werkelijk werkelijke reel reelle";
const PLANNED: &str = "planned plan scheduled sched estimated est expected booked soll geplant geplanter geplantes \
    gepland geplande verwacht verwachte prevu prevue";
const LENGTH: &str = "length vessellength shiplength loa lange laenge schiffslange lengte longueur";
const BEAM: &str =
    "beam width breadth vesselbeam shipbeam vesselwidth shipwidth breite schiffsbreite breedte largeur";

/// In the order in which they make up a lock's name.
pub(super) const SITE: &str = "rivercode lockno lockname lock site schleuse sluis ecluse";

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

impl ColumnKind {
    pub(super) const ARRIVAL: Self = Self::Field(Field::Arrival);
    pub(super) const NAME: Self = Self::Field(Field::Name);
    pub(super) const DIRECTION: Self = Self::Field(Field::Direction);
    pub(super) const SIZE: Self = Self::Field(Field::Size);
    pub(super) const CHAMBER: Self = Self::Field(Field::Chamber);

    /// The date follows the arrival.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [Self::ARRIVAL, Self::Date]
            .into_iter()
            .chain(Field::ALL.into_iter().skip(1).map(Self::Field))
            .chain([Self::Start, Self::End])
    }

    pub fn keys() -> String {
        Self::all().map(Self::key).collect::<Vec<_>>().join(", ")
    }

    pub fn named(key: &str) -> Result<Self, InputError> {
        let unknown =
            || InputError::new("is not a field", format!("use one of {}", Self::keys())).with_value(key);
        Self::all().find(|kind| kind.key().eq_ignore_ascii_case(key.trim())).ok_or_else(unknown)
    }

    pub(super) fn key(self) -> &'static str {
        match self {
            Self::Field(field) => field.key(),
            Self::Date => "date",
            Self::Start => "start",
            Self::End => "end",
        }
    }

    /// How well a [`plain`] heading names this kind, where 0 is by its own name. Any heading for a date
    /// or a time counts as `Date`.
    pub(super) fn rank(self, heading: &str) -> Option<usize> {
        let words = match self {
            Self::Date => TIME,
            Self::Start => START,
            Self::End => END,
            Self::Field(Field::Arrival) => ARRIVAL,
            Self::Field(Field::Name) => NAME,
            Self::Field(Field::Direction) => DIRECTION,
            Self::Field(Field::Work) => WORK,
            Self::Field(Field::Size) => SIZE,
            Self::Field(Field::Class) => CLASS,
            Self::Field(Field::Length) => LENGTH,
            Self::Field(Field::Beam) => BEAM,
            Self::Field(Field::Chamber) => "chamber pin",
            Self::Field(field @ (Field::Weight | Field::Priority | Field::Alone)) => field.key(),
        };
        rank(words, heading)
    }

    /// Whether a [`plain`] heading is about the start or the end, like `Beginn Datum` or `Actual start`.
    pub(super) fn is_subject_of(self, heading: &str) -> bool {
        let words = if self == Self::Start { START } else { END };
        words.split_ascii_whitespace().any(|subject| is_about(heading, subject))
    }

    /// Whether scheduling, and no lock's log, calls it so.
    pub(super) fn is_word_for_jobs(self, heading: &str) -> bool {
        let words = match self {
            Self::Field(Field::Work) => "length duration processingtime",
            Self::Field(Field::Weight) => "value profit",
            _ => return false,
        };
        words.split(' ').any(|word| word == heading)
    }

    /// Whether a heading of this kind shows where the header is, and which records are ships. The others are
    /// not always read, so they must not change what else is.
    pub(super) fn is_telling(self) -> bool {
        matches!(self, Self::Field(field) if Field::COMMON.contains(&field)) || self == Self::Date
    }
}

fn words_about_a_time() -> impl Iterator<Item = &'static str> {
    ABOUT_A_TIME.into_iter().flat_map(str::split_ascii_whitespace)
}

/// Whether `heading` is `subject` with nothing around it but words about a time.
fn is_about(heading: &str, subject: &str) -> bool {
    fn has_no_subject(text: &str) -> bool {
        text.is_empty()
            || words_about_a_time().any(|word| text.strip_prefix(word).is_some_and(has_no_subject))
    }
    let mut places = heading.match_indices(subject);
    places.any(|(at, _)| has_no_subject(&heading[..at]) && has_no_subject(&heading[at + subject.len()..]))
}

/// Whether two headings differ only in words about a time, like `opened_date` and `opened_time`.
pub(super) fn has_same_subject(heading: &str, other: &str) -> bool {
    let mut subject = other;
    while let Some(rest) =
        words_about_a_time().find_map(|word| subject.strip_suffix(word).or(subject.strip_prefix(word)))
    {
        subject = rest;
    }
    !subject.is_empty() && is_about(heading, subject)
}

/// Whether a heading speaks of a date, and not of a time of day.
pub(super) fn speaks_only_of_days(heading: &str) -> bool {
    let has = |words: &str| words.split(' ').any(|word| heading.contains(word));
    has(DAYS) && !has(CLOCK)
}

/// Whether a heading as it is written has one of `words`, by itself or as a part of `camelCase`.
fn has_word(heading: &str, words: &str) -> bool {
    let (mut spaced, mut follows_lower_case) = (String::new(), false);
    for letter in heading.chars().take(200) {
        spaced
            .extend((follows_lower_case && letter.is_uppercase()).then_some(' ').into_iter().chain([letter]));
        follows_lower_case = letter.is_lowercase();
    }
    spaced.split(|letter: char| !letter.is_alphanumeric()).any(|word| rank(words, &plain(word)).is_some())
}

/// Whether a heading as it is written tells of what was planned or of what happened.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    Planned,
    Unstated,
    Actual,
}

impl Certainty {
    pub(super) fn of(heading: &str) -> Self {
        let word = plain(heading);
        let says = |words: &str| {
            let is_joined =
                |own| word.strip_prefix(own).or(word.strip_suffix(own)).is_some_and(is_start_or_end);
            has_word(heading, words) || words.split_ascii_whitespace().any(is_joined)
        };
        match (says(ACTUAL), says(PLANNED)) {
            (true, false) => Self::Actual,
            (false, true) => Self::Planned,
            _ => Self::Unstated,
        }
    }
}

fn is_start_or_end(heading: &str) -> bool {
    ColumnKind::Start.is_subject_of(heading) || ColumnKind::End.is_subject_of(heading)
}

pub(super) fn speaks_of_utc(heading: &str) -> bool {
    ["utc", "gmt"].iter().any(|word| heading.starts_with(word) || heading.ends_with(word))
}

/// For a heading as it is written, like `Start (local)`.
pub(super) fn speaks_of_local_time(heading: &str) -> bool {
    has_word(heading, "local lt lokal ortszeit lokaal lokale locale")
}

/// For a heading as it is written, like `Arrival_h`.
pub(super) fn speaks_of_arrival(heading: &str) -> bool {
    has_word(heading, ARRIVAL)
        || ["arriv", "ankunft", "aankomst"].iter().any(|word| plain(heading).contains(word))
}

pub(super) fn speaks_of_departure(heading: &str) -> bool {
    ["depart", "abfahrt", "ausfahrt", "vertrek"].iter().any(|word| heading.contains(word))
        || ["etd", "atd"].iter().any(|word| heading.starts_with(word))
        || ColumnKind::End.is_subject_of(heading)
}

pub(super) fn is_half_of_day(cell: &str) -> bool {
    matches!(plain(cell).as_str(), "am" | "pm")
}

/// Whether two ships of one name are surely two if they differ under this heading, as it is written.
pub(super) fn tells_ships_apart(heading: &str) -> bool {
    let numbers = "vesselno vesselnumber vesselid shipno shipnumber shipid boatid callsign registration";
    has_word(heading, "mmsi eni imo")
        || [numbers, DIRECTION].iter().any(|words| rank(words, &plain(heading)).is_some())
}

/// How surely a heading names the arrival.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    #[default]
    Unknown,
    /// It names another field.
    Other,
    /// It names some date or time.
    Time,
    Arrival,
}

/// The columns that the user named: each by its heading, or by its number. An empty name is none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Given(pub Vec<(ColumnKind, String)>);

impl Given {
    pub(super) fn get(&self, field: ColumnKind) -> Option<&str> {
        self.0.iter().rfind(|it| it.0 == field).map(|it| it.1.as_str())
    }

    /// The position of the column that is given by number.
    pub(super) fn position(&self, field: ColumnKind) -> Option<usize> {
        self.get(field)?.parse::<usize>().ok()?.checked_sub(1)
    }

    pub(super) fn role(&self, heading: &str) -> Role {
        let word = plain(heading);
        // A small number means a position, and is far more often a cell of data than a heading.
        let is_given = |field| {
            self.position(field).is_none_or(|position| position >= MAX_COLUMNS)
                && self.get(field).is_some_and(|name| plain(name) == word)
        };
        let names = |field: ColumnKind| {
            !word.is_empty() && (is_given(field) || (field.is_telling() && field.rank(&word).is_some()))
        };
        match ColumnKind::all().find(|&field| names(field)) {
            Some(ColumnKind::ARRIVAL) => Role::Arrival,
            Some(ColumnKind::Date) => Role::Time,
            Some(_) => Role::Other,
            None => Role::Unknown,
        }
    }
}

/// Whether a heading names the chamber that a ship took.
pub(super) fn is_chamber(heading: &str) -> bool {
    rank("chamber chamberno chambernumber chambername kammer kolk sas", heading).is_some()
}

pub(super) fn is_length(heading: &str) -> bool {
    rank(LENGTH, heading).is_some()
}

/// Whether a heading speaks of the way that ships go, like `Vaarrichting schip`.
pub(super) fn is_course(heading: &str) -> bool {
    rank("heading course way kurs koers cap", heading).is_some() || speaks_of_direction(heading)
}

pub(super) fn speaks_of_direction(heading: &str) -> bool {
    let is_short_form =
        rank("bt ud bergtal opaf", heading).is_some() || (heading.len() > 2 && names_a_way(heading));
    is_short_form
        || (["direction", "richtung", "richting"].iter().any(|word| heading.contains(word))
            && !is_weather(heading))
}

pub(super) fn is_weather(heading: &str) -> bool {
    ["wind", "current", "stroming", "stromung", "tide", "weather"].iter().any(|word| heading.contains(word))
}

/// Whether values like `north` or `up` under this heading say nothing of the way that a ship goes.
pub(super) fn is_place_or_weather(heading: &str) -> bool {
    let parts = "chamber kammer kolk lock schleuse sluis ecluse site berth quay bank ufer oever wind current \
        stroom strom tide weather latitude longitude hemis region";
    parts.split_ascii_whitespace().any(|part| heading.contains(part))
        || rank("sas vent rive lat lon ns ew", heading).is_some()
}

/// Whether a name like `upbound` or `northbound` says which way ships go.
pub(super) fn names_a_way(name: &str) -> bool {
    direction(name).is_some() || (plain(name).ends_with("bound") && compass_point(name).is_some())
}

/// A ship that comes from upstream goes down.
pub(super) fn is_origin(heading: &str) -> bool {
    ["from", "origin", "herkunft", "herkomst", "provenance"].iter().any(|word| heading.contains(word))
        || rank("von van de", heading).is_some()
}

/// Whether a heading like `ETA Date` names a part of the arrival.
pub(super) fn is_part_of_arrival(heading: &str) -> bool {
    let is_split_at =
        |(at, _)| rank(ARRIVAL, &heading[..at]).is_some() && rank(TIME, &heading[at..]).is_some();
    heading.char_indices().any(is_split_at)
}

pub(super) fn is_duration(heading: &str) -> bool {
    ["wait", "delay", "duration", "warte", "dauer", "wacht", "duur", "attente"]
        .iter()
        .any(|it| heading.contains(it))
}

pub(super) fn is_day(heading: &str) -> bool {
    rank("date day datum tag dag jour weekday wochentag weekdag", heading).is_some()
}

pub(super) fn is_site(heading: &str) -> bool {
    rank(SITE, heading).is_some()
}

/// Whether a list or an element of this name holds ships.
pub(super) fn is_ship(name: &str) -> bool {
    let words = "ship ships vessel vessels boat boats arrivals schiff schiffe schip schepen bateau bateaux navire navires";
    rank(words, &plain(name)).is_some()
}

/// Whether a member or an element of this name reports a failure.
pub(super) fn is_error(name: &str) -> bool {
    let words = "error errors errormessage errorresponse errorcode exception exceptionreport fault faultstring fehler";
    rank(words, &plain(name)).is_some()
}

/// Which of the four points of the compass this is, in any language; or inbound or outbound.
pub(super) fn compass_point(text: &str) -> Option<usize> {
    let points = [
        "n nb north nord noord",
        "s z sb south sud sued zuid",
        "e o eb east ost est oost",
        "w wb west ouest",
        "inbound",
        "outbound",
    ];
    let word = plain(text);
    let suffixes = ["bound", "wards", "ward", "warts", "waarts", "gaand", "lich", "en"];
    let stem = suffixes.iter().find_map(|suffix| word.strip_suffix(suffix)).unwrap_or(&word);
    points.iter().position(|names| rank(names, stem).or(rank(names, &word)).is_some())
}

pub(super) fn is_total(name: &str) -> bool {
    rank("total totals grandtotal sum summe gesamt totaal som somme", &plain(name)).is_some()
}

pub(super) fn direction(text: &str) -> Option<Direction> {
    let word = plain(text);
    rank(UP, &word).map(|_| Direction::Up).or_else(|| rank(DOWN, &word).map(|_| Direction::Down))
}

pub(super) fn flag(text: &str) -> Result<bool, InputError> {
    let is_in = |words: &str| words.split(' ').any(|word| word == text.trim().to_lowercase());
    match (
        is_in("true yes y x 1 1.0 ja j wahr waar oui vrai"),
        is_in("false no n 0 0.0 nein falsch nee onwaar non faux"),
    ) {
        (false, false) => Err(InputError::new("is neither yes nor no", "write true or false")),
        (is_set, _) => Ok(is_set),
    }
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
