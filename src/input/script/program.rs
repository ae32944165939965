//! The blocks of a script, and the names that each step reads and may change.

use std::collections::{HashMap, HashSet};

use super::dialect::Dialect;
use super::statements::{Form, PYTHON_BLOCKS, Statement, first_word};
use crate::error::Result;
use crate::input::cursor::{continues_name, starts_name};
use crate::input::limits;
use crate::input::text::Text;

/// A statement, with the steps under it if it heads a block.
#[derive(Clone)]
pub(super) struct Step<'a> {
    pub statement: Statement,
    /// The first word, which tells what sort of block this heads.
    pub keyword: &'a str,
    /// The variables that it may change. A field counts as its whole structure.
    pub targets: Vec<&'a str>,
    pub mentions: Vec<&'a str>,
    pub body: Option<Vec<Step<'a>>>,
}

/// The words that start another branch of the block before them.
pub(super) const BRANCHES: [&str; 8] = ["elseif", "elif", "else", "case", "otherwise", "catch", "except", "finally"];
const OPENINGS: [&str; 8] = ["function", "for", "parfor", "while", "if", "switch", "try", "do"];
const ENDINGS: [&str; 9] =
    ["endfunction", "end", "endfor", "endparfor", "endwhile", "endif", "endswitch", "end_try_catch", "until"];
/// Functions and methods that change an argument in place.
const MUTATORS: &str = "fill_diagonal copyto put putmask shuffle fill sort resize itemset append extend insert pop \
    reverse remove clear row_swap col_swap row_del col_del row_op col_op copyin_matrix AppendTo PrependTo";

/// Each name in `code` with its offset, but for those after a dot.
pub(super) fn names(code: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at += code[at..].find(starts_name)?;
        let (start, name) = (at, first_word(&code[at..]));
        at += name.len().max(code[at..].chars().next()?.len_utf8());
        Some((start, name))
    })
}

/// The names on the left of an assignment that are neither fields nor subscripts.
fn assigned(left: &str) -> Vec<&str> {
    let (mut subscripts, mut from) = (Vec::new(), 0);
    let is_target = |&(at, _): &(usize, &str)| {
        for (i, byte) in left[from..at].bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => {
                    subscripts.push(left[..from + i].trim_end().ends_with(|c| continues_name(c) || ")]}".contains(c)));
                }
                b')' | b']' | b'}' => drop(subscripts.pop()),
                _ => {}
            }
        }
        from = at;
        !subscripts.contains(&true) && !left[..at].ends_with('.')
    };
    names(left).filter(is_target).map(|(_, name)| name).collect()
}

fn mutates(name: &str) -> bool {
    MUTATORS.split_whitespace().any(|known| known == name)
}

/// The variables whose methods change them in place anywhere in `code`, as in `B[0].append(1)`.
fn receivers(code: &str) -> Vec<&str> {
    // The name that starts the chain of fields and subscripts at each depth of brackets.
    let (mut roots, mut found, mut from) = (vec![""], Vec::new(), 0);
    for (at, name) in names(code) {
        for byte in code[from..at].bytes() {
            match byte {
                b'(' | b'[' | b'{' => roots.push(""),
                b')' | b']' | b'}' if roots.len() > 1 => drop(roots.pop()),
                _ => {}
            }
        }
        from = at + name.len();
        let root = roots.last_mut().expect("the outermost stays");
        if !code[..at].ends_with('.') {
            *root = name;
        } else if code[from..].starts_with('(') && mutates(name) && !matches!(*root, "" | "np" | "numpy") {
            found.push(*root);
        }
    }
    found
}

impl<'a> Step<'a> {
    fn new(statement: Statement, code: &'a str, dialect: Dialect) -> Self {
        let whole = &code[statement.span.clone()];
        let all = |part: &'a str| names(part).map(|(_, name)| name);
        let keyword = first_word(whole);
        let left = statement.equals.map(|equals| &code[statement.span.start..equals]);
        let call = whole.split(['(', '[']).next().unwrap_or_default();
        let mut targets = match left {
            Some(left) if dialect == Dialect::Mathematica => all(left).collect(),
            Some(left) if keyword == "for" || keyword == "parfor" => {
                assigned(left[keyword.len()..].trim_start().trim_start_matches('('))
            }
            Some(left) => assigned(left.split(':').next().filter(|name| name.trim() == keyword).unwrap_or(left)),
            None if keyword == "for" => all(whole).skip(1).take_while(|&name| name != "in").collect(),
            None if keyword == "del" && whole.contains('[') => assigned(&whole[keyword.len()..]),
            None if ["++", "--"].iter().any(|sign| whole.starts_with(sign) || whole.trim_end().ends_with(sign)) => {
                assigned(whole)
            }
            None if dialect != Dialect::Matlab && all(call).last().is_some_and(mutates) => {
                all(&whole[call.len()..]).take(1).filter(|_| !is_method(call)).chain([keyword]).collect()
            }
            None => Vec::new(),
        };
        if dialect != Dialect::Mathematica && statement.form == Form::Code && whole.contains('(') {
            let changed = Vec::from_iter(receivers(whole).into_iter().filter(|name| !targets.contains(name)));
            targets.splice(..0, changed);
        }
        if dialect.is_python() {
            let values = names(whole).filter(|&(at, name)| name == "out" && at > 0).map(|(at, _)| &whole[at + 3..]);
            targets
                .extend(values.filter_map(|rest| Some(first_word(rest.trim_start().strip_prefix('=')?.trim_start()))));
        }
        let read = match statement.equals {
            _ if statement.form == Form::Setting => "",
            Some(equals) if left.is_some_and(|left| left.trim() == keyword) => &code[equals..statement.span.end],
            _ => whole,
        };
        let mut seen = HashSet::new();
        let mentions = all(read).filter(|&name| seen.insert(name)).collect();
        Self { statement, keyword, targets, mentions, body: None }
    }

    pub fn is_definition(&self) -> bool {
        matches!(self.keyword, "function" | "def" | "class")
    }

    /// Whether it is an `if`, or a branch of one, with a `return` among its own steps.
    pub fn may_return(&self) -> bool {
        let is_branch = matches!(self.keyword, "if" | "elseif" | "elif" | "else");
        is_branch && self.body.iter().flatten().any(|step| step.keyword == "return")
    }

    /// Calls `see` on this step and on all those within it.
    pub fn visit<'s>(&'s self, see: &mut dyn FnMut(&'s Self)) {
        see(self);
        self.body.iter().flatten().for_each(|step| step.visit(see));
    }
}

/// Whether `call` names a method of a variable, and not a function of a module.
fn is_method(call: &str) -> bool {
    call.contains('.') && !matches!(first_word(call), "np" | "numpy")
}

/// Nests the statements: by `end` in MATLAB, and by indentation in Python.
pub(super) fn nest<'a>(
    text: &Text,
    code: &'a str,
    statements: Vec<Statement>,
    dialect: Dialect,
) -> Result<Vec<Step<'a>>> {
    // Each open block, with the indentation of its head and the steps that came before it.
    let (mut steps, mut open) = (Vec::new(), Vec::<(usize, Step, Vec<Step>)>::new());
    let close = |steps: &mut Vec<Step<'a>>, (_, head, before): (usize, Step<'a>, Vec<Step<'a>>)| {
        let body = Some(std::mem::replace(steps, before));
        steps.push(Step { body, ..head });
    };
    let (mut line, mut searched) = (0, 0);
    for statement in statements {
        let start = statement.span.start;
        line = text.content[searched..start].rfind('\n').map_or(line, |at| searched + at + 1);
        searched = start;
        let step = Step::new(statement, code, dialect);
        let (word, is_matlab) = (step.keyword, dialect == Dialect::Matlab);
        while let Some(block) = open.pop_if(|block| dialect.is_python() && block.0 >= start - line) {
            close(&mut steps, block);
        }
        if let Some(block) = open.pop_if(|_| is_matlab && (ENDINGS.contains(&word) || BRANCHES.contains(&word))) {
            close(&mut steps, block);
        }
        let opens = match dialect {
            Dialect::Matlab => OPENINGS.contains(&word) || BRANCHES.contains(&word),
            _ => dialect.is_python() && PYTHON_BLOCKS.contains(&word),
        };
        match opens {
            true if open.len() == limits::NESTING => return Err(limits::too_nested().at(text.place(start))),
            true => open.push((start - line, step, std::mem::take(&mut steps))),
            false => steps.push(step),
        }
    }
    while let Some(block) = open.pop() {
        if dialect == Dialect::Matlab && !block.1.is_definition() {
            return Err(text.error(block.1.statement.span.start, "this block has no `end`: the file may be cut off"));
        }
        close(&mut steps, block);
    }
    Ok(steps)
}

/// For each variable, the steps whose mentions its value may depend on.
#[derive(Default)]
pub(super) struct Dependencies<'s, 'a>(HashMap<&'a str, Vec<&'s Step<'a>>>);

impl<'s, 'a> Dependencies<'s, 'a> {
    pub fn of(steps: &'s [Step<'a>]) -> Self {
        let mut all = Self::default();
        all.add(steps, &mut Vec::new());
        all
    }

    fn add(&mut self, steps: &'s [Step<'a>], heads: &mut Vec<&'s Step<'a>>) {
        let depth = heads.len();
        for step in steps.iter().filter(|step| !step.is_definition()) {
            if !BRANCHES.contains(&step.keyword) || heads.len() > depth + limits::NESTING {
                heads.truncate(depth);
            }
            heads.push(step);
            step.targets.iter().for_each(|&target| self.0.entry(target).or_default().extend(heads.iter()));
            step.body.iter().for_each(|body| self.add(body, heads));
        }
        heads.truncate(depth);
    }

    pub fn variables(&self) -> impl Iterator<Item = &'a str> {
        self.0.keys().copied()
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Every name from which any of `seeds` may be made.
    pub fn sources(&self, seeds: impl IntoIterator<Item = &'a str>) -> HashSet<&'a str> {
        let (mut found, mut seen, mut queue) = (HashSet::new(), HashSet::new(), Vec::from_iter(seeds));
        while let Some(name) = queue.pop() {
            let steps = self.0.get(name).into_iter().flatten().filter(|step| seen.insert(step.statement.span.start));
            queue.extend(
                steps.flat_map(|step| &step.mentions).filter(|&&source| source != name && found.insert(source)),
            );
        }
        found
    }
}
