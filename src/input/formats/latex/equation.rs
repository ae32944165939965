//! What an equation says: `A = …`, `\dot x = … x + … u` or `y = … x + … u`.

use std::collections::HashSet;

use super::formula::is_in;
use super::tokens::{Kind, Token, bare};

/// A matrix with what scales it.
#[derive(Clone, Copy)]
pub(super) struct Product<'a> {
    /// A sign and scalars.
    pub before: &'a [Token],
    pub matrix: &'a Token,
    pub is_transposed: bool,
    /// More scalars, or in a sum the vector that it multiplies.
    pub after: &'a [Token],
}

/// A name that an equation gives a matrix, with that matrix if it is understood.
type Named<'a> = (String, Option<Product<'a>>);

#[derive(Default)]
pub(super) struct Meaning<'a> {
    pub matrices: Vec<Named<'a>>,
    pub is_discrete: bool,
}

impl<'a> Product<'a> {
    fn of(term: &'a [Token]) -> Option<Self> {
        let (before, rest) = term.split_at(term.iter().position(Token::is_matrix)?);
        let is_transposed = rest.get(1).is_some_and(Token::is_transposition);
        Some(Self { before, matrix: &rest[0], is_transposed, after: &rest[1 + usize::from(is_transposed)..] })
    }
}

fn spelled(tokens: &[Token]) -> String {
    tokens.iter().map(Token::atom).collect()
}

/// The entries of a vector that is written out, if `tokens` are one.
fn cells(tokens: &[Token], code: &str) -> Option<Vec<String>> {
    match tokens {
        [Token { kind: Kind::Matrix(span, environment), .. }, rest @ ..]
            if rest.iter().all(Token::is_transposition) =>
        {
            let inside = &code[span.clone()];
            let inside = if environment == "array" { inside.split_once('}')?.1 } else { inside };
            let cells = inside.split("\\\\").flat_map(|row| row.split('&')).map(bare);
            let plain = cells.map(|cell| {
                cell.rsplit(']').next().filter(|_| cell.starts_with('[')).unwrap_or(&cell).replace("(t)", "")
            });
            Some(plain.filter(|cell| !cell.is_empty()).collect())
        }
        _ => None,
    }
}

/// A signal at the present time, such as `x`, `\delta x(t)` or `x_k`: its name, or the entries of a vector.
fn signal(tokens: &[Token], code: &str) -> Option<Vec<String>> {
    if let Some(cells) = cells(tokens, code) {
        return (!cells.iter().any(|cell| ["(t-", "(k-", "k-1"].iter().any(|delay| cell.contains(delay))))
            .then_some(cells);
    }
    let is_mark = |atom: &&str| is_in("cdot delta Delta tilde bar (t) (k) (n) _t _k _n", atom);
    let atoms = Vec::from_iter(tokens.iter().map(Token::atom).filter(|atom| !is_mark(atom)));
    match atoms[..] {
        [] if tokens.iter().any(|token| token.atom() == "delta") => Some(vec!["delta".into()]),
        [name] if name.starts_with(char::is_alphabetic) => Some(vec![name.into()]),
        [_, subscript] if subscript.starts_with('_') && !subscript.contains(['+', '-']) => Some(vec![atoms.concat()]),
        _ => None,
    }
}

/// That of which the entry of a vector is the derivative or the next value, and whether it is the next value.
fn component(cell: &str) -> Option<(String, bool)> {
    let cell = cell.trim_start_matches("Delta");
    let next = ["k+1", "t+1", "n+1"].into_iter().find(|mark| cell.contains(mark));
    let name = match (cell.strip_prefix("fracd"), next) {
        (Some(rest), _) => rest.replacen("dt", "", 1),
        (_, Some(mark)) => cell.replace(mark, &mark[..1]),
        _ if cell.starts_with("ddot") => cell[1..].into(),
        _ => cell.strip_prefix("dot").or(cell.strip_suffix('\''))?.into(),
    };
    (name.starts_with(char::is_alphabetic) && !name.contains(['+', '-'])).then_some((name, next.is_some()))
}

/// The state of which `side` is the derivative or the next value, and whether it is the next value.
fn state(side: &[Token], code: &str) -> Option<(Vec<String>, bool)> {
    if let Some(cells) = cells(side, code) {
        let (names, are_next): (Vec<_>, Vec<_>) = cells.iter().map(|cell| component(cell)).collect::<Option<_>>()?;
        // Second derivatives alone make an equation of second order.
        return names.iter().any(|name| !name.starts_with("dot")).then(|| (names, are_next[0]));
    }
    if let [only] = side {
        let name = only.atom().strip_prefix("(d")?.strip_suffix(")/(dt)")?;
        return Some((vec![name.trim_end_matches("(t)").into()], false));
    }
    let is_rate = |atom: &str| is_in("dot ' ^prime (d)/(dt)", atom);
    let is_next = |atom: &str| is_in("(k+1) (t+1) (n+1) _k+1 _t+1 _n+1 ^+", atom);
    let at = side.iter().position(|token| is_rate(token.atom()) || is_next(token.atom()))?;
    Some((signal(&[&side[..at], &side[at + 1..]].concat(), code)?, is_next(side[at].atom())))
}

/// The matrices of a sum such as `… x + … u`, under `names`. `state` is empty where it is not known.
fn sum<'a>(side: &'a [Token], state: &[String], names: [&str; 2], code: &str) -> Option<Vec<Named<'a>>> {
    let (mut found, mut has_state) = (Vec::<Named>::new(), false);
    let terms = side.chunk_by(|_, next| next.kind != Kind::Sign);
    for term in terms.filter(|term| term.iter().any(|token| token.kind != Kind::Sign)) {
        let Some(product) = Product::of(term) else {
            // A matrix that is given elsewhere, or is zero.
            let spelling = spelled(term);
            has_state |= spelling.starts_with(names[0]);
            [names[0], names[1], "0", "(0)"].iter().any(|start| spelling.starts_with(start)).then_some(())?;
            continue;
        };
        let signal = signal(product.after, code)?;
        let is_state = match (state, &signal[..]) {
            _ if state == signal => true,
            ([_], [_]) => false,
            // The state in another order is not followed.
            _ if state.len() == signal.len() && HashSet::<_>::from_iter(state) == HashSet::from_iter(&signal) => {
                return None;
            }
            _ => !has_state && !signal.iter().all(|name| name.starts_with('u')),
        };
        has_state |= is_state;
        let name = names[usize::from(!is_state)];
        found.iter().all(|(known, _)| known != name).then_some(())?;
        found.push((name.into(), Some(Product { after: &[], ..product })));
    }
    has_state.then_some(found)
}

/// Reads an equation that has a matrix. In a chain of equal things the last counts.
pub(super) fn meaning<'a>(equation: &'a [Token], code: &str) -> Meaning<'a> {
    let sides = Vec::from_iter(equation.split(|token| token.kind == Kind::Equals));
    let last = sides.iter().rposition(|side| side.iter().any(Token::is_matrix)).unwrap_or(0);
    let (subject, side) = (if last == 0 { &[][..] } else { sides[0] }, sides[last]);
    if let Some((state, is_discrete)) = state(subject, code).filter(|_| cells(side, code).is_none()) {
        let matrices = sum(side, &state, ["A", "B"], code).unwrap_or_else(|| vec![("A".into(), None)]);
        return Meaning { matrices, is_discrete };
    }
    let is_output = signal(subject, code).is_some_and(|names| names.iter().all(|name| name.starts_with('y')));
    let matrices = if is_output && cells(side, code).is_none() {
        sum(side, &[], ["C", "D"], code).unwrap_or_else(|| vec![("C".into(), None)])
    } else {
        let name = spelled(subject);
        let name = name.trim_end_matches("(t)").trim_end_matches("(k)");
        // A script C is the Kalman matrix.
        let name = name.strip_prefix("mathcal").filter(|&letter| letter != "C").unwrap_or(name);
        let is_name = subject.iter().all(|token| !token.atom().is_empty());
        let is_scaled = |product: &Product| product.after.first().is_none_or(|first| is_in("times cdot", first.atom()));
        vec![(if is_name { name.into() } else { String::new() }, Product::of(side).filter(is_scaled))]
    };
    Meaning { matrices, is_discrete: false }
}
