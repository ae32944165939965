//! The text of `--poles` and `--polynomial`.

use num_bigint::BigInt;

use crate::control::Poles;
use crate::error::{Error, Result};
use crate::input::Values;
use crate::ring::spelling::linear_combination;
use crate::ring::{Polynomials, PrincipalRing, RationalFunctions, Ring};

/// The names of the imaginary unit, where the system does not use them.
pub(super) const IMAGINARY_UNITS: [&str; 3] = ["i", "j", "I"];

/// The Greek letters whose names end in i.
const GREEK: [&str; 5] = ["xi", "pi", "phi", "chi", "psi"];

/// Fails if a new symbol looks like an imaginary number whose factors have run together, as `j2`, `bi` or `jw`.
/// Among the coefficients of a polynomial, a name such as `ki` is an ordinary one.
pub(super) fn require_real(name: &str, is_polynomial: bool) -> Result<()> {
    let product = |unit: char| {
        let rest = name.strip_prefix(unit).or_else(|| name.strip_suffix(unit))?;
        let letters = rest.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_factor = letters.chars().count() <= 2 && !letters.contains('_') || letters.starts_with("omega");
        let is_greek = GREEK.contains(&name.to_lowercase().as_str());
        match letters {
            "" => Some(format!("{rest}{unit}")),
            _ => (is_factor && !is_greek && !is_polynomial).then(|| format!("{rest}*{unit}")),
        }
    };
    let Some(meant) = ['j', 'i'].into_iter().find_map(product) else { return Ok(()) };
    Err(Error::input(format!("`{name}` is not a symbol of the system, and looks like an imaginary number"))
        .with_hint(format!("write `{meant}` in --poles, or give a real parameter another name")))
}

/// The ring with a square root of -1 adjoined. An element is its real and its imaginary part.
#[derive(Clone, Debug, PartialEq)]
struct Complex<R>(R);

impl<R: Ring> Complex<R> {
    fn conjugate(&self, [real, imaginary]: &[R::Element; 2]) -> [R::Element; 2] {
        [real.clone(), self.0.neg(imaginary)]
    }
}

impl<R: Ring> Ring for Complex<R> {
    type Element = [R::Element; 2];

    fn name(&self) -> String {
        self.0.name()
    }

    fn integer(&self, value: BigInt) -> Self::Element {
        [self.0.integer(value), self.0.zero()]
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        [self.0.add(&a[0], &b[0]), self.0.add(&a[1], &b[1])]
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        [self.0.neg(&a[0]), self.0.neg(&a[1])]
    }

    fn mul(&self, [a, b]: &Self::Element, [c, d]: &Self::Element) -> Self::Element {
        let ring = &self.0;
        [ring.sub(&ring.mul(a, c), &ring.mul(b, d)), ring.add(&ring.mul(a, d), &ring.mul(b, c))]
    }

    fn divide(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        let factor = if self.0.is_zero(&b[1]) { self.one() } else { self.conjugate(b) };
        let ([real, imaginary], [divisor, _]) = (self.mul(a, &factor), self.mul(b, &factor));
        Some([self.0.divide(&real, &divisor)?, self.0.divide(&imaginary, &divisor)?])
    }

    fn spell(&self, [real, imaginary]: &Self::Element) -> String {
        linear_combination([(self.0.spell(real), String::new()), (self.0.spell(imaginary), "i".into())])
    }

    /// Over Z[i] the reader takes j and I for the ring's own i.
    fn symbol(&self, name: &str) -> Option<Self::Element> {
        let ring = &self.0;
        let has_unit = || ring.symbol("i").is_some_and(|i| ring.is_one(&ring.neg(&ring.mul(&i, &i))));
        let unit = || (IMAGINARY_UNITS.contains(&name) && !has_unit()).then(|| [ring.zero(), ring.one()]);
        ring.symbol(name).map(|symbol| [symbol, ring.zero()]).or_else(unit)
    }

    fn bits(&self, a: &Self::Element) -> u64 {
        self.0.bits(&a[0]) + self.0.bits(&a[1])
    }
}

/// The text with each `±` as a plus, and as a minus.
pub(super) fn with_signs(text: &str) -> [String; 2] {
    ["+", "-"].map(|sign| text.replace('±', sign))
}

/// The poles in a list such as `-1,-2+3i,-2-3i` or `-1,-2±3i`.
pub(super) fn listed<R: PrincipalRing>(ring: &R, text: &str, values: &Values) -> Result<Poles<R>> {
    let complex = Complex(ring.clone());
    let [plus, minus] = with_signs(text).map(|text| values.elements(&complex, &text, "--poles"));
    let both = plus?.into_iter().zip(minus?).flat_map(|(x, y)| [Some(x.clone()), Some(y).filter(|y| *y != x)]);
    let (mut left, mut poles) = (Vec::from_iter(both.flatten().rev()), Poles::new(ring.clone()));
    while let Some(pole) = left.pop() {
        if ring.is_zero(&pole[1]) {
            poles = poles.real(&pole[0]);
            continue;
        }
        let conjugate = complex.conjugate(&pole);
        let Some(partner) = left.iter().rposition(|other| *other == conjugate) else {
            let (pole, conjugate) = (complex.spell(&pole), complex.spell(&conjugate));
            return Err(Error::input(format!(
                "the complex pole {pole} is unpaired: its conjugate {conjugate} is missing"
            ))
            .with_hint("a real gain gives complex poles only in conjugate pairs"));
        };
        left.remove(partner);
        poles = poles.pair(&pole[0], &pole[1]);
    }
    Ok(poles)
}

/// The variable of a `--polynomial` whose symbols, beyond the system's own, are these: the first of
/// the usual `names` among them, or else the only one, unless the text is a list of coefficients.
pub(super) fn variable(text: &str, symbols: &[String], names: &[&str], values: &Values) -> Result<Option<String>> {
    if let Some(name) = names.iter().find(|&name| symbols.iter().any(|symbol| symbol == name)) {
        return Ok(Some(name.to_string()));
    }
    let all = values.symbols_in(text, "--polynomial")?;
    if all.is_empty() || values.elements(&RationalFunctions::new(&all)?, text, "--polynomial")?.len() > 1 {
        return Ok(None);
    }
    match symbols {
        [only] => Ok(Some(only.clone())),
        _ => Err(Error::input("it is not clear which symbol is the variable of the polynomial")
            .with_hint("write it in s, z, lambda or x, whichever the system does not use")),
    }
}

/// The roots of an expression in `variable`, or without one of a list of coefficients, the leading one first.
pub(super) fn roots<R: PrincipalRing>(
    ring: &R,
    text: &str,
    variable: Option<&str>,
    states: usize,
    values: &Values,
) -> Result<Poles<R>> {
    let coefficients: Vec<_> = match variable {
        Some(name) => {
            values.element(&Polynomials::over(ring.clone(), name), text, "--polynomial")?.coefficients().to_vec()
        }
        None => values.elements(ring, text, "--polynomial")?.into_iter().rev().collect(),
    };
    // Before the roots are sought, which takes long for a high degree.
    if let Some(degree) = coefficients.iter().rposition(|c| !ring.is_zero(c)).filter(|&degree| degree > states) {
        return Err(Error::input(format!("the polynomial has degree {degree}, and A is only {states}×{states}")));
    }
    Poles::new(ring.clone()).roots_of(coefficients)
}
