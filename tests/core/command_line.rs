//! Errors, files, help and the exit status.

use std::io::Read;
use std::process::{Command, Stdio};

use brunovsky::System;
use brunovsky::ring::Rationals;

use crate::support::*;

fn dense(states: usize) -> String {
    let mut rng = Rng(1);
    let (a, b) = (rng.matrix(&Rationals, states, states, 9), rng.matrix(&Rationals, states, 1, 9));
    system_json(&System::new(Rationals, a, b).unwrap())
}

#[test]
fn an_error_shows_the_place_and_the_cause() {
    run_on("classify - --ring Z", "A = [0 1\n     0 1/2]\nB = [0; 1]").assert_snapshot("core_error");
    run("classify examples/absent.txt").assert_refused(&["cannot read examples/absent.txt"]);
    run("classify examples/torsion.json --ring GF(6)").assert_refused(&["--ring", "6"]);
    run("classify examples/torsion.json --json --latex").assert_refused(&["--json", "--latex"]);
}

#[test]
fn a_certificate_past_the_memory_limit_points_to_classify() {
    run_on("reduce - --max-memory 100K", dense(40)).assert_refused(&["`classify`", "--max-memory"]);
    assert_eq!(run_on("classify - --max-memory 100K", dense(40)).code, 0);
}

#[test]
fn a_file_is_written_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.json");
    let write = |input: &str| run_with(&["reduce", "-", "--json", "-o", path.to_str().unwrap()], input.as_bytes());
    assert_eq!(write(&dense(3)).stdout, "");
    write("A = [1 2; 3]").assert_refused(&[]);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), run_on("reduce - --json", dense(3)).stdout);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    run("reduce examples/torsion.json -o absent/result.json").assert_refused(&["cannot write absent/result.json"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dense(30)).unwrap();
    let mut command = Command::new(BINARY);
    let mut child =
        command.arg("reduce").arg(file.path()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn threads_do_not_change_the_bytes() {
    let [one, three] = [1, 3].map(|threads| run_on(&format!("reduce - --json --threads {threads}"), dense(40)));
    assert!(one.code == 0 && one.stdout == three.stdout);
}

#[test]
fn every_command_has_a_summary_an_example_and_completions() {
    let (help, completions) = (run("--help").stdout, run("completions bash").stdout);
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands = Vec::from_iter(commands.map(|line| line.trim().split_once(' ').expect("a summary").0));
    assert!(commands.contains(&"reduce"));
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = run(&format!("{command} --help")).stdout;
        assert!(help.split_once("Example").is_some_and(|(_, rest)| rest.contains(command)), "{help}");
        assert!(completions.contains(command));
    }
}
