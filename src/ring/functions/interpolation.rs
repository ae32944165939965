//! A candidate for the gcd of two polynomials, by Zippel's sparse interpolation.
//!
//! The images are gcds in one main variable modulo a prime. The other variables are brought in one
//! at a time, each on the monomials found so far, and further primes lift the coefficients to Z.
//! Nothing here is trusted: the caller divides by the candidate.

use num_bigint::BigInt;
use num_traits::Zero;

use super::polynomial::Polynomial;
use super::residues::{Draws, Residues};

/// A lifted coefficient is taken as final once it is this many bits shorter than the modulus.
const SPARE_BITS: u64 = 12;

/// What is interpolated: the gcd or a cofactor, times a factor free of the main variable.
struct Target<'a> {
    pair: &'a [Polynomial; 2],
    main: usize,
    /// The degrees in the main variable of the pair and of its gcd.
    degrees: [usize; 3],
    /// The gcd of the leading coefficients, which is made the leading coefficient of each image.
    leading: Polynomial,
    /// Which of the pair has its cofactor interpolated, where that is smaller than the gcd.
    cofactor: Option<usize>,
}

/// For each power of the main variable, the monomials that occur with it.
type Support = Vec<Vec<Vec<u32>>>;

/// The factor of the gcd that is primitive in the main variable, unless a draw was unlucky.
/// `bounds` are the degrees of the gcd.
pub(super) fn candidate(
    pair: &[Polynomial; 2],
    degrees: &[Vec<u32>; 2],
    bounds: &[u32],
    draws: &mut Draws,
) -> Option<Polynomial> {
    let present = || (0..bounds.len()).filter(|&k| bounds[k] > 0);
    let leading_terms = |i: usize, k: usize| pair[i].terms().filter(|(e, _)| e[k] == degrees[i][k]).count();
    let main = present().min_by_key(|&k| (leading_terms(0, k).min(leading_terms(1, k)), u32::MAX - bounds[k]))?;
    let [a, b] = [0, 1].map(|i| pair[i].collect(&[main]).into_values().next_back());
    let leading = a?.split(&b?).common;

    let own = |cofactor: Option<usize>, k: usize| cofactor.map_or(bounds[k], |i| degrees[i][k] - bounds[k]);
    let volume = |cofactor| present().map(|k| f64::from(own(cofactor, k) + 1).ln()).sum::<f64>();
    let cofactor = [None, Some(0), Some(1)].into_iter().min_by(|&x, &y| volume(x).total_cmp(&volume(y)))?;
    let extra = leading.degrees();
    let others = Vec::from_iter(present().filter(|&k| k != main).map(|k| (k, own(cofactor, k) + extra[k])));

    let degrees = [degrees[0][main], degrees[1][main], bounds[main]].map(|d| d as usize);
    let found = Target { pair, main, degrees, leading, cofactor }.interpolate(&others, draws)?;
    let primitive = |p: Polynomial| (!p.is_zero()).then(|| p.over(&p.content_in(main)).positive());
    match cofactor {
        None => primitive(found),
        Some(i) => primitive(pair[i].divide(&primitive(found)?)?),
    }
}

impl Target<'_> {
    /// `others` are the other variables, each with a bound on its degree.
    fn interpolate(&self, others: &[(usize, u32)], draws: &mut Draws) -> Option<Polynomial> {
        let (variables, field) = (self.leading.variables(), draws.prime());
        let mut point = draws.point(variables);
        point[self.main] = 1;
        let (mut ratio, powers) = (vec![1; variables], self.powers());
        let mut support: Support = vec![vec![vec![0; variables]]; powers];
        let mut values = self.solve(field, &support, &point, &ratio)?;
        for &(variable, degree) in others.iter().filter(|&&(_, degree)| degree > 0) {
            let mut nodes = draws.point(degree as usize + 1);
            nodes[0] = point[variable];
            let mut samples = vec![values];
            for &node in &nodes[1..] {
                point[variable] = node;
                samples.push(self.solve(field, &support, &point, &ratio)?);
            }
            (support, values) = extend(field, &support, variable, &nodes, &samples)?;
            (point[variable], ratio[variable]) = (1, draws.point(1)[0]);
        }
        let lifted = self.lift(field, &values, &support, [&point, &ratio], draws)?;
        let monomials = support.into_iter().zip(0..).flat_map(|(monomials, power)| {
            monomials.into_iter().map(move |mut exponents| {
                exponents[self.main] = power;
                exponents
            })
        });
        Some(Polynomial::from_terms(variables, monomials.zip(lifted)))
    }

    /// How many powers of the main variable the target has.
    fn powers(&self) -> usize {
        self.cofactor.map_or(self.degrees[2], |i| self.degrees[i] - self.degrees[2]) + 1
    }

    /// The integer coefficients, by Chinese remainders.
    fn lift(
        &self,
        first: Residues,
        values: &[u64],
        support: &Support,
        [point, ratio]: [&[u64]; 2],
        draws: &mut Draws,
    ) -> Option<Vec<BigInt>> {
        let size = |p: &Polynomial| p.height() + p.len() as u64 + p.degrees().into_iter().map(u64::from).sum::<u64>();
        // A coefficient near a power of 2^61 looks short modulo all these primes. So each attempt that
        // follows a failure lifts further than all those before it.
        let least = 60 * (draws.primes_drawn() as u64).saturating_sub(2);
        let most = 2 * (size(&self.pair[0]) + size(&self.pair[1])) + 128 + least;
        let (mut lifted, mut modulus) = (vec![BigInt::zero(); values.len()], BigInt::from(1));
        let (mut field, mut values) = (first, values.to_vec());
        while modulus.bits() < most {
            let (inverse, p) = (field.inverse(field.of(&modulus))?, field.modulus());
            for (x, &value) in lifted.iter_mut().zip(&values) {
                let digit = field.mul(field.sub(value, field.of(x)), inverse);
                *x += &modulus * (digit as i64 - if digit > p / 2 { p as i64 } else { 0 });
            }
            modulus *= p;
            if modulus.bits() > least && lifted.iter().all(|x| x.bits() + SPARE_BITS < modulus.bits()) {
                return Some(lifted);
            }
            field = draws.prime();
            values = self.solve(field, support, point, ratio)?;
        }
        None
    }

    /// The coefficients of the monomials of `support`, from images at `point` times the powers of `ratio`.
    fn solve(&self, field: Residues, support: &Support, point: &[u64], ratio: &[u64]) -> Option<Vec<u64>> {
        let polynomials = [&self.pair[0], &self.pair[1], &self.leading];
        let mut values = polynomials.map(|p| field.terms_at(p, point));
        let steps = polynomials.map(|p| Vec::from_iter(p.terms().map(|(e, _)| field.monomial(e, ratio))));
        let mut images = Vec::new();
        for _ in 0..support.iter().map(Vec::len).max()? {
            for (values, steps) in values.iter_mut().zip(&steps) {
                values.iter_mut().zip(steps).for_each(|(value, &step)| *value = field.mul(*value, step));
            }
            images.push(self.image(field, [0, 1, 2].map(|i| field.gather(polynomials[i], &values[i], self.main)))?);
        }
        let mut coefficients = Vec::new();
        for (power, monomials) in support.iter().enumerate() {
            let nodes = Vec::from_iter(monomials.iter().map(|exponents| field.monomial(exponents, ratio)));
            // The images are the sums of c node^j for j = 1, 2, …: a transposed Vandermonde system.
            for ((basis, value), &node) in lagrange(field, &nodes).zip(&nodes) {
                let sum = basis.iter().zip(&images).fold(0, |sum, (&x, image)| field.mul_add(x, image[power], sum));
                coefficients.push(field.mul(sum, field.inverse(field.mul(value, node))?));
            }
        }
        Some(coefficients)
    }

    /// The target's image, from those of the pair and of the leading coefficient.
    fn image(&self, field: Residues, [a, b, leading]: [Vec<u64>; 3]) -> Option<Vec<u64>> {
        let common = field.gcd(a.clone(), b.clone());
        if [a.len(), b.len(), common.len()] != self.degrees.map(|degree| degree + 1) {
            return None;
        }
        let inverse = field.inverse(*common.last()?)?;
        let scaled = |factor| Vec::from_iter(common.iter().map(|&x| field.mul(x, factor)));
        Some(match self.cofactor {
            None => scaled(field.mul(inverse, *leading.first()?)),
            Some(i) => field.quotient(if i == 0 { a } else { b }, &scaled(inverse)),
        })
    }
}

/// Brings `variable` into the support, from the coefficients at each of its `nodes`.
fn extend(
    field: Residues,
    support: &Support,
    variable: usize,
    nodes: &[u64],
    samples: &[Vec<u64>],
) -> Option<(Support, Vec<u64>)> {
    let mut in_variable = vec![vec![0; nodes.len()]; samples[0].len()];
    for ((basis, value), sample) in lagrange(field, nodes).zip(samples) {
        let inverse = field.inverse(value)?;
        for (sum, &coefficient) in in_variable.iter_mut().zip(sample) {
            let factor = field.mul(coefficient, inverse);
            sum.iter_mut().zip(&basis).for_each(|(x, &y)| *x = field.mul_add(factor, y, *x));
        }
    }
    let (mut in_variable, mut values) = (in_variable.into_iter(), Vec::new());
    let mut extended = vec![Vec::new(); support.len()];
    for (monomials, extended) in support.iter().zip(&mut extended) {
        for (exponents, polynomial) in monomials.iter().zip(in_variable.by_ref()) {
            for (value, power) in polynomial.into_iter().zip(0..).filter(|&(value, _)| value != 0) {
                let mut exponents = exponents.clone();
                exponents[variable] = power;
                extended.push(exponents);
                values.push(value);
            }
        }
    }
    Some((extended, values))
}

/// For each node, the monic polynomial whose roots are the other nodes, and its value at that node.
fn lagrange(field: Residues, nodes: &[u64]) -> impl Iterator<Item = (Vec<u64>, u64)> {
    let mut all = vec![1];
    for &node in nodes {
        all.insert(0, 0);
        (1..all.len()).for_each(|i| all[i - 1] = field.mul_add(field.sub(0, node), all[i], all[i - 1]));
    }
    nodes.iter().map(move |&node| {
        let basis = field.quotient(all.clone(), &[field.sub(0, node), 1]);
        let value = basis.iter().rev().fold(0, |sum, &x| field.mul_add(sum, node, x));
        (basis, value)
    })
}
