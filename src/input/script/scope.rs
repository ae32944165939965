//! The variables of a script while it runs.

use std::collections::BTreeMap;

use super::algebra::Algebra;
use super::datum::{Array, Datum};
use super::dialect::Dialect;
use crate::error::{Error, Result};
use crate::input::expression;
use crate::input::text::quoted;

/// The fields of a state-space model.
const MATRICES: [&str; 4] = ["A", "B", "C", "D"];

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
        let binding = match self.part_of_model(name) {
            Some((root, index, _)) => self.bindings.get(&format!("{root}.{}", MATRICES[index])),
            None => self.bindings.get(name),
        };
        binding.filter(|binding| !binding.is_cleared).map(|binding| &binding.value)
    }

    /// For a name such as `sys.a` or `sys.A`: the model's name, which matrix this is, and all its matrices.
    fn part_of_model<'n>(&self, name: &'n str) -> Option<(&'n str, usize, &[Array])> {
        let (root, field) = name.rsplit_once('.')?;
        let Ok(Datum::System(matrices)) = &self.bindings.get(root)?.value else { return None };
        let index = MATRICES[..matrices.len()].iter().position(|key| key.eq_ignore_ascii_case(field))?;
        Some((root, index, matrices))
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
            _ if matches!(name, "true" | "True") => Ok(Datum::count(1)),
            _ if matches!(name, "false" | "False") => Ok(Datum::count(0)),
            _ if matches!(name, "ans" | "rand" | "randn" | "toc") => {
                Err(Error::input(format!("the value of `{name}` is not known")))
            }
            _ => expression::symbol(name).map(Datum::Scalar),
        }
    }

    /// Gives `name` a value, and forgets the fields that it had.
    pub fn bind(&mut self, name: &str, value: Result<Datum>, offset: usize) {
        if let Some((root, index, matrices)) = self.part_of_model(name) {
            let mut matrices = matrices.to_vec();
            let changed = value.and_then(|value| self.algebra.array(&value)).map(|matrix| matrices[index] = matrix);
            return self.bind(root, changed.map(|()| Datum::System(matrices.into())), offset);
        }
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
            for (matrix, key) in matrices.iter().zip(MATRICES) {
                let binding = Binding { value: Ok(matrix.clone().into()), offset, is_cleared: false };
                self.bindings.insert(format!("{name}.{key}"), binding);
            }
        }
        self.bindings.insert(name.into(), Binding { value, offset, is_cleared: false });
    }
}
