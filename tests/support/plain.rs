//! Independent oracles: the generic route, and the definitions by brute force.

use brunovsky::ring::{Bezout, PrincipalRing, Ring};
use brunovsky::{BigInt, Matrix, System};

/// The same ring under another type, for which no fast route is taken.
#[derive(Clone, Debug, PartialEq)]
pub struct Plain<R>(pub R);

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        $(fn $name(&self, $($argument: $type),*) -> $result { self.0.$name($($argument),*) })*
    };
}

impl<R: Ring> Ring for Plain<R> {
    type Element = R::Element;

    forward! {
        name() -> String;
        integer(value: BigInt) -> R::Element;
        add(a: &R::Element, b: &R::Element) -> R::Element;
        neg(a: &R::Element) -> R::Element;
        mul(a: &R::Element, b: &R::Element) -> R::Element;
        divide(a: &R::Element, b: &R::Element) -> Option<R::Element>;
        spell(a: &R::Element) -> String;
        bits(a: &R::Element) -> u64;
        is_zero(a: &R::Element) -> bool;
    }
}

impl<R: PrincipalRing> PrincipalRing for Plain<R> {
    const IS_FIELD: bool = R::IS_FIELD;

    forward! {
        div_rem(a: &R::Element, b: &R::Element) -> (R::Element, R::Element);
        normalizing_unit(a: &R::Element) -> R::Element;
        bezout(a: &R::Element, b: &R::Element) -> Bezout<R::Element>;
        is_domain() -> bool;
        cheap_factors(a: &R::Element) -> Vec<R::Element>;
    }
}

pub fn plain_matrix<R: Ring>(matrix: &Matrix<R>) -> Matrix<Plain<R>> {
    matrix.map(&Plain(matrix.ring().clone()), Clone::clone)
}

pub fn plain_system<R: Ring>(system: &System<R>) -> System<Plain<R>> {
    System::new(Plain(system.ring().clone()), plain_matrix(system.a()), plain_matrix(system.b())).unwrap()
}

/// The minor on these rows and columns, by Laplace's expansion.
pub fn minor<R: Ring>(matrix: &Matrix<R>, rows: &[usize], columns: &[usize]) -> R::Element {
    let ring = matrix.ring();
    let Some((&top, below)) = rows.split_first() else { return ring.one() };
    (0..columns.len()).rev().fold(ring.zero(), |later, k| {
        let others = [&columns[..k], &columns[k + 1..]].concat();
        ring.sub(&ring.mul(&matrix[(top, columns[k])], &minor(matrix, below, &others)), &later)
    })
}

/// Whether a small square matrix has a unit determinant.
pub fn is_invertible<R: Ring>(matrix: &Matrix<R>) -> bool {
    let all = Vec::from_iter(0..matrix.rows());
    matrix.rows() == matrix.columns() && matrix.ring().is_unit(&minor(matrix, &all, &all))
}

/// For each order, the gcd of all the minors of that order.
pub fn ideals_by_minors<R: PrincipalRing>(matrix: &Matrix<R>) -> Vec<R::Element> {
    let ring = matrix.ring();
    let subsets = |size: usize, order: usize| {
        let masks = (0u32..1 << size).filter(move |mask| mask.count_ones() as usize == order);
        masks.map(move |mask| Vec::from_iter((0..size).filter(|i| mask >> i & 1 == 1)))
    };
    let ideal = |order| {
        let pairs =
            subsets(matrix.rows(), order).flat_map(|r| subsets(matrix.columns(), order).map(move |c| (r.clone(), c)));
        pairs.fold(ring.zero(), |gcd, (rows, columns)| ring.gcd(&gcd, &minor(matrix, &rows, &columns)))
    };
    (1..=matrix.rows().min(matrix.columns())).map(ideal).collect()
}

/// `[B AB … A^(blocks-1)B]`.
pub fn krylov_matrix<R: Ring>(system: &System<R>, blocks: usize) -> Matrix<R> {
    let powers = Vec::from_iter(std::iter::successors(Some(system.b().clone()), |b| Some(system.a() * b)).take(blocks));
    let m = system.inputs();
    Matrix::from_fn(system.ring(), system.states(), blocks * m, |i, j| powers[j / m][(i, j % m)].clone())
}
