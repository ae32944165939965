//! The Krylov columns at one point modulo a prime. Their ranks bound the generic ones from below.

use super::Symbolic;
use crate::budget;
use crate::error::Result;
use crate::feedback::Time;
use crate::ring::RationalFunction;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::functions::residues::{Draws, Residues};

/// The row-by-row selection at a point.
pub(super) struct Sample {
    /// How many columns are kept for each input.
    pub lengths: Vec<usize>,
    pub span: Span,
}

/// A sample at the next point where the system is defined.
pub(super) fn draw(system: &Symbolic, draws: &mut Draws) -> Result<Sample> {
    loop {
        if let Some(sample) = at(system, draws.prime(), &draws.point(system.ring().arity()))? {
            return Ok(sample);
        }
    }
}

/// The sample at `point`, unless a denominator vanishes there.
pub(super) fn at(system: &Symbolic, field: Residues, point: &[u64]) -> Result<Option<Sample>> {
    let (n, m) = (system.states(), system.inputs());
    let clock = system.clock().map(|t| (t, system.time()));
    let local = Local { field, point, clock, depth: if clock.is_some() { n + 1 } else { 1 } };
    let germs = |entries: &[RationalFunction]| entries.iter().map(|x| local.germ(x)).collect::<Option<Vec<_>>>();
    let a: Option<Vec<_>> = (0..n).map(|i| germs(system.a().row(i))).collect();
    let b: Option<Vec<_>> = (0..m).map(|j| Some((j, germs(&system.b().column(j))?))).collect();
    let (Some(a), Some(mut live)) = (a, b) else { return Ok(None) };
    let mut sample = Sample { lengths: vec![0; m], span: Span::new(field) };
    loop {
        budget::step("Krylov columns", sample.span.rank(), n)?;
        live.retain(|(_, column)| sample.span.extend(column.iter().map(|germ| at_order(germ, 0)).collect()));
        live.iter().for_each(|(input, _)| sample.lengths[*input] += 1);
        if live.is_empty() || sample.span.rank() == n {
            break;
        }
        // Each later step adds to the rank, and uses up one order of the germs.
        let orders = (n - sample.span.rank()).min(local.depth);
        live.iter_mut().for_each(|(_, column)| *column = local.next(&a, column, orders));
    }
    Ok(Some(sample))
}

/// What the operators need of a function near the point: its value if the system is constant, its
/// Taylor coefficients in continuous time, and in discrete time its values 1, 2, … steps earlier.
/// Those not listed are zero.
type Germ = Vec<u64>;

fn at_order(germ: &Germ, order: usize) -> u64 {
    germ.get(order).copied().unwrap_or(0)
}

struct Local<'a> {
    field: Residues,
    point: &'a [u64],
    /// The position of the time variable, and the kind of time.
    clock: Option<(usize, Time)>,
    /// The length of a germ.
    depth: usize,
}

impl Local<'_> {
    fn germ(&self, x: &RationalFunction) -> Option<Germ> {
        if x.is_zero() {
            return Some(Vec::new());
        }
        let (field, top, bottom) = (self.field, self.expand(x.numerator()), self.expand(x.denominator()));
        if !matches!(self.clock, Some((_, Time::Continuous))) {
            return top.iter().zip(&bottom).map(|(&a, &b)| Some(field.mul(a, field.inverse(b)?))).collect();
        }
        let (inverse, mut series) = (field.inverse(at_order(&bottom, 0))?, Vec::new());
        for order in 0..if bottom.len() == 1 { top.len() } else { self.depth } {
            let known = bottom[1..].iter().zip(series.iter().rev()).fold(0, |sum, (&a, &b)| field.mul_add(a, b, sum));
            series.push(field.mul(field.sub(at_order(&top, order), known), inverse));
        }
        Some(series)
    }

    fn expand(&self, polynomial: &Polynomial) -> Germ {
        let field = self.field;
        let Some((t, time)) = self.clock else {
            return vec![field.terms_at(polynomial, self.point).into_iter().fold(0, |sum, x| field.add(sum, x))];
        };
        let mut point = self.point.to_vec();
        let now = std::mem::replace(&mut point[t], 1);
        let mut image = field.gather(polynomial, &field.terms_at(polynomial, &point), t);
        if time == Time::Discrete {
            let value = |x| image.iter().rev().fold(0, |sum, &c| field.mul_add(sum, x, c));
            return (1..=self.depth as u64).map(|steps| value(field.sub(now, steps))).collect();
        }
        for order in 0..image.len().min(self.depth) {
            (order + 1..image.len()).rev().for_each(|k| image[k - 1] = field.mul_add(image[k], now, image[k - 1]));
        }
        image.truncate(self.depth);
        image
    }

    /// The Krylov column after `column`, to this many orders.
    fn next(&self, a: &[Vec<Germ>], column: &[Germ], orders: usize) -> Vec<Germ> {
        let field = self.field;
        let entry = |row: &[Germ], own: &Germ, order: usize| {
            let pairs = row.iter().zip(column);
            let times = |sum, (a, v): (&Germ, &Germ), later| field.mul_add(at_order(a, order), at_order(v, later), sum);
            match self.clock {
                None => pairs.fold(0, |sum, pair| times(sum, pair, order)),
                Some((_, Time::Discrete)) => pairs.fold(0, |sum, pair| times(sum, pair, order + 1)),
                Some((_, Time::Continuous)) => {
                    let slope = field.mul(at_order(own, order + 1), order as u64 + 1);
                    let terms =
                        pairs.flat_map(|(a, v)| a.iter().zip((0..=order).rev()).map(|(&x, k)| (x, at_order(v, k))));
                    terms.fold(field.sub(0, slope), |sum, (x, y)| field.mul_add(x, y, sum))
                }
            }
        };
        a.iter().zip(column).map(|(row, own)| (0..orders).map(|order| entry(row, own, order)).collect()).collect()
    }
}

/// Independent vectors of residues, each with a position at which it is 1 and all later ones are 0.
pub(super) struct Span {
    field: Residues,
    vectors: Vec<(usize, Vec<u64>)>,
}

impl Span {
    pub(super) fn new(field: Residues) -> Self {
        Self { field, vectors: Vec::new() }
    }

    pub(super) fn rank(&self) -> usize {
        self.vectors.len()
    }

    pub(super) fn vectors(&self) -> impl Iterator<Item = &[u64]> {
        self.vectors.iter().map(|(_, vector)| &vector[..])
    }

    /// Adds `vector` unless it lies in the span.
    pub(super) fn extend(&mut self, mut vector: Vec<u64>) -> bool {
        let field = self.field;
        for (pivot, earlier) in &self.vectors {
            let factor = field.sub(0, vector[*pivot]);
            vector.iter_mut().zip(earlier).for_each(|(x, &y)| *x = field.mul_add(factor, y, *x));
        }
        let first = vector.iter().enumerate().find_map(|(pivot, &x)| Some((pivot, field.inverse(x)?)));
        let Some((pivot, inverse)) = first else { return false };
        self.vectors.push((pivot, vector.into_iter().map(|x| field.mul(x, inverse)).collect()));
        true
    }
}
