//! Bytes to text, and offsets to places.

use std::sync::Arc;

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252, WINDOWS_1253};

use crate::error::{Error, Place, Result};

/// The characters of a line shown on either side of a place.
const EXCERPT: usize = 40;

/// The decoded text of a file or a flag. Every line ends in `\n` alone.
#[derive(Debug)]
pub(super) struct Text {
    pub origin: String,
    pub content: String,
}

/// A place that has not been worked out yet.
#[derive(Clone, Debug)]
pub(super) struct Spot {
    pub text: Arc<Text>,
    pub offset: usize,
}

impl Text {
    pub fn new(origin: &str, content: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { origin: origin.into(), content: content.into() })
    }

    /// Reads UTF-8 or UTF-16, with or without a mark, and anything else by a Windows code page.
    pub fn decode(origin: &str, bytes: Vec<u8>) -> Result<Arc<Self>> {
        let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
        let mut content = match marked.or_else(|| unmarked_utf16(&bytes)) {
            Some(encoding) => encoding.decode(&bytes).0.into_owned(),
            None => String::from_utf8(bytes).unwrap_or_else(|error| by_code_page(error.as_bytes())),
        };
        if content.contains('\r') {
            content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        }
        if content.contains("```") {
            let is_fence = |line: &str| line.trim().strip_prefix("```").is_some_and(|rest| !rest.contains(' '));
            content = content.split_inclusive('\n').map(|line| if is_fence(line) { "\n" } else { line }).collect();
        }
        content = normalized(content);
        content.truncate(content.trim_end_matches(['\0', '\x1a']).len());
        if content.contains('\0') {
            let error = Error::input("this is neither text nor a binary format that can be read")
                .with_hint("the binary formats are MAT versions 5 to 7, .npy, .npz and .xlsx");
            return Err(error.at(Spot::binary(origin).place()));
        }
        Ok(Self::new(origin, content))
    }

    pub fn spot(self: &Arc<Self>, offset: usize) -> Spot {
        Spot { text: self.clone(), offset }
    }

    pub fn place(&self, offset: usize) -> Place {
        let origin = self.origin.clone();
        let Some((before, after)) = self.content.split_at_checked(offset).filter(|_| !self.content.is_empty()) else {
            return Place { origin, position: None, excerpt: None };
        };
        let head = before.rsplit('\n').next().unwrap_or_default();
        let column = head.chars().count();
        let shown = column.min(EXCERPT);
        let tail = after.chars().take_while(|&c| c != '\n').take(EXCERPT);
        let excerpt = head.chars().skip(column - shown).chain(tail).map(|c| if c.is_control() { ' ' } else { c });
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Place { origin, position: Some((line, column + 1)), excerpt: Some((excerpt.collect(), shown)) }
    }

    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(offset))
    }
}

impl Spot {
    /// Anywhere in a file that has no lines.
    pub fn binary(origin: &str) -> Self {
        Text::new(origin, "").spot(0)
    }

    pub fn place(&self) -> Place {
        self.text.place(self.offset)
    }

    /// The place of an entry: its offset in a text, or else its row and column.
    pub fn entry_place(&self, offset: usize, i: usize, j: usize) -> Place {
        let mut place = self.text.place(offset);
        if place.position.is_none() {
            place.origin += &format!(", row {}, column {}", i + 1, j + 1);
        }
        place
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        self.text.error(self.offset, message)
    }

    /// `result`, with this place on an error that has none.
    pub fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.place()))
    }
}

/// `text` with one code for each letter and digit that has two, such as the micro sign and μ.
pub(super) fn normalized(text: String) -> String {
    let usual = |c| match c {
        '\u{b5}' => 'μ',
        '\u{2126}' => 'Ω',
        '０'..='９' | '．' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    if text.is_ascii() { text } else { text.chars().map(usual).collect() }
}

/// Text that is not UTF-8. The code page bears on how names and titles are spelled, and on no number.
fn by_code_page(bytes: &[u8]) -> String {
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let has_greek = |text: &std::borrow::Cow<str>| text.contains(|c| matches!(c, 'Α'..='ω'));
    let eastern = [SHIFT_JIS, GBK, EUC_KR].map(|page| page.decode_without_bom_handling_and_without_replacement(bytes));
    if let Some(text) = eastern.into_iter().flatten().find(has_greek) {
        return text.into();
    }
    // UTF-8 into which a few bytes of another file have strayed.
    let whole: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if whole >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>() {
        return bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]).collect();
    }
    // A Western accent stands within a word of plain letters, and a Greek letter seldom does.
    let letters = bytes.windows(3).filter(|three| three[1] >= 0xc0 && !matches!(three[1], 0xd7 | 0xf7));
    let in_words = letters.clone().filter(|three| three[0].is_ascii_alphabetic() || three[2].is_ascii_alphabetic());
    if 2 * in_words.count() < letters.count() { WINDOWS_1253.decode(bytes).0.into() } else { western(bytes).into() }
}

/// UTF-16 with no mark shows by a zero in most high bytes, and in almost no low ones.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let [even, odd] = [0, 1].map(|start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count());
    let mostly = |high: usize, low: usize| 4 * high > head.len() && 16 * low < high;
    mostly(odd, even).then_some(UTF_16LE).or(mostly(even, odd).then_some(UTF_16BE))
}

/// A user's text in backticks, cut short and without control characters, for a message.
pub(super) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(EXCERPT).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(EXCERPT).is_some() { "…" } else { "" })
}
