//! What a lock's classes, and a ship's own values, come to for that ship.

use std::collections::BTreeMap;

use super::chamber::Chamber;
use super::chamber_set::ChamberSet;
use super::class::{Class, folded};
use super::error::ProblemError;
use super::field::{Field, FieldValue, distance_fault};
use super::ship::Ship;

/// Who a ship is, and whom it will not share a lockage with, a bit for each. Shunning is mutual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Company {
    pub(super) is: u64,
    pub(super) shuns: u64,
}

impl Company {
    /// The two lowest bits make every ship, and one that goes alone, shun each other.
    const ANY: Self = Self { is: 1, shuns: 2 };
    const NOBODY: Self = Self { is: u64::MAX, shuns: u64::MAX };
    const FIRST_CLASS_BIT: usize = 2;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    /// Those that its class and its pin leave it.
    pub chambers: ChamberSet,
    pub priority: i32,
    pub weight: u32,
    pub alone: bool,
    /// By its class's `apart_from`, and that of others.
    apart: Company,
}

impl Terms {
    pub const ORDINARY: Self =
        Self { chambers: ChamberSet::ANY, priority: 0, weight: 1, alone: false, apart: Company::ANY };

    #[inline]
    pub fn company(&self) -> Company {
        if self.alone { Company::NOBODY } else { self.apart }
    }
}

/// A lock's classes, checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Classes {
    pub list: Vec<Class>,
    pub terms: Vec<Terms>,
    by_spelling: BTreeMap<String, usize>,
}

/// The index of the chamber `name`. Case and spacing matter only where they tell two apart.
pub(super) fn chamber_named(chambers: &[Chamber], name: &str) -> Option<usize> {
    chambers.iter().position(|chamber| chamber.name == name).or_else(|| {
        let mut alike = (0..chambers.len()).filter(|&at| folded(&chambers[at].name) == folded(name));
        alike.next().filter(|_| alike.next().is_none())
    })
}

/// Like `use one of "a", "b"`.
pub(super) fn one_of<'a>(names: impl Iterator<Item = &'a str>) -> String {
    format!("use one of {}", names.map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", "))
}

impl Classes {
    pub fn new(list: Vec<Class>, chambers: &[Chamber]) -> Result<Self, ProblemError> {
        let mut classes = Self { terms: Vec::new(), by_spelling: BTreeMap::new(), list };
        for at in 0..classes.list.len() {
            classes.check_ranges(at)?;
            classes.add_spellings(at)?;
            let Class { priority, weight, alone, .. } = classes.list[at];
            let chambers = classes.chambers_of(at, chambers)?;
            classes.terms.push(Terms { chambers, priority, weight, alone, apart: Company::ANY });
        }
        classes.keep_apart()?;
        Ok(classes)
    }

    fn refuse(&self, class: usize, key: &'static str, remedy: String) -> ProblemError {
        ProblemError::Class { class, name: self.list[class].name.clone(), key, remedy }
    }

    fn check_ranges(&self, at: usize) -> Result<(), ProblemError> {
        let Class { weight, work, size, length, beam, side_clearance, .. } = self.list[at];
        let values = [
            (Field::Weight, Some(FieldValue::Whole(Some(weight.into())))),
            (Field::Work, work.map(|it| FieldValue::Number(it.0))),
            (Field::Size, size.map(|it| FieldValue::Number(it.0))),
            (Field::Length, Some(FieldValue::Distance(length))),
            (Field::Beam, Some(FieldValue::Distance(beam))),
        ];
        let fault = values.into_iter().find_map(|(field, value)| Some((field.key(), field.fault(value?)?)));
        let fault = fault.or(distance_fault(side_clearance, 0).map(|remedy| ("side_clearance", remedy)));
        fault.map_or(Ok(()), |(key, remedy)| Err(self.refuse(at, key, remedy.into())))
    }

    fn add_spellings(&mut self, at: usize) -> Result<(), ProblemError> {
        for (position, spelling) in self.list[at].spellings().enumerate() {
            let key = if position == 0 { "name" } else { "also" };
            if folded(spelling).is_empty() {
                return Err(self.refuse(
                    at,
                    key,
                    "is blank, which means an ordinary ship; write a name".into(),
                ));
            }
            let owner = *self.by_spelling.entry(folded(spelling)).or_insert(at);
            if owner != at {
                let other = &self.list[owner].name;
                let remedy =
                    format!("has {spelling:?}, which is the class {other:?} too; keep it in one of them");
                return Err(self.refuse(at, key, remedy));
            }
        }
        Ok(())
    }

    fn chambers_of(&self, at: usize, chambers: &[Chamber]) -> Result<ChamberSet, ProblemError> {
        let Some(names) = &self.list[at].chambers else { return Ok(ChamberSet::ANY) };
        if names.is_empty() {
            return Err(self.refuse(
                at,
                "chambers",
                "is empty; name a chamber, or leave it out for all".into(),
            ));
        }
        let unknown = |name: &String| {
            let known = one_of(chambers.iter().map(|chamber| chamber.name.as_str()));
            self.refuse(at, "chambers", format!("has {name:?}, which is no chamber; {known}"))
        };
        names.iter().map(|name| chamber_named(chambers, name).ok_or_else(|| unknown(name))).collect()
    }

    /// Only the classes that `apart_from` concerns take a bit.
    fn keep_apart(&mut self) -> Result<(), ProblemError> {
        let mut concerned: Vec<usize> = Vec::new();
        for at in 0..self.list.len() {
            for name in &self.list[at].apart_from {
                let other = self.find(name).ok_or_else(|| {
                    self.refuse(
                        at,
                        "apart_from",
                        format!("has {name:?}, which is no class; {}", self.choices()),
                    )
                })?;
                for (class, shunned) in [(at, other), (other, at)] {
                    if !concerned.contains(&shunned) {
                        concerned.push(shunned);
                    }
                    let position = concerned.iter().take_while(|&&it| it != shunned).count();
                    let bit =
                        1_u64.checked_shl((Company::FIRST_CLASS_BIT + position) as u32).ok_or_else(|| {
                            let remedy = "concerns more than the limit of 62 classes; join some with `also`";
                            self.refuse(at, "apart_from", remedy.into())
                        })?;
                    self.terms[shunned].apart.is |= bit;
                    self.terms[class].apart.shuns |= bit;
                }
            }
        }
        Ok(())
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        // Readers give a ship its class's own name, which a short list finds with no copy.
        let exact = self.list.iter().take(16).position(|class| class.name == name);
        exact.or_else(|| self.by_spelling.get(&folded(name)).copied())
    }

    /// The remedy for a name that is no class.
    pub fn choices(&self) -> String {
        match self.list.len() {
            0 => "the lock has no classes, so leave it out".into(),
            _ => one_of(self.list.iter().map(|class| class.name.as_str())),
        }
    }

    /// A class or a pin that the lock lacks leaves the ship no chamber.
    pub fn terms(&self, chambers: &[Chamber], ship: &Ship) -> Terms {
        let nowhere = Terms { chambers: ChamberSet::default(), ..Terms::ORDINARY };
        let class =
            ship.class().map_or(Terms::ORDINARY, |name| self.find(name).map_or(nowhere, |at| self.terms[at]));
        let pinned = |name| {
            chamber_named(chambers, name).filter(|&at| class.chambers.contains(at)).into_iter().collect()
        };
        Terms {
            chambers: ship.chamber().map_or(class.chambers, pinned),
            priority: ship.priority().unwrap_or(class.priority),
            weight: ship.weight().unwrap_or(class.weight),
            alone: ship.alone().unwrap_or(class.alone),
            apart: class.apart,
        }
    }
}
