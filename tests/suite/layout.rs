//! The files of one folder do not import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The code of a file or of all files in a folder, without comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// The first word of each path that starts with `prefix`, also inside braces.
fn named_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        let rest = &code[at + prefix.len()..];
        match rest.strip_prefix('{') {
            Some(list) => {
                let items = list[..list.find(';').unwrap()].split(',');
                names.extend(items.filter_map(|item| words(item).next()));
            }
            None => names.extend(words(rest).next()),
        }
    }
    names
}

/// For each file or folder in `folder`, the others there that it names. `module` is its own path.
fn imports(folder: &Path, module: &str) -> BTreeMap<String, BTreeSet<String>> {
    let is_root =
        |path: &PathBuf| ["mod.rs", "lib.rs", "main.rs"].iter().any(|name| path.ends_with(name));
    let is_code = |path: &PathBuf| {
        path.extension().is_none_or(|ending| ending == "rs") && !path.ends_with("bin")
    };
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_code);
    let (roots, members): (Vec<_>, Vec<_>) = paths.partition(is_root);
    let stem = |path: &PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();

    // A name stands for the member of that name, or for the one from which the root exports it.
    let mut owners: BTreeMap<String, String> =
        members.iter().map(|path| (stem(path), stem(path))).collect();
    for statement in code(&roots[0]).split(';') {
        let mut names = words(statement).skip_while(|&word| word != "use").skip(1);
        if let Some(member) = names.next() {
            for name in names {
                owners.entry(name.to_owned()).or_insert(member.to_owned());
            }
        }
    }
    let of_member = |path: &PathBuf| {
        let code = code(path);
        let mut names = named_after(&code, &format!("{module}::"));
        if path.is_file() {
            names.extend(named_after(&code, "super::"));
        }
        let others = names.into_iter().filter_map(|name| owners.get(name).cloned());
        (stem(path), others.filter(|other| *other != stem(path)).collect())
    };
    members.iter().map(of_member).collect()
}

/// What is left once every member that imports nothing, or is imported by none, is taken away.
fn circles(mut imports: BTreeMap<String, BTreeSet<String>>) -> BTreeMap<String, BTreeSet<String>> {
    loop {
        let before = imports.clone();
        imports.retain(|member, others| {
            others.retain(|other| before.contains_key(other));
            !others.is_empty() && before.values().any(|named| named.contains(member))
        });
        if imports == before {
            return imports;
        }
    }
}

fn find_circles(folder: &Path, module: &str, found: &mut Vec<String>) {
    let left = circles(imports(folder, module));
    if !left.is_empty() {
        found.push(format!("{}: {left:?}", folder.display()));
    }
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.join("mod.rs").exists() {
            let name = path.file_name().unwrap().to_str().unwrap();
            find_circles(&path, &format!("{module}::{name}"), found);
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let (source, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    assert!(imports(&source.join("kernel/gemm"), "crate::kernel::gemm")["packed"].contains("tile"));
    find_circles(&source, "crate", &mut found);
    assert!(found.is_empty(), "{found:#?}");
}
