//! A module as people write it, such as `M_1 = Z^2 + Z/5`.

use super::flag;
use crate::error::{Error, Result};
use crate::input;
use crate::ring::PrincipalRing;

const FLAG: &str = "--obstruction";

/// The most summands that are read. No generated system has more states.
const MOST_SUMMANDS: usize = 100;

/// The i of `M_i = …` if that is written, and for each cyclic summand R/(d) its d.
pub(super) fn read<R: PrincipalRing>(ring: &R, text: &str) -> Result<(Option<usize>, Vec<R::Element>)> {
    let (level, summands) = parse(text, &ring.name())?;
    let mut orders = Vec::new();
    for summand in summands {
        let d = input::element(ring, &summand, FLAG)?;
        // Over Z/12 there is no module Z/5, and R/(8) is Z/4.
        if summand.parse::<u64>().is_ok_and(|k| k > 0)
            && !ring.is_domain()
            && ring.spell(&ring.normalize(&d)) != summand
        {
            let error = Error::input(format!("Z/{summand} is no proper quotient of {}", ring.name()));
            return Err(error.with_hint("name a divisor of the modulus").at(flag(FLAG)));
        }
        orders.push(d);
    }
    Ok((level, orders))
}

/// The same, with each d as it is spelled.
fn parse(text: &str, ring: &str) -> Result<(Option<usize>, Vec<String>)> {
    let compact = |text: &str| text.split_whitespace().collect::<String>().replace('ℤ', "Z").replace('ℚ', "Q");
    let (name, sum) = text.split_once('=').map_or((None, text), |(name, sum)| (Some(name.trim()), sum));
    let (sum, ring) = (compact(sum), compact(ring));
    let unreadable = |part: &str, what: &str| {
        let error = Error::input(format!("`{}` is not {what}", part.escape_debug()));
        error.with_hint("write as in M_1=Z/5, M_2=Z^2+Z/2+Z/4 or M_1=R/(x^2+1)").at(flag(FLAG))
    };
    let level = |name: &str| compact(name).strip_prefix('M')?.trim_start_matches('_').parse().ok();
    let level = name.map(|name| level(name).ok_or_else(|| unreadable(name, "the name of a module M_i"))).transpose()?;
    let mut depth = 0;
    let is_separator = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && matches!(c, '+' | '⊕' | ',')
    };
    let mut summands = Vec::new();
    for part in sum.split(is_separator) {
        let power = part.rsplit_once('^').and_then(|(base, count)| Some((base, count.parse::<usize>().ok()?)));
        // In Z/2^3 the power belongs to the number, and in Z^3 and (Z/2)^3 to the module.
        let power = power.filter(|(base, _)| unbracketed(base) != *base || !base.contains('/') || *base == ring);
        let (base, count) = power.unwrap_or((part, 1));
        let order = order(unbracketed(base), &ring).or_else(|| order(base, &ring));
        let order = order.ok_or_else(|| unreadable(part, &format!("{ring} or a quotient of it")))?;
        if count.saturating_add(summands.len()) > MOST_SUMMANDS {
            return Err(Error::limit(format!("the module has over {MOST_SUMMANDS} summands")).at(flag(FLAG)));
        }
        summands.extend(vec![order.to_string(); count]);
    }
    Ok((level, summands))
}

/// The d of `R/(d)`, and 0 for R itself. A ring may be called by its name, by R, or if it is Z/n by Z.
fn order<'a>(module: &'a str, ring: &str) -> Option<&'a str> {
    let names = [ring, &format!("({ring})"), "R", if ring.starts_with("Z/") { "Z" } else { "R" }];
    names.iter().enumerate().find_map(|(at, name)| match module.strip_prefix(name)? {
        "" if at < 3 => Some("0"),
        rest => rest.strip_prefix('/'),
    })
}

/// Without the parentheses, if one pair encloses it all.
fn unbracketed(text: &str) -> &str {
    let mut depth = 0;
    let stays_open = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth >= 0
    };
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inside.filter(|inside| inside.chars().all(stays_open)).unwrap_or(text)
}
