//! The variables of a script while it runs.

use std::collections::BTreeMap;

use super::algebra::Algebra;
use super::datum::Datum;
use super::dialect::Dialect;
use crate::error::{Error, Result};
use crate::input::expression;
use crate::input::text::quoted;

pub(super) struct Binding {
    /// A value that was not understood is an error only for what uses it.
    pub value: Result<Datum>,
    /// Where it was last assigned.
    pub offset: usize,
    /// After `clear` the name is free again, but the value stands if nothing replaces it.
    pub is_cleared: bool,
}

pub(super) struct Scope<'a> {
    pub dialect: Dialect,
    pub algebra: Algebra<'a>,
    /// The field of a structure is here under a name with a dot.
    pub bindings: BTreeMap<String, Binding>,
    /// The offset of a statement such as `load`, after which any name may have a value.
    pub opaque: Option<usize>,
}

impl Scope<'_> {
    pub fn find(&self, name: &str) -> Option<&Result<Datum>> {
        self.bindings.get(name).filter(|binding| !binding.is_cleared).map(|binding| &binding.value)
    }

    /// The value of a variable, or else the symbol of that name.
    pub fn value(&self, name: &str) -> Result<Datum> {
        match (self.find(name), name.split_once('.'), self.opaque) {
            (Some(value), ..) => value.clone(),
            (_, Some((root, _)), _) => {
                self.find(root).cloned().transpose()?;
                Err(Error::input(format!("{} has no value here", quoted(name))))
            }
            (_, _, Some(offset)) => {
                let place = self.algebra.text.place(offset);
                Err(Error::input(format!("{} may get its value from {place}, which is not followed", quoted(name)))
                    .with_hint("give it a value in this file, or declare it with syms"))
            }
            _ => expression::symbol(name).map(Datum::Scalar),
        }
    }

    /// Gives `name` a value, and forgets the fields that it had.
    pub fn bind(&mut self, name: &str, value: Result<Datum>, offset: usize) {
        let fields = self.bindings.range(format!("{name}.")..format!("{name}/")).map(|(field, _)| field.clone());
        for field in Vec::from_iter(fields) {
            match &value {
                Ok(_) => drop(self.bindings.remove(&field)),
                Err(_) => {
                    drop(self.bindings.insert(field, Binding { value: value.clone(), offset, is_cleared: false }))
                }
            }
        }
        if let Ok(Datum::System(matrices)) = &value {
            for (matrix, key) in matrices.iter().zip(["A", "B", "C", "D"]) {
                self.bind(&format!("{name}.{key}"), Ok(matrix.clone().into()), offset);
            }
        }
        self.bindings.insert(name.into(), Binding { value, offset, is_cleared: false });
    }
}
