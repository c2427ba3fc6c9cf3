//! A traffic file made for one test, and what `plan` should make of it.

use std::io::Write;

use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};
use serde_json::Value;

use crate::shell::{Shell, each};

/// A file and the flags that go with it.
pub struct Case {
    pub shell: Shell,
    pub command: String,
}

pub fn file(content: impl AsRef<[u8]>, flags: &str) -> Case {
    let shell = Shell::new();
    shell.write("ships", content);
    let lock = if flags.contains("--chambers") || flags.contains("--lock") { "" } else { "--chambers 30m" };
    Case { shell, command: format!("plan ships {lock} {flags}") }
}

/// Of plain numbers.
pub fn plain(content: impl AsRef<[u8]>, flags: &str) -> Case {
    file(content, &format!("--chambers 20 {flags}"))
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(crate::shell::in_project("tests/faults").join(name)).unwrap()
}

pub fn xlsx(fill: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet()).unwrap();
    workbook.save_to_buffer().unwrap()
}

/// One sheet with the headings `arrival` and `name`, and then rows of these cells.
pub fn ods(rows: &[&str]) -> Vec<u8> {
    let header = ["arrival", "name"]
        .map(|it| format!("<table:table-cell><text:p>{it}</text:p></table:table-cell>"))
        .concat();
    let rows: String =
        [&*header].iter().chain(rows).map(|it| format!("<table:table-row>{it}</table:table-row>")).collect();
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, r#"<office><table:table table:name="Log">{rows}</table:table></office>"#).unwrap();
    archive.finish().unwrap().into_inner()
}

impl Case {
    /// Each ship's `member`.
    #[track_caller]
    pub fn gives(&self, member: &str, values: Value) -> &Self {
        assert_eq!(each(&self.shell.json(0, &self.command)["ships"], member), values);
        self
    }

    #[track_caller]
    pub fn notes(&self, parts: &[&str]) -> &Self {
        let said = self.shell.ends(0, &self.command).err;
        assert!(parts.iter().all(|part| said.contains(part)), "{said}");
        self
    }

    #[track_caller]
    pub fn never_says(&self, words: &str) -> &Self {
        let said = self.shell.run(&format!("lockmaster {}", self.command)).err;
        assert!(!said.contains(words), "{said}");
        self
    }

    #[track_caller]
    pub fn refused(&self, parts: &[&str]) -> &Self {
        self.shell.refuses(&self.command, parts);
        self
    }

    /// The same file with more flags, as a message advises them.
    pub fn with(&self, flags: &str) -> Self {
        let shell = Shell::new();
        std::fs::copy(self.shell.path("ships"), shell.path("ships")).unwrap();
        Self { shell, command: format!("{} {flags}", self.command) }
    }
}
