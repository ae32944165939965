//! The values of `--set`, put into the entries of other flags.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::evaluate::Evaluator;
use super::term::{self, Term};
use super::text::{Spot, Text};
use super::{expression, flags};
use crate::error::{Error, Result};
use crate::ring::Ring;

/// Symbols with their values. The methods read a flag as the functions of the same names do, with these put in.
#[derive(Clone, Default)]
pub(crate) struct Values(Vec<(String, Term)>);

impl Values {
    /// Those of a list such as `K=1,M2=1/2`, whose names must be among `symbols`.
    pub(crate) fn new(list: &str, symbols: &[String]) -> Result<Self> {
        flags::assignments(list, symbols).map(Self)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(set, _)| set == name)
    }

    pub(crate) fn element<R: Ring>(&self, ring: &R, text: &str, origin: &str) -> Result<R::Element> {
        let source = Text::new(origin, text);
        let (term, spot) = self.put_in((expression::whole(Cursor::new(&source, 0..text.len()))?, source.spot(0)))?;
        spot.blame(Evaluator::new(ring).element(&term))
    }

    pub(crate) fn elements<R: Ring>(&self, ring: &R, text: &str, origin: &str) -> Result<Vec<R::Element>> {
        self.list(text, origin)?.iter().map(|(term, spot)| spot.blame(Evaluator::new(ring).element(term))).collect()
    }

    pub(crate) fn symbols_in(&self, text: &str, origin: &str) -> Result<Vec<String>> {
        Ok(term::symbols(self.list(text, origin)?.iter().map(|(term, _)| term)))
    }

    fn list(&self, text: &str, origin: &str) -> Result<Vec<(Term, Spot)>> {
        flags::list(&Text::new(origin, text))?.into_iter().map(|entry| self.put_in(entry)).collect()
    }

    fn put_in(&self, (term, spot): (Term, Spot)) -> Result<(Term, Spot)> {
        if self.0.is_empty() {
            return Ok((term, spot));
        }
        let explained =
            |error: Error| Error::new(error.kind(), format!("with the values of --set, {}", error.message()));
        Ok((spot.blame(term.substituted(&self.0, &mut HashMap::new()).map_err(explained))?, spot))
    }
}
