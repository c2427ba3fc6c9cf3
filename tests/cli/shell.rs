//! A scratch folder with the examples and cases in it, and a shell that finds the binary under test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Shell(TempDir);

#[derive(Debug)]
pub struct Output {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Shell {
    pub fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        for (from, to) in [("examples", "examples"), ("tests/cases", "cases"), ("tests/frozen", "frozen")] {
            fs::create_dir(shell.path(to)).unwrap();
            for entry in fs::read_dir(in_project(from))
                .unwrap()
                .map(Result::unwrap)
                .filter(|entry| entry.path().is_file())
            {
                fs::copy(entry.path(), shell.path(to).join(entry.file_name())).unwrap();
            }
        }
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_lockmaster")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).env("PATH", path);
        for name in ["LOCKMASTER_TOKEN", "CLICOLOR_FORCE", "NO_COLOR"] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{line}\n{err}");
        Output { code: output.status.code().unwrap_or(-1), out, err }
    }

    /// What lockmaster prints when it ends with `code`.
    #[track_caller]
    pub fn ends(&self, code: i32, arguments: &str) -> Output {
        let output = self.run(&format!("lockmaster {arguments}"));
        assert_eq!(output.code, code, "{arguments}\n{output:#?}");
        output
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.ends(0, arguments).out
    }

    #[track_caller]
    pub fn json(&self, code: i32, arguments: &str) -> Value {
        serde_json::from_str(&self.ends(code, &format!("{arguments} --format json")).out).unwrap()
    }

    /// Insists on exit code 2, no result, and a message with all of `parts`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, parts: &[&str]) {
        let Output { out, err, .. } = self.ends(2, arguments);
        assert!(
            out.is_empty() && parts.iter().all(|part| err.contains(part)),
            "{arguments}\n{err}\n{parts:?}"
        );
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// One member of each object in a list.
pub fn each(value: &Value, key: &str) -> Value {
    list(value).iter().map(|it| it[key].clone()).collect()
}
