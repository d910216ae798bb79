//! The commands in the README and the docs print what they are shown to print.
//! `DIOID_BLESS=1 cargo test docs` rewrites those pages with today's output.

use std::fs;
use std::path::Path;

use super::command::dioid;

/// The page with each `$ dioid …` of its console blocks followed by what that prints.
fn replayed(page: &str, commands: &mut usize) -> String {
    let (mut text, mut is_console) = (String::new(), false);
    for line in page.lines() {
        match line.strip_prefix("$ dioid ").filter(|_| is_console) {
            Some(arguments) => {
                let run = dioid(arguments, "");
                text += &format!("{line}\n{}{}", run.errors, run.output);
                *commands += 1;
            }
            None if is_console && line != "```" => {}
            None => {
                text += &format!("{line}\n");
                is_console = line == "```console";
            }
        }
    }
    text
}

#[test]
fn the_docs_show_what_the_command_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let mut commands = 0;
    for path in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        match std::env::var_os("DIOID_BLESS") {
            Some(_) => fs::write(&path, replayed(&page, &mut commands)).unwrap(),
            None => assert_eq!(replayed(&page, &mut commands), page, "{}", path.display()),
        }
    }
    assert!(commands > 0);
}
