//! Runs each command of each `console` block in the README and `docs/`, and compares its output.
//!
//! A line `...` stands for any lines. A page's commands share a folder in which `examples/` is visible.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, ROOT};

/// Each command with the lines shown below it.
fn transcripts(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut found: Vec<(&str, Vec<&str>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => found.push((command, Vec::new())),
            None => found.last_mut().expect("a block starts with a command").1.push(line),
        }
    }
    found
}

fn shows(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| shows(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && shows(rest, &printed[1..]),
    }
}

#[test]
fn the_manual_shows_real_output() {
    let root = Path::new(ROOT);
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let search_path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let (mut count, mut faults) = (0, Vec::new());
    for path in pages.chain([root.join("README.md")]) {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), tempfile::tempdir().unwrap());
        std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
        for (command, mut shown) in transcripts(&page) {
            let script = format!("exec 2>&1; {}", command.replace("cargo run --release --", "brunovsky"));
            let output =
                Command::new("sh").args(["-c", &script]).current_dir(&folder).env("PATH", &search_path).output();
            let printed = String::from_utf8(output.unwrap().stdout).unwrap();
            while shown.pop_if(|line| line.is_empty()).is_some() {}
            if !shows(&shown, &Vec::from_iter(printed.lines())) {
                faults.push(format!("{}: $ {command}\n{printed}", path.display()));
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
