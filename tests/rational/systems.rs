//! Systems over Q of several kinds, and what is asked of the answers for all of them.

use brunovsky::ring::{PrincipalRing, Rationals};
use brunovsky::{BigInt, BigRational, BrunovskyForm, Matrix, Outcome, Scaling, System};

use crate::support::{Draw, Rng, canonical_with, plain_matrix, plain_system};

pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// Small integers, decimals, fractions, long integers, and entries that are mostly zero.
pub const ENTRIES: [fn(&mut Rng) -> BigRational; 6] = [
    |rng| fraction(rng.within(9), 1),
    |rng| fraction(rng.within(9999), 10i64.pow(rng.below(5) as u32)),
    |rng| fraction(rng.within(20), [1, 2, 3, 7, 9, 4001][rng.below(6)]),
    |rng| fraction(BigInt::from(rng.within(1 << 40)) * rng.word(), 1),
    |rng| fraction(if rng.below(3) == 0 { rng.within(3) } else { 0 }, 1),
    |rng| fraction(if rng.below(2) == 0 { rng.within(1 << 52) } else { 0 }, 1i64 << rng.below(60)),
];

pub fn drawn(rng: &mut Rng, n: usize, m: usize, draw: Draw<Rationals>) -> System<Rationals> {
    let [a, b] = [n, m].map(|columns| Matrix::from_fn(&Rationals, n, columns, |_, _| draw(rng)));
    System::new(Rationals, a, b).unwrap()
}

/// These indices and this autonomous block, behind a random transform.
pub fn planted(rng: &mut Rng, indices: &[usize], m: usize, autonomous: &Matrix<Rationals>) -> System<Rationals> {
    let draw = |rng: &mut Rng| fraction(rng.within(2), 1 + i64::from(rng.below(8) == 0));
    rng.disguise_with(&canonical_with(indices, m, autonomous), &draw)
}

/// The two systems side by side, each with its own inputs.
pub fn side_by_side(first: &System<Rationals>, second: &System<Rationals>) -> System<Rationals> {
    let sum = |x: &Matrix<Rationals>, y: &Matrix<Rationals>| {
        Matrix::from_fn(&Rationals, x.rows() + y.rows(), x.columns() + y.columns(), |i, j| {
            match (i.checked_sub(x.rows()), j.checked_sub(x.columns())) {
                (None, None) => x[(i, j)].clone(),
                (Some(i), Some(j)) => y[(i, j)].clone(),
                _ => fraction(0, 1),
            }
        })
    };
    System::new(Rationals, sum(first.a(), second.a()), sum(first.b(), second.b())).unwrap()
}

pub fn form<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> BrunovskyForm<R> {
    match system.brunovsky_form_with(scaling).unwrap() {
        Outcome::Form(form) => form,
        Outcome::Obstructed(why) => panic!("{why}"),
    }
}

/// Every entry of a certificate, as it is spelled, so that one not in lowest terms differs.
fn spelled<R: PrincipalRing>(form: &BrunovskyForm<R>) -> Vec<String> {
    let transform = form.transform();
    [transform.p(), transform.q(), transform.k(), form.uncontrollable(), form.basis().unwrap()]
        .map(Matrix::to_string)
        .into()
}

/// The classification and the certificate are the generic route's, and the compact one holds.
pub fn assert_as_generic(system: &System<Rationals>) {
    let (plain, fast) = (plain_system(system), form(system, Scaling::Paper));
    let generic = form(&plain, Scaling::Paper);
    assert_eq!(system.classify().unwrap().indices().as_ref(), Some(generic.indices()));
    assert_eq!(spelled(&fast), spelled(&generic));

    let compact = form(system, Scaling::Compact);
    let [p, q, k] = [compact.transform().p(), compact.transform().q(), compact.transform().k()];
    assert!(compact.basis().is_none() && p.entries().iter().all(BigRational::is_integer));
    assert_eq!((compact.pair(), k.to_string()), (fast.pair(), fast.transform().k().to_string()));
    let (p, (a, b)) = (plain_matrix(p), compact.pair());
    let inputs = &p * plain.b();
    assert_eq!(&(&p * plain.a()) + &(&inputs * &plain_matrix(k)), &plain_matrix(&a) * &p);
    assert_eq!(&inputs * &plain_matrix(q), plain_matrix(&b));
    assert_eq!((compact.transform().p().rank().unwrap(), q.rank().unwrap()), system.b().shape());
}
