//! The flags that name a lock, or several.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, FromArgMatches, value_parser};

use super::host::Host;
use crate::service::LockInput;

pub(super) const LOCK_HELP: &str = "A lock file in TOML";
pub(super) const CHAMBERS_HELP: &str = "In place of a lock file: each chamber's lockage time, like 20m,45m";

#[derive(clap::Args)]
#[group(id = "the lock", required = true, multiple = false)]
pub(super) struct LockArgs {
    #[arg(long, value_name = "FILE", help = LOCK_HELP)]
    pub lock: Option<PathBuf>,
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help = CHAMBERS_HELP)]
    pub chambers: Option<String>,
}

impl LockArgs {
    pub fn file(&self) -> Option<&Path> {
        self.lock.as_deref()
    }

    pub fn input(&self, host: &Host) -> LockInput {
        match &self.lock {
            Some(path) => LockInput::Toml(host.input(path.clone())),
            None => LockInput::Chambers(self.chambers.clone().unwrap_or_default()),
        }
    }
}

/// Each `--lock` and `--chambers`, in the order given. A derived parser would sort them into two lists.
pub(super) struct LocksArgs(Vec<LockArgs>);

impl LocksArgs {
    /// The files that are read, with `traffic`.
    pub fn files<'a>(&'a self, traffic: &'a Path) -> Vec<Option<&'a Path>> {
        self.0.iter().map(LockArgs::file).chain([Some(traffic)]).collect()
    }

    pub fn inputs(&self, host: &Host) -> Vec<LockInput> {
        self.0.iter().map(|lock| lock.input(host)).collect()
    }
}

impl clap::Args for LocksArgs {
    fn augment_args(command: clap::Command) -> clap::Command {
        let repeated = |name: &'static str, help: &str| {
            Arg::new(name)
                .long(name)
                .action(ArgAction::Append)
                .help(format!("{help}; may be given several times"))
        };
        command
            .arg(repeated("lock", LOCK_HELP).value_name("FILE").value_parser(value_parser!(PathBuf)))
            .arg(repeated("chambers", CHAMBERS_HELP).value_name("LIST").allow_hyphen_values(true))
            .group(ArgGroup::new("locks").args(["lock", "chambers"]).required(true).multiple(true))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LocksArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let positions = |name| matches.indices_of(name).into_iter().flatten();
        let files = matches.get_many::<PathBuf>("lock").into_iter().flatten();
        let files = files.map(|path| LockArgs { lock: Some(path.clone()), chambers: None });
        let lists = matches.get_many::<String>("chambers").into_iter().flatten();
        let lists = lists.map(|list| LockArgs { lock: None, chambers: Some(list.clone()) });
        let by_position: BTreeMap<usize, LockArgs> =
            positions("lock").zip(files).chain(positions("chambers").zip(lists)).collect();
        Ok(Self(by_position.into_values().collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}
