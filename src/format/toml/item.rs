//! Typed access to TOML values, with their offsets for errors. Numbers are parsed from their text,
//! so `0.1` is exactly 1/10.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Rational;
use crate::format::common::error::{Fault, suggest};
use crate::format::common::{limits, words};
use crate::format::table::time_unit;
use crate::net::TimeUnit;

pub(super) fn parse(text: &str) -> Result<Spanned<DeValue<'_>>, Fault> {
    // The parser holds a token and a value for each mark, and a token for each gap.
    limits::require_memory(
        text.matches([',', '=', '[', '{', '.']).count(),
        limits::NODE_BYTES / 3,
    )?;
    limits::require_memory(text.matches(char::is_whitespace).count(), limits::NODE_BYTES / 10)?;
    let document = DeTable::parse(text).map_err(|error| {
        let rest = error.span().and_then(|span| text.get(span.start..)).unwrap_or_default();
        let line = rest.lines().next().unwrap_or_default();
        let hint = match line
            .chars()
            .find(|&c| "“”‘’".contains(c) || (c.is_whitespace() && !c.is_ascii()))
        {
            Some(c) if c.is_whitespace() => {
                "; this line has an unbreakable space, so type an ordinary one"
            }
            Some(_) => "; TOML needs straight quotes",
            None => "",
        };
        let message = format!("this is not valid TOML: {}{hint}", error.message());
        error.span().map_or_else(|| Fault::whole(&message), |span| Fault::at(span.start, &message))
    })?;
    Ok(Spanned::new(0..0, DeValue::Table(document.into_inner())))
}

/// A value, and what to call it in a message.
pub(super) struct Item<'a> {
    pub(super) value: &'a Spanned<DeValue<'a>>,
    pub(super) what: String,
}

impl<'a> Item<'a> {
    pub(super) fn root(value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { value, what: "the file".into() }
    }

    pub(super) fn unit(&self) -> Result<TimeUnit, Fault> {
        time_unit(self.string()?).ok_or_else(|| self.expected("ms, s, min, h or d"))
    }

    /// `window = [least, most]`, or `hold = least`.
    pub(super) fn window(&self, is_hold: bool) -> Result<[Rational; 2], Fault> {
        if is_hold {
            return Ok([self.time()?, Rational::INFINITY]);
        }
        self.list(Item::time)?.try_into().map_err(|_| self.expected("two times, [least, most]"))
    }

    pub(super) fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::at(self.value.span().start, message)
    }

    pub(super) fn expected(&self, form: &str) -> Fault {
        self.fault(format!("{} must be {form}", self.what))
    }

    pub(super) fn table(&self) -> Result<&'a DeTable<'a>, Fault> {
        self.value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.expected("a table, such as { key = value }"))
    }

    /// The entries of a table whose keys are the user's names, in the file's order.
    pub(super) fn entries(&self, kind: &str) -> Result<Vec<(&'a str, Item<'a>)>, Fault> {
        let named = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, _)| {
            let name: &str = key.get_ref();
            (name, Item { value, what: format!("{kind} `{name}`") })
        };
        Ok(self.table()?.iter().map(named).collect())
    }

    /// The values of the `known` keys, in any letter case. Any other key is an error.
    pub(super) fn fields<const N: usize>(
        &self,
        known: [&str; N],
    ) -> Result<[Option<Item<'a>>; N], Fault> {
        let mut fields = [const { None }; N];
        for (key, value) in self.table()? {
            let word: &str = key.get_ref();
            let fault = |message: String| Fault::at(key.span().start, message);
            let Some(index) = known.iter().position(|name| name.eq_ignore_ascii_case(word)) else {
                return Err(fault(format!(
                    "{} has the unknown key `{word}`{}",
                    self.what,
                    suggest(word, &known)
                )));
            };
            if fields[index]
                .replace(Item { value, what: format!("`{}` of {}", known[index], self.what) })
                .is_some()
            {
                return Err(fault(format!("{} has the key `{}` twice", self.what, known[index])));
            }
        }
        Ok(fields)
    }

    pub(super) fn string(&self) -> Result<&'a str, Fault> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("a name in quotes"))
    }

    pub(super) fn flag(&self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub(super) fn digits(&self) -> Result<String, Fault> {
        match self.value.get_ref() {
            DeValue::Integer(integer) if integer.radix() == 10 => Ok(integer.as_str().to_owned()),
            DeValue::Integer(integer) => u64::from_str_radix(integer.as_str(), integer.radix())
                .map(|number| number.to_string())
                .map_err(|_| self.expected("written in decimal, at this size")),
            DeValue::Float(float) => Ok(float.as_str().to_owned()),
            DeValue::String(text) => Ok(text.to_string()),
            _ => Err(self.expected("a number")),
        }
    }

    pub(super) fn time(&self) -> Result<Rational, Fault> {
        self.digits()?.parse().map_err(|error| self.fault(format!("{}: {error}", self.what)))
    }

    pub(super) fn count(&self) -> Result<u64, Fault> {
        words::count(&self.digits()?, &self.what).map_err(|message| self.fault(message))
    }

    pub(super) fn list<T>(
        &self,
        read: impl Fn(&Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let values =
            self.value.get_ref().as_array().ok_or_else(|| self.expected("a list in brackets"))?;
        values.iter().map(|value| read(&Item { value, what: self.what.clone() })).collect()
    }

    pub(super) fn per_phase<T>(
        &self,
        read: impl Fn(&Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        match self.value.get_ref().as_array() {
            Some(phases) if phases.len() > limits::PHASES => Err(self.fault(format!(
                "{} has too many phases: the limit is {}",
                self.what,
                limits::PHASES
            ))),
            Some(_) => self.list(read),
            None => Ok(vec![read(self)?]),
        }
    }

    /// `"a"`, `["a", "b"]` or `{ a = 2, b = [1, 0] }`.
    pub(super) fn arcs(&self) -> Result<Vec<(String, Vec<u64>)>, Fault> {
        let plain = |item: &Self| Ok((item.string()?.to_owned(), vec![1]));
        match self.value.get_ref() {
            DeValue::String(_) => Ok(vec![plain(self)?]),
            DeValue::Array(_) => self.list(plain),
            DeValue::Table(_) => {
                (self.entries(&format!("in {}, the weight of", self.what))?.into_iter())
                    .map(|(name, weights)| Ok((name.to_owned(), weights.per_phase(Item::count)?)))
                    .collect()
            }
            _ => {
                Err(self
                    .expected("a transition's name in quotes, or a table such as { press = 2 }"))
            }
        }
    }
}
