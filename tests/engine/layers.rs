//! The folders of `src` import one way.

use std::fs;
use std::path::Path;

const LAYERS: [&str; 10] =
    ["model", "verify", "search", "no_wait", "online", "study", "files", "report", "console", "cli"];

fn sources(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn no_folder_imports_a_later_one() {
    for (at, layer) in LAYERS.iter().enumerate() {
        let text = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer));
        for later in &LAYERS[at + 1..] {
            assert!(!text.contains(&format!("crate::{later}::")), "{layer} imports {later}");
        }
    }
}
