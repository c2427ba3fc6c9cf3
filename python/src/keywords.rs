//! The arguments of a call, read into the fields of a request.

use std::collections::HashMap;
use std::fmt::Display;

use clap::ValueEnum;
use lockmaster::service::{
    ColourBy, Factor, GivenSpan, Input, LockInput, Lookahead, PolicyName, Rate, Ratio, SearchLimits,
    SearchSettings, Weighted,
};
use lockmaster::{DateOrder, DecimalMark, Midnight, Objective, ReadOptions, Size, Work, Workload};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::InputError;
use crate::inputs::GivenInput;

/// A `Request` of `_requests.py`. Each argument is taken out as it is read.
#[derive(FromPyObject)]
pub struct Keywords<'py> {
    inputs: HashMap<String, GivenInput<'py>>,
    locks: Vec<GivenInput<'py>>,
    settings: HashMap<String, Bound<'py, PyAny>>,
}

/// One of the values that a keyword was given.
#[derive(FromPyObject)]
pub enum Item {
    Text(String),
    /// A key of a dict, with its value.
    Pair(String, String),
}

impl Item {
    /// A pair is written as in a mix.
    fn text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Pair(value, weight) => format!("{value}:{weight}"),
        }
    }
}

fn invalid(keyword: &str, text: &str, why: impl Display) -> PyErr {
    InputError::new_err(format!("invalid value {text:?} for `{keyword}`: {why}"))
}

fn missing(keyword: &str) -> PyErr {
    InputError::new_err(format!("`{keyword}` needs a value"))
}

/// A single value of a setting.
pub trait Scalar: Sized {
    /// The error says why not.
    fn read(text: &str) -> Result<Self, String>;
}

macro_rules! scalars {
    ($read:ident: $($scalar:ty),+) => {$(
        impl Scalar for $scalar {
            fn read(text: &str) -> Result<Self, String> {
                $read(text)
            }
        }
    )+};
}

scalars!(parsed: String, GivenSpan, Lookahead, Rate, Ratio, Workload, Weighted<Work>, Weighted<Size>, Weighted<String>);
scalars!(parsed: Factor<1>, Factor<10>, Factor<10_000>);
scalars!(number: Work);
scalars!(whole: u64, usize);
scalars!(switch: bool);
scalars!(chosen: ColourBy, DateOrder, DecimalMark, Midnight, Objective, PolicyName);

fn parsed<T: std::str::FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|why: T::Err| why.to_string())
}

fn number(text: &str) -> Result<Work, String> {
    parsed(text.trim())
}

fn whole<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    text.parse().map_err(|_| "give a whole number of 0 or more".into())
}

fn switch(text: &str) -> Result<bool, String> {
    text.parse().map_err(|_| "give True or False".into())
}

fn chosen<T: ValueEnum>(text: &str) -> Result<T, String> {
    T::from_str(text, false).map_err(|_| {
        let choices = T::value_variants().iter().filter_map(T::to_possible_value);
        format!(
            "use one of {}",
            choices.map(|choice| choice.get_name().to_owned()).collect::<Vec<_>>().join(", ")
        )
    })
}

/// The type of a request's field.
pub trait Field: Sized {
    /// There is at least one item.
    fn of(keyword: &str, items: Vec<Item>) -> PyResult<Self>;
}

impl<T: Scalar> Field for T {
    fn of(keyword: &str, items: Vec<Item>) -> PyResult<Self> {
        match &items.into_iter().map(Item::text).collect::<Vec<_>>()[..] {
            [text] => T::read(text).map_err(|why| invalid(keyword, text, why)),
            several => Err(invalid(keyword, &several.join(", "), "give only one")),
        }
    }
}

impl<T: Scalar> Field for Option<T> {
    fn of(keyword: &str, items: Vec<Item>) -> PyResult<Self> {
        T::of(keyword, items).map(Some)
    }
}

/// A text may hold several values, with commas between them.
impl<T: Scalar> Field for Vec<T> {
    fn of(keyword: &str, items: Vec<Item>) -> PyResult<Self> {
        let split = |item| match item {
            Item::Text(list) => list.split(',').map(|text| Item::Text(text.into())).collect(),
            pair => vec![pair],
        };
        items.into_iter().flat_map(split).map(|item| T::of(keyword, vec![item])).collect()
    }
}

impl Keywords<'_> {
    fn items(&mut self, keyword: &str) -> PyResult<Vec<Item>> {
        self.settings.remove(keyword).map_or(Ok(Vec::new()), |items| items.extract())
    }

    fn take<T: Field>(&mut self, keyword: &str) -> PyResult<Option<T>> {
        let items = self.items(keyword)?;
        (!items.is_empty()).then(|| T::of(keyword, items)).transpose()
    }

    pub fn require<T: Field>(&mut self, keyword: &str) -> PyResult<T> {
        self.take(keyword)?.ok_or_else(|| missing(keyword))
    }

    /// Without the keyword, `field` keeps its default.
    pub fn fill<T: Field>(&mut self, keyword: &str, field: &mut T) -> PyResult<()> {
        if let Some(value) = self.take(keyword)? {
            *field = value;
        }
        Ok(())
    }

    pub fn input(&mut self, keyword: &str) -> PyResult<Input> {
        self.inputs.remove(keyword).ok_or_else(|| missing(keyword))?.input()
    }

    pub fn locks(&mut self) -> PyResult<Vec<LockInput>> {
        self.locks.drain(..).map(GivenInput::lock).collect()
    }

    pub fn lock(&mut self) -> PyResult<LockInput> {
        self.locks()?.pop().ok_or_else(|| missing("lock"))
    }

    pub fn lock_file(&mut self) -> PyResult<Option<Input>> {
        self.locks.pop().map(GivenInput::input).transpose()
    }

    pub fn search(&mut self) -> PyResult<SearchSettings> {
        let mut search = SearchSettings::default();
        self.fill("objective", &mut search.objective)?;
        self.fill("standby", &mut search.standby)?;
        self.fill("effort", &mut search.effort)?;
        Ok(search)
    }

    pub fn limits(&mut self) -> PyResult<SearchLimits> {
        let mut limits = SearchLimits::default();
        self.fill("time_limit", &mut limits.time_limit)?;
        self.fill("threads", &mut limits.threads)?;
        Ok(limits)
    }

    pub fn read_options(&mut self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::new();
        for item in self.items("column")? {
            let (field, heading) = match &item {
                Item::Pair(field, heading) => (field.as_str(), heading.as_str()),
                Item::Text(text) => text
                    .split_once('=')
                    .ok_or_else(|| invalid("column", text, "give a dict like {'arrival': 'ETA'}"))?,
            };
            options = options.with_column(field, heading).map_err(|why| refused("column", &why))?;
        }
        options = self.check("encoding", options, ReadOptions::with_encoding)?;
        options = self.check("time_unit", options, ReadOptions::with_time_unit)?;
        options = self.check("time_zone", options, ReadOptions::with_time_zone)?;
        options = self.set("date_order", options, ReadOptions::with_date_order)?;
        options = self.set("decimal", options, ReadOptions::with_decimal)?;
        options = self.set("midnight", options, ReadOptions::with_midnight)?;
        options = self.set::<String>("sheet", options, ReadOptions::with_sheet)?;
        options = self.set::<String>("site", options, ReadOptions::with_site)?;
        options = self.set("ignore_direction", options, ReadOptions::with_ignore_direction)?;
        options = self.set("skip_bad_rows", options, ReadOptions::with_skip_bad_rows)?;
        self.set("up", options, |options, up: Vec<String>| up.into_iter().fold(options, ReadOptions::with_up))
    }

    fn set<T: Field>(
        &mut self,
        keyword: &str,
        options: ReadOptions,
        with: fn(ReadOptions, T) -> ReadOptions,
    ) -> PyResult<ReadOptions> {
        Ok(self.take(keyword)?.into_iter().fold(options, with))
    }

    /// As `set`, for a text that the options themselves read.
    fn check(
        &mut self,
        keyword: &str,
        options: ReadOptions,
        with: fn(ReadOptions, &str) -> Result<ReadOptions, lockmaster::InputError>,
    ) -> PyResult<ReadOptions> {
        match self.take::<String>(keyword)? {
            Some(text) => with(options, &text).map_err(|why| refused(keyword, &why)),
            None => Ok(options),
        }
    }

    /// A keyword that the Python function takes and the request does not would be lost in silence.
    pub fn refuse_others(&self) -> PyResult<()> {
        match self.settings.keys().chain(self.inputs.keys()).next() {
            Some(keyword) => Err(PyTypeError::new_err(format!("this command takes no `{keyword}`"))),
            None => Ok(()),
        }
    }
}

/// `why` names the value.
fn refused(keyword: &str, why: &lockmaster::InputError) -> PyErr {
    InputError::new_err(format!("invalid value for `{keyword}`: {why}"))
}
