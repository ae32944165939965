//! Minimal realizations of a system, of a transfer matrix and of a list of Markov parameters.

use super::algebra::TransferFunctions;
use super::chains::{Cell, Chains, by_chains, by_rows, indices, krylov_pair};
use super::ensure;
use super::subspace::Reachable;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::linalg::echelon::echelon;
use crate::linalg::frobenius::companion_blocks;
use crate::ring::{Field, Ring};

/// A system of the least order that has the given Markov parameters as its first ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartialRealization<F: Field> {
    /// It is in controllability form, with D zero.
    pub system: System<F>,
    /// Its controllability index plus its observability index. Given that many parameters, it is the
    /// only such system up to a change of basis. Given fewer, others go on differently.
    pub parameters_needed: usize,
}

impl<F: Field> System<F> {
    /// A system with the same transfer matrix and the fewest states. A minimal one stays as it is.
    pub fn minimal_realization(&self) -> Result<Self> {
        self.output_matrices("a realization")?;
        let dual = Reachable::of(self)?.restrict(self)?.dual()?;
        Reachable::of(&dual)?.restrict(&dual)?.dual()
    }

    /// A minimal realization of a proper transfer matrix, in controllability form.
    ///
    /// ```
    /// use brunovsky::{System, ring::Rationals};
    ///
    /// let system = System::new(Rationals, [[0, 1], [-2, -3]], [[0], [1]])?.with_output([[1, 1]])?;
    /// let minimal = System::realize(&system.transfer_matrix()?)?;
    /// assert_eq!(minimal.a().to_string(), "[-2]");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn realize(transfer: &Matrix<TransferFunctions<F>>) -> Result<Self> {
        let observable = observable_realization(transfer)?;
        let (c, d) = observable.output_matrices("a realization")?;
        let (chains, relations) = Chains::with_relations(&observable)?;
        let (a, b) = krylov_pair(&chains.lengths, &relations);
        let c = (c * &chains.basis).select_columns(by_chains(&chains.lengths));
        observable.with_matrices(a, b, Some((c, d.clone())))
    }

    /// A system of the least order whose Markov parameters `CB, CAB, …` begin with these.
    /// Fails unless there is at least one, and all have one shape.
    pub fn realize_markov(markov: &[Matrix<F>]) -> Result<PartialRealization<F>> {
        let first = markov.first().ok_or_else(|| Error::input("there are no Markov parameters"))?;
        let (field, (p, m)) = (first.ring(), first.shape());
        if markov.iter().any(|h| h.shape() != (p, m) || h.ring() != field) {
            return Err(Error::input("the Markov parameters differ in their shapes or rings"));
        }
        let (lengths, relations) = hankel_chains(markov)?;
        let (cells, order) = (by_rows(&lengths), by_chains(&lengths));
        let c = hankel_columns(markov, &cells, 1).select_columns(order);
        let (a, b) = krylov_pair(&lengths, &relations);
        let system = Self::new(field.clone(), a, b)?.with_output(c)?;
        let observed = indices(&system.dual()?)?;
        ensure(observed.total() == system.states(), "the realization is not observable")?;
        ensure(follow(markov, &lengths, &relations), "the realization has other Markov parameters")?;
        let parameters_needed = observed.longest() + lengths.into_iter().max().unwrap_or(0);
        Ok(PartialRealization { system, parameters_needed })
    }
}

/// These columns of the Hankel matrix, down to this many rows of blocks.
fn hankel_columns<F: Field>(markov: &[Matrix<F>], cells: &[Cell], blocks: usize) -> Matrix<F> {
    let p = markov[0].rows();
    Matrix::from_fn(markov[0].ring(), blocks * p, cells.len(), |i, j| {
        markov[i / p + cells[j].power][(i % p, cells[j].input)].clone()
    })
}

/// Whether each chain's relation uses only earlier columns of the Hankel matrix, and holds as far down as
/// they are known. By induction the system with those relations then has these Markov parameters.
fn follow<F: Field>(markov: &[Matrix<F>], lengths: &[usize], relations: &Matrix<F>) -> bool {
    let cells = by_rows(lengths);
    lengths.iter().enumerate().all(|(input, &power)| {
        let (earlier, blocks) = (cells.partition_point(|x| (x.power, x.input) < (power, input)), markov.len() - power);
        let (relation, end) =
            (relations.select_columns([input]), hankel_columns(markov, &[Cell { power, input }], blocks));
        relation.select_rows(earlier..cells.len()).is_zero()
            && end.is_product(&hankel_columns(markov, &cells[..earlier], blocks), &relation.select_rows(0..earlier))
    })
}

/// The chains and their relations, where a column of the Hankel matrix is kept if, as far down as
/// it is known, it does not depend on those before it. No realization can drop such a column.
fn hankel_chains<F: Field>(markov: &[Matrix<F>]) -> Result<(Vec<usize>, Matrix<F>)> {
    let (field, m) = (markov[0].ring(), markov[0].columns());
    let (mut kept, mut lengths, mut terms) = (Vec::new(), vec![0; m], Vec::new());
    let mut live = Vec::from_iter(0..m);
    for power in 0..markov.len() {
        budget::step("Hankel columns", power, markov.len())?;
        let (known, mut cells) = (kept.len(), kept.clone());
        cells.extend(live.drain(..).map(|input| Cell { power, input }));
        let form = echelon(&hankel_columns(markov, &cells, markov.len() - power))?;
        let mut places = Vec::from_iter(form.pivots.iter().copied().filter(|&j| j < known));
        for (j, &cell) in cells.iter().enumerate().skip(known) {
            if form.pivots.contains(&j) {
                places.push(kept.len());
                kept.push(cell);
                live.push(cell.input);
                lengths[cell.input] += 1;
            } else {
                terms.extend(places.iter().zip(form.reduced.column(j)).map(|(&i, x)| ((i, cell.input), x)));
            }
        }
        if live.is_empty() {
            break;
        }
    }
    let mut relations = Matrix::zero(field, kept.len(), m);
    terms.into_iter().for_each(|(place, x)| relations[place] = x);
    Ok((lengths, relations))
}

/// A block for each output. Its state is a numerator over that row's common denominator, A multiplies
/// it by s, and the output is its top coefficient.
fn observable_realization<F: Field>(transfer: &Matrix<TransferFunctions<F>>) -> Result<System<F>> {
    let (ring, (p, m)) = (transfer.ring().polynomials(), transfer.shape());
    let field = ring.field();
    let (mut denominators, mut b, mut d) = (Vec::new(), Matrix::zero(field, 0, m), Matrix::zero(field, p, m));
    let mut lasts = Vec::new();
    for i in 0..p {
        budget::step("common denominators", i, p)?;
        let mut common = ring.one();
        for (j, entry) in transfer.row(i).iter().enumerate() {
            require_proper(entry.numerator().degree(), entry.denominator().degree(), (i, j))?;
            if common != *entry.denominator() {
                let ratio = transfer.ring().quotient(&common, entry.denominator()).expect("denominators are monic");
                common = ring.mul(&common, ratio.denominator());
            }
        }
        let degree = common.coefficients().len() - 1;
        let states = (b.rows() + degree) as u64;
        budget::afford("the realization", states * states * size_of::<F::Element>() as u64)?;
        let mut columns = Vec::new();
        for (j, entry) in transfer.row(i).iter().enumerate() {
            let top = ring.mul(entry.numerator(), &ring.quotient(&common, entry.denominator()));
            d[(i, j)] = ring.coefficient(&top, degree);
            columns.push(ring.sub(&top, &ring.scale(&common, &d[(i, j)])));
        }
        b = b.above(&Matrix::from_fn(field, degree, m, |k, j| ring.coefficient(&columns[j], k)));
        lasts.push((degree > 0).then(|| b.rows() - 1));
        denominators.extend((degree > 0).then_some(common));
    }
    let c = Matrix::from_fn(field, p, b.rows(), |i, j| field.integer(u8::from(lasts[i] == Some(j)).into()));
    System::new(field.clone(), companion_blocks(field, &denominators).transpose(), b)?
        .with_output(c)?
        .with_feedthrough(d)
}

fn require_proper(numerator: Option<usize>, denominator: Option<usize>, (i, j): (usize, usize)) -> Result<()> {
    let (top, bottom) = (numerator.unwrap_or(0), denominator.unwrap_or(0));
    if top <= bottom {
        return Ok(());
    }
    let (row, column) = (i + 1, j + 1);
    Err(Error::input(format!(
        "the transfer function in row {row}, column {column} is improper: its numerator has degree {top}, \
         and its denominator degree {bottom}"
    ))
    .with_hint("only a proper one, with no pole at infinity, has a state-space realization"))
}
