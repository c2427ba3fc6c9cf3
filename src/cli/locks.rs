//! The flags that name several locks for one traffic.

use std::path::{Path, PathBuf};

use super::host::Host;
use super::input::{CHAMBERS_HELP, LOCK_HELP, file_name, require_memory};
use super::outcome::Failure;
use crate::files::{InputError, LockFile, Traffic};
use crate::report::locks::{Locks, failure};

#[derive(clap::Args)]
#[group(id = "locks", required = true, multiple = true)]
pub(super) struct LocksArgs {
    #[arg(long, value_name = "FILE", help = format!("{LOCK_HELP}; may be given several times"))]
    lock: Vec<PathBuf>,
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, help = format!("{CHAMBERS_HELP}; may be given several times"))]
    chambers: Vec<String>,
}

impl LocksArgs {
    /// The files that are read, with `traffic`.
    pub fn inputs<'a>(&'a self, traffic: &'a Path) -> Vec<Option<&'a Path>> {
        self.lock.iter().map(PathBuf::as_path).chain([traffic]).map(Some).collect()
    }

    pub fn read(&self, host: &Host) -> Result<Vec<LockFile>, InputError> {
        let listed = self.chambers.iter().map(|list| Ok(LockFile::of_chambers(list)));
        self.lock.iter().map(|path| host.lock(path)).chain(listed).collect()
    }

    /// A lock that cannot take the traffic gets a notice, unless none can.
    pub fn put<'a>(
        &self,
        host: &Host,
        traffic: &'a Traffic,
        path: &Path,
        files: &'a [LockFile],
    ) -> Result<Locks<'a>, Failure> {
        let (names, problems, failed) = Default::default();
        let mut locks = Locks {
            traffic: file_name(path),
            notation: traffic.notation(),
            names,
            files: Vec::new(),
            problems,
            failed,
        };
        for (at, file) in files.iter().enumerate() {
            let is_shared = files.iter().filter(|other| other.label == file.label).count() > 1;
            let told_apart =
                self.lock.get(at).map_or((at + 1).to_string(), |path| path.display().to_string());
            let name = if is_shared { format!("{} ({told_apart})", file.label) } else { file.label.clone() };
            match traffic.problem(file) {
                Ok(problem) => {
                    require_memory(&problem, path, 0)?;
                    locks.names.push(name);
                    locks.files.push(file);
                    locks.problems.push(problem);
                }
                Err(error) => locks.failed.push((name, error.to_string())),
            }
        }
        let failures = locks.failed.iter().map(failure);
        if locks.problems.is_empty() {
            return Err(Failure::Input(failures.collect::<Vec<_>>().join("\n")));
        }
        failures.for_each(|it| host.notice(it));
        Ok(locks)
    }
}
