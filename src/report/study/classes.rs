//! The report of `classes`.

use num_bigint::BigUint;

use crate::report::phrases::count;
use crate::report::{Document, Object, Presentation, Value};
use crate::study::Class;

/// The Brunovsky classes of one size.
pub(crate) struct Catalogue {
    /// The ring, to stand inside `$…$`.
    pub ring: String,
    pub is_field: bool,
    pub states: usize,
    pub inputs: usize,
    pub classes: Vec<Class>,
    /// Over a finite ring.
    pub sizes: Option<Sizes>,
}

/// Numbers of pairs.
pub(crate) struct Sizes {
    pub all: BigUint,
    pub reachable: BigUint,
    /// One for each class.
    pub each: Vec<BigUint>,
}

impl Sizes {
    fn not_brunovsky(&self) -> BigUint {
        &self.reachable - self.each.iter().sum::<BigUint>()
    }
}

pub(super) fn big_count(count: &BigUint) -> Value<'static> {
    Value::Count(count.to_string())
}

impl Presentation for Catalogue {
    fn data(&self) -> Object<'_> {
        let sizes = self.sizes.as_ref();
        let class = |(at, class): (usize, &Class)| {
            Object::new()
                .with("indices", Value::counts(&class.indices))
                .with("dimension", class.dimension)
                .with("codimension", class.codimension)
                .with("generic", class.codimension == 0)
                .with_some("count", sizes.map(|sizes| big_count(&sizes.each[at])))
        };
        Object::new()
            .with("n", self.states)
            .with("m", self.inputs)
            .with_some("pairs", sizes.map(|sizes| big_count(&sizes.all)))
            .with_some("reachable", sizes.map(|sizes| big_count(&sizes.reachable)))
            .with_some("not_brunovsky", sizes.map(|sizes| big_count(&sizes.not_brunovsky())))
            .with("classes", Value::list(self.classes.iter().enumerate().map(class)))
    }

    fn document(&self) -> Document<'_> {
        let (mut document, ring, (n, m)) = (Document::new(), &self.ring, (self.states, self.inputs));
        let (states, inputs, total) = (count(n, "state"), count(m, "input"), self.classes.len());
        let (kind, noun) =
            (if self.is_field { "reachable" } else { "Brunovsky" }, if total == 1 { "class" } else { "classes" });
        document
            .say(format!("Over ${ring}$ the {kind} pairs with {states} and {inputs} form {total} feedback {noun}."));
        document.say(format!(
            "Each is a Young diagram whose rows are its indices. {} a space of dimension $n^2 + nm = {}$.",
            if self.is_field { "The pairs form" } else { "Dimensions are those over a field, in" },
            n * (n + m),
        ));
        match &self.sizes {
            Some(sizes) if self.is_field => {
                document.say(format!("Of the ${}$ pairs, ${}$ are reachable.", sizes.all, sizes.reachable));
            }
            Some(sizes) => document.say(format!(
                "Of the ${}$ pairs, ${}$ are reachable, and ${}$ of those are not Brunovsky.",
                sizes.all,
                sizes.reachable,
                sizes.not_brunovsky(),
            )),
            None => {}
        }
        for (at, Class { indices, dimension, codimension }) in self.classes.iter().enumerate() {
            let place = if *codimension == 0 { "generic".into() } else { format!("codimension {codimension}") };
            let size = self.sizes.as_ref().map_or(String::new(), |sizes| format!(", ${}$ pairs", sizes.each[at]));
            document.say(format!("${indices}$: dimension {dimension}, {place}{size}"));
            document.young(indices);
        }
        document
    }
}
