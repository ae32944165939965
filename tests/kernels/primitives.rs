//! Products, inverses, ranks, determinants and characteristic polynomials.

use brunovsky::ring::{GaloisField, Integers, IntegersMod, Polynomials, PrimeField, PrincipalRing, Rationals, Ring};
use brunovsky::{BigInt, BigRational, ErrorKind, Matrix};

use crate::support::{Rng, minor, plain_matrix, seeds};
use crate::{long, long_matrix, prime_fields};

#[track_caller]
fn assert_generic_product<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) {
    assert_eq!(plain_matrix(&(a * b)), &plain_matrix(a) * &plain_matrix(b));
}

#[track_caller]
fn assert_generic_invariants<R: PrincipalRing>(
    a: &Matrix<R>,
    plain: &Matrix<impl PrincipalRing<Element = R::Element>>,
) {
    assert_eq!(a.determinant().unwrap(), plain.determinant().unwrap());
    assert_eq!(a.characteristic_polynomial().unwrap(), plain.characteristic_polynomial().unwrap());
    assert_eq!(a.rank().ok(), plain.rank().ok());
    assert_eq!(a.inverse().unwrap().map(|x| x.to_rows()), plain.inverse().unwrap().map(|x| x.to_rows()));
}

/// Entries over a shared denominator of so many words, times a small one of their own.
fn fractions(rng: &mut Rng, rows: usize, columns: usize, words: usize) -> Matrix<Rationals> {
    let shared = long(rng, words) * 60 + 30;
    Matrix::from_fn(&Rationals, rows, columns, |_, _| BigRational::new(long(rng, words), &shared * (1 + rng.below(6))))
}

#[test]
fn products_are_the_generic_ones() {
    for mut rng in seeds(12) {
        let [rows, depth, columns] = [0; 3].map(|_| rng.below(12));
        let [x, y] = [0; 2].map(|_| [0, 1, 4][rng.below(3)]);
        assert_generic_product(&fractions(&mut rng, rows, depth, x), &fractions(&mut rng, depth, columns, y));
        let (a, b) =
            (long_matrix(&mut rng, &Integers, rows, depth, 9 * x), long_matrix(&mut rng, &Integers, depth, columns, y));
        assert_generic_product(&a, &b);
        for field in prime_fields() {
            assert_generic_product(
                &a.map(&field, |x| field.integer(x.clone())),
                &b.map(&field, |x| field.integer(x.clone())),
            );
        }
    }
}

#[test]
fn long_denominators_cancel_from_a_product() {
    let a = fractions(&mut Rng(3), 10, 10, 1);
    let inverse = a.inverse().unwrap().unwrap();
    assert_eq!(&inverse * &a, Matrix::identity(&Rationals, 10));
    let square = &inverse * &inverse;
    assert_eq!(&a * &square, inverse);
    assert!(square.entries().iter().all(|x| x.reduced().denom() == x.denom()));
}

#[test]
fn square_matrices_have_the_generic_invariants() {
    for (mut rng, n) in seeds(7).zip([0, 1, 2, 5, 8, 9, 11].into_iter().cycle()) {
        let singular = &rng.matrix(&Integers, n, n / 2, 9) * &rng.matrix(&Integers, n / 2, n, 9);
        let unimodular = rng.unimodular(&Integers, n, &|rng| rng.within(3).into());
        for a in [rng.matrix(&Integers, n, n, 9), singular, unimodular] {
            assert_generic_invariants(&a, &plain_matrix(&a));
            let scaled = Matrix::from_fn(&Rationals, n, n, |i, j| BigRational::new(a[(i, j)].clone(), (1 + j).into()));
            assert_generic_invariants(&scaled, &plain_matrix(&scaled));
            for field in prime_fields() {
                let a = a.map(&field, |x| field.integer(x.clone()));
                assert_generic_invariants(&a, &plain_matrix(&a));
            }
        }
    }
}

#[test]
fn a_determinant_at_hadamards_bound_is_found() {
    for (n, scale) in [(16, BigInt::from(1) << 49), (16, (BigInt::from(1) << 200) - 1), (32, BigInt::from(-7))] {
        let sylvester = Matrix::from_fn(&Integers, n, n, |i, j| &scale * (-1i8).pow((i & j).count_ones()));
        let expected = scale.pow(n as u32) * BigInt::from(n).pow(n as u32 / 2);
        assert_eq!(sylvester.determinant().unwrap(), expected);
        assert_eq!(sylvester.characteristic_polynomial().unwrap()[0], expected);
    }
}

#[test]
fn multiples_of_the_working_primes_change_nothing() {
    let multiple: BigInt = [27, 35, 51].into_iter().map(|gap| (1u64 << 50) - gap).product();
    let n = 32;
    let mixing = Rng(5).unimodular(&Integers, n, &|rng| rng.within(1).into());
    for corner in [multiple.clone(), &multiple + 1] {
        let diagonal =
            Matrix::from_fn(&Integers, n, n, |i, j| if i + j == 0 { corner.clone() } else { u8::from(i == j).into() });
        let a = &mixing * &diagonal;
        assert_eq!(a.determinant().unwrap(), &corner * mixing.determinant().unwrap());
        assert_eq!(a.inverse().unwrap(), None);
        let a = a.map(&Rationals, |x| x.clone().into());
        let inverse = a.inverse().unwrap().unwrap();
        assert_eq!((a.rank().unwrap(), &a * &inverse), (n, Matrix::identity(&Rationals, n)));
        assert_eq!(inverse.characteristic_polynomial().unwrap()[0], a.determinant().unwrap().recip());
    }
}

/// The coefficient of `s^k` is a signed sum of the principal minors of order `n - k`.
fn assert_sums_of_minors<R: PrincipalRing>(a: &Matrix<R>) {
    let (ring, n) = (a.ring(), a.rows());
    let mut expected = vec![ring.zero(); n + 1];
    for subset in 0..1usize << n {
        let kept: Vec<_> = (0..n).filter(|i| subset >> i & 1 == 1).collect();
        expected[n - kept.len()] = ring.add(&expected[n - kept.len()], &minor(&-a, &kept, &kept));
    }
    assert_eq!(a.characteristic_polynomial().unwrap(), expected);
    let all = Vec::from_iter(0..n);
    assert_eq!(a.determinant().unwrap(), minor(a, &all, &all));
}

#[test]
fn the_generic_algorithms_agree_with_the_minors() {
    let galois = GaloisField::new(PrimeField::new(3u8).unwrap(), 2).unwrap();
    let polynomials = Polynomials::new(Rationals, "x");
    for mut rng in seeds(18) {
        let n = rng.below(6);
        assert_sums_of_minors(&rng.matrix(&IntegersMod::new(12u8).unwrap(), n, n, 6));
        let entry =
            |_, _| galois.mul(&galois.integer(rng.below(2).into()), &galois.pow(&galois.generator(), rng.word()));
        assert_sums_of_minors(&Matrix::from_fn(&galois, n, n, entry));
        let entry =
            |_, _| polynomials.add(&polynomials.symbol("x").unwrap(), &polynomials.integer(rng.within(2).into()));
        assert_sums_of_minors(&Matrix::from_fn(&polynomials, n, n, entry));
    }
}

#[test]
fn questions_without_a_meaning_are_refused() {
    let wide = Matrix::new(Integers, [[1, 2, 3]]).unwrap();
    assert!(wide.determinant().unwrap_err().message().contains("1×3"));
    assert_eq!(wide.characteristic_polynomial().unwrap_err().kind(), ErrorKind::Input);
    assert!(wide.rank().unwrap_err().message().contains("field"));
}
