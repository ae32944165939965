//! The functions that a script defines and calls. None is run by a call, but what it may change is marked.

use std::collections::{HashMap, HashSet};

use super::dialect::Dialect;
use super::program::{Step, names};
use super::statements::{Statement, first_word};
use crate::input::text::quoted;

/// MATLAB's commands that stand alone, and set no variable.
const COMMANDS: &str = "clc clf cla close clear clearvars figure grid hold box axis legend colorbar drawnow shg tic toc \
    pause format echo diary more home who whos warning beep snapnow nexttile sgrid zgrid ngrid zoom keyboard end return \
    break continue else otherwise try catch do ans cvx_begin cvx_end endif endfor endwhile endfunction endswitch";

/// The arguments of the first call in `code`, as they are written.
fn arguments(code: &str) -> Vec<&str> {
    let (mut found, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, byte) in code.bytes().enumerate().skip_while(|&(_, byte)| byte != b'(') {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        if start == 0 {
            start = at + 1;
        } else if depth == 0 || (depth == 1 && byte == b',') {
            found.push(code[start..at].trim());
            start = at + 1;
        }
        if depth == 0 {
            break;
        }
    }
    found
}

impl<'a> Step<'a> {
    fn code(&self, code: &'a str) -> &'a str {
        &code[self.statement.span.clone()]
    }

    /// The parameters of a definition.
    pub fn parameters(&self, code: &'a str) -> Vec<&'a str> {
        arguments(self.code(code)).into_iter().map(first_word).collect()
    }

    /// The left side of an assignment.
    fn left(&self, code: &'a str) -> Option<&'a str> {
        self.statement.equals.map(|equals| code[self.statement.span.start..equals].trim())
    }

    /// The variables from outside that the steps within this one change: in place in Python, or as globals.
    fn outer_changes(&self, code: &'a str, dialect: Dialect) -> HashSet<&'a str> {
        let (mut changed, mut own, mut globals) = (HashSet::new(), HashSet::new(), HashSet::new());
        for step in self.body.iter().flatten() {
            step.visit(&mut |step| {
                let is_part = |left: &str| left.contains(['[', '.']) || left.ends_with(['+', '-', '*', '/', '@']);
                let is_in_place = dialect.is_python() && step.body.is_none() && step.left(code).is_none_or(is_part);
                if is_in_place { &mut changed } else { &mut own }.extend(step.targets.iter().copied());
                globals.extend(step.mentions.iter().copied().filter(|_| step.keyword == "global"));
            });
        }
        let is_outer = |name: &&str| globals.contains(name) || !own.contains(name);
        changed.union(&own).copied().filter(is_outer).collect()
    }

    /// A step in the same place that changes `targets` in a way that is not understood.
    fn changing(&self, targets: Vec<&'a str>) -> Self {
        let statement = Statement { equals: None, ..self.statement.clone() };
        Self { statement, keyword: "", targets, mentions: self.mentions.clone(), body: None }
    }
}

/// For each function, its parameters and the variables from outside that it changes.
type Effects<'a> = HashMap<&'a str, (Vec<&'a str>, HashSet<&'a str>)>;

/// Adds a step after each that changes a variable through a function, or through the rows of a loop.
pub(super) fn mark_effects<'a>(steps: Vec<Step<'a>>, code: &'a str, dialect: Dialect) -> Vec<Step<'a>> {
    let definitions = steps.iter().filter(|step| step.is_definition()).filter_map(|step| {
        let (_, name) = names(step.code(code).split('(').next()?).last()?;
        Some((name, (step.parameters(code), step.outer_changes(code, dialect))))
    });
    let effects = Effects::from_iter(definitions.filter(|(_, (_, changed))| !changed.is_empty()));
    marked(steps, &effects, code, dialect)
}

fn marked<'a>(steps: Vec<Step<'a>>, effects: &Effects<'a>, code: &'a str, dialect: Dialect) -> Vec<Step<'a>> {
    let mut all = Vec::with_capacity(steps.len());
    for mut step in steps {
        let mut targets = Vec::new();
        if step.body.is_none() {
            let (whole, mut seen) = (step.code(code), HashSet::new());
            for (at, name) in names(whole).filter(|(_, name)| effects.contains_key(name) && seen.insert(*name)) {
                let ((parameters, changed), given) = (&effects[name], arguments(&whole[at..]));
                let passed = parameters.iter().zip(given).filter(|(parameter, _)| changed.contains(*parameter));
                targets.extend(passed.map(|(_, argument)| argument).filter(|x| first_word(x) == *x));
                targets.extend(changed.iter().filter(|name| !parameters.contains(name)));
            }
        } else if dialect.is_python() && step.keyword == "for" && !step.mentions.contains(&"range") {
            let changed = step.outer_changes(code, dialect);
            if step.targets.iter().any(|row| changed.contains(row)) {
                targets.extend(step.mentions.iter().skip_while(|&&name| name != "in").skip(1));
            }
        }
        targets.sort_unstable();
        let change = (!targets.is_empty()).then(|| step.changing(targets));
        step.body = step.body.map(|body| marked(body, effects, code, dialect));
        all.push(step);
        all.extend(change);
    }
    all
}

/// The steps to run. Where the system is made only within a function, they end with its head and its body.
pub(super) fn main_part<'a>(steps: Vec<Step<'a>>, code: &'a str, dialect: Dialect) -> Vec<Step<'a>> {
    let makes = |step: &Step<'a>, is_wanted: &dyn Fn(&str) -> bool| {
        let mut found = false;
        step.visit(&mut |step| {
            let field = step.left(code).and_then(|left| left.strip_prefix("self."));
            found |= !step.is_definition() && step.targets.iter().copied().chain(field).any(is_wanted);
        });
        found
    };
    let is_key = |name: &str| matches!(name, "A" | "F" | "matrix" | "markov");
    let outer = Vec::from_iter(steps.iter().filter(|step| !step.is_definition()));
    let mut functions = Vec::new();
    for step in &steps {
        step.visit(&mut |step| functions.extend(matches!(step.keyword, "def" | "function").then_some(step)));
    }
    let makers = Vec::from_iter(functions.iter().filter(|function| makes(function, &|name| name == "A")));
    let is_bare = outer.iter().all(|step| step.targets.is_empty());
    let main = match makers[..] {
        _ if outer.iter().any(|step| makes(step, &is_key)) => None,
        [only] if is_bare || dialect.is_python() => Some(only),
        _ => functions.first().filter(|_| is_bare),
    };
    let Some(&main) = main else { return steps };
    let head = Step { body: None, targets: Vec::new(), ..main.clone() };
    let globals = outer.into_iter().filter(|_| dialect.is_python()).cloned();
    globals.chain([head]).chain(main.body.iter().flatten().cloned()).collect()
}

/// What a step may mean for the system, though it is skipped. `is_variable` tells a name that has a value.
pub(super) fn remark(step: &Step, code: &str, dialect: Dialect, is_variable: &dyn Fn(&str) -> bool) -> Option<String> {
    let whole = code[step.statement.span.clone()].trim();
    let is_command = || COMMANDS.split_whitespace().any(|known| known == whole);
    if dialect == Dialect::Matlab && whole == step.keyword && !is_variable(whole) && !is_command() {
        return Some(format!("{} is not run: if it is a script, what it sets is missed", quoted(whole)));
    }
    let given = model(whole)?;
    let is_sampled = given.get(4).is_some_and(|period| {
        let period =
            period.strip_prefix("dt").filter(|rest| rest.contains('=')).map_or(*period, |x| x.trim_matches([' ', '=']));
        !period.contains(['\'', '"', '=']) && !matches!(period, "0" | "None")
    });
    (is_sampled && (given[0] == "A" || !is_variable("A")) && !is_variable("time"))
        .then(|| "this sample time is not read: --discrete makes the time discrete".into())
}

/// The arguments of the state-space model that `code` makes, if any.
fn model(code: &str) -> Option<Vec<&str>> {
    names(code).find(|(_, name)| matches!(*name, "ss" | "StateSpace")).map(|(at, _)| arguments(&code[at..]))
}

/// Where no model is made from `keys`, the first of A, B and C as they stand: the first that is made otherwise,
/// and what to say of it.
pub(super) fn other_model<'s, 'a>(
    steps: &'s [Step<'a>],
    code: &'a str,
    keys: &[&str],
) -> Option<(&'s Step<'a>, String)> {
    let mut models = Vec::new();
    for step in steps.iter().filter(|step| !step.is_definition()) {
        step.visit(&mut |step| {
            models.extend(model(step.code(code)).filter(|given| given.len() > 3).map(|x| (step, x)))
        });
    }
    let difference = |(step, given): (&'s Step<'a>, Vec<&str>)| {
        let (key, other) = keys.iter().zip(given).find(|(key, other)| *key != other)?;
        Some((
            step,
            format!("this model has {} for {key}, and is not read: the answer is for `{key}` itself", quoted(other)),
        ))
    };
    models.into_iter().map(difference).collect::<Option<Vec<_>>>()?.into_iter().next()
}
