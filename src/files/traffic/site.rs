//! One lock's rows, from a file that may cover several.

use std::collections::BTreeSet;

use super::finder::Finder;
use crate::files::error::{Findings, InputError};
use crate::files::text::quoted;
use crate::files::vocabulary::{SITE, plain};
use crate::files::{Setting, message};

/// No export covers more locks. A column with more values is something else.
const MOST_SITES: usize = 10_000;

/// The rows of the lock that is `wanted`, if an export covers several.
pub(super) fn rows_of_site(
    finder: &Finder,
    wanted: Option<&str>,
    from_corps: bool,
    found: &mut Findings,
) -> Result<Option<Vec<u32>>, InputError> {
    let columns: Vec<usize> = SITE.split(' ').flat_map(|key| finder.all(|word| word == key)).collect();
    if wanted.is_none() && columns.is_empty() {
        return Ok(None);
    }
    let site =
        |row: u32| columns.iter().map(|&column| finder.table.cell(row as usize, column)).collect::<Vec<_>>();
    let is_wanted = |site: &[&str]| {
        let parts = site.iter().map(|part| plain(part));
        let mut names = parts.chain((2..=site.len()).map(|count| plain(&site[..count].concat())));
        wanted.is_none_or(|wanted| names.any(|name| name == plain(wanted)))
    };
    let mut sites = BTreeSet::new();
    finder.rows.iter().find(|&&row| sites.insert(site(row)) && sites.len() > MOST_SITES);
    match sites.iter().filter(|site| is_wanted(site)).collect::<Vec<_>>()[..] {
        [only] => return Ok(Some(finder.rows.iter().copied().filter(|&row| site(row) == *only).collect())),
        _ if sites.is_empty() => return Ok(None),
        _ => {}
    }
    let list = sites.iter().take(30).map(|site| quoted(&site.join(" "))).collect::<Vec<_>>().join(", ");
    // Elsewhere such a column may as well name the chamber.
    if wanted.is_none() && !from_corps {
        found.choices.push(message!(list, " as one lock (else give ", Setting::SITE, ")"));
        return Ok(None);
    }
    let error = match columns[..] {
        [] => InputError::new("names no lock in any column", message!("leave out ", Setting::SITE)),
        _ => InputError::new(
            format!("holds the traffic of {list}"),
            message!("choose one with ", Setting::SITE, ", by its name, its number or both"),
        ),
    };
    Err(error.at(finder.table.origin.clone()))
}
