//! The forms that a change of basis gives: Kalman's, the Krylov basis, Luenberger's, and their duals.

use super::algebra::{is_finite, side_by_side};
use super::chains::{Chains, by_chains, by_rows, indices, krylov_blocks, krylov_pair};
use super::ensure;
use super::subspace::Reachable;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::routes::rational::{Controller, controller};
use crate::feedback::{BrunovskyForm, Indices, Scaling, System};
use crate::linalg::Matrix;
use crate::linalg::echelon::{echelon, solve};
use crate::ring::{Field, Rationals};
use crate::route::{as_generic, as_known};

/// A system in the coordinates `x = Tz`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StateForm<F: Field> {
    /// `(T⁻¹AT, T⁻¹BQ, CT, DQ)`, or for a dual form `(T⁻¹AT, T⁻¹B, QCT, QD)`.
    pub system: System<F>,
    /// Its columns are the new basis.
    pub t: Matrix<F>,
    /// The change of inputs, or for a dual form of outputs. It is the identity where T alone can do it.
    pub q: Matrix<F>,
    /// The sizes of the diagonal blocks: the parts of Kalman's form, or a chain for each input or output.
    pub blocks: Vec<usize>,
}

impl<F: Field> System<F> {
    /// Kalman's decomposition. Without an output its blocks are the controllable part and the rest.
    /// With one they are the controllable part, unobservable and then observable, and the rest likewise.
    pub fn kalman_form(&self) -> Result<StateForm<F>> {
        if self.c().is_none() {
            return self.two_blocks();
        }
        let (ring, n) = (self.ring(), self.states());
        let (reachable, observable) = (Reachable::of(self)?.basis, Reachable::of(&self.dual()?)?);
        let hidden = &reachable * &echelon(&(&observable.basis.transpose() * &reachable))?.kernel();
        let spans = [hidden, reachable, observable.annihilator.transpose(), Matrix::identity(ring, n)];
        let all = side_by_side(ring, n, &spans);
        let (pivots, mut blocks, mut start) = (echelon(&all)?.pivots, Vec::new(), 0);
        for span in &spans {
            blocks.push(pivots.iter().filter(|&j| (start..start + span.columns()).contains(j)).count());
            start += span.columns();
        }
        let form = self.in_basis(all.select_columns(pivots), blocks)?;
        ensure(form.is_invariant(&[0, 1], false) && form.is_invariant(&[0, 2], true), "a block of zeros is not zero")?;
        Ok(form)
    }

    /// The observable part and the rest, as the dual of the two blocks of [`kalman_form`](Self::kalman_form).
    pub fn dual_kalman_form(&self) -> Result<StateForm<F>> {
        self.dual_form(self.dual()?.two_blocks()?, None)
    }

    fn two_blocks(&self) -> Result<StateForm<F>> {
        let Reachable { basis, free, .. } = Reachable::of(self)?;
        let blocks = vec![basis.columns(), free.len()];
        let form =
            self.in_basis(basis.beside(&Matrix::identity(self.ring(), self.states()).select_columns(free)), blocks)?;
        ensure(form.is_invariant(&[0], false), "a block of zeros is not zero")?;
        Ok(form)
    }

    fn in_basis(&self, t: Matrix<F>, blocks: Vec<usize>) -> Result<StateForm<F>> {
        let (n, m, images) = (self.states(), self.inputs(), (self.a() * &t).beside(self.b()));
        let pair = solve(&t, &images)?.filter(|pair| images.is_product(&t, pair));
        let pair = pair.ok_or_else(|| Error::check("T does not give the form"))?;
        let pair = (pair.select_columns(0..n), pair.select_columns(n..n + m));
        self.state_form(pair, t, Matrix::identity(self.ring(), m), blocks)
    }

    fn state_form(
        &self,
        (a, b): (Matrix<F>, Matrix<F>),
        t: Matrix<F>,
        q: Matrix<F>,
        blocks: Vec<usize>,
    ) -> Result<StateForm<F>> {
        let output = self.c().zip(self.d()).map(|(c, d)| (c * &t, d * &q));
        Ok(StateForm { system: self.with_matrices(a, b, output)?, t, q, blocks })
    }

    /// The chains, if they fill the state space.
    fn full_chains(&self) -> Result<Option<Chains<F>>> {
        let indices = indices(self)?;
        (indices.total() == self.states()).then(|| Chains::with_indices(self, &indices)).transpose()
    }

    /// The form in the basis `A^(k-1) b, …, Ab, b` of each input in turn, if the system is
    /// controllable. The first column of each block holds the relation that ends its chain.
    pub fn controllability_form(&self) -> Result<Option<StateForm<F>>> {
        let Some(chains) = self.full_chains()? else { return Ok(None) };
        let pair = krylov_pair(&chains.lengths, &chains.relations()?);
        let t = chains.basis.select_columns(by_chains(&chains.lengths));
        self.state_form(pair, t, Matrix::identity(self.ring(), self.inputs()), chains.lengths).map(Some)
    }

    /// The companion form, or for several inputs Luenberger's, if the system is controllable. The
    /// coefficients are in the last row of each block, where that block's input enters.
    ///
    /// ```
    /// use brunovsky::{System, ring::Rationals};
    ///
    /// let form = System::new(Rationals, [[1, 2], [3, 4]], [[1], [0]])?.controller_form()?.unwrap();
    /// assert_eq!(form.system.a().to_string(), "[0, 1; 2, 5]");
    /// assert_eq!(form.t.to_string(), "[-4, 1; 3, 0]");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn controller_form(&self) -> Result<Option<StateForm<F>>> {
        if let Some(system) = as_known::<System<Rationals>>(self) {
            return system.rational_controller_form().map(as_generic);
        }
        if is_finite(self.ring()) {
            return self.certified_controller_form();
        }
        self.full_chains()?.map(|chains| self.luenberger_form(&chains)).transpose()
    }

    /// The same from the Brunovsky basis, in which `AT = T A_c - BKT`. A column of Q ends at its own input.
    fn certified_controller_form(&self) -> Result<Option<StateForm<F>>> {
        let BrunovskyForm { indices, transform, basis, .. } = self.field_form(Scaling::Paper)?;
        let Some(t) = basis.filter(|_| indices.total() == self.states()) else { return Ok(None) };
        let own_input = |j| transform.q().column(j).iter().rposition(|x| !self.ring().is_zero(x));
        let leading_inputs = Vec::from_iter((0..indices.len()).filter_map(own_input));
        let g = -&(transform.k() * &t);
        self.in_order_of_inputs(&indices, &leading_inputs, [t, transform.q().clone(), g]).map(Some)
    }

    /// The form from `AT = T A_c + BG` and `BQ = T B_c`, with the chains longest first and the spare inputs last.
    fn in_order_of_inputs(
        &self,
        indices: &Indices,
        leading_inputs: &[usize],
        [t, q, g]: [Matrix<F>; 3],
    ) -> Result<StateForm<F>> {
        let (chains, m) = (Vec::from_iter(indices.chains()), self.inputs());
        let spare = (0..m).filter(|j| !leading_inputs.contains(j));
        let inputs = Vec::from_iter(leading_inputs.iter().copied().chain(spare));
        let mut order = Vec::from_iter(0..m);
        order.sort_by_key(|&j| inputs[j]);
        let spans = order.iter().map(|&j| chains.get(j).cloned().unwrap_or_default());
        let (lengths, states) = (Vec::from_iter(spans.clone().map(|span| span.len())), Vec::from_iter(spans.flatten()));
        let (q, g) = (q.select_columns(order), g.select_columns(states.iter().copied()));
        let t = if states.is_sorted() { t } else { t.select_columns(states) };
        self.state_form(companion_pair(&lengths, &q, &g)?, t, q, lengths)
    }

    /// The relation of chain j reads `A^k B q = Σ A^i B g_i` over i < k. Horner's rule on it gives the
    /// columns of T from the last, `Bq`, to the first, and `AT = T A_c + BG` holds if it ends in zero.
    fn luenberger_form(&self, chains: &Chains<F>) -> Result<StateForm<F>> {
        let (ring, n, m, lengths) = (self.ring(), self.states(), self.inputs(), &chains.lengths);
        let starts = Vec::from_iter((0..m).map(|j| lengths[..j].iter().sum::<usize>()));
        let (relations, mut q, mut g) = (chains.relations()?, Matrix::identity(ring, m), Matrix::zero(ring, m, n));
        for (i, cell) in by_rows(lengths).into_iter().enumerate() {
            for j in 0..m {
                if cell.power < lengths[j] {
                    g[(cell.input, starts[j] + cell.power)] = relations[(i, j)].clone();
                } else if cell.power == lengths[j] {
                    q[(cell.input, j)] = ring.neg(&relations[(i, j)]);
                }
            }
        }
        let (step, mut t, mut bytes) = (self.a().beside(&-self.b()), Matrix::zero(ring, n, n), 0);
        let (mut live, mut columns) = (Vec::from_iter(0..m), self.b() * &q);
        for done in 0..=n {
            budget::step("the basis", done, lengths.iter().copied().max().unwrap_or(0))?;
            let (going, ended): (Vec<_>, Vec<_>) = (0..live.len()).partition(|&j| lengths[live[j]] > done);
            ensure(columns.select_columns(ended).is_zero(), "T does not give the form")?;
            if going.is_empty() {
                break;
            }
            (live, columns) = (going.iter().map(|&j| live[j]).collect(), columns.select_columns(going));
            bytes += columns.bytes();
            budget::afford("the basis", bytes)?;
            let places = Vec::from_iter(live.iter().map(|&j| starts[j] + lengths[j] - 1 - done));
            for (j, &place) in places.iter().enumerate() {
                (0..n).for_each(|i| t[(i, place)] = columns[(i, j)].clone());
            }
            columns = &step * &columns.above(&g.select_columns(places));
        }
        self.state_form(companion_pair(lengths, &q, &g)?, t, q, lengths.clone())
    }

    /// The dual of [`controllability_form`](Self::controllability_form), if the system is observable.
    pub fn observability_form(&self) -> Result<Option<StateForm<F>>> {
        self.dual()?.controllability_form()?.map(|form| self.dual_form(form, None)).transpose()
    }

    /// The dual of [`controller_form`](Self::controller_form), if the system is observable.
    pub fn observer_form(&self) -> Result<Option<StateForm<F>>> {
        let dual = self.dual()?;
        let Some(chains) = dual.full_chains()? else { return Ok(None) };
        // The dual's T has large entries, and its inverse is the orbits of the flat outputs.
        let outputs = chains.leading_inputs();
        let (starts, mut columns) = (chains.flat_outputs(&outputs)?.transpose(), Vec::new());
        for (j, &output) in outputs.iter().enumerate() {
            columns.extend(krylov_blocks(self.a(), &starts.select_columns([j]), chains.lengths[output], "the basis")?);
        }
        let t = side_by_side(self.ring(), self.states(), &columns);
        self.dual_form(dual.luenberger_form(&chains)?, Some(t)).map(Some)
    }

    /// From a form of the dual system, and the inverse of the transpose of its T if that is known.
    fn dual_form(&self, form: StateForm<F>, t: Option<Matrix<F>>) -> Result<StateForm<F>> {
        let t = t.map_or_else(|| form.t.transpose().inverse(), |t| Ok(Some(t)))?;
        let t = t.ok_or_else(|| Error::check("T is singular"))?;
        let (system, q) = (form.system.dual()?, form.q.transpose());
        let has_outputs = self.c().zip(system.c()).is_some_and(|(old, new)| new.is_product(&(&q * old), &t));
        ensure(has_outputs && (self.a() * &t).is_product(&t, system.a()), "T does not give the form")?;
        Ok(StateForm { system, t, q, blocks: form.blocks })
    }
}

impl System<Rationals> {
    /// The same form from the rational route.
    fn rational_controller_form(&self) -> Result<Option<StateForm<Rationals>>> {
        if !self.classify()?.is_reachable() {
            return Ok(None);
        }
        let Controller { indices, leading_inputs, t, q, g } = controller(self)?;
        self.in_order_of_inputs(&indices, &leading_inputs, [t, q, g]).map(Some)
    }
}

/// `(A_c + B_c Q⁻¹ G, B_c)`, for the chains of integrators of these lengths.
fn companion_pair<F: Field>(lengths: &[usize], q: &Matrix<F>, g: &Matrix<F>) -> Result<(Matrix<F>, Matrix<F>)> {
    let (ring, (m, n)) = (g.ring(), g.shape());
    let last_rows = &q.inverse()?.ok_or_else(|| Error::check("Q is singular"))? * g;
    let (mut a, mut b, mut end) = (Matrix::zero(ring, n, n), Matrix::zero(ring, n, m), 0);
    for (j, &length) in lengths.iter().enumerate().filter(|&(_, &length)| length > 0) {
        (end + 1..end + length).for_each(|i| a[(i - 1, i)] = ring.one());
        end += length;
        (0..n).for_each(|i| a[(end - 1, i)] = last_rows[(j, i)].clone());
        b[(end - 1, j)] = ring.one();
    }
    Ok((a, b))
}

impl<F: Field> StateForm<F> {
    /// Whether A maps the span of these blocks into itself, and that span holds the image of B or,
    /// if it is to be `unobserved`, lies in the kernel of C.
    fn is_invariant(&self, blocks: &[usize], unobserved: bool) -> bool {
        let owners = self.blocks.iter().enumerate().flat_map(|(block, &size)| std::iter::repeat_n(block, size));
        let is_inside = Vec::from_iter(owners.map(|block| blocks.contains(&block)));
        let (inside, outside): (Vec<_>, Vec<_>) = (0..is_inside.len()).partition(|&i| is_inside[i]);
        self.system.a().submatrix(&outside, &inside).is_zero()
            && match self.system.c().filter(|_| unobserved) {
                Some(c) => c.select_columns(inside).is_zero(),
                None => self.system.b().select_rows(outside).is_zero(),
            }
    }
}
