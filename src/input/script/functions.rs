//! The functions with which people build matrices, under their names in each dialect.

use super::datum::{Array, Datum};
use super::dialect::Dialect;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::input::cursor::{continues_name, starts_name};
use crate::input::expression;
use crate::input::term::Term;
use crate::input::text::quoted;

/// A result, or `None` for arguments of a form that is not understood.
type Function = fn(&Scope, &[Datum]) -> Option<Result<Datum>>;

/// The functions that make a transfer function.
pub(super) const TRANSFERS: [&str; 3] = ["tf", "TransferFunction", "zpk"];

const FUNCTIONS: &[(&str, Function)] = &[
    ("sym str2sym S sympify nsimplify Integer Float Decimal double float float64 full simplify expand", same),
    ("sparse", sparse),
    ("astype", |_, x| untyped(x).filter(|_| x.len() == 2).cloned().map(Ok)),
    ("Rationalize Simplify Expand Normal MatrixForm copy tolist toarray todense", same),
    ("array asarray", |scope, x| untyped(x).map(|x| scope.algebra.array(x).map(Datum::Array))),
    ("matrix mat asmatrix atleast_2d", |scope, x| one(x).map(|x| matrix(scope, x, false))),
    ("Matrix ImmutableMatrix", |scope, x| match x {
        [rows, columns, entries] => reshape(scope, &[entries.clone(), rows.clone(), columns.clone()]),
        _ => one(x).map(|x| matrix(scope, x, true)),
    }),
    ("Rational Fraction", |scope, x| two(x).map(|(a, b)| scope.apply("/", a, b)).or_else(|| same(scope, x))),
    ("symbols Symbol", symbols),
    ("Subscript", subscripted),
    ("eye speye identity IdentityMatrix", eye),
    ("zeros", |scope, x| Some(filled(scope, Term::ZERO, x))),
    ("ones", |scope, x| Some(filled(scope, Term::ONE, x))),
    ("ConstantArray", |scope, x| Some(filled(scope, x.first()?.scalar()?.clone(), &x[1..]))),
    ("diag DiagonalMatrix", diag),
    ("blkdiag block_diag", |scope, x| Some(direct_sum(scope, x))),
    ("horzcat hstack row_join", |scope, x| Some(arrays(scope, spread(x)).and_then(|x| beside(scope, &x)))),
    ("vertcat vstack col_join", |scope, x| Some(arrays(scope, spread(x)).and_then(|x| above(scope, x)))),
    ("concatenate", concatenate),
    ("block bmat ArrayFlatten", block),
    ("kron KroneckerProduct", |scope, x| two(x).map(|(a, b)| kronecker(scope, a, b))),
    ("repmat", |scope, x| x.split_first().map(|(a, size)| kronecker(scope, &filled(scope, Term::ONE, size)?, a))),
    ("reshape", reshape),
    ("transpose Transpose T", |scope, x| one(x).map(|x| scope.transpose(x))),
    ("inv Inverse", |scope, x| on_array(scope, x, &|a| scope.algebra.inverse(a).map(Datum::Array))),
    ("det Det", |scope, x| on_array(scope, x, &|a| scope.algebra.determinant(a).map(Datum::Scalar))),
    ("subs", substitute),
    ("triu", |scope, x| on_array(scope, x, &|a| kept(scope, a, |i, j| i <= j))),
    ("tril", |scope, x| on_array(scope, x, &|a| kept(scope, a, |i, j| i >= j))),
    ("dot matmul", |scope, x| two(x).map(|(a, b)| scope.apply("@", a, b))),
    ("fliplr", |scope, x| on_array(scope, x, &|a| rearranged(scope, a, &|i, j| (i, a.columns - 1 - j)))),
    ("flipud", |scope, x| on_array(scope, x, &|a| rearranged(scope, a, &|i, j| (a.rows - 1 - i, j)))),
    ("size shape", size),
    ("length", |scope, x| on_array(scope, x, &|a| Ok(Datum::count(a.rows.max(a.columns).min(a.entries.len()))))),
    ("len Length", |scope, x| on_array(scope, x, &|a| Ok(Datum::count(if a.is_flat { a.columns } else { a.rows })))),
    ("numel", |scope, x| on_array(scope, x, &|a| Ok(Datum::count(a.entries.len())))),
    ("range arange", range),
    ("deal", |_, x| Some(Datum::list(x.iter().map(|item| (item.clone(), 0)).collect()))),
    ("tf TransferFunction", transfer_function),
    ("zpk", factored),
    ("ss StateSpace StateSpaceModel", |scope, x| {
        // A sample time or names may follow the matrices.
        let matrices = Vec::from_iter(spread(x).into_iter().take(4));
        (matrices.len() > 1).then(|| arrays(scope, matrices).map(|matrices| Datum::System(matrices.into())))
    }),
    ("ssdata", |_, x| match x {
        [Datum::System(matrices)] => Some(Datum::list(matrices.iter().map(|x| (x.clone().into(), 0)).collect())),
        _ => None,
    }),
];

fn find(name: &str) -> Option<Function> {
    FUNCTIONS.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, function)| *function)
}

pub(super) fn is_known(name: &str) -> bool {
    find(name).is_some() || expression::is_function(name)
}

pub(super) fn call(scope: &Scope, name: &str, arguments: &[Datum]) -> Result<Datum> {
    let result = match find(name) {
        Some(function) => function(scope, arguments),
        None if expression::is_function(name) => on_array(scope, arguments, &|array| {
            scope.algebra.map(array, &mut |term| expression::function(name, term.clone())).map(Datum::Array)
        }),
        None => None,
    };
    result.unwrap_or_else(|| Err(Error::input(format!("this use of {} is not understood", quoted(name)))))
}

fn one(arguments: &[Datum]) -> Option<&Datum> {
    if let [only] = arguments { Some(only) } else { None }
}

/// The one argument, before any type that rounds no value.
fn untyped(arguments: &[Datum]) -> Option<&Datum> {
    match arguments {
        [only, Datum::Scalar(kind)] if matches!(kind.name(), Some("float" | "complex" | "object")) => Some(only),
        _ => one(arguments),
    }
}

fn two(arguments: &[Datum]) -> Option<(&Datum, &Datum)> {
    if let [a, b] = arguments { Some((a, b)) } else { None }
}

fn on_array(scope: &Scope, arguments: &[Datum], function: &dyn Fn(&Array) -> Result<Datum>) -> Option<Result<Datum>> {
    one(arguments).map(|only| function(&scope.algebra.array(only)?))
}

/// The arguments, or the items of the one list that stands for them.
fn spread(arguments: &[Datum]) -> Vec<&Datum> {
    match arguments {
        [Datum::List(items, _)] => items.iter().map(|(item, _)| item).collect(),
        _ => arguments.iter().collect(),
    }
}

fn arrays(scope: &Scope, data: Vec<&Datum>) -> Result<Vec<Array>> {
    data.into_iter().map(|datum| scope.algebra.array(datum)).collect()
}

/// A change of type, which changes no exact value. Text is read as an entry.
fn same(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    match arguments {
        [word @ Datum::Word(_)] | [word @ Datum::Word(_), Datum::Word(_)] => {
            Some(scope.algebra.term(word, scope.algebra.offset.get()).map(Datum::Scalar))
        }
        _ => one(arguments).cloned().map(Ok),
    }
}

/// A matrix that is never flat. SymPy takes a flat list for a column.
fn matrix(scope: &Scope, datum: &Datum, is_sympy: bool) -> Result<Datum> {
    if let Datum::Word(text) = datum {
        // NumPy's `matrix('0 1; 2 3')`.
        let offset = scope.algebra.offset.get();
        let row = |row: &str| {
            let entries = row.split([' ', ',', '[', ']']).filter(|entry| !entry.is_empty());
            Ok((Datum::list(entries.map(|entry| (Datum::Word(entry.into()), offset)).collect())?, offset))
        };
        return matrix(scope, &Datum::list(text.split(';').map(row).collect::<Result<_>>()?)?, false);
    }
    let array = scope.algebra.array(datum)?;
    let (rows, columns) = if array.is_flat && is_sympy { (array.columns, array.rows) } else { array.shape() };
    Ok(array.reshaped(rows, columns).into())
}

fn symbols(_: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let [Datum::Word(list)] = arguments else { return None };
    let symbol = |name: &str| {
        let is_name = name.starts_with(starts_name) && name.chars().all(continues_name);
        is_name.then(|| (Datum::Scalar(Term::symbol(name)), 0))
    };
    let names = list.split([' ', ',']).filter(|name| !name.is_empty());
    let mut symbols = names.map(|name| symbol(name.trim_start_matches('\\'))).collect::<Option<Vec<_>>>()?;
    Some(if symbols.len() == 1 { Ok(symbols.remove(0).0) } else { Datum::list(symbols) })
}

/// Mathematica's `Subscript[k, 1]` is the symbol `k_1`.
fn subscripted(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let part = |datum: &Datum| match datum.scalar()? {
        Term::Small(number @ 0.., 1) => Some(number.to_string()),
        term => term.name().map(String::from),
    };
    arguments.first()?.scalar()?.name()?;
    Some(scope.value(&arguments.iter().map(part).collect::<Option<Vec<_>>>()?.join("_")))
}

/// The sizes in `(2, 3)`, `([2 3])` or `((2, 3))`.
fn sizes(scope: &Scope, arguments: &[Datum]) -> Result<Vec<Datum>> {
    let Some(only) = one(arguments) else { return Ok(arguments.to_vec()) };
    Ok(scope.algebra.array(only)?.entries.iter().map(|(term, _)| Datum::Scalar(term.clone())).collect())
}

fn shape(sizes: &[Datum]) -> Result<(usize, usize)> {
    match sizes {
        [side] => Ok((side.size()?, side.size()?)),
        [rows, columns] => Ok((rows.size()?, columns.size()?)),
        _ => Err(Error::input("a matrix has one or two sizes")),
    }
}

fn filled(scope: &Scope, term: Term, arguments: &[Datum]) -> Result<Datum> {
    let sizes = sizes(scope, arguments)?;
    let (rows, columns) = shape(&sizes)?;
    let is_flat = sizes.len() == 1 && scope.acts_on_entries()?;
    let entry = scope.algebra.entry(term);
    let array = scope.algebra.tabulate((if is_flat { 1 } else { rows }, columns), &mut |_, _| Ok(entry.clone()))?;
    Ok(Array { is_flat, ..array }.into())
}

/// How far the diagonal numbered `k` starts down the rows, and along the columns.
fn diagonal_start(k: Option<&Datum>) -> Result<(usize, usize)> {
    let k = k.map_or(Ok(0), Datum::integer)?.clamp(-1 << 30, 1 << 30);
    Ok(((-k).max(0) as usize, k.max(0) as usize))
}

fn eye(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let (size, k) = match arguments {
        [size @ .., Datum::Word(_), k] => (size, Some(k)),
        [_, _, k] if scope.dialect.is_python() => (&arguments[..2], Some(k)),
        _ => (arguments, None),
    };
    let eye = || {
        let ((down, along), one) = (diagonal_start(k)?, scope.algebra.entry(Term::ONE));
        scope.algebra.sparse(shape(&sizes(scope, size)?)?, &|i, j| (i + along == j + down).then(|| one.clone()))
    };
    Some(eye().map(Datum::Array))
}

fn diag(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let is_list = matches!(arguments, [Datum::List(..), ..]);
    if !is_list
        && (scope.dialect == Dialect::SymPy || scope.dialect.is_python() && arguments.first()?.scalar().is_some())
    {
        return Some(direct_sum(scope, arguments));
    }
    let (datum, k) = match arguments {
        [datum, k] | [datum, Datum::Word(_), k] => (datum, Some(k)),
        _ => (one(arguments)?, None),
    };
    let diag = || {
        let (a, (down, along)) = (scope.algebra.array(datum)?, diagonal_start(k)?);
        let is_matlab = scope.dialect == Dialect::Matlab;
        if a.is_flat || (is_matlab && a.rows.min(a.columns) == 1) {
            let n = a.entries.len() + down + along;
            return scope.algebra.sparse((n, n), &|i, j| (i + along == j + down).then(|| a.entries[i.min(j)].clone()));
        }
        let length = a.rows.saturating_sub(down).min(a.columns.saturating_sub(along));
        let line = Array::flat((0..length).map(|i| a.get(i + down, i + along).clone()).collect());
        Ok(if is_matlab { line.reshaped(length, 1) } else { line })
    };
    Some(diag().map(Datum::Array))
}

fn direct_sum(scope: &Scope, arguments: &[Datum]) -> Result<Datum> {
    let sum = arrays(scope, arguments.iter().collect())?.iter().try_fold(Array::flat(Vec::new()), |a, b| {
        scope.algebra.sparse((a.rows + b.rows, a.columns + b.columns), &|i, j| match (i < a.rows, j < a.columns) {
            (true, true) => Some(a.get(i, j).clone()),
            (false, false) => Some(b.get(i - a.rows, j - a.columns).clone()),
            _ => None,
        })
    });
    sum.map(Datum::Array)
}

fn beside(scope: &Scope, blocks: &[Array]) -> Result<Datum> {
    Ok(Array { is_flat: blocks.iter().all(|block| block.is_flat), ..scope.algebra.beside(blocks)? }.into())
}

fn above(scope: &Scope, blocks: Vec<Array>) -> Result<Datum> {
    scope.algebra.above(blocks.into_iter().map(|block| (block, scope.algebra.offset.get())).collect()).map(Datum::Array)
}

fn concatenate(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let axis = match arguments {
        [Datum::List(..)] => 0,
        [Datum::List(..), axis] | [Datum::List(..), Datum::Word(_), axis] => axis.integer().ok()?,
        _ => return None,
    };
    Some(arrays(scope, spread(&arguments[..1])).and_then(|blocks| {
        if axis != 0 || blocks.iter().all(|block| block.is_flat) {
            beside(scope, &blocks)
        } else {
            above(scope, blocks)
        }
    }))
}

/// MATLAB's `sparse(A)`, and `sparse(m, n)`, which is zero.
fn sparse(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    if arguments.len() == 2 { Some(filled(scope, Term::ZERO, arguments)) } else { same(scope, arguments) }
}

/// `subs(A, [k m], [1 2])`.
fn substitute(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let [whole, old, new] = arguments else { return None };
    let [whole, old, new] = match [whole, old, new].map(|datum| scope.algebra.array(datum)) {
        [Ok(whole), Ok(old), Ok(new)] if old.entries.len() == new.entries.len() => [whole, old, new],
        [Err(error), ..] | [_, Err(error), _] | [.., Err(error)] => return Some(Err(error)),
        _ => return None,
    };
    let pairs =
        old.entries.iter().zip(new.entries.iter()).map(|((old, _), (new, _))| Some((old.name()?.into(), new.clone())));
    let (values, mut done) = (pairs.collect::<Option<Vec<_>>>()?, Default::default());
    let result = scope.algebra.map(&whole, &mut |term| term.substituted(&values, &mut done));
    Some(result.and_then(|result| scope.algebra.spend(done.len() * (16 + values.len())).map(|()| result.into())))
}

fn kept(scope: &Scope, a: &Array, is_kept: fn(usize, usize) -> bool) -> Result<Datum> {
    scope.algebra.sparse(a.shape(), &|i, j| is_kept(i, j).then(|| a.get(i, j).clone())).map(Datum::Array)
}

fn block(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let [Datum::List(rows, depth)] = arguments else { return None };
    let row = |blocks: &[Datum]| scope.algebra.beside(&arrays(scope, spread(blocks))?);
    if *depth == 1 {
        return Some(row(arguments).map(Datum::Array));
    }
    let rows = rows.iter().map(|(blocks, _)| row(std::slice::from_ref(blocks)));
    Some(rows.collect::<Result<_>>().and_then(|rows| above(scope, rows)))
}

fn kronecker(scope: &Scope, a: &Datum, b: &Datum) -> Result<Datum> {
    let (algebra, a, b) = (&scope.algebra, scope.algebra.array(a)?, scope.algebra.array(b)?);
    let product = algebra.tabulate((a.rows * b.rows, a.columns * b.columns), &mut |i, j| {
        let (x, y) = (&a.get(i / b.rows, j / b.columns).0, &b.get(i % b.rows, j % b.columns).0);
        Ok(algebra.entry(if x.is_zero() || y.is_zero() {
            Term::ZERO
        } else {
            algebra.paid(x.clone().times(y.clone()))?
        }))
    });
    product.map(Datum::Array)
}

fn rearranged(scope: &Scope, a: &Array, from: &dyn Fn(usize, usize) -> (usize, usize)) -> Result<Datum> {
    scope.algebra.sparse(a.shape(), &|i, j| Some(from(i, j)).map(|(i, j)| a.get(i, j).clone())).map(Datum::Array)
}

/// MATLAB fills columns first, and Python rows. `[]` or -1 is the size that is left.
fn reshape(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let (datum, size) = arguments.split_first()?;
    let reshape = || {
        let (algebra, a) = (&scope.algebra, scope.algebra.array(datum)?);
        let is_free =
            |size: &Datum| matches!(size, Datum::Array(x) if x.entries.is_empty()) || size.integer() == Ok(-1);
        let (length, left) =
            (a.entries.len(), |other: &Datum| other.size().map(|other| a.entries.len() / other.max(1)));
        let (rows, columns) = match &sizes(scope, size)?[..] {
            [free, columns] if is_free(free) => (left(columns)?, columns.size()?),
            [rows, free] if is_free(free) => (rows.size()?, left(rows)?),
            sizes => shape(sizes)?,
        };
        crate::input::limits::check_shape(rows, columns)?;
        if rows * columns != length {
            return Err(Error::input(format!("{length} entries do not fill a {rows}×{columns} matrix")));
        }
        if scope.dialect.is_python() {
            return Ok(a.reshaped(rows, columns));
        }
        algebra.transpose(&algebra.transpose(&a)?.reshaped(columns, rows))
    };
    Some(reshape().map(Datum::Array))
}

fn size(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let dimension = match arguments {
        [_] => None,
        [_, dimension] => Some(dimension.size().ok()?.checked_sub(1).filter(|&k| k < 2)?),
        _ => return None,
    };
    on_array(scope, &arguments[..1], &|a| {
        let sizes = if a.is_flat && scope.dialect.is_python() { &[a.columns][..] } else { &[a.rows, a.columns] };
        let entries = sizes.iter().map(|&size| scope.algebra.entry(Term::Small(size as i64, 1)));
        Ok(dimension
            .and_then(|k| sizes.get(k))
            .map_or_else(|| Array::flat(entries.collect()).into(), |&k| Datum::count(k)))
    })
}

fn range(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    let [first, stop, step] = match arguments.iter().map(|x| x.integer().ok()).collect::<Option<Vec<_>>>()?[..] {
        [stop] => [0, stop, 1],
        [first, stop] => [first, stop, 1],
        [first, stop, step] => [first, stop, step],
        _ => return None,
    };
    let bounds = [first, step, stop.saturating_sub(step.signum())].map(|k| Datum::Scalar(Term::Small(k, 1)));
    Some(scope.range(bounds.each_ref()))
}

/// The variable of a transfer function: z if a sample time other than 0 is given, and else s.
fn frequency(sample_time: &[Datum]) -> Option<Term> {
    let is_continuous = sample_time.is_empty() || one(sample_time)?.scalar()?.is_zero();
    Some(Term::symbol(if is_continuous { "s" } else { "z" }))
}

/// `tf('s')`, or a fraction from two rows of coefficients.
fn transfer_function(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    if let [Datum::Word(_), ..] = arguments {
        return symbols(scope, &arguments[..1]);
    }
    let ([top, bottom], rest) = arguments.split_first_chunk()?;
    let variable = frequency(rest)?;
    let polynomial = |coefficients: &Datum| {
        let row = Some(scope.algebra.array(coefficients)?).filter(|row| row.rows.min(row.columns) == 1);
        let row = row.ok_or_else(|| Error::input("`tf` needs two rows of coefficients"))?;
        let term = |((c, _), k): (&(Term, usize), i64)| variable.clone().power(&Term::Small(k, 1))?.times(c.clone());
        Term::sum(row.entries.iter().rev().zip(0..).map(|x| scope.algebra.paid(term(x))).collect::<Result<_>>()?)
    };
    Some(polynomial(top).and_then(|top| top.over(polynomial(bottom)?)).map(Datum::Scalar))
}

/// `zpk('s')`, or a fraction from its zeros, poles and gain.
fn factored(scope: &Scope, arguments: &[Datum]) -> Option<Result<Datum>> {
    if let [Datum::Word(_), ..] = arguments {
        return symbols(scope, &arguments[..1]);
    }
    let ([zeros, poles, gain], rest) = arguments.split_first_chunk()?;
    let (variable, gain) = (frequency(rest)?, gain.scalar()?.clone());
    let polynomial = |roots: &Datum| {
        let row = Some(scope.algebra.array(roots)?).filter(|row| row.rows.min(row.columns) <= 1);
        let row = row.ok_or_else(|| Error::input("`zpk` needs a row of zeros and a row of poles"))?;
        let (mut seen, mut is_complex) = (Default::default(), false);
        row.entries.iter().for_each(|(root, _)| root.visit(&mut seen, &mut |part| is_complex |= part.is_imaginary));
        if is_complex {
            return Err(Error::input("complex zeros and poles are not read")
                .with_hint("multiply each pair out, as in G = 3/(s^2 + 2*s + 5)"));
        }
        let factor = |(root, _): &(Term, usize)| Term::sum(vec![variable.clone(), root.clone().negated()?]);
        Term::product(row.entries.iter().map(|x| scope.algebra.paid(factor(x))).collect::<Result<_>>()?)
    };
    Some(polynomial(zeros).and_then(|top| top.times(gain)?.over(polynomial(poles)?)).map(Datum::Scalar))
}
