//! Which elements of a JSON or XML document are the ships.

use rustc_hash::FxHashMap;

use crate::files::error::{Findings, InputError, Location, Notice, counted};
use crate::files::limits::{MAX_COLUMNS, MAX_ROWS, too_many_rows};
use crate::files::text::quoted;
use crate::files::vocabulary::{self, ColumnKind, Given, Role, plain};

/// JSON and XML alike, as a series of steps.
pub(super) enum Step<'a> {
    /// An element or an object begins. One that is `listed` is an item of the JSON list `name`.
    Open {
        name: &'a str,
        listed: bool,
    },
    /// An attribute, a member or a child that holds only text. With no key, the element's own text.
    Value {
        key: &'a str,
        text: &'a str,
        number: bool,
    },
    Close,
    /// An XML element with nothing in it.
    Blank(&'a str),
    /// A JSON list that should hold the ships, and has no item.
    EmptyList,
    /// An item of such a list that cannot be read.
    Broken(InputError),
}

/// Hears of each step, with its line.
pub(super) type Visit<'a> = &'a mut dyn FnMut(usize, Step) -> Result<(), InputError>;
pub(super) type Walk<'a> = &'a dyn Fn(Focus, Visit) -> Result<(), InputError>;

/// What a walk may leave out of JSON, to save time.
#[derive(Clone, Copy)]
pub(super) enum Focus<'a> {
    /// The values of all but the first items of a list, unless something nests in them.
    Structure,
    /// All lists but those of these names.
    Lists(&'a [&'a str]),
}

/// The elements of one name at one depth, or XML's ships at any. The document itself has depth 0.
#[derive(Default)]
pub(super) struct Kind {
    pub name: String,
    /// The least at which they stand, and a bit for each.
    depth: usize,
    depths: u128,
    pub listed: bool,
    pub count: usize,
    /// Several kinds, if elements of several names hold these.
    parents: Vec<usize>,
    keys: FxHashMap<String, Role>,
    role: Role,
    /// How often each key occurs that names a date or a direction.
    labels: FxHashMap<String, usize>,
    values: usize,
    /// What it says, if it reports a failure.
    failure: Option<String>,
}

impl Kind {
    pub fn is(&self, name: &str, depth: usize) -> bool {
        self.depths >> depth & 1 == 1 && self.name == name
    }

    fn has_key(&self, test: impl Fn(&str) -> bool) -> bool {
        self.keys.keys().any(|key| test(&plain(key)))
    }

    fn has_name(&self) -> bool {
        self.has_key(|key| ColumnKind::NAME.rank(key).is_some())
    }

    fn is_many(&self) -> bool {
        self.listed || self.count > 1
    }

    fn shares_key_with(&self, other: &Self, least: Role) -> bool {
        self.keys.iter().any(|(key, &role)| role >= least && other.keys.contains_key(key))
    }
}

pub(super) struct Survey<'a> {
    kinds: Vec<Kind>,
    place: &'a Location,
    given: &'a Given,
    is_xml: bool,
    has_empty_list: bool,
    has_next_page: bool,
    /// What the document itself says, as a server's reply does.
    message: Option<String>,
}

impl<'a> Survey<'a> {
    pub fn of(walk: Walk, is_xml: bool, place: &'a Location, given: &'a Given) -> Result<Self, InputError> {
        let mut survey = Self {
            kinds: Vec::new(),
            place,
            given,
            is_xml,
            has_empty_list: false,
            has_next_page: false,
            message: None,
        };
        // None for an element of a kind too many, as where objects are keyed by an id.
        let mut open: Vec<Option<usize>> = Vec::new();
        walk(Focus::Structure, &mut |_, step| {
            match (step, &open[..]) {
                (Step::Open { name, listed }, _) => {
                    let kind = survey.enter(name, listed, &open);
                    open.push(kind);
                }
                (Step::Close, _) => _ = open.pop(),
                (Step::Value { key: "", text, .. }, &[.., Some(parent), Some(own)]) => {
                    survey.note(own, "", text);
                    survey.note(parent, &survey.kinds[own].name.clone(), text);
                }
                (Step::Value { key, text, .. }, &[.., Some(own)]) => survey.note(own, key, text),
                (Step::EmptyList, _) => survey.has_empty_list = true,
                _ => {}
            }
            Ok(())
        })?;
        Ok(survey)
    }

    fn enter(&mut self, name: &str, listed: bool, open: &[Option<usize>]) -> Option<usize> {
        let depth = open.len();
        // A ship in a convoy lies deeper than one by itself.
        let is_elsewhere = |&at: &usize| {
            let kind = &self.kinds[at];
            self.is_xml && kind.name == name && kind.role >= Role::Time && !open.contains(&Some(at))
        };
        let known = self
            .kinds
            .iter()
            .position(|kind| kind.is(name, depth))
            .or_else(|| (0..self.kinds.len()).find(is_elsewhere));
        let at = known.unwrap_or(self.kinds.len());
        if known.is_none() && at < MAX_COLUMNS {
            self.kinds.push(Kind { name: name.to_owned(), depth, ..Kind::default() });
        }
        let kind = self.kinds.get_mut(at)?;
        (kind.count, kind.depths, kind.listed) =
            (kind.count + 1, kind.depths | 1 << depth, kind.listed || listed);
        kind.parents.extend(open.last().copied().flatten().filter(|parent| !kind.parents.contains(parent)));
        Some(at)
    }

    fn note(&mut self, at: usize, key: &str, text: &str) {
        let kind = &mut self.kinds[at];
        kind.values += 1;
        if let Some(count) = kind.labels.get_mut(key) {
            *count += 1;
        }
        if kind.keys.contains_key(key) || kind.keys.len() > MAX_COLUMNS {
            return;
        }
        let is_given_path = self.given.get(ColumnKind::ARRIVAL) == Some(&format!("{}.{key}", kind.name));
        let role = if is_given_path { Role::Arrival } else { self.given.role(key) };
        kind.role = kind.role.max(role);
        kind.keys.insert(key.to_owned(), role);
        if vocabulary::is_day(&plain(key)) || ColumnKind::DIRECTION.rank(&plain(key)).is_some() {
            kind.labels.insert(key.to_owned(), 1);
        }
        let says_so = !matches!(text.trim(), "" | "0" | "false" | "[]");
        let is_failure = vocabulary::is_error(key) || vocabulary::is_error(&kind.name);
        let has_failed =
            plain(key) == "status" && matches!(plain(text).as_str(), "error" | "fail" | "failed");
        let is_bare_message = kind.depth == 0 && plain(key) == "message";
        if is_bare_message {
            self.message.get_or_insert_with(|| text.trim().to_owned());
        }
        if says_so && (is_failure || has_failed) {
            kind.failure.get_or_insert_with(|| text.trim().to_owned());
        }
        let is_paging =
            matches!(plain(key).as_str(), "hasmore" | "hasnext" | "next" | "nextpage" | "nextpagetoken");
        self.has_next_page |= is_paging && says_so && kind.depth <= 1 && !kind.listed;
    }

    pub fn kind(&self, at: usize) -> &Kind {
        &self.kinds[at]
    }

    /// The kinds that hold `at`, at any distance, but for the document itself.
    pub fn around(&self, at: usize) -> Vec<usize> {
        let mut around = self.kinds[at].parents.clone();
        let mut next = 0;
        while let Some(&kind) = around.get(next) {
            let further: Vec<usize> =
                self.kinds[kind].parents.iter().copied().filter(|it| !around.contains(it)).collect();
            around.extend(further);
            next += 1;
        }
        around.retain(|&kind| self.kinds[kind].depth > 0);
        around
    }

    pub fn has_lists_within(&self, at: usize) -> bool {
        (0..self.kinds.len()).any(|inner| self.kinds[inner].listed && self.around(inner).contains(&at))
    }

    /// How surely its elements hold an arrival. A lone timestamp beside a list is that of the document.
    fn role(&self, at: usize) -> Role {
        let kind = &self.kinds[at];
        let is_arrival_in_parts = |part: &Kind| {
            part.parents == [at]
                && part.count <= kind.count
                && !part.listed
                && kind.depth > 0
                && part.role >= Role::Time
                && self.given.role(&part.name) == Role::Arrival
        };
        // A ship's last port has an arrival too.
        let is_named_with_own_time = || {
            kind.depth > 0
                && kind.has_name()
                && kind.has_key(|key| ColumnKind::Date.rank(key).is_some() && !vocabulary::is_day(key))
        };
        let is_about_elsewhere = |part: &Kind| {
            part.parents == [at] && part.role == Role::Arrival && !vocabulary::is_ship(&part.name)
        };
        let stands_beside_list =
            !kind.is_many() && self.kinds.iter().any(|other| other.is_many() && other.values > 0);
        match kind.role {
            _ if self.kinds.iter().any(is_arrival_in_parts) => Role::Arrival,
            Role::Time if is_named_with_own_time() && self.kinds.iter().any(is_about_elsewhere) => {
                Role::Arrival
            }
            role if stands_beside_list && (role == Role::Time || kind.depth == 0) => Role::Other,
            role => role,
        }
    }

    /// The kind whose elements are the ships. None if the document is a list with none.
    pub fn ships(&self, found: &mut Findings) -> Result<Option<usize>, InputError> {
        let roles: Vec<Role> = (0..self.kinds.len()).map(|at| self.role(at)).collect();
        let merit = |&at: &usize| {
            let kind = &self.kinds[at];
            let is_called_ships = kind.listed && matches!(kind.name.as_str(), "ships" | "arrivals");
            (
                roles[at].max(Role::Other),
                kind.depth > 0,
                is_called_ships,
                kind.is_many(),
                kind.count * kind.keys.len(),
            )
        };
        let best = (0..self.kinds.len()).filter(|&at| self.kinds[at].values > 0).max_by_key(merit);
        let best = best.filter(|&at| !self.has_empty_list || self.kinds[at].listed);
        self.refuse_failure(best.filter(|&at| roles[at] == Role::Arrival || self.kinds[at].count > 1))?;
        let Some(mut ships) = best else { return Ok(None) };

        let role = roles[ships].max(Role::Time);
        for other in (0..self.kinds.len()).filter(|&other| roles[other] >= Role::Time) {
            let (holds, is_held) = (self.around(ships).contains(&other), self.around(other).contains(&ships));
            if (holds || is_held) && roles[other] >= role {
                ships = if holds {
                    self.outer_or_inner(other, ships, role, found)?
                } else {
                    self.outer_or_inner(ships, other, role, found)?
                };
            }
        }
        self.check_others(ships, &roles, found)?;
        self.check_labels(ships)?;
        let is_in_words = |report: &&str| report.contains(char::is_alphabetic);
        if let Some(report) = self.kinds.iter().find_map(|kind| kind.failure.as_deref().filter(is_in_words)) {
            let fault = format!("also reports an error ({})", quoted(report));
            found.notices.push(Notice::doubt(
                self.place.clone(),
                fault,
                "check that no ship is missing, and that the error is not planned as one",
            ));
        }
        if self.kinds[ships].count > MAX_ROWS {
            return Err(too_many_rows().at(self.place.clone()));
        }
        if self.has_next_page {
            let remedy = "fetch the other pages too, and join them";
            found.notices.push(Notice::left_out(self.place.clone(), "is one page of a longer list", remedy));
        }
        Ok(Some(ships))
    }

    /// A server's reply that it failed must not pass for a quiet day, nor its timestamp for an arrival.
    fn refuse_failure(&self, ships: Option<usize>) -> Result<(), InputError> {
        let is_bare = self.kinds.len() == 1 && self.kinds[0].keys.keys().all(String::is_empty);
        let reported = self.kinds.iter().find_map(|kind| kind.failure.as_deref());
        let named = self.kinds.iter().take(2).find(|kind| vocabulary::is_error(&kind.name));
        let fault = match reported.or(self.message.as_deref()).or(named.map(|kind| kind.name.as_str())) {
            _ if ships.is_some() => return Ok(()),
            Some(report) => format!("reports an error ({}), and is not a list of ships", quoted(report)),
            None if is_bare && !self.has_empty_list && (!self.is_xml || self.kinds[0].values > 0) => {
                "holds no list of ships".into()
            }
            None => return Ok(()),
        };
        Err(InputError::new(fault, "fetch or export the log again").at(self.place.clone()))
    }

    /// Which are the ships, where both hold times and `inner` lies within `outer`.
    fn outer_or_inner(
        &self,
        outer: usize,
        inner: usize,
        role: Role,
        found: &mut Findings,
    ) -> Result<usize, InputError> {
        let (whole, part) = (&self.kinds[outer], &self.kinds[inner]);
        if !part.listed && part.count <= whole.count && !vocabulary::is_ship(&part.name) {
            return Ok(outer);
        }
        // A day with its date, and its ships with their times.
        if role == Role::Time && !whole.shares_key_with(part, Role::Time) {
            return Ok(inner);
        }
        if !part.listed || vocabulary::is_ship(&part.name) {
            return Err(self.two_kinds(whole, part));
        }
        let choice = format!("nothing from {} within each ship", self.label(part));
        if !found.choices.contains(&choice) {
            found.choices.push(choice);
        }
        Ok(outer)
    }

    /// Ships under another name must not be left out in silence.
    fn check_others(&self, ships: usize, roles: &[Role], found: &mut Findings) -> Result<(), InputError> {
        let (own, around) = (&self.kinds[ships], self.around(ships));
        for (at, other) in self.kinds.iter().enumerate().filter(|(at, it)| *at != ships && it.depth > 0) {
            if around.contains(&at) || self.around(at).contains(&ships) || roles[ships] < Role::Time {
                continue;
            }
            let is_alike = other.parents == own.parents && other.shares_key_with(own, Role::Other);
            let is_rival =
                roles[at] == Role::Arrival || (roles[at] == roles[ships] && (is_alike || other.is_many()));
            if is_rival && !(own.listed && matches!(own.name.as_str(), "ships" | "arrivals")) {
                return Err(self.two_kinds(own, other));
            }
            if is_rival
                || (roles[at] == Role::Time && other.is_many())
                || (is_alike && other.listed == own.listed && other.has_name())
            {
                let fault = format!("{} in {} left out", counted(other.count, "item"), self.label(other));
                let remedy =
                    format!("if those are ships, put them with their arrivals in {}", self.label(own));
                found.notices.push(Notice::left_out(self.place.clone(), fault, remedy));
            }
        }
        Ok(())
    }

    /// A date that stands between ships may hold for those after it, or for those before.
    fn check_labels(&self, ships: usize) -> Result<(), InputError> {
        let holders = self.kinds[ships].parents.iter().map(|&at| &self.kinds[at]);
        let mut between =
            holders.flat_map(|kind| kind.labels.iter().filter(|(_, count)| **count > kind.count));
        let Some((key, _)) = between.next() else { return Ok(()) };
        let fault =
            format!("has {} between its ships, which does not say for which of them it holds", quoted(key));
        Err(InputError::new(fault, "put it within each ship").at(self.place.clone()))
    }

    fn two_kinds(&self, one: &Kind, other: &Kind) -> InputError {
        let fault = format!("both {} and {} hold arrivals", self.label(one), self.label(other));
        let remedy = if self.is_xml {
            "give all ships the same element, and remove the times from any other"
        } else {
            "put all ships in one list, call it \"ships\", and give each its `direction` if the lists are the two ways"
        };
        InputError::new(fault, remedy).at(self.place.clone())
    }

    pub fn label(&self, kind: &Kind) -> String {
        match &kind.name {
            name if self.is_xml => format!("<{name}>"),
            name if name.is_empty() => "the list".into(),
            name => quoted(name),
        }
    }
}
