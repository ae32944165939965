//! One entry in LaTeX, which is respelled as a plain entry. Letters side by side are a product.

use crate::error::Result;
use crate::input::cursor::{Cursor, continues_name};
use crate::input::term::Term;
use crate::input::text::{Text, quoted};
use crate::input::{expression, number};

const LETTERS: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau \
    upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar infty";
const SPACES: &str =
    ", ; : ! quad qquad left right big Big bigl bigr Bigl Bigr displaystyle textstyle scriptstyle hfill";

pub(super) fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Reads an entry, up to the end of its cell.
pub(super) fn entry(text: &Text, cursor: &mut Cursor) -> Result<Term> {
    let (offset, plain) = (cursor.offset(), sequence(cursor)?);
    if cursor.sees("}") {
        return Err(cursor.error("this `}` closes nothing"));
    }
    expression::whole(Cursor::copied(text, offset, &plain))
}

/// Passes an option in square brackets, if one comes next.
pub(super) fn pass_option(cursor: &mut Cursor) {
    if cursor.eat("[") {
        cursor.take_while(|c| c != ']');
        cursor.bump();
    }
}

/// Passes a group in braces, or else one character or command, and gives its text.
pub(super) fn pass_group<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    cursor.skip_space();
    let (start, mut depth) = (*cursor, 0);
    loop {
        match cursor.bump().ok_or_else(|| start.error("this group is never closed"))? {
            '{' => depth += 1,
            '}' if depth > 0 => depth -= 1,
            '\\' => drop(command(cursor)),
            _ => {}
        }
        if depth == 0 {
            return Ok(cursor.since(&start));
        }
    }
}

/// The name of a command, after its backslash.
pub(super) fn command<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    match cursor.take_while(|c| c.is_ascii_alphabetic()) {
        "" => cursor.advance(cursor.rest.chars().next().map_or(0, char::len_utf8)),
        word => word,
    }
}

fn sequence(cursor: &mut Cursor) -> Result<String> {
    let (mut plain, mut last_operator) = (String::new(), ' ');
    loop {
        cursor.take_while(|c| c.is_whitespace() || c == '~');
        if matches!(cursor.peek(), None | Some('&' | '}')) || cursor.sees("\\\\") || cursor.sees("\\cr") {
            return Ok(plain);
        }
        let (start, token) = (*cursor, token(cursor)?);
        let is_digit = |c: char| c.is_ascii_digit();
        if plain.ends_with(|c| continues_name(c) || c == ')') && token.starts_with(|c| continues_name(c) || c == '(') {
            if last_operator == '/' {
                return Err(expression::ambiguous_divisor(&start));
            }
            if plain.ends_with(is_digit) && token.contains(")/(") && !token.contains(char::is_alphabetic) {
                return Err(start
                    .error("this may be a mixed number, or a product")
                    .with_hint(r"put + or \cdot before it"));
            }
            // Digits after digits, as in `1\,000`, are left to be refused.
            plain.push(if plain.ends_with(is_digit) && token.starts_with(is_digit) { ' ' } else { '*' });
        }
        last_operator = token.chars().next().filter(|c| "+-*/".contains(*c)).unwrap_or(last_operator);
        plain += &token;
    }
}

/// A group in braces, or else one digit, letter or command, in parentheses.
fn argument(cursor: &mut Cursor) -> Result<String> {
    cursor.skip_space();
    cursor.enter()?;
    let inside = match cursor.peek() {
        Some('{') => {
            cursor.bump();
            let inside = sequence(cursor)?;
            if cursor.eat("}") { inside } else { return Err(cursor.expected("`}`")) }
        }
        Some('0'..='9') => cursor.bump().into_iter().collect(),
        _ => token(cursor)?,
    };
    cursor.leave();
    Ok(if matches!(&inside[..], "" | "-" | "+") { inside } else { format!("({inside})") })
}

fn token(cursor: &mut Cursor) -> Result<String> {
    let start = *cursor;
    if number::is_next(cursor) {
        number::read(cursor)?;
        let mut numeral = cursor.since(&start).to_owned();
        if cursor.eat("{,}") {
            numeral = format!("{numeral}.{}", cursor.take_while(|c| c.is_ascii_digit()));
        }
        return Ok(numeral);
    }
    if cursor.sees("{") {
        return argument(cursor);
    }
    if let Some(name) = bare_function(cursor.rest) {
        return start.blame(Err(expression::inexact(name, true)));
    }
    let word = match cursor.bump().ok_or_else(|| start.expected("an entry"))? {
        '\\' => command(cursor),
        '^' => return Ok(format!("^{}", argument(cursor)?)),
        '[' => return Ok("(".into()),
        ']' => return Ok(")".into()),
        letter if letter.is_alphabetic() => return symbol(&letter.to_string(), cursor),
        other => return Ok(other.into()),
    };
    match word {
        "frac" | "dfrac" | "tfrac" | "cfrac" | "nicefrac" | "sfrac" => {
            Ok(format!("({}/{})", argument(cursor)?, argument(cursor)?))
        }
        "sqrt" => Ok(format!("(sqrt{})", argument(cursor)?)),
        "cdot" | "times" | "ast" => Ok("*".into()),
        "div" => Ok("/".into()),
        "mathbf" | "bm" | "boldsymbol" | "num" => argument(cursor),
        "phantom" | "hphantom" | "vphantom" | "hspace" | "color" => pass_group(cursor).map(|_| String::new()),
        "mathrm" | "mathit" | "mathsf" | "text" | "operatorname" => {
            let mut ahead = *cursor;
            match pass_group(&mut ahead)?.trim_matches(['{', '}', ' ']).replace("\\_", "_") {
                name if name.starts_with(char::is_alphabetic) && name.chars().all(continues_name) => {
                    *cursor = ahead;
                    symbol(&name, cursor)
                }
                _ => argument(cursor),
            }
        }
        "bar" | "overline" | "hat" | "tilde" | "dot" => accented(word.replace("overline", "bar").as_str(), cursor),
        "Delta" if cursor.rest.trim_start().starts_with(['t', 'T', 'x', 'y', 'z']) => accented(word, cursor),
        _ if word.trim().is_empty() || is_in(SPACES, word) => Ok(String::new()),
        _ if is_in(LETTERS, word.trim_start_matches("var")) => symbol(word, cursor),
        _ if expression::is_function(word) => start.blame(Err(expression::inexact(word, true))),
        _ if word.ends_with("dots") => {
            Err(start.error("entries are left out here").with_hint("write the matrix in full"))
        }
        _ => Err(start.error(format!("the command {} is not understood", quoted(&format!("\\{word}"))))),
    }
}

/// The function with which `code` starts, if its backslash was left out: `cos\theta` is no product of four.
fn bare_function(code: &str) -> Option<&str> {
    let is_named = |name: &&str| {
        // These two are as likely to be products, unless an argument follows.
        let has_argument = code[name.len()..].trim_start().starts_with(['(', '{', '\\', '|']);
        let is_row_end = code[name.len()..].trim_start().starts_with("\\\\");
        expression::is_function(name)
            && !name[1..].contains(char::is_uppercase)
            && (!is_in("ln Ln abs", name) || (has_argument && !is_row_end))
    };
    (2..="arcsin".len()).rev().filter_map(|length| code.get(..length)).find(is_named)
}

/// A letter under a mark, as one symbol: `\bar{a}` is `a_bar`, and `\Delta t` is `Delta_t`.
fn accented(mark: &str, cursor: &mut Cursor) -> Result<String> {
    let (start, letter) = (*cursor, super::tokens::bare(pass_group(cursor)?));
    if !letter.starts_with(char::is_alphabetic) || !letter.chars().all(continues_name) {
        return Err(start.error("only a name can bear this mark"));
    }
    symbol(&if mark == "Delta" { format!("{mark}_{letter}") } else { format!("{letter}_{mark}") }, cursor)
}

/// A symbol, with the subscript that comes next: `k_{12}` is `k_12`, and so is `k` in `k^2_{12}`.
fn symbol(letter: &str, cursor: &mut Cursor) -> Result<String> {
    let (mut ahead, mut name) = (*cursor, letter.to_owned());
    ahead.skip_space();
    let power = if ahead.eat("^") { format!("^{}", argument(&mut ahead)?) } else { String::new() };
    ahead.skip_space();
    if ahead.eat("_") {
        let subscript = ["\\mathrm", "\\text", "\\rm"]
            .iter()
            .fold(pass_group(&mut ahead)?.replace(',', "_"), |s, font| s.replace(font, ""));
        name.push('_');
        name.extend(subscript.chars().filter(|c| !"{}\\ ".contains(*c)));
    }
    if !name.chars().all(continues_name) {
        return Err(cursor.error("this subscript cannot be part of a name"));
    }
    *cursor = ahead;
    ahead.skip_space();
    if expression::is_function(&name)
        || (name != "t" && ["(t)", "\\left(t \\right)", "{\\left(t \\right)}"].iter().any(|call| ahead.sees(call)))
    {
        return cursor.blame(Err(expression::inexact(&name, true)));
    }
    Ok(name + &power)
}
