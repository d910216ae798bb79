//! Where the command writes, through a shell as a user would.

use std::fs;
use std::process::Command;

const MODEL: &str = "# mine\nplaces.p = { from = 't', to = 't' }\n";

/// Runs `script` in a new folder that holds `own.toml`, and gives the folder and the errors.
fn shell(script: &str) -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("own.toml"), MODEL).unwrap();
    let mut command = Command::new("sh");
    command.args(["-c", script]).env("D", env!("CARGO_BIN_EXE_dioid")).current_dir(&folder);
    (folder, String::from_utf8(command.output().unwrap().stderr).unwrap())
}

fn content(folder: &tempfile::TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_log_that_is_open_is_added_to() {
    for target in ["/dev/stdout >>log", "/dev/fd/3 3>>log", "log >>log"] {
        let (folder, _) =
            shell(&format!("echo before >log; \"$D\" convert own.toml --to csv {target}"));
        assert_eq!(
            content(&folder, "log"),
            "before\nplace,from,to,tokens,min,max\np,t,t,0,0,inf\n"
        );
    }
}

#[test]
fn a_dangling_link_is_followed() {
    let (folder, _) = shell("ln -s far.csv near.csv; \"$D\" convert own.toml near.csv");
    assert!(folder.path().join("near.csv").is_symlink());
    assert!(content(&folder, "far.csv").starts_with("place,"));
}

#[test]
fn the_model_is_not_replaced_under_any_name() {
    for script in [
        "\"$D\" convert - own.toml <own.toml",
        "ln own.toml hard.toml; \"$D\" convert own.toml hard.toml",
        "ln -s own.toml soft.toml; \"$D\" analyze own.toml --html soft.toml",
    ] {
        let (folder, errors) = shell(script);
        assert!(errors.contains("this is the model that was read"), "{script}");
        assert_eq!(content(&folder, "own.toml"), MODEL);
    }
}

#[test]
fn a_leftover_draft_does_not_block_a_write() {
    let (folder, errors) = shell("touch .dioid-$$.tmp; exec \"$D\" convert own.toml new.toml");
    assert!(errors.is_empty() && content(&folder, "new.toml").contains("[places]"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_too_large_for_the_memory_is_an_error() {
    let list = "{ echo 'TimedEventGraph 1 900000'; yes '0 0: 1 1' | head -n 900000; } >big.teg";
    let (_, errors) = shell(&format!("{list}; ulimit -v 400000; \"$D\" info big.teg"));
    assert!(errors.contains("MB of memory"), "{errors}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_is_killed_leaves_nothing_and_a_replaced_file_keeps_its_owner() {
    use std::os::unix::fs::MetadataExt;
    let (folder, _) =
        shell("echo old >out.html; ulimit -f 1; \"$D\" analyze own.toml --html out.html");
    assert_eq!(
        (fs::read_dir(&folder).unwrap().count(), &*content(&folder, "out.html")),
        (2, "old\n")
    );

    // Only root can give a file away; for another user, this compares the user's own.
    let (folder, _) = shell(
        "touch a.csv b; chown 12:34 a.csv b; chmod 640 a.csv b; \"$D\" convert own.toml a.csv",
    );
    let [new, old] = ["a.csv", "b"].map(|name| fs::metadata(folder.path().join(name)).unwrap());
    assert_eq!((new.uid(), new.gid(), new.mode()), (old.uid(), old.gid(), old.mode()));
    assert!(new.len() > 0);
}
