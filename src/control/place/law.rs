//! Feedback on chains of integrators. A law is the matrix F that makes `F z` the input of the chains,
//! where z lists each flat output and its derivatives below its index.

use std::cmp::Reverse;

use super::Poles;
use crate::control::ensure;
use crate::error::Result;
use crate::feedback::Indices;
use crate::linalg::Matrix;
use crate::ring::polynomials::Over;
use crate::ring::{PrincipalRing, Ring};

/// A law with these poles that joins chains only where a factor fits no single one, and the sets of
/// chains that it joins.
pub(super) fn apart<R: PrincipalRing>(indices: &Indices, poles: &Poles<R>) -> Result<(Matrix<R>, Vec<Vec<usize>>)> {
    let (ring, degree) = (&poles.ring, |factor: &Over<R>| factor.degree().unwrap_or(0));
    let degrees = Vec::from_iter(poles.factors.iter().map(degree));
    let Sharing { owners, rooms, groups } = share(indices, &degrees);
    let product =
        |factors: &mut dyn Iterator<Item = usize>| factors.fold(ring.one(), |p, i| ring.mul(&p, &poles.factors[i]));
    let own = |chain| product(&mut (0..owners.len()).filter(|&i| owners[i] == Some(chain)));
    let own = Vec::from_iter((0..indices.len()).map(own));
    let (chains, mut law) =
        (Vec::from_iter(indices.chains()), Matrix::zero(ring.field(), indices.len(), indices.total()));
    // The closed loop is `M(s) y = 0`. Entry (row, chain) of M is `link` times that chain's own polynomial.
    let mut set = |row: usize, chain: usize, link: &Over<R>| {
        let entry = ring.mul(link, &own[chain]);
        for (i, state) in chains[chain].clone().enumerate() {
            law[(row, state)] = ring.field().sub(&law[(row, state)], &ring.coefficient(&entry, i));
        }
    };
    (0..indices.len()).for_each(|chain| set(chain, chain, &ring.monomial(ring.field().one(), rooms[chain])));
    for Group { chains, factors } in &groups {
        let (shared, mut start) = (product(&mut factors.iter().copied()), 0);
        chains.windows(2).for_each(|pair| set(pair[0], pair[1], &ring.neg(&ring.one())));
        for &chain in chains {
            let piece = ring.polynomial(shared.coefficients()[start..start + rooms[chain]].to_vec());
            set(chains[chains.len() - 1], chain, &piece);
            start += rooms[chain];
        }
    }
    if !groups.is_empty() {
        check(indices, &law, poles)?;
    }
    Ok((law, groups.into_iter().map(|group| group.chains).collect()))
}

/// Which chain takes each factor, how much room that leaves in each, and who shares the other factors.
struct Sharing {
    owners: Vec<Option<usize>>,
    rooms: Vec<usize>,
    groups: Vec<Group>,
}

/// Chains whose room adds up to the degree of some factors.
#[derive(Default)]
struct Group {
    chains: Vec<usize>,
    factors: Vec<usize>,
}

/// The largest factors go first, each to the chain with the most room, which also deals out large and
/// repeated poles in turn. For linear and quadratic factors no other way joins fewer chains.
fn share(lengths: &[usize], degrees: &[usize]) -> Sharing {
    let (mut owners, mut rooms) = (vec![None; degrees.len()], lengths.to_vec());
    let mut order = Vec::from_iter((0..degrees.len()).filter(|&i| degrees[i] > 0));
    order.sort_by_key(|&i| Reverse(degrees[i]));
    for &i in &order {
        let degree = degrees[i];
        let merit = |room: usize| (degree > 2 && room == degree, degree > 2 && (room - degree).is_multiple_of(2), room);
        owners[i] = (0..rooms.len()).filter(|&j| rooms[j] >= degree).max_by_key(|&j| (merit(rooms[j]), Reverse(j)));
        if let Some(chain) = owners[i] {
            rooms[chain] -= degree;
        }
    }
    let mut spare = (0..rooms.len()).filter(|&j| rooms[j] > 0);
    let (mut groups, mut group, mut room) = (Vec::new(), Group::default(), 0);
    for i in order.into_iter().filter(|&i| owners[i].is_none()) {
        while room < degrees[i] {
            let chain = spare.next().expect("there are as many poles as states");
            group.chains.push(chain);
            room += rooms[chain];
        }
        group.factors.push(i);
        room -= degrees[i];
        if room == 0 {
            groups.push(std::mem::take(&mut group));
        }
    }
    Sharing { owners, rooms, groups }
}

/// Heymann's law for an input that enters the chains with these `weights`, if one of them is a unit.
///
/// The chains are joined end to end with that one last, which makes the loop a single shift that the
/// input controls. Feedback f through that input then solves `f N^i b = -p_(n-1-i)`, which is triangular.
pub(super) fn through<R: PrincipalRing>(
    indices: &Indices,
    poles: &Poles<R>,
    weights: &[R::Element],
) -> Result<Option<Matrix<R>>> {
    let (ring, n, chains) = (poles.ring.field(), indices.total(), Vec::from_iter(indices.chains()));
    let unit = weights.iter().enumerate().rev().find_map(|(j, weight)| Some((j, ring.inverse(weight)?)));
    let Some((last, inverse)) = unit else { return Ok(None) };
    let order = Vec::from_iter((0..chains.len()).filter(|&j| j != last).chain([last]));
    let (mut lags, mut left) = (Vec::new(), n);
    for &j in &order[..order.len() - 1] {
        left -= indices[j];
        lags.push((left, &weights[j]));
    }
    let mut feedback: Vec<R::Element> = Vec::new();
    for (t, coefficient) in poles.polynomial().coefficients()[..n].iter().enumerate() {
        let mut earlier = lags.iter().filter_map(|&(lag, weight)| Some((weight, &feedback[t.checked_sub(lag)?])));
        let sum = ring.add(coefficient, &ring.dot(&mut earlier));
        feedback.push(ring.neg(&ring.mul(&sum, &inverse)));
    }
    let mut law = Matrix::zero(ring, chains.len(), n);
    for (state, f) in order.iter().flat_map(|&j| chains[j].clone()).zip(&feedback) {
        weights.iter().enumerate().for_each(|(j, weight)| law[(j, state)] = ring.mul(weight, f));
    }
    for pair in order.windows(2) {
        let link = (pair[0], chains[pair[1]].start);
        law[link] = ring.add(&law[link], &ring.one());
    }
    check(indices, &law, poles)?;
    Ok(Some(law))
}

fn check<R: PrincipalRing>(indices: &Indices, law: &Matrix<R>, poles: &Poles<R>) -> Result<()> {
    let (a, b) = indices.pair(law.ring(), indices.len());
    let found = (&a + &(&b * law)).characteristic_polynomial()?;
    ensure(found == poles.polynomial().coefficients(), "the closed loop has other poles")
}
