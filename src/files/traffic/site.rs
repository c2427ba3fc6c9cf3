//! One lock's rows, from a file that may cover several.

use super::finder::Finder;
use crate::files::error::{InputError, quoted};
use crate::files::vocabulary::plain;

impl Finder<'_> {
    /// The rows of the lock that `--site` names, if an export covers several.
    pub fn rows_of_site(
        &self,
        from_corps: bool,
        choices: &mut Vec<String>,
    ) -> Result<Option<Vec<u32>>, InputError> {
        let columns: Vec<usize> =
            ["rivercode", "lockno", "lockname", "lock", "site", "schleuse", "sluis", "ecluse"]
                .iter()
                .flat_map(|key| self.all(|word| word == *key))
                .collect();
        if self.options.site.is_none() && columns.is_empty() {
            return Ok(None);
        }
        let site = |row: u32| {
            columns.iter().map(|&column| self.table.cell(row as usize, column)).collect::<Vec<_>>()
        };
        let is_wanted = |site: &[&str]| {
            let names = site
                .iter()
                .map(|part| plain(part))
                .chain((2..=site.len()).map(|count| plain(&site[..count].concat())));
            self.options
                .site
                .as_ref()
                .is_none_or(|wanted| names.into_iter().any(|name| name == plain(wanted)))
        };
        let sites: std::collections::BTreeSet<Vec<&str>> = self.rows.iter().map(|&row| site(row)).collect();
        let wanted: Vec<_> = sites.iter().filter(|site| is_wanted(site)).collect();
        if wanted.len() == 1 || sites.is_empty() {
            return Ok(Some(self.rows.iter().copied().filter(|&row| site(row) == *wanted[0]).collect()));
        }
        let list = sites.iter().take(30).map(|site| quoted(&site.join(" "))).collect::<Vec<_>>().join(", ");
        // Elsewhere such a column may as well name the chamber.
        if self.options.site.is_none() && !from_corps {
            choices.push(format!("{list} as one lock (else give `--site`)"));
            return Ok(None);
        }
        let message = match columns[..] {
            [] => "names no lock in any column; leave out `--site`".to_owned(),
            _ => format!(
                "holds the traffic of {list}; choose one with `--site`, by its name, its number or both"
            ),
        };
        Err(InputError::at(&self.table.name, message))
    }
}
