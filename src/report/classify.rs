//! The report of `classify`, with which that of `reduce` begins.

use super::phrases::{count, krylov_math, module_math, ring_math};
use super::{Document, Object, Presentation, Value, exceptions};
use crate::feedback::{Classification, Exception, Module, Obstruction};
use crate::linalg::smith::running_products;
use crate::ring::PrincipalRing;

impl<R: PrincipalRing> Presentation for Classification<R> {
    fn data(&self) -> Object<'_> {
        data(self)
    }

    fn document(&self) -> Document<'_> {
        document(self)
    }
}

pub(crate) fn data<R: PrincipalRing>(found: &Classification<R>) -> Object<'static> {
    let ring = found.ring();
    let module = |(module, i): (&Module<R>, usize)| {
        let ranked = Object::new().with("i", i).with("rank", module.rank());
        ranked.with("torsion", Value::elements(ring, module.torsion())).with("free", module.is_free())
    };
    let exception = |exception: Exception<R>| {
        let place = Object::new().with("at", Value::element(ring, &exception.at));
        place.with("indices", Value::counts(&exception.indices)).with("reachable", exception.reachable)
    };
    Object::new()
        .with("n", found.states())
        .with("m", found.inputs())
        .with("reachable", found.is_reachable())
        .with("brunovsky", found.is_brunovsky())
        .with("indices", found.indices().map(|indices| Value::counts(&indices)))
        .with("modules", Value::list(found.modules().iter().zip(1..).map(module)))
        .with("exceptions", Value::list(found.exceptions().into_iter().map(exception)))
        .with_some("projective", (!ring.is_domain()).then(|| found.is_projective()))
        .with_some(
            "components",
            found.components().map(|components| Value::list(components.into_iter().map(exception))),
        )
}

pub(crate) fn document<R: PrincipalRing>(found: &Classification<R>) -> Document<'static> {
    let mut document = Document::new();
    let obstruction = found.obstruction();
    document.say(verdict(found, obstruction.as_ref()));
    document.heading("Modules and ideals");
    let (n, ring) = (found.states(), ring_math(found.ring()));
    document.say(format!(
        "With {} and {}, $M_i$ is the cokernel of $[B AB … A^(i-1)B]$, and $U_k$ the ideal of its minors of order $k$.",
        count(n, "state"),
        count(found.inputs(), "input"),
    ));
    let row = |(module, i): (&Module<R>, usize)| {
        let free = if module.is_free() { "yes" } else { "no" };
        vec![i.to_string(), format!("${}$", module_math(module)), free.into(), ideals(module, n, i * found.inputs())]
    };
    document.table(&["$i$", "$M_i$", "free", "ideals"], found.modules().iter().zip(1..).map(row));
    if let Some(why) = &obstruction
        && let Some((order, generator)) = why.ideal()
    {
        let (matrix, generator) = (krylov_math(why.index()), found.ring().spell(generator));
        document.say(format!("The ideal $U_{order} = ({generator})$ of ${matrix}$ is neither $0$ nor ${ring}$."));
    }
    exceptions::show(found, &mut document);
    document
}

fn verdict<R: PrincipalRing>(found: &Classification<R>, obstruction: Option<&Obstruction<R>>) -> String {
    let (ring, indices) = (ring_math(found.ring()), found.indices().unwrap_or_default());
    let Some(why) = obstruction else {
        return format!("Over ${ring}$ the system is reachable and Brunovsky, with indices ${indices}$.");
    };
    if found.is_free() {
        let (reached, states) = (indices.total(), count(found.states(), "state"));
        let chains = if reached == 0 { String::new() } else { format!(", with indices ${indices}$") };
        return format!(
            "Over ${ring}$ the system is not reachable: the inputs reach {reached} of its {states}{chains}."
        );
    }
    let kind = if found.is_reachable() { "reachable but not" } else { "neither reachable nor" };
    let (i, module) = (why.index(), module_math(why.module()));
    let defect = if why.module().is_projective() { "projective and not free" } else { "not free" };
    format!("Over ${ring}$ the system is {kind} Brunovsky: $M_{i} = {module}$ is {defect}.")
}

/// The ideals of a presentation of `module` by `n` generators and this many relations.
fn ideals<R: PrincipalRing>(module: &Module<R>, n: usize, relations: usize) -> String {
    let (ring, units) = (&module.ring, module.unit_ideals(n));
    let proper = running_products(ring, module.torsion());
    let zeros = n.min(relations) - units - proper.len();
    let proper = proper.iter().map(|generator| (ring.spell(generator), 1));
    ideal_runs(&ring_math(ring), [("1".into(), units)].into_iter().chain(proper).chain([("0".into(), zeros)]))
        .join(", ")
}

/// Equations such as `U_1 = … = U_3 = ℤ`, from each generator and the number of orders that have it.
pub(super) fn ideal_runs(ring: &str, runs: impl IntoIterator<Item = (String, usize)>) -> Vec<String> {
    let mut last = 0;
    let equation = |(generator, length): (String, usize)| {
        let first = last + 1;
        last += length;
        let orders = match length {
            1 => format!("U_{first}"),
            2 => format!("U_{first} = U_{last}"),
            _ => format!("U_{first} = … = U_{last}"),
        };
        match generator.as_str() {
            "1" => format!("${orders} = {ring}$"),
            "0" => format!("${orders} = 0$"),
            _ => format!("${orders} = ({generator})$"),
        }
    };
    runs.into_iter().filter(|(_, length)| *length > 0).map(equation).collect()
}
