//! Cuts a document into the pieces of its equations, without spaces, braces or fonts.

use std::ops::Range;

use super::formula::{command, is_in, pass_group};
use crate::error::Result;
use crate::input::cursor::{Cursor, plain};
use crate::input::text::{Text, quoted};

/// What changes the look of a formula, and nothing else.
const DECORATIONS: &str = "left right big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr lbrack rbrack displaystyle \
    mathbf bm boldsymbol mathrm mathsf mathit vec bf rm sf underline textbf small , ; : ! { }";
/// The commands that end an equation.
const STOPS: &str = "[ ] ( ) begin end text textrm mbox intertext in par item";
/// Those that end one unless an operator follows.
const PAUSES: &str = "\\ quad qquad label tag nonumber notag hspace";
/// Words of prose that are as short as a product of symbols.
const SHORT_WORDS: &str = "is be of if If as to so So we and for the has but are let get set put use";
/// The characters within which a bracket such as that of `x(k+1)` closes.
const ARGUMENT: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// Where the cells are, and the name of the environment.
    Matrix(Range<usize>, String),
    /// A letter, a digit, a command, a subscript, an exponent or a short bracket, as [`bare`] spells it.
    Atom(String),
    /// A bracket that may have a matrix within: 1 opens, and -1 closes.
    Bracket(i32),
    Equals,
    Sign,
    Pause,
    Stop,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
}

impl Token {
    pub fn is_matrix(&self) -> bool {
        matches!(self.kind, Kind::Matrix(..))
    }

    pub fn atom(&self) -> &str {
        if let Kind::Atom(atom) = &self.kind { atom } else { "" }
    }

    pub fn is_transposition(&self) -> bool {
        is_in("^T ^t ^top ^intercal ^prime '", self.atom())
    }
}

/// `code` without spaces, braces, backslashes or fonts.
pub(super) fn bare(code: &str) -> String {
    let mut pieces = code.split('\\');
    let first = pieces.next();
    let pieces = pieces.map(|piece| {
        let (word, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(piece.len()));
        if word == "text" || is_in(DECORATIONS, word) { rest } else { piece }
    });
    let chars = first.into_iter().chain(pieces).flat_map(str::chars).map(plain);
    chars.filter(|c| !c.is_whitespace() && !"{}".contains(*c)).collect()
}

pub(super) fn is_matrix(environment: &str) -> bool {
    environment == "array" || environment.trim_end_matches('*').ends_with("matrix")
}

/// The tokens of `code`, a copy of the text with its comments blanked. No pause or bracket is left among them.
pub(super) fn split(text: &Text, code: &str) -> Result<Vec<Token>> {
    let (mut cursor, mut tokens) = (Cursor::aligned(text, code, 0..code.len()), Vec::<Token>::new());
    let (mut is_paused, mut has_label, mut depth) = (false, false, 0);
    while !cursor.rest.is_empty() {
        let start = cursor;
        let kind = match next(&mut cursor)? {
            None => continue,
            Some(Kind::Bracket(change)) => {
                depth = (depth + change).max(0);
                continue;
            }
            // What multiplies a sum in brackets is not carried to its terms, so that is no plain sum.
            Some(Kind::Sign) if depth > 0 => Kind::Atom("±".into()),
            Some(kind) => kind,
        };
        depth *= i32::from(!matches!(kind, Kind::Stop | Kind::Equals));
        let (last, span) = (tokens.last(), start.offset()..cursor.offset());
        let token = Token { kind, span: span.clone() };
        // What stands under a brace is a label, and no subscript.
        let follows_matrix = last.is_some_and(|last| last.is_matrix() || last.is_transposition());
        if is_in("underbrace overbrace", token.atom()) {
            has_label = true;
        } else if has_label && follows_matrix && token.atom().starts_with(['_', '^']) && !token.is_transposition() {
            has_label = false;
        } else if token.kind == Kind::Pause {
            is_paused = true;
        } else {
            let is_key =
                is_in("A B C D F G", token.atom()) && cursor.rest.trim_start_matches([' ', '&', '}']).starts_with('=');
            let is_joined = |token: &Token| matches!(token.kind, Kind::Equals | Kind::Sign);
            let continues = is_joined(&token) || is_in("times cdot", token.atom()) || last.is_some_and(is_joined);
            if (std::mem::take(&mut is_paused) && !continues) || (follows_matrix && is_key) {
                tokens.push(Token { kind: Kind::Stop, span });
            }
            tokens.push(token);
        }
    }
    Ok(tokens)
}

fn next(cursor: &mut Cursor) -> Result<Option<Kind>> {
    let start = *cursor;
    let word = cursor.take_while(|c| c.is_ascii_alphabetic());
    if !word.is_empty() {
        let is_long = word.len() > 3 || (word.len() == 3 && word.starts_with(char::is_uppercase));
        let is_word = is_long && word != "matrix" && word[1..].bytes().all(|c| c.is_ascii_lowercase());
        let is_prose = is_word || is_in(SHORT_WORDS, word);
        return Ok(Some(if is_prose { Kind::Stop } else { Kind::Atom(word.into()) }));
    }
    Ok(match cursor.bump().unwrap_or(' ') {
        '\\' => return after_backslash(start, cursor),
        '=' => Some(Kind::Equals),
        ':' if cursor.sees("=") => None,
        '+' | '-' => Some(Kind::Sign),
        '.' if cursor.peek().is_some_and(|c| c.is_ascii_digit()) => Some(Kind::Atom(".".into())),
        '$' | ',' | ';' | '.' | ':' => Some(Kind::Stop),
        '\n' => match cursor.rest.split('\n').next().unwrap_or_default().trim() {
            "" => Some(Kind::Pause),
            line => line.split("\\begin").next().is_some_and(|head| head.contains('=')).then_some(Kind::Pause),
        },
        '^' | '_' => {
            // Outside formulas these may stand anywhere, so one with nothing after it is no fault.
            while pass_group(cursor).is_ok_and(|group| group.starts_with('\\') && bare(group).is_empty()) {}
            Some(Kind::Atom(bare(cursor.since(&start))))
        }
        opening @ ('(' | '[') => {
            let closing = if opening == '(' { ')' } else { ']' };
            let end = cursor.rest.char_indices().take(ARGUMENT).find(|&(_, c)| c == closing || "$=\n".contains(c));
            let inside = end.filter(|&(at, c)| c == closing && !cursor.rest[..at].contains("\\begin"));
            let atom = inside.map(|(at, _)| Kind::Atom(format!("({})", bare(&cursor.advance(at + 1)[..at]))));
            atom.or(Some(Kind::Bracket(1)))
        }
        ')' | ']' => Some(Kind::Bracket(-1)),
        c if c.is_whitespace() || "{}&~".contains(c) => None,
        c => Some(Kind::Atom(c.into())),
    })
}

fn after_backslash(start: Cursor, cursor: &mut Cursor) -> Result<Option<Kind>> {
    let word = command(cursor);
    if word == "\\" && cursor.sees("[") {
        super::formula::pass_option(cursor);
    }
    let has_group = is_in("begin end text textrm mbox intertext label tag hspace", word);
    let is_break = is_in(STOPS, word) || is_in(PAUSES, word);
    let group = match has_group && cursor.rest.trim_start_matches(' ').starts_with('{') {
        true => pass_group(cursor)?.trim_matches(['{', '}']),
        false => "",
    };
    if word == "begin" && is_matrix(group) {
        let closing = format!("\\end{{{group}}}");
        let unclosed = || start.error(format!("this matrix has no {}: the file may be cut off", quoted(&closing)));
        let (offset, length) = (cursor.offset(), cursor.rest.find(&closing).ok_or_else(unclosed)?);
        cursor.advance(length + closing.len());
        return Ok(Some(Kind::Matrix(offset..offset + length, group.into())));
    }
    Ok(match word {
        "triangleq" | "coloneqq" | "equiv" | "doteq" => Some(Kind::Equals),
        "frac" | "dfrac" | "tfrac" => {
            let (top, bottom) = (pass_group(cursor)?, pass_group(cursor)?);
            Some(Kind::Atom(format!("({})/({})", bare(top), bare(bottom))))
        }
        _ if is_break => Some(if is_in(STOPS, word) { Kind::Stop } else { Kind::Pause }),
        _ if word.trim().is_empty() || is_in(DECORATIONS, word) => None,
        _ => Some(Kind::Atom(word.into())),
    })
}
