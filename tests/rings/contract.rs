//! Every ring keeps the contract, and the conformance suite notices one that does not.

use brunovsky::BigInt;
use brunovsky::ring::{GaloisField, Integers, PrincipalRing, Ring, check_conformance};

use crate::specimens::{Specimen, field, polynomials, read};
use crate::support::Rng;

fn samples<R: PrincipalRing>(specimen: &Specimen<R>) -> Vec<R::Element> {
    let (ring, mut rng) = (&specimen.ring, Rng(1));
    let mut samples = specimen.primes.clone();
    samples.push(specimen.generator.clone());
    for _ in 0..3 {
        samples.push(ring.mul(&specimen.draw(&mut rng), &samples[rng.below(samples.len())]));
    }
    samples
}

#[test]
fn every_ring_conforms() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        check_conformance(&specimen.ring, &samples(specimen)).unwrap();
    }
    over_all_rings!(test);
}

#[test]
fn every_spelling_reads_back() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        let ring = &specimen.ring;
        for element in samples(specimen).iter().flat_map(|x| [x.clone(), ring.neg(&ring.pow(x, 3))]) {
            assert_eq!(read(ring, &ring.spell(&element)), element);
        }
    }
    over_all_rings!(test);
}

/// Z, but with the remainder that has the sign of the dividend.
#[derive(Clone, Debug, PartialEq)]
struct Truncating;

impl Ring for Truncating {
    type Element = BigInt;

    fn name(&self) -> String {
        "Z".into()
    }
    fn integer(&self, value: BigInt) -> BigInt {
        value
    }
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
    fn neg(&self, a: &BigInt) -> BigInt {
        -a
    }
    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b
    }
    fn divide(&self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        Integers.divide(a, b)
    }
    fn spell(&self, a: &BigInt) -> String {
        a.to_string()
    }
}

impl PrincipalRing for Truncating {
    fn div_rem(&self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
        (a / b, a % b)
    }
    fn normalizing_unit(&self, a: &BigInt) -> BigInt {
        Integers.normalizing_unit(a)
    }
}

#[test]
fn the_suite_names_a_broken_law() {
    let error = check_conformance(&Truncating, &[2.into(), 5.into()]).unwrap_err();
    assert!(error.message().contains("one remainder modulo b"), "{error}");
}

#[test]
fn the_field_of_aes_multiplies_as_its_standard_says() {
    let ring = polynomials(2);
    let aes = GaloisField::with_modulus(ring.clone(), &read(&ring, "x^8 + x^4 + x^3 + x + 1")).unwrap();
    assert_eq!(aes.mul(&0x57u8.into(), &0x83u8.into()), 0xc1u8.into());
    assert_eq!(aes.inverse(&0x53u8.into()), Some(0xcau8.into()));
}

#[test]
fn large_binary_fields_multiply_as_polynomials_do() {
    let ring = polynomials(2);
    for degree in [17, 64, 127, 128, 129] {
        let large = GaloisField::new(field(2), degree).unwrap();
        let [a, b] = [200, 333].map(|k| ring.div_rem(&read(&ring, &format!("(x^2 + x + 1)^{k}")), large.modulus()).1);
        let element = |f| read(&large, &ring.spell(f).replace('x', "a"));
        let product = ring.div_rem(&ring.mul(&a, &b), large.modulus()).1;
        assert_eq!(large.mul(&element(&a), &element(&b)), element(&product));
    }
}

#[test]
fn a_default_generator_is_primitive() {
    for (p, k) in [(2, 2), (2, 8), (3, 4), (5, 3), (13, 2)] {
        let field = GaloisField::new(field(p), k).unwrap();
        let mut powers = std::iter::successors(Some(field.generator()), |x| Some(field.mul(x, &field.generator())));
        assert_eq!(powers.position(|x| field.is_one(&x)), Some(p.pow(k as u32) as usize - 2));
    }
}
