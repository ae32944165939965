//! The criterion, tried on every pair over a small finite ring, or on random ones over any ring.

mod criterion;
mod orbits;
mod sample;
mod table;

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub use criterion::{Counterexample, Criterion};
pub use sample::Sample;

use super::counting::characteristic_and_order;
use super::{Counts, classes, require_size};
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Classification, Indices, Module, System};
use crate::linalg::Matrix;
use crate::ring::{PrincipalRing, Ring};
use criterion::{CERTIFICATE_DIFFERS, MODULES_DIFFER, Truth, certified_indices};
use orbits::{Orbits, Space};
use table::{LARGEST_RING, Tables, Tabulated};

/// The most pairs of a census. They take four bytes each.
const MOST_PAIRS: u64 = 200_000_000;

/// One feedback class.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orbit<R: PrincipalRing> {
    /// The Brunovsky pair if the orbit has one, and else its first pair.
    pub representative: System<R>,
    /// The number of its pairs.
    pub size: u64,
    /// Whether some inputs steer 0 to each state, found by trying them all.
    pub reachable: bool,
    /// The indices of the Brunovsky pair that it holds.
    pub indices: Option<Indices>,
    /// M_1, M_2, ….
    pub modules: Vec<Module<R>>,
}

/// Every pair of one size over GF(q) or Z/n, sorted into orbits and put to a criterion.
///
/// The orbits come from the generators of the feedback group, with no use of the theorem. The
/// engine then classifies each pair by itself, and what it says is compared with the pair's orbit.
///
/// ```
/// use brunovsky::ring::PrimeField;
/// use brunovsky::study::{Census, Criterion};
///
/// let census = Census::take(&PrimeField::new(2u32)?, 2, 2, Criterion::Free)?;
/// let reachable = census.orbits.iter().filter(|orbit| orbit.reachable);
/// assert!(reachable.map(|orbit| orbit.size).eq([96, 72]));
/// assert!(census.counterexamples.is_empty());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Census<R: PrincipalRing> {
    /// The Brunovsky orbits, then the other reachable ones, then the rest; each kind largest first.
    pub orbits: Vec<Orbit<R>>,
    /// One for each orbit and each way of being wrong.
    pub counterexamples: Vec<Counterexample<R>>,
    /// What the counting formulas foretell.
    pub formulas: Counts,
}

/// For an orbit and a way of being wrong, the first such pair and the number of them.
type Faults = BTreeMap<(usize, &'static str), (usize, u64)>;

impl<R: PrincipalRing> Census<R> {
    /// Takes the census on all threads. Fails at once past 200 million pairs or 256 ring elements.
    pub fn take(ring: &R, states: usize, inputs: usize, criterion: Criterion) -> Result<Self> {
        let (characteristic, order) = feasible(&ring.name(), characteristic_and_order(ring), states, inputs)?;
        let formulas = Counts::over(ring, states, inputs)?.expect("the ring is finite");
        let elements = table::elements(ring, characteristic, order);
        let tables = Tables::new(ring, characteristic, &elements);
        let space = Space { tables: &tables, states, inputs };
        let system = |number| system(ring, &space, number, &|entry| elements[usize::from(entry)].clone());
        let Survey { members, sizes, truths, mut faults } = Survey::new(&space, criterion)?;
        let mut orbits = Vec::new();
        for (at, truth) in truths.into_iter().enumerate() {
            budget::step("certificates", at, sizes.len())?;
            let first = system(members[at])?;
            let found = first.classify()?;
            let certificate_fault = (certified_indices(&first)? != truth.indices).then_some(CERTIFICATE_DIFFERS);
            for reason in criterion.fault(&found, &truth).into_iter().chain(certificate_fault) {
                faults.entry((at, reason)).or_insert((members[at], 1));
            }
            let Truth { reachable, indices } = truth;
            let representative = indices.as_ref().map_or(Ok(first), |indices| system(space.brunovsky_pair(indices)))?;
            orbits.push(Orbit { representative, size: sizes[at], reachable, indices, modules: found.modules().into() });
        }
        orbits.sort_by_key(|orbit| (orbit.indices.is_none(), !orbit.reachable, std::cmp::Reverse(orbit.size)));
        let mut counterexamples = Vec::new();
        for ((_, reason), (first, count)) in faults {
            counterexamples.push(Counterexample { system: system(first)?, reason, count });
        }
        Ok(Self { orbits, counterexamples, formulas })
    }
}

/// The characteristic and the order of the ring, if the census can be taken.
fn feasible(name: &str, size: Option<(BigUint, BigUint)>, states: usize, inputs: usize) -> Result<(usize, usize)> {
    const HINT: &str = "--sample N tries N random systems, over any ring";
    require_size(states, inputs, usize::MAX)?;
    let Some((characteristic, order)) = size else {
        return Err(Error::input(format!("a census needs GF(q) or Z/n, and {name} is infinite")).with_hint(HINT));
    };
    let entries = BigUint::from(states) * (BigUint::from(states) + inputs);
    let pairs = order.to_u128().zip(entries.to_u32()).and_then(|(order, entries)| order.checked_pow(entries));
    let Some(pairs) = pairs.filter(|&pairs| pairs <= u128::from(MOST_PAIRS)) else {
        let size = pairs.map_or(String::new(), |pairs| format!(" = {pairs}"));
        let message = format!("this census has {order}^{entries}{size} pairs, and the limit is {MOST_PAIRS}");
        return Err(Error::limit(message).with_hint(HINT));
    };
    budget::afford("the census", 4 * pairs as u64).map_err(|error| error.with_hint("--max-memory raises the limit"))?;
    characteristic.to_usize().zip(order.to_usize()).filter(|(_, order)| *order <= LARGEST_RING).ok_or_else(|| {
        let message = format!("a census takes a ring of at most {LARGEST_RING} elements, and {name} has {order}");
        Error::limit(message).with_hint(HINT)
    })
}

/// The pair with this number, over a ring whose elements `element` gives.
fn system<R: Ring>(ring: &R, space: &Space, number: usize, element: &dyn Fn(u8) -> R::Element) -> Result<System<R>> {
    let (pair, n) = (space.pair(number), space.states);
    let block = |start, columns| Matrix::from_fn(ring, n, columns, |i, j| element(pair[i * space.width() + start + j]));
    System::new(ring.clone(), block(0, n), block(n, space.inputs))
}

/// The orbits, and the criterion's faults on the tabulated ring.
struct Survey {
    /// The first pair of each orbit.
    members: Vec<usize>,
    sizes: Vec<u64>,
    truths: Vec<Truth>,
    faults: Faults,
}

impl Survey {
    fn new(space: &Space, criterion: Criterion) -> Result<Self> {
        let orbits = space.orbits()?;
        let truth = |&first: &usize| Truth { reachable: space.is_reachable(&space.pair(first)), indices: None };
        let mut truths = Vec::from_iter(orbits.first_pairs.iter().map(truth));
        for class in classes(space.states, space.inputs)? {
            let orbit = orbits.of_pair[space.brunovsky_pair(&class.indices)] as usize;
            if truths[orbit].indices.replace(class.indices).is_some() {
                return Err(Error::check("two Brunovsky pairs lie in one orbit"));
            }
        }
        let judge = if space.tables.is_field { judge::<true> } else { judge::<false> };
        let mut faults = Faults::new();
        for found in space.sweep("criterion", &|numbers| judge(space, &orbits, &truths, criterion, numbers))? {
            found?.into_iter().for_each(|(key, (first, count))| faults.entry(key).or_insert((first, 0)).1 += count);
        }
        Ok(Self { members: orbits.first_pairs, sizes: orbits.sizes, truths, faults })
    }
}

/// Classifies each of these pairs by itself, and compares the result with the pair's orbit.
fn judge<const FIELD: bool>(
    space: &Space,
    orbits: &Orbits,
    truths: &[Truth],
    criterion: Criterion,
    numbers: Range<usize>,
) -> Result<Faults> {
    let ring = Tabulated::<FIELD>::new(space.tables);
    let classify = |number| system(&ring, space, number, &|entry| entry)?.classify();
    let mut firsts: Vec<Option<Classification<_>>> = vec![None; truths.len()];
    let mut faults = Faults::new();
    for number in numbers {
        let (found, orbit) = (classify(number)?, orbits.of_pair[number] as usize);
        let first = match &mut firsts[orbit] {
            Some(first) => first,
            unknown => unknown.insert(classify(orbits.first_pairs[orbit])?),
        };
        if let Some(reason) = criterion.fault(&found, &truths[orbit]).or((found != *first).then_some(MODULES_DIFFER)) {
            faults.entry((orbit, reason)).or_insert((number, 0)).1 += 1;
        }
    }
    Ok(faults)
}
