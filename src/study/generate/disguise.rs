//! A random walk through a feedback class, which hides a structure and keeps the numbers small.

use crate::budget;
use crate::error::Result;
use crate::feedback::{Outcome, System, Transform};
use crate::linalg::Matrix;
use crate::ring::{Integers, PrincipalRing, Rationals};
use crate::route::as_known;
use crate::study::counting::characteristic_and_order;
use crate::study::dice::{Dice, symbols, words};
use crate::study::proof::LARGEST;
use crate::study::structure::Structure;

/// The walks that are tried before the best is taken, for a system that fits a proof and for a larger one.
const ATTEMPTS: [usize; 2] = [200, 2];

/// The steps that wander, for each state, in a usual walk and in one that roams. At most as many
/// again remove zeros.
const STEPS_A_STATE: [usize; 2] = [24, 150];

/// The largest number of one digit.
const DIGIT: u64 = 9;

/// The most numbers and symbols in an entry that counts as short, such as `2*x^2 + 1`.
const SHORT_WORDS: usize = 4;

/// The highest power in such an entry.
const LOW_DEGREE: u64 = 2;

/// A system with the transform that takes it back to the plain one.
pub(super) struct Disguise<R: PrincipalRing> {
    pub system: System<R>,
    pub transform: Transform<R>,
    /// Whether no entry of A or B passes the bound.
    pub fits: bool,
}

/// The structure in disguise, with entries of at most `bound`. With none given they have one digit,
/// unless the structure's own numbers are too large to hide that way.
pub(super) fn disguise<R: PrincipalRing>(
    structure: &Structure<R>,
    bound: Option<u64>,
    dice: &mut Dice,
) -> Result<Disguise<R>> {
    let plain = structure.system()?;
    let found = search(structure, &plain, bound.unwrap_or(DIGIT), dice)?;
    let entries = plain.a().entries().iter().chain(plain.b().entries());
    let own = entries.map(|x| largest_number(&plain.ring().spell(x))).max().unwrap_or(0);
    if found.fits || bound.is_some() || own <= DIGIT {
        return Ok(found);
    }
    search(structure, &plain, own.saturating_mul(DIGIT), dice)
}

/// The first walk that ends in a system fit for a blackboard, or else the one that comes nearest.
fn search<R: PrincipalRing>(
    structure: &Structure<R>,
    plain: &System<R>,
    bound: u64,
    dice: &mut Dice,
) -> Result<Disguise<R>> {
    let ring = plain.ring();
    let is_small = structure.states().max(structure.inputs) <= LARGEST;
    let order = characteristic_and_order(ring).map(|(_, order)| order);
    let mut style = Style {
        structure,
        symbols: symbols(ring),
        bound: order.is_none().then_some(bound),
        watches_answer: is_small && structure.torsion.is_empty(),
        // Over the smallest rings zeros are common in any system, and tell nothing.
        shuns_zeros: order.is_none_or(|order| order > 3u8.into()),
        roams: false,
    };
    style.roams = style.excess(&mut structure.torsion.iter(), bound) > 0;
    let mut best: Option<([u64; 3], Disguise<R>)> = None;
    for attempt in 0..ATTEMPTS[usize::from(!is_small)] {
        budget::step("disguises", attempt, 0)?;
        let Walk { a, b, p, q, k, .. } = Walk::start(&style, plain, dice).wander(dice)?;
        let mut faults = [style.excess(&mut a.entries().iter().chain(b.entries()), bound), style.hints(&a, &b), 0];
        if best.as_ref().is_some_and(|(least, _)| faults >= *least) {
            continue;
        }
        let system = plain.with_pair(a, b);
        faults[2] = style.answer_excess(&system)?;
        if best.as_ref().is_none_or(|(least, _)| faults < *least) {
            best = Some((faults, Disguise { system, transform: Transform { p, q, k }, fits: faults[0] == 0 }));
        }
        if faults == [0; 3] {
            break;
        }
    }
    Ok(best.expect("there was an attempt").1)
}

/// What the walks aim at.
struct Style<'a, R: PrincipalRing> {
    structure: &'a Structure<R>,
    symbols: Vec<R::Element>,
    /// The largest number in an entry. A finite ring needs no limit.
    bound: Option<u64>,
    /// Whether the basis and the transform must stay small too.
    watches_answer: bool,
    shuns_zeros: bool,
    /// Whether the inputs and the feedback wander too. That lets the powers of A grow, so it is
    /// only for torsion that is too large to hide by a change of states.
    roams: bool,
}

impl<R: PrincipalRing> Style<'_, R> {
    fn ring(&self) -> &R {
        self.structure.autonomous.ring()
    }

    /// A multiplier whose integer part is at most `reach`, over a ring where size matters.
    fn draw(&self, reach: usize, dice: &mut Dice) -> R::Element {
        let integer = dice.within(if self.bound.is_some() { reach } else { 1000 });
        dice.element(self.ring(), integer, &self.symbols)
    }

    /// By how much the entries pass `bound`, in all.
    fn excess(&self, entries: &mut dyn Iterator<Item = &R::Element>, bound: u64) -> u64 {
        let ring = self.ring();
        let of = |x: &R::Element| match excess(&ring.spell(x), bound) {
            0 => 0,
            // In positive characteristic -1 is spelled large.
            over => over.min(excess(&ring.spell(&ring.neg(x)), bound)),
        };
        entries.filter(|x| self.bound.is_some() && !ring.is_zero(x)).map(of).fold(0, u64::saturating_add)
    }

    fn zeros(&self, entries: &mut dyn Iterator<Item = &R::Element>) -> usize {
        entries.filter(|x| self.ring().is_zero(x)).count()
    }

    /// How much the pattern of zeros says: idle inputs, states that no input touches or that stand
    /// apart from the others, equal rows, and zeros past a fifth of the entries.
    fn hints(&self, a: &Matrix<R>, b: &Matrix<R>) -> u64 {
        let (n, m) = b.shape();
        if self.structure.indices.is_empty() {
            return 0;
        }
        let idle = (0..m).filter(|&j| self.zeros(&mut column(b, j)) == n).count();
        if !self.shuns_zeros {
            return idle as u64;
        }
        let untouched = (0..n).filter(|&i| self.zeros(&mut b.row(i).iter()) == m).count();
        let is_apart = |i: usize| {
            let others = || (0..n).filter(move |&j| j != i);
            self.zeros(&mut others().map(|j| &a[(i, j)])).max(self.zeros(&mut others().map(|j| &a[(j, i)]))) == n - 1
        };
        let apart = (0..n).filter(|&i| n > 1 && is_apart(i)).count();
        let zeros = self.zeros(&mut a.entries().iter().chain(b.entries()));
        let twins = (0..n).filter(|&i| (0..i).any(|j| a.row(i) == a.row(j) && b.row(i) == b.row(j))).count();
        (idle + untouched + apart + twins + zeros.saturating_sub(n * (n + m) / 5)) as u64
    }

    /// Over Z and Q, how far the certificate that `reduce` prints is from small integers.
    fn answer_excess(&self, system: &System<R>) -> Result<u64> {
        let ring = self.ring();
        let is_numeric = as_known::<Integers>(ring).is_some() || as_known::<Rationals>(ring).is_some();
        let Some(bound) = self.bound.filter(|_| is_numeric && self.watches_answer) else { return Ok(0) };
        let Outcome::Form(form) = system.brunovsky_form()? else { return Ok(0) };
        let Transform { p, q, k } = form.transform();
        let entries = || [p, q, k].into_iter().chain(form.basis()).flat_map(Matrix::entries);
        let fractions = entries().filter(|x| ring.spell(x).contains('/')).count() as u64;
        Ok(self.excess(&mut entries(), bound.max(DIGIT)).saturating_add(100 * fractions))
    }
}

fn largest_number(spelled: &str) -> u64 {
    let numbers = words(spelled).filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
    numbers.map(|digits| digits.parse().unwrap_or(u64::MAX)).max().unwrap_or(0)
}

/// By how much the numbers in a spelling pass `bound`, and its length that of a short entry.
fn excess(spelled: &str, bound: u64) -> u64 {
    let degree = spelled.split('^').skip(1).filter_map(|rest| words(rest).next()?.parse().ok()).max().unwrap_or(0u64);
    let length =
        degree.saturating_sub(LOW_DEGREE).saturating_add(words(spelled).count().saturating_sub(SHORT_WORDS) as u64);
    largest_number(spelled).saturating_sub(bound).saturating_add(length)
}

/// A generator of the feedback group: a multiple of one thing is added to another.
#[derive(Clone, Copy)]
enum Step {
    /// State `.1` to state `.0`.
    States(usize, usize),
    /// Column `.1` of B to its column `.0`.
    Inputs(usize, usize),
    /// Column `.1` of B to column `.0` of A.
    Feedback(usize, usize),
}

/// A system, the transform back to the plain one, and `T = P^-1`.
struct Walk<'a, R: PrincipalRing> {
    style: &'a Style<'a, R>,
    a: Matrix<R>,
    b: Matrix<R>,
    t: Matrix<R>,
    p: Matrix<R>,
    q: Matrix<R>,
    k: Matrix<R>,
}

impl<'a, R: PrincipalRing> Walk<'a, R> {
    /// The plain system with coefficients γ and mixed inputs of just the kind that the paper's
    /// construction undoes. It then finds the basis of the walk, and no larger one.
    fn start(style: &'a Style<'a, R>, plain: &System<R>, dice: &mut Dice) -> Self {
        let (ring, indices, (n, m)) = (plain.ring(), &style.structure.indices, plain.b().shape());
        let Transform { p, mut q, k } = Transform::identity(ring, n, m);
        let chains = Vec::from_iter(dice.permutation(indices.len()).into_iter().chain(indices.len()..m));
        q = q.select_rows(chains.iter().copied()).scale(&ring.integer(dice.sign().into()));
        let b = plain.b() * &q.transpose();
        let mut walk = Self { style, a: plain.a().clone(), b, t: p.clone(), p, q, k };
        let length = |input: usize| indices.get(chains[input]).copied().unwrap_or(0);
        let reach = [9, 4, 2, 2]
            .get(n - 1)
            .copied()
            .unwrap_or(1)
            .min(style.bound.map_or(DIGIT, |bound| bound.min(DIGIT)) as usize);
        let depths = indices.iter().flat_map(|&k| 0..k).chain(std::iter::repeat(0));
        for (state, depth) in (0..n).zip(depths) {
            for input in (0..m).filter(|&input| depth < length(input)) {
                walk.take(Step::Feedback(state, input), &style.draw(reach, dice));
            }
        }
        for target in (0..m).rev() {
            for source in (0..target).filter(|&source| length(source) > length(target)) {
                let factor = if source == 0 { dice.sign() } else { dice.within(1) };
                walk.take(Step::Inputs(target, source), &ring.integer(factor.into()));
            }
        }
        walk
    }

    /// Takes each random step that makes no entry too large, and later only those that add no zero.
    fn wander(mut self, dice: &mut Dice) -> Result<Self> {
        let (style, (n, m)) = (self.style, self.b.shape());
        let steps = if n > 1 { STEPS_A_STATE[usize::from(style.roams)] * n } else { 0 };
        for taken in 0..2 * steps {
            budget::step("disguising", taken, 2 * steps)?;
            let is_late = taken >= steps;
            let (target, source) = dice.two_below(n);
            let step = match if style.roams { dice.below(4) } else { 0 } {
                2 => Step::Feedback(target, dice.below(m)),
                3 => {
                    let (target, source) = dice.two_below(m);
                    Step::Inputs(target, source)
                }
                _ => Step::States(target, source),
            };
            let (factor, before) = (style.draw(1, dice), self.cost(step));
            if style.ring().is_zero(&factor) {
                continue;
            }
            if is_late && taken % n == 0 && before.0 == 0 && style.hints(&self.a, &self.b) == 0 {
                break;
            }
            self.take(step, &factor);
            let after = self.cost(step);
            if after.0 > before.0 || (is_late && style.shuns_zeros && after > before) {
                self.take(step, &style.ring().neg(&factor));
            }
        }
        Ok(self)
    }

    fn take(&mut self, step: Step, factor: &R::Element) {
        let ring = self.style.ring();
        let minus = ring.neg(factor);
        match step {
            Step::States(target, source) => {
                [&mut self.a, &mut self.b, &mut self.t].into_iter().for_each(|x| add_row(x, target, source, factor));
                [&mut self.a, &mut self.p, &mut self.k].into_iter().for_each(|x| add_column(x, source, target, &minus));
            }
            Step::Inputs(target, source) => {
                add_column(&mut self.b, target, source, factor);
                [&mut self.q, &mut self.k].into_iter().for_each(|x| add_row(x, source, target, &minus));
            }
            Step::Feedback(state, input) => {
                (0..self.a.rows()).for_each(|i| ring.add_product(&mut self.a[(i, state)], factor, &self.b[(i, input)]));
                self.k[(input, state)] = ring.add(&self.k[(input, state)], &minus);
            }
        }
    }

    /// The excess and the zeros of the entries that `step` changes.
    fn cost(&self, step: Step) -> (u64, usize) {
        let (style, bound) = (self.style, self.style.bound.unwrap_or(0));
        let (changed, answer) = match step {
            Step::States(target, source) => {
                let answer = style.watches_answer.then(|| {
                    let mut basis = self.t.row(target).iter().chain(column(&self.p, source));
                    let excess = style.excess(&mut basis, bound.isqrt() + 1);
                    excess.saturating_add(style.excess(&mut column(&self.k, source), bound.max(DIGIT)))
                });
                let rows = self.a.row(target).iter().chain(self.b.row(target));
                (Vec::from_iter(rows.chain(column(&self.a, source))), answer.unwrap_or(0))
            }
            Step::Inputs(target, _) => (column(&self.b, target).collect(), 0),
            Step::Feedback(state, _) => (column(&self.a, state).collect(), 0),
        };
        let excess = style.excess(&mut changed.iter().copied(), bound).saturating_add(answer);
        (excess, style.zeros(&mut changed.into_iter()))
    }
}

fn column<R: PrincipalRing>(matrix: &Matrix<R>, j: usize) -> impl Iterator<Item = &R::Element> {
    matrix.entries()[j..].iter().step_by(matrix.columns())
}

fn add_row<R: PrincipalRing>(matrix: &mut Matrix<R>, target: usize, source: usize, factor: &R::Element) {
    for j in 0..matrix.columns() {
        matrix[(target, j)] = matrix.ring().add(&matrix[(target, j)], &matrix.ring().mul(factor, &matrix[(source, j)]));
    }
}

fn add_column<R: PrincipalRing>(matrix: &mut Matrix<R>, target: usize, source: usize, factor: &R::Element) {
    for i in 0..matrix.rows() {
        matrix[(i, target)] = matrix.ring().add(&matrix[(i, target)], &matrix.ring().mul(factor, &matrix[(i, source)]));
    }
}
