//! Splits a TINA `.net` file into words. A line end counts as a space.

use crate::format::common::error::{Fault, offset_of};

pub(super) const KEYWORDS: [&str; 6] = ["tr", "pl", "net", "lb", "nt", "pr"];

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut lexer = Self { text, rest: text };
        lexer.skip(0);
        lexer
    }

    /// Steps over `length` bytes, and the space and comments after them.
    fn skip(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|c| c != '\n').trim_start();
        }
    }

    pub(super) fn offset(&self) -> usize {
        offset_of(self.text, self.rest)
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        Fault::at(self.offset(), format!("expected {what}"))
    }

    /// Steps over `mark` if it is next.
    pub(super) fn take(&mut self, mark: &str) -> bool {
        let is_next = self.rest.starts_with(mark);
        if is_next {
            self.skip(mark.len());
        }
        is_next
    }

    pub(super) fn require(&mut self, mark: &str) -> Result<(), Fault> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn next_word(&self) -> &'a str {
        &self.rest[..self.rest.find(|c| !is_letter(c)).unwrap_or(self.rest.len())]
    }

    /// Takes letters and digits, which may be none.
    pub(super) fn word(&mut self) -> &'a str {
        let word = self.next_word();
        self.skip(word.len());
        word
    }

    /// Takes a word that is no keyword, or any text in braces, if one is next.
    pub(super) fn name(&mut self) -> Result<Option<String>, Fault> {
        let Some(inside) = self.rest.strip_prefix('{') else {
            let is_name = !self.next_word().is_empty() && !KEYWORDS.contains(&self.next_word());
            return Ok(is_name.then(|| self.word().to_owned()));
        };
        let (mut name, mut letters) = (String::new(), inside.char_indices());
        while let Some((at, c)) = letters.next() {
            match c {
                '}' => {
                    self.skip(at + 2);
                    return Ok(Some(name));
                }
                '\\' => name.extend(letters.next().map(|(_, escaped)| escaped)),
                _ => name.push(c),
            }
        }
        Err(Fault::at(self.offset(), "this brace is not closed"))
    }

    /// Takes any text in braces, or else all up to the next space.
    pub(super) fn field(&mut self) -> Result<String, Fault> {
        if self.rest.starts_with('{') {
            return self.required_name("a name");
        }
        let field = self.rest.split(char::is_whitespace).next().unwrap_or_default();
        self.skip(field.len());
        Ok(field.to_owned())
    }

    /// Whether a line ends between `start` and what is next.
    pub(super) fn has_left_line(&self, start: usize) -> bool {
        self.is_done()
            || self.text[start..self.offset()].trim_end_matches([' ', '\t']).ends_with('\n')
    }

    pub(super) fn required_name(&mut self, what: &str) -> Result<String, Fault> {
        self.name()?.ok_or_else(|| self.expected(what))
    }

    /// A weight or a marking: `3`, or `3K` for 3000.
    pub(super) fn count(&mut self) -> Result<u64, Fault> {
        let (fault, word) = (self.expected("a whole number below 2⁶⁴"), self.word());
        let powers = ['K', 'M', 'G', 'T', 'P', 'E'].into_iter().zip(1..);
        let scaled =
            powers.into_iter().find_map(|(mark, power)| Some((word.strip_suffix(mark)?, power)));
        let (digits, power) = scaled.unwrap_or((word, 0));
        digits
            .parse::<u64>()
            .ok()
            .and_then(|count| count.checked_mul(1000_u64.pow(power)))
            .ok_or(fault)
    }
}
