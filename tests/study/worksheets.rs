//! Worksheets and their keys.

use serde_json::json;

use crate::support::*;

const SHEET: &str = "generate --ring Z --states 2 --mixed --seed 1";

#[test]
fn a_worksheet_and_its_key() {
    run(&format!("{SHEET} --count 4 --latex")).assert_snapshot("worksheet_latex");
    run(&format!("{SHEET} --count 2 --part questions")).assert_snapshot("worksheet_text");
    run(&format!("{SHEET} --count 1 --markdown")).assert_snapshot("worksheet_markdown");
}

#[test]
fn the_parts_can_be_handed_out_apart() {
    let [both, questions, key] =
        ["both", "questions", "key"].map(|part| run(&format!("{SHEET} --count 3 --part {part}")).stdout);
    assert_eq!(both, format!("{questions}\n{key}"));
    assert!(!questions.contains("Solution") && key.contains("Solution 3"));
    assert!(!run(&format!("{SHEET} --count 3 --part questions --json")).stdout.contains("indices"));
}

#[test]
fn a_mixed_sheet_has_every_verdict_and_a_true_key() {
    let sheet = run("generate --ring Z/12 --mixed --count 8 --json").json();
    let mut verdicts = Vec::new();
    for exercise in sheet["exercises"].as_array().unwrap() {
        let file = json!({"ring": "Z/12", "A": exercise["A"], "B": exercise["B"]});
        let found = run_on("classify - --json", file.to_string()).json();
        assert!(
            ["reachable", "brunovsky", "indices", "modules"].iter().all(|key| found[key] == exercise["answer"][key])
        );
        verdicts.push(u8::from(found["reachable"] == true) + u8::from(found["brunovsky"] == true));
    }
    verdicts.sort_unstable();
    assert_eq!(verdicts, [0, 0, 1, 1, 2, 2, 2, 2]);
}

#[test]
fn a_sheet_varies_its_answers() {
    let sheet = run("generate --ring GF(3) --states 4 --inputs 2 --count 6 --json").json();
    let answers = sheet["exercises"].as_array().unwrap().iter().map(|exercise| &exercise["answer"]["indices"]);
    let answers = Vec::from_iter(answers);
    assert!([json!([2, 2]), json!([3, 1]), json!([4])].iter().all(|indices| answers.contains(&indices)), "{answers:?}");
}

#[test]
fn a_longer_sheet_begins_with_the_shorter() {
    let [short, long] = [2, 5].map(|count| run(&format!("{SHEET} --count {count} --json")).json()["exercises"].clone());
    assert_eq!(short.as_array().unwrap()[..], long.as_array().unwrap()[..2]);
}

#[test]
fn a_system_too_large_for_a_proof_gets_its_transform() {
    let key = run("generate --indices 5,4 --part key").stdout;
    assert!(
        key.contains("Brunovsky, with indices (5,4)") && key.contains("too long") && key.contains("P = ["),
        "{key}"
    );
}
