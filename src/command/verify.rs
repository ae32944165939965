//! `verify`.

use super::rings::with_ring;
use super::{Command, Problem, Report};
use crate::error::{Error, ErrorKind, Result};
use crate::feedback::verify::check_form;
use crate::feedback::{Classification, Indices, System, Transform};
use crate::input::Node;
use crate::linalg::Matrix;
use crate::report::phrases::ring_math;
use crate::report::verify::Verdict;
use crate::report::{Object, Value, classify};
use crate::ring::PrincipalRing;

/// Check every claim of a saved result
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(
    feature = "cli",
    command(after_help = "Example:\n  brunovsky reduce plant.json --json | brunovsky verify -")
)]
pub struct Verify {}

impl Command for Verify {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => Self::over(&ring, problem))
    }
}

impl Verify {
    fn over<R: PrincipalRing>(ring: &R, problem: &Problem) -> Result<Report> {
        let source = problem.source();
        let is_result = |saved: &&Node| ["A", "B", "brunovsky"].iter().all(|key| saved.get(key).is_some());
        let Some(saved) = source.json().filter(is_result) else {
            return Err(Error::input(format!("{} holds no result to verify", source.origin()))
                .with_hint("save one with `brunovsky reduce FILE --json -o RESULT`"));
        };
        // A claim that cannot even be read, such as a fraction in a P over Z, is a false claim.
        let outcome = match check_reduction(&problem.system(ring)?, saved) {
            Ok(checked) => Ok(checked.into()),
            Err(error) if error.kind() == ErrorKind::Input => Err(error.message().into()),
            Err(error) => return Err(error),
        };
        Ok(problem.report(ring, Verdict { ring: ring_math(ring), outcome }))
    }
}

/// Says what was checked, or fails with the first claim that does not hold.
fn check_reduction<R: PrincipalRing>(system: &System<R>, saved: &Node) -> Result<&'static str> {
    let ring = system.ring();
    let Some(transform) = saved.get("transform") else {
        let found = system.classify()?;
        check_claims(&classify::data(&found), saved, "")?;
        return match found.obstruction().filter(|_| !R::IS_FIELD) {
            Some(why) => check_claims(&Object::new().with("reason", why.to_string()), saved, "")
                .map(|()| "the modules, found again, are as claimed, so there is no Brunovsky form"),
            None => Err(Error::input("the system has a form, and the result has no `transform`")),
        };
    };
    let [p, q, k] = ["P", "Q", "K"].map(|key| field(transform, key)?.matrix(ring));
    let transform = Transform { p: p?, q: q?, k: k? };
    let indices =
        Indices::new(field(saved, "indices")?.items()?.iter().map(Node::as_count).collect::<Result<Vec<_>>>()?);
    let autonomous = match saved.get("uncontrollable") {
        Some(part) => field(part, "J")?.matrix(ring)?,
        None => Matrix::zero(ring, 0, 0),
    };
    let basis = saved.get("basis").map(|basis| basis.matrix(ring)).transpose()?;
    check_form(system, &indices, &autonomous, &transform, basis.as_ref()).map_err(|flaw| Error::input(flaw.0))?;
    check_claims(&classify::data(&Classification::from_indices(system, &indices)), saved, "")?;
    Ok("the transform takes the system to the form of these indices, and every other claim follows")
}

fn field<'a>(object: &'a Node, key: &str) -> Result<&'a Node> {
    object.get(key).ok_or_else(|| Error::input(format!("`{key}` is missing")))
}

/// Fails unless `saved` has every key of `truth`, with the same value. `path` leads to both.
fn check_claims(truth: &Object, saved: &Node, path: &str) -> Result<()> {
    truth.entries().try_for_each(|(key, value)| check_claim(value, field(saved, key)?, &format!("{path}{key}")))
}

fn check_claim(truth: &Value, saved: &Node, path: &str) -> Result<()> {
    let holds = match truth {
        Value::Null => saved.is_null(),
        Value::Bool(truth) => saved.as_bool()? == *truth,
        Value::Count(digits) => saved.as_count()?.to_string() == *digits,
        Value::Text(text) | Value::Element(text) => saved.as_str()? == text.as_str(),
        Value::Object(object) => return check_claims(object, saved, &format!("{path}.")),
        Value::List(items) if saved.items()?.len() == items.len() => {
            let mut pairs = items.iter().zip(saved.items()?).enumerate();
            return pairs.try_for_each(|(i, (truth, saved))| check_claim(truth, &saved, &format!("{path}[{i}]")));
        }
        Value::List(_) | Value::Matrix(_) => false,
    };
    if holds { Ok(()) } else { Err(Error::input(format!("`{path}` is wrong"))) }
}
