//! The source imports one way: folder by folder, and file by file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree, Visibility};

const LAYERS: [&str; 17] = [
    "model",
    "verify",
    "search",
    "no_wait",
    "online",
    "simulate",
    "planning",
    "selection",
    "study",
    "files",
    "export",
    "fit",
    "report",
    "service",
    "console",
    "cli",
    "schemas",
];

/// Like `["search", "label"]`.
type Name = Vec<String>;

#[derive(Default)]
struct File {
    module: Name,
    /// The paths that it uses, as written.
    uses: Vec<Name>,
    /// What it only passes on, by name. That is a use by whoever asks for the name.
    exports: BTreeMap<String, Name>,
}

fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<Name> {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(name) if name.ident == "self" => vec![prefix.to_vec()],
        UseTree::Name(name) => vec![with(&name.ident)],
        UseTree::Rename(name) => vec![with(&name.ident)],
        UseTree::Glob(_) => vec![prefix.to_vec()],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let paths = leaves(&item.tree, &[]).into_iter();
        match item.vis {
            Visibility::Inherited => self.uses.extend(paths),
            _ => self.exports.extend(paths.map(|path| (path[path.len() - 1].clone(), path))),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.uses.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A module within a file holds its tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    fn visit_visibility(&mut self, _: &Visibility) {}
}

struct Source(BTreeMap<Name, File>);

impl Source {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let parse = |(path, text): (String, String)| {
            let parts = path.trim_end_matches(".rs").split('/').filter(|part| !["mod", "lib"].contains(part));
            let mut file = File { module: parts.map(str::to_owned).collect(), ..File::default() };
            file.visit_file(&syn::parse_file(&text).unwrap());
            (file.module.clone(), file)
        };
        Self(files.into_iter().map(parse).collect())
    }

    fn of_project() -> Self {
        fn files_in(root: &Path, path: &Path) -> Vec<(String, String)> {
            let name = path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
            match fs::read_dir(path) {
                Ok(entries) => entries.flat_map(|entry| files_in(root, &entry.unwrap().path())).collect(),
                Err(_) if name.ends_with(".rs") => vec![(name, fs::read_to_string(path).unwrap())],
                Err(_) => Vec::new(),
            }
        }
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        Self::of(files_in(&root, &root))
    }

    /// The file that defines what `path` names in `module`. That is `module` itself for another crate's item.
    fn home(&self, module: &Name, path: &[String]) -> Name {
        let Some((first, rest)) = path.split_first() else { return module.clone() };
        let child = [module, &path[..1]].concat();
        match (first.as_str(), self.0[module].exports.get(first)) {
            ("crate", _) => self.home(&Name::new(), rest),
            ("super", _) => self.home(&module[..module.len() - 1].to_vec(), rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some(exported)) if exported.len() > 1 => self.home(module, exported),
            _ => module.clone(),
        }
    }

    fn imports(&self, file: &File) -> BTreeSet<Name> {
        file.uses
            .iter()
            .map(|path| self.home(&file.module, path))
            .filter(|home| *home != file.module)
            .collect()
    }

    /// The files that lie on a circle of imports, or between two.
    fn tangle(&self) -> Vec<String> {
        let mut left: BTreeMap<&Name, BTreeSet<Name>> =
            self.0.iter().map(|(name, file)| (name, self.imports(file))).collect();
        loop {
            let before = left.clone();
            left.retain(|&name, imports| {
                imports.iter().any(|it| before.contains_key(it))
                    && before.values().any(|it| it.contains(name))
            });
            if left.len() == before.len() {
                return left.keys().map(|name| name.join("/")).collect();
            }
        }
    }
}

#[test]
fn no_folder_imports_a_later_one() {
    let source = Source::of_project();
    let layer =
        |name: &Name| LAYERS.iter().position(|layer| *layer == name[0]).unwrap_or_else(|| panic!("{name:?}"));
    for (name, file) in source.0.iter().filter(|(name, _)| !name.is_empty() && name[0] != "main") {
        for import in source.imports(file) {
            assert!(layer(&import) <= layer(name), "{name:?} imports {import:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(Source::of_project().tangle(), [""; 0]);
}

#[test]
fn a_circle_is_found_through_re_exports_and_inline_paths() {
    let tangle = |last: &str| {
        let files = [
            ("lib.rs", "mod m;"),
            ("m/mod.rs", "pub use a::A; pub use b::B;"),
            ("m/a.rs", "use super::{B, c::{self}};"),
            ("m/b.rs", last),
            ("m/c.rs", "use std::fmt;"),
        ];
        Source::of(files.map(|(path, text)| (path.to_owned(), text.to_owned()))).tangle()
    };
    assert_eq!(tangle("pub struct B(crate::m::A);"), ["m/a", "m/b"]);
    assert_eq!(tangle("pub struct B;"), [""; 0]);
}
