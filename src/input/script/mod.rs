//! Scripts: plain text, MATLAB and Octave, Python with NumPy or SymPy, and Mathematica.
//!
//! Only the statements that the system may depend on are run, so the rest of a script need not
//! be understood. Nothing here touches a file or starts a program.

mod algebra;
mod brackets;
mod calls;
mod clearing;
mod conditions;
mod datum;
mod dialect;
mod functions;
mod machine;
mod operators;
mod parser;
mod program;
mod scope;
mod statements;
mod subscripts;

use std::collections::HashSet;
use std::sync::Arc;

use self::algebra::Algebra;
use self::datum::Datum;
use self::dialect::Dialect;
use self::machine::Machine;
use self::program::{Dependencies, Step};
use self::scope::Scope;
use self::statements::{Form, first_word};
use super::keys::{Contents, Role, Standing, Value, Variable, WARNINGS};
use super::text::{Spot, Text};
use crate::error::Result;

pub(super) fn read(text: &Arc<Text>) -> Result<Contents> {
    let dialect = Dialect::of(&text.content);
    let (code, statements) = statements::split(text, dialect)?;
    let steps = program::nest(text, &code, statements, dialect)?;
    let steps = calls::main_part(calls::mark_effects(steps, &code, dialect), &code, dialect);
    let dependencies = Dependencies::of(&steps);
    let has_key = ["A", "F", "matrix", "markov"].iter().any(|key| dependencies.has(key));
    let mut seeds =
        Vec::from_iter(dependencies.variables().filter(|name| !has_key || *name == "E" || Role::of(name).is_some()));
    // Whether the script ends early bears on all that comes after.
    for step in steps.iter().filter(|step| step.may_return()) {
        seeds.extend(step.mentions.iter().filter(|name| dependencies.has(name)));
    }
    let mut needed = dependencies.sources(seeds.iter().copied());
    needed.extend(seeds);

    let scope = Scope { dialect, algebra: Algebra::new(text), bindings: Default::default(), opaque: None };
    let mut machine = Machine::new(scope, &code, needed);
    machine.run(&steps)?;

    let standings = {
        let is_matrix = |name: &&str| matches!(machine.scope.find(name), Some(Ok(Datum::Array(_) | Datum::List(..))));
        let wholes = match ["A", "B"].iter().all(is_matrix) {
            true => vec!["A", "B"],
            false if has_key => vec!["A", "B", "F", "G", "matrix", "markov"],
            false => dependencies.variables().filter(is_matrix).collect(),
        };
        Standings::of(&steps, &dependencies, wholes)
    };
    let mut variables = Vec::new();
    // What was cleared stands, unless another system was begun after it.
    let is_begun = ["A", "F"].iter().any(|name| machine.scope.find(name).is_some());
    let bindings = machine.scope.bindings.iter().filter(|(_, binding)| !(binding.is_cleared && is_begun));
    for (name, binding) in bindings.filter(|(name, _)| dependencies.has(first_word(name))) {
        let spot = text.spot(binding.offset);
        let value = match name == "C" && standings.is_kalman_matrix {
            true => Ok(Value::Other),
            false => binding.value.clone().and_then(|datum| value(&machine.scope.algebra, name, &datum, &spot)),
        };
        variables.push(Variable { standing: standings.get(first_word(name)), ..Variable::new(name, spot, value) });
    }
    for step in &steps {
        let (span, is_assignment) = (step.statement.span.clone(), step.statement.equals.is_some());
        let spot = text.spot(span.start);
        if step.targets == [step.keyword]
            && !machine.scope.bindings.contains_key(step.keyword)
            && standings.is_lone(step)
        {
            variables.push(Variable::new(step.keyword, spot, Ok(Value::Other)));
        } else if !has_key && !is_assignment && is_bare_matrix(&code[span.clone()]) {
            let value = machine.value(span, Form::Code).and_then(|x| value(&machine.scope.algebra, "", &x, &spot));
            variables.push(Variable::new("", spot.clone(), Ok(spot.blame(value)?)));
        }
    }
    variables.sort_by_key(|variable| variable.spot.offset);
    // What this program wrote as a result has many more keys than a system.
    let is_result = text.content.starts_with("% A result of brunovsky.");
    let is_variable = |name: &str| dependencies.has(name) || machine.scope.bindings.contains_key(name);
    let remarks = steps.iter().filter_map(|step| Some((step, calls::remark(step, &code, dialect, &is_variable)?)));
    // A model from which A is taken is no rival to it.
    let is_output = is_variable("C") && matches!(standings.get("C"), Standing::Stated | Standing::Used);
    let keys = &["A", "B", "C"][..2 + usize::from(is_output)];
    let is_rival = |step: &Step| !step.targets.iter().any(|target| standings.ingredients.contains(target));
    let rival = calls::other_model(&steps, &code, keys)
        .filter(|(step, _)| is_variable("A") && is_variable("B") && is_rival(step));
    let notes = Vec::from_iter(if has_key { None } else { adopt_transfer(&steps, &mut variables) });
    let placed =
        remarks.chain(rival).map(|(step, remark)| format!("{}: {remark}", text.place(step.statement.span.start)));
    Ok(Contents {
        variables,
        warnings: placed.take(WARNINGS).collect(),
        notes,
        warns: !is_result,
        ..Contents::default()
    })
}

/// Where there is no G, takes for it the one variable that `tf` or `zpk` makes, and gives a note that says so.
fn adopt_transfer(steps: &[Step], variables: &mut [Variable]) -> Option<String> {
    let makers = steps.iter().filter(|step| step.mentions.iter().any(|name| functions::TRANSFERS.contains(name)));
    let made = makers.flat_map(|step| step.targets.iter().copied()).filter(|name| !matches!(*name, "s" | "z"));
    let [name] = Vec::from_iter(HashSet::<&str>::from_iter(made))[..] else { return None };
    if variables.iter().any(|variable| variable.name == "G") {
        return None;
    }
    let variable =
        variables.iter_mut().find(|variable| variable.name == name && !matches!(variable.value, Ok(Value::Other)))?;
    (variable.name, variable.standing) = ("G".into(), Standing::Derived);
    Some(format!("The transfer function {name} was read as G."))
}

/// Whether a text is a script, and not a table, whose title may have an `=` too.
pub(super) fn is_script(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with(['%', '#']));
    let is_row = |line: &str| line.ends_with(|c: char| c.is_ascii_digit()) && !line.contains('=');
    let has_rows = lines().any(|line| is_row(line.trim_end_matches([' ', '\t', '"', ';', ','])));
    let assigns_matrix = |line: &str| {
        line.split_once('=').is_some_and(|(name, value)| {
            let is_key = matches!(Role::of(name.trim()), Some(Role::Matrix | Role::Sequence));
            is_key || value.trim().is_empty() || value.contains(['[', '{']) || value.contains(");")
        })
    };
    let is_code = |line: &str| is_bare_matrix(line) || (!has_rows && line.contains('=') && !line.starts_with("sep="));
    lines().any(|line| assigns_matrix(line) || is_code(line))
}

fn is_bare_matrix(code: &str) -> bool {
    let (head, rest) = code.split_at(code.find(['[', '{', '(']).unwrap_or(code.len()));
    let is_call = rest.starts_with('(') && ["array", "matrix", "Matrix"].iter().any(|name| head.ends_with(name));
    is_call && !head.contains(' ') || (head.is_empty() && rest.starts_with(['[', '{']))
}

fn value(algebra: &Algebra, name: &str, datum: &Datum, spot: &Spot) -> Result<Value> {
    algebra.offset.set(spot.offset);
    let grid = |datum| spot.blame(algebra.array(datum))?.to_grid(spot.clone());
    Ok(match datum {
        Datum::Word(word) => Value::Word(word.to_string()),
        Datum::System(_) => Value::Other,
        Datum::List(items, _) if Role::of(name) == Some(Role::Sequence) => {
            Value::Sequence(items.iter().map(|(item, _)| grid(item)).collect::<Result<_>>()?)
        }
        _ => Value::Matrix(grid(datum)?),
    })
}

/// What each variable is there for, judged by which names the statements mention.
struct Standings<'a> {
    ingredients: HashSet<&'a str>,
    derived: HashSet<&'a str>,
    used: HashSet<&'a str>,
    /// Whether `C` is last made from A and B, as `[B A*B]` is.
    is_kalman_matrix: bool,
}

impl<'a> Standings<'a> {
    fn of(steps: &[Step<'a>], dependencies: &Dependencies<'_, 'a>, wholes: Vec<&'a str>) -> Self {
        let (mut derived, mut used) = (HashSet::new(), HashSet::new());
        for step in steps {
            step.visit(&mut |step| {
                let is_assignment = |name| step.statement.equals.is_some() && step.targets.contains(name);
                let sources = Vec::from_iter(step.mentions.iter().copied().filter(|name| dependencies.has(name)));
                let is_derived = sources.iter().any(|name| matches!(*name, "A" | "F") || derived.contains(name));
                for &target in &step.targets {
                    let is_fresh = step.targets.len() > 1 || !step.mentions.contains(&target);
                    if is_derived && is_fresh {
                        derived.insert(target)
                    } else {
                        derived.remove(target)
                    };
                }
                used.extend(step.mentions.iter().filter(|name| !is_assignment(name)));
                used.extend(step.targets.iter().filter(|_| !sources.is_empty() || step.body.is_some()));
            });
        }
        let last = steps.iter().rfind(|step| step.targets == ["C"]);
        let is_kalman_matrix = last.is_some_and(|step| ["A", "B"].iter().all(|name| step.mentions.contains(name)));
        Self { ingredients: dependencies.sources(wholes), derived, used, is_kalman_matrix }
    }

    fn get(&self, name: &str) -> Standing {
        match name {
            _ if self.ingredients.contains(name) => Standing::Ingredient,
            _ if self.derived.contains(name) => Standing::Derived,
            _ if self.used.contains(name) => Standing::Used,
            _ => Standing::Stated,
        }
    }

    /// Whether the step sets a variable that has nothing to do with any other, as a misspelt key does.
    fn is_lone(&self, step: &Step) -> bool {
        step.statement.equals.is_some() && self.get(step.keyword) == Standing::Stated
    }
}
