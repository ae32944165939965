//! Which variables `clear`, `clearvars` and Mathematica's `Clear` remove.

use crate::input::cursor::continues_name;

/// Patterns of names, in which `*` stands for any text and `?` for any character.
#[derive(Default)]
pub(super) struct Clearing {
    removed: Vec<String>,
    kept: Vec<String>,
}

impl Clearing {
    /// Reads what follows the command, unless it has an option or a pattern that is not understood.
    pub fn of(arguments: &str) -> Option<Self> {
        let (mut clearing, mut keeps, mut is_regular, mut is_global) = (Self::default(), false, false, false);
        let words = arguments.trim().trim_matches(['(', ')', '[', ']']).split([' ', '\t', '\n', ',', '\'', '"']);
        for word in words.filter(|word| !word.is_empty()) {
            match word {
                "-except" | "-exclusive" | "-x" => (keeps, is_regular) = (true, is_regular && word != "-except"),
                "-regexp" | "-r" => is_regular = true,
                "-global" | "-g" => is_global = true,
                "all" | "variables" | "classes" | "-all" | "-a" | "-variables" | "-v" => {}
                _ => {
                    let pattern = if is_regular { wildcards(word)? } else { word.trim_start_matches("Global`").into() };
                    pattern.chars().all(|c| continues_name(c) || "*?".contains(c)).then_some(())?;
                    if keeps { &mut clearing.kept } else { &mut clearing.removed }.push(pattern);
                }
            }
        }
        if clearing.removed.is_empty() && !is_global {
            clearing.removed.push("*".into());
        }
        Some(clearing)
    }

    pub fn removes(&self, name: &str) -> bool {
        let is_in = |patterns: &[String]| patterns.iter().any(|pattern| fits(pattern, name));
        is_in(&self.removed) && !is_in(&self.kept)
    }
}

/// A regular expression that has only anchors, `.` and `.*`, as a pattern.
fn wildcards(regular: &str) -> Option<String> {
    let body = regular.trim_start_matches('^').trim_end_matches('$');
    let (head, tail) = (if regular.starts_with('^') { "" } else { "*" }, if regular.ends_with('$') { "" } else { "*" });
    let is_simple = !body.replace(".*", "").contains(['*', '?']);
    is_simple.then(|| format!("{head}{}{tail}", body.replace(".*", "*").replace('.', "?")))
}

fn fits(pattern: &str, name: &str) -> bool {
    if !pattern.contains(['*', '?']) {
        return pattern == name;
    }
    let name = Vec::from_iter(name.chars());
    // Whether the pattern so far fits each beginning of the name.
    let mut reached = Vec::from_iter((0..=name.len()).map(|length| length == 0));
    for mark in pattern.chars() {
        let first = reached.iter().position(|&is_reached| is_reached).unwrap_or(usize::MAX);
        let next = |k: usize| match mark {
            '*' => k >= first,
            _ => k > 0 && reached[k - 1] && (mark == '?' || mark == name[k - 1]),
        };
        reached = (0..=name.len()).map(next).collect();
    }
    reached[name.len()]
}
