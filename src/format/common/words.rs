//! Splits the line-based formats into words, and parses counts and other fields that formats share.

use std::fmt::Display;

use super::error::Fault;
use crate::{Carrier, Rational};

/// A count of tokens or the like, however it is spelled: `3`, `3.0`, `1e3`, `003`.
pub(in crate::format) fn count(word: &str, what: impl Display) -> Result<u64, String> {
    if let Ok(count) = word.parse() {
        return Ok(count);
    }
    let number: Rational = word.parse().map_err(|error| format!("{what}: {error}"))?;
    number.to_integer().ok_or_else(|| {
        if number.is_integer() && number.is_positive() {
            format!("{what} is too large: the limit is {}", u64::MAX)
        } else {
            format!("{what} must be a whole number from 0 up, not {}", word.trim())
        }
    })
}

/// The words of one line of `text`.
#[derive(Clone)]
pub(in crate::format) struct Words<'a> {
    text: &'a str,
    rest: &'a str,
    /// The word that was taken last, for messages.
    last: &'a str,
}

/// The lines that are not blank.
pub(in crate::format) fn lines(text: &str) -> impl Iterator<Item = Words<'_>> + Clone {
    text.split('\n').map(str::trim).filter(|line| !line.is_empty()).map(move |line| Words {
        text,
        rest: line,
        last: line,
    })
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    /// `#` starts a comment.
    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        // Most words are ASCII between single spaces, and bytes are quicker than characters.
        let mut rest = self.rest.strip_prefix(' ').unwrap_or(self.rest);
        let mut length =
            rest.bytes().take_while(|&byte| byte.is_ascii_graphic() && byte != b':').count();
        if rest.as_bytes().get(length).is_some_and(|&byte| byte != b' ' || length == 0) {
            let is_gap = |c: char| c.is_whitespace() || c == ':';
            rest = rest.trim_start_matches(is_gap);
            length = rest.find(is_gap).unwrap_or(rest.len());
        }
        (self.last, self.rest) = rest.split_at(length);
        Some(self.last).filter(|word| !word.is_empty() && !word.starts_with('#'))
    }
}

impl<'a> Words<'a> {
    /// A complaint about the last word.
    pub(in crate::format) fn fault(&self, message: impl Display) -> Fault {
        Fault::on(self.text, self.last, message)
    }

    #[inline]
    fn word(&mut self, what: &str) -> Result<&'a str, Fault> {
        self.next().ok_or_else(|| self.fault(format!("{what} is missing")))
    }

    pub(in crate::format) fn number<W: Carrier>(&mut self, what: &str) -> Result<W, Fault> {
        self.optional_number(what)?.ok_or_else(|| self.fault(format!("{what} is missing")))
    }

    pub(in crate::format) fn optional_number<W: Carrier>(
        &mut self,
        what: &str,
    ) -> Result<Option<W>, Fault> {
        self.next()
            .map(W::parse_text)
            .transpose()
            .map_err(|error| self.fault(format!("{what}: {error}")))
    }

    #[inline]
    pub(in crate::format) fn natural(&mut self, what: &str) -> Result<u64, Fault> {
        let word = self.word(what)?;
        word.parse().or_else(|_| count(word, what).map_err(|message| self.fault(message)))
    }

    /// A count that decides how much memory is taken.
    pub(in crate::format) fn size(&mut self, what: &str, limit: usize) -> Result<usize, Fault> {
        let size = self.natural(what)?;
        usize::try_from(size).ok().filter(|&size| size <= limit).ok_or_else(|| {
            self.fault(format!("{what}, {size}, is too large: the limit is {limit}"))
        })
    }

    /// One of `total` things that are numbered from `first`, as an index from 0.
    #[inline]
    pub(in crate::format) fn index(
        &mut self,
        what: &str,
        first: u64,
        total: usize,
    ) -> Result<usize, Fault> {
        let number = self.natural(what)?;
        number
            .checked_sub(first)
            .filter(|&index| index < total as u64)
            .map(|index| index as usize)
            .ok_or_else(|| {
                self.fault(format!(
                    "{what} is {number}, but the header announces {total}, numbered from {first}"
                ))
            })
    }

    pub(in crate::format) fn end(mut self, form: &str) -> Result<(), Fault> {
        self.next().map_or(Ok(()), |_| {
            Err(self.fault(format!("there is more on this line than `{form}`")))
        })
    }
}

/// A list that is shorter or longer than its header says was cut or pasted wrongly.
pub(in crate::format) fn check_total(
    what: &str,
    announced: u64,
    found: usize,
) -> Result<(), Fault> {
    if announced == found as u64 {
        return Ok(());
    }
    Err(Fault::whole(format!(
        "the header announces {announced} {what}, but the file has {found}; correct one of them"
    )))
}

/// The ends of a window that `keep` names, as positions in [min, max].
pub(in crate::format) fn kept_ends(text: &str) -> Option<std::ops::Range<usize>> {
    let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    match &*letters {
        "min" => Some(0..1),
        "max" => Some(1..2),
        "both" | "minmax" | "minandmax" | "yes" | "y" | "x" | "true" | "1" => Some(0..2),
        "no" | "n" | "false" | "0" | "none" | "neither" => Some(0..0),
        _ => None,
    }
}

/// The word for the ends that cost ∞.
pub(in crate::format) fn keep_word(costs: &[crate::Rational; 2]) -> Option<&'static str> {
    match costs.each_ref().map(|cost| cost.is_finite()) {
        [true, true] => None,
        [false, true] => Some("min"),
        [true, false] => Some("max"),
        [false, false] => Some("both"),
    }
}
