//! One ring of each kind, with a way to draw its elements.

use brunovsky::input::element;
use brunovsky::ring::{Polynomials, PrimeField, PrincipalRing, Ring};
use brunovsky::{BrunovskyForm, Matrix, Outcome, System};

use crate::support::{Rng, canonical};

pub struct Specimen<R: Ring> {
    pub ring: R,
    /// With the integers it generates the ring.
    pub generator: R::Element,
    /// Normalised primes that are not associates. A field has none.
    pub primes: Vec<R::Element>,
}

impl<R: PrincipalRing> Specimen<R> {
    pub fn new(ring: R, generator: &str, primes: &[&str]) -> Self {
        println!("over {}", ring.name());
        Self { generator: read(&ring, generator), primes: primes.iter().map(|p| read(&ring, p)).collect(), ring }
    }

    /// `a + b generator`, for small a and b.
    pub fn draw(&self, rng: &mut Rng) -> R::Element {
        let [a, b] = [2, 1].map(|bound| self.ring.integer(rng.within(bound).into()));
        self.ring.add(&a, &self.ring.mul(&b, &self.generator))
    }

    /// Half of the entries are zero or multiples of a prime, so that there is structure to find.
    pub fn matrix(&self, rng: &mut Rng, rows: usize, columns: usize) -> Matrix<R> {
        Matrix::from_fn(&self.ring, rows, columns, |_, _| match self.primes.get(rng.below(self.primes.len() + 1)) {
            _ if rng.below(2) == 0 => self.draw(rng),
            Some(prime) => self.ring.mul(prime, &self.draw(rng)),
            None => self.ring.zero(),
        })
    }

    pub fn disguise(&self, rng: &mut Rng, system: &System<R>) -> System<R> {
        rng.disguise_with(system, &|rng| if rng.below(3) == 0 { self.draw(rng) } else { self.ring.one() })
    }

    /// Two chains of `depth` states, and then chains of the lengths `others`. The second reaches its
    /// last state only through `d`, and the first leads to that state too. So M_depth has torsion d.
    pub fn obstructed(&self, depth: usize, d: &R::Element, others: &[usize]) -> System<R> {
        let plain = canonical(&self.ring, &[&[depth, depth], others].concat(), 2 + others.len());
        let (mut a, mut b) = (plain.a().clone(), plain.b().clone());
        *if depth == 1 { &mut b[(1, 1)] } else { &mut a[(depth, depth + 1)] } = d.clone();
        a[(depth, 0)] = self.ring.one();
        System::new(self.ring.clone(), a, b).unwrap()
    }
}

pub fn read<R: Ring>(ring: &R, text: &str) -> R::Element {
    element(ring, text, "a test").unwrap()
}

pub fn field(p: u32) -> PrimeField {
    PrimeField::new(p).unwrap()
}

pub fn polynomials(p: u32) -> Polynomials<PrimeField> {
    Polynomials::new(field(p), "x")
}

pub fn form<R: PrincipalRing>(system: &System<R>) -> BrunovskyForm<R> {
    match system.brunovsky_form().unwrap() {
        Outcome::Form(form) => form,
        Outcome::Obstructed(why) => panic!("{why}: {system:?}"),
    }
}

/// Calls a generic function with a specimen of each kind of field.
macro_rules! over_fields {
    ($test:ident) => {{
        use brunovsky::ring::{GaloisField, RationalFunctions, Rationals};
        use $crate::specimens::{Specimen, field};
        $test(&Specimen::new(Rationals, "1/2", &[]));
        $test(&Specimen::new(field(2), "1", &[]));
        $test(&Specimen::new(field(7), "3", &[]));
        $test(&Specimen::new(GaloisField::new(field(2), 3).unwrap(), "a", &[]));
        $test(&Specimen::new(GaloisField::new(field(3), 2).unwrap(), "a", &[]));
        $test(&Specimen::new(GaloisField::new(field(65537), 2).unwrap(), "a", &[]));
        $test(&Specimen::new(RationalFunctions::new(["t"]).unwrap(), "t", &[]));
    }};
}

/// The same for the rings that are not fields.
macro_rules! over_other_rings {
    ($test:ident) => {{
        use brunovsky::ring::{GaussianIntegers, Integers, IntegersMod, LocalizedIntegers, Polynomials, Rationals};
        use $crate::specimens::{Specimen, polynomials};
        $test(&Specimen::new(Integers, "3", &["2", "5"]));
        $test(&Specimen::new(GaussianIntegers, "i", &["1 + i", "3", "2 + i"]));
        $test(&Specimen::new(LocalizedIntegers::new(6u32).unwrap(), "1/6", &["5", "7"]));
        $test(&Specimen::new(Polynomials::new(Rationals, "x"), "x", &["x - 1/2", "x^2 + 1"]));
        $test(&Specimen::new(polynomials(2), "x", &["x", "x^2 + x + 1"]));
        $test(&Specimen::new(polynomials(5), "x", &["x + 1", "x^2 + 2"]));
        $test(&Specimen::new(IntegersMod::new(4u32).unwrap(), "1", &["2"]));
        $test(&Specimen::new(IntegersMod::new(360u32).unwrap(), "7", &["2", "5"]));
        $test(&Specimen::new(IntegersMod::new(1u128 << 64).unwrap(), "3^39", &["2"]));
        $test(&Specimen::new(IntegersMod::new(6u128.pow(40)).unwrap(), "5^41", &["2", "3"]));
    }};
}

macro_rules! over_all_rings {
    ($test:ident) => {{
        over_fields!($test);
        over_other_rings!($test);
    }};
}
