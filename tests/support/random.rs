//! Seeded matrices, transforms and systems with planted answers.

use brunovsky::ring::{PrincipalRing, Ring};
use brunovsky::{Matrix, System, Transform};

/// SplitMix64: the same numbers on every platform.
pub struct Rng(pub u64);

/// Draws one element.
pub type Draw<'a, R> = &'a dyn Fn(&mut Rng) -> <R as Ring>::Element;

/// One generator for each of `cases` seeds, times `BRUNOVSKY_TEST_EFFORT` if that is set.
/// Each seed is printed, so a failing test shows the one that failed last.
pub fn seeds(cases: u64) -> impl Iterator<Item = Rng> {
    let effort = std::env::var("BRUNOVSKY_TEST_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    (0..cases * effort).inspect(|seed| println!("seed {seed}")).map(Rng)
}

impl Rng {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// From `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// From `-bound..=bound`.
    pub fn within(&mut self, bound: i64) -> i64 {
        (self.word() % (2 * bound as u64 + 1)) as i64 - bound
    }

    /// A matrix of integers from `-bound..=bound`.
    pub fn matrix<R: Ring>(&mut self, ring: &R, rows: usize, columns: usize, bound: i64) -> Matrix<R> {
        Matrix::from_fn(ring, rows, columns, |_, _| ring.integer(self.within(bound).into()))
    }

    /// At most `parts` positive numbers that sum to `total`, descending.
    pub fn partition(&mut self, total: usize, parts: usize) -> Vec<usize> {
        let mut lengths = vec![0; parts];
        for _ in 0..total {
            let reach = 1 + self.below(parts);
            lengths[self.below(reach)] += 1;
        }
        brunovsky::Indices::new(lengths).to_vec()
    }

    /// A product of elementary matrices whose multipliers come from `draw`.
    pub fn unimodular<R: Ring>(&mut self, ring: &R, size: usize, draw: Draw<R>) -> Matrix<R> {
        let mut matrix = Matrix::identity(ring, size);
        for _ in 0..if size > 1 { 3 * size } else { 0 } {
            let target = self.below(size);
            let (source, factor) = ((target + 1 + self.below(size - 1)) % size, draw(self));
            for j in 0..size {
                matrix[(target, j)] = ring.add(&matrix[(target, j)], &ring.mul(&factor, &matrix[(source, j)]));
            }
        }
        matrix
    }

    pub fn transform<R: PrincipalRing>(&mut self, ring: &R, n: usize, m: usize, draw: Draw<R>) -> Transform<R> {
        let (p, q) = (self.unimodular(ring, n, draw), self.unimodular(ring, m, draw));
        Transform::new(ring.clone(), p, q, Matrix::from_fn(ring, m, n, |_, _| draw(self))).unwrap()
    }

    /// The system moved by a random transform with elements from `draw`.
    pub fn disguise_with<R: PrincipalRing>(&mut self, system: &System<R>, draw: Draw<R>) -> System<R> {
        self.transform(system.ring(), system.states(), system.inputs(), draw).apply(system).unwrap()
    }

    /// The system moved by a random transform of small integers.
    pub fn disguise<R: PrincipalRing>(&mut self, system: &System<R>) -> System<R> {
        self.disguise_with(system, &|rng| system.ring().integer(rng.within(2).into()))
    }
}

/// The Brunovsky pair with these indices and inputs.
pub fn canonical<R: Ring>(ring: &R, indices: &[usize], inputs: usize) -> System<R> {
    canonical_with(indices, inputs, &Matrix::zero(ring, 0, 0))
}

/// The same, followed by the block `autonomous` that no input reaches.
pub fn canonical_with<R: Ring>(indices: &[usize], inputs: usize, autonomous: &Matrix<R>) -> System<R> {
    let (ring, reached) = (autonomous.ring(), indices.iter().sum::<usize>());
    let ends = Vec::from_iter((1..=indices.len()).map(|chains| indices[..chains].iter().sum::<usize>() - 1));
    let (n, bit) = (reached + autonomous.rows(), |set: bool| ring.integer(u8::from(set).into()));
    let a = Matrix::from_fn(ring, n, n, |i, j| match i.min(j) >= reached {
        true => autonomous[(i - reached, j - reached)].clone(),
        false => bit(j == i + 1 && !ends.contains(&i)),
    });
    System::new(ring.clone(), a, Matrix::from_fn(ring, n, inputs, |i, j| bit(ends.get(j) == Some(&i)))).unwrap()
}
