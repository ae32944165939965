//! The reports of `ideals`, `smith` and `hermite`.

use super::classify::ideal_runs;
use super::phrases::{count, krylov_math, ring_math};
use super::{Document, Object, Presentation, Value};
use crate::feedback::Classification;
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;

/// The determinantal ideals of one matrix.
pub(crate) struct MatrixIdeals<R: PrincipalRing> {
    pub ring: R,
    pub generators: Vec<R::Element>,
}

/// Each distinct element spelled once, with the length of its run.
fn runs<R: PrincipalRing>(ring: &R, elements: &[R::Element]) -> Vec<(String, usize)> {
    elements.chunk_by(PartialEq::eq).map(|run| (ring.spell(&run[0]), run.len())).collect()
}

impl<R: PrincipalRing> Presentation for MatrixIdeals<R> {
    fn data(&self) -> Object<'_> {
        Object::new().with("ideals", Value::elements(&self.ring, &self.generators))
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring) = (Document::new(), ring_math(&self.ring));
        document.say(format!("Over ${ring}$ the minors of order $k$ generate these ideals $U_k$."));
        document.list(ideal_runs(&ring, runs(&self.ring, &self.generators)));
        document
    }
}

/// The determinantal ideals of each Krylov matrix of a system.
pub(crate) struct SystemIdeals<R: PrincipalRing>(pub Classification<R>);

impl<R: PrincipalRing> Presentation for SystemIdeals<R> {
    fn data(&self) -> Object<'_> {
        Object::new()
            .with("ideals", Value::list(self.0.ideals().iter().map(|list| Value::elements(self.0.ring(), list))))
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring) = (Document::new(), ring_math(self.0.ring()));
        document
            .say(format!("Over ${ring}$ the minors of order $k$ of each Krylov matrix generate these ideals $U_k$."));
        let row = |(list, i): (Vec<R::Element>, usize)| {
            vec![
                i.to_string(),
                format!("${}$", krylov_math(i)),
                ideal_runs(&ring, runs(self.0.ring(), &list)).join(", "),
            ]
        };
        document.table(&["$i$", "matrix", "ideals"], self.0.ideals().into_iter().zip(1..).map(row));
        document.say("Further blocks change no ideal.");
        document
    }
}

/// A Smith form, with U and V unless they were skipped.
pub(crate) struct SmithForm<R: PrincipalRing> {
    pub ring: R,
    pub diagonal: Vec<R::Element>,
    pub transforms: Option<(Matrix<R>, Matrix<R>)>,
}

impl<R: PrincipalRing> Presentation for SmithForm<R> {
    fn data(&self) -> Object<'_> {
        let data = Object::new().with("diagonal", Value::elements(&self.ring, &self.diagonal));
        match &self.transforms {
            Some((u, v)) => data.with("U", u).with("V", v),
            None => data,
        }
    }

    fn document(&self) -> Document<'_> {
        /// A longer run of one entry is counted rather than repeated.
        const REPEATS: usize = 4;
        let run = |(entry, length): (String, usize)| match length {
            ..=REPEATS => vec![format!("${entry}$"); length].join(", "),
            _ => format!("${entry}$ ({length} times)"),
        };
        let diagonal = Vec::from_iter(runs(&self.ring, &self.diagonal).into_iter().map(run)).join(", ");
        let mut document = Document::new();
        document.say(format!("Over ${}$ the Smith form has the diagonal {diagonal}.", ring_math(&self.ring)));
        if let Some((u, v)) = &self.transforms {
            document.say("Checked exactly: $UMV$ is that form, for these invertible $U$ and $V$.");
            document.matrix("U", u);
            document.matrix("V", v);
        }
        document
    }
}

/// A Hermite form, with U unless it was skipped.
pub(crate) struct HermiteForm<R: PrincipalRing> {
    pub h: Matrix<R>,
    pub u: Option<Matrix<R>>,
    pub by_columns: bool,
    pub pivots: usize,
    /// Whether all matrices of this shape with the same span have this form.
    pub is_unique: bool,
}

impl<R: PrincipalRing> Presentation for HermiteForm<R> {
    fn data(&self) -> Object<'_> {
        Object::new().with("H", &self.h).with_some("U", self.u.as_ref())
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring) = (Document::new(), self.h.ring());
        let (kind, product) = if self.by_columns { ("column", "MU") } else { ("row", "UM") };
        let pivots = count(self.pivots, "pivot");
        document.say(format!("Over ${}$ the {kind} Hermite form has {pivots}.", ring_math(ring)));
        if !self.is_unique {
            document.say(format!(
                "This $H$ is not unique: the form that is, Howell's, has more {kind}s than the matrix. \
                 To get it, append zero {kind}s until the matrix is square."
            ));
        }
        document.matrix("H", &self.h);
        if let Some(u) = &self.u {
            document.say(format!("Checked exactly: ${product} = H$, for this invertible $U$."));
            document.matrix("U", u);
        }
        document
    }
}
