//! Splits one line of an `.eq` file into lexemes.

use crate::format::common::error::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lexeme<'a> {
    Name(&'a str),
    Number(&'a str),
    /// `+`, `-`, `(`, `)`, `,`, `=`, or `≤` and `≥` in any spelling.
    Mark(char),
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    /// The next lexeme, and its text.
    pub(super) next: Lexeme<'a>,
    pub(super) piece: &'a str,
}

impl<'a> Lexer<'a> {
    /// `line` is a slice of `text`.
    pub(super) fn new(text: &'a str, line: &'a str) -> Result<Self, Fault> {
        let mut lexer = Self { text, rest: line, next: Lexeme::End, piece: line };
        lexer.advance()?;
        Ok(lexer)
    }

    /// A complaint about the next lexeme.
    pub(super) fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::on(self.text, self.piece, message)
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let found = if self.next == Lexeme::End {
            "the end of the line".to_owned()
        } else {
            format!("`{}`", self.piece.chars().take(40).collect::<String>())
        };
        self.fault(format!("expected {what}, but found {found}"))
    }

    /// Steps over `mark` if it is next.
    pub(super) fn take(&mut self, mark: char) -> Result<bool, Fault> {
        let found = self.next == Lexeme::Mark(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn advance(&mut self) -> Result<(), Fault> {
        let rest = self.rest.trim_start();
        let run = |is_part: &dyn Fn(usize, char) -> bool| {
            rest.char_indices().find(|&(at, c)| !is_part(at, c)).map_or(rest.len(), |(at, _)| at)
        };
        let (next, length) = match rest.chars().next() {
            None | Some('#' | '%') => (Lexeme::End, 0),
            Some(';') if rest[1..].trim_start().chars().next().is_none_or(|c| "#%".contains(c)) => {
                (Lexeme::End, 0)
            }
            Some('0'..='9' | '.') => {
                let is_sign =
                    |at: usize, c: char| "+-".contains(c) && rest[..at].ends_with(['e', 'E']);
                let length =
                    run(&|at, c| c.is_ascii_alphanumeric() || "./".contains(c) || is_sign(at, c));
                (Lexeme::Number(&rest[..length]), length)
            }
            Some(c) if c.is_alphabetic() || c == '_' => {
                let length = run(&|_, c| c.is_alphanumeric() || "_.'".contains(c));
                (Lexeme::Name(&rest[..length]), length)
            }
            Some(c @ ('∞' | '⊤')) => (Lexeme::Name("inf"), c.len_utf8()),
            Some(c @ ('<' | '>' | '=')) if rest[1..].starts_with('=') => (
                Lexeme::Mark(if c == '<' {
                    '≤'
                } else if c == '>' {
                    '≥'
                } else {
                    '='
                }),
                2,
            ),
            Some('<' | '>') => {
                return Err(Fault::on(self.text, rest, "a bound cannot be strict; write <= or >="));
            }
            Some(c @ ('\u{2212}' | '–')) => (Lexeme::Mark('-'), c.len_utf8()),
            Some('[') => (Lexeme::Mark('('), 1),
            Some(']') => (Lexeme::Mark(')'), 1),
            Some(c) if "+-(),=≤≥".contains(c) => (Lexeme::Mark(c), c.len_utf8()),
            Some(c) => {
                return Err(Fault::on(
                    self.text,
                    rest,
                    format!("`{c}` has no meaning here; a term is made of min, max and + constant"),
                ));
            }
        };
        (self.next, (self.piece, self.rest)) = (next, rest.split_at(length));
        Ok(())
    }
}
