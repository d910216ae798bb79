//! The net format of our own, in TOML. Numbers are taken from their text, so `0.1` is 1/10.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Rational;
use crate::format::error::{Fault, suggest};
use crate::format::names::Spellings;
use crate::format::{limits, words};
use crate::net::{Net, PlaceSpec, TransitionSpec};

/// A value, and what to call it in a message.
struct Item<'a> {
    value: &'a Spanned<DeValue<'a>>,
    what: String,
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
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
    let root = Spanned::new(0..0, DeValue::Table(document.into_inner()));
    let root = Item { value: &root, what: "the file".into() };
    let [name, reentrant, transitions, places] =
        root.fields(["name", "reentrant", "transitions", "places"])?;

    let (mut builder, mut spellings) = (Net::builder(), Spellings::default());
    if let Some(name) = name {
        builder.name(name.string()?);
    }
    builder.reentrant(reentrant.map_or(Ok(false), |item| item.flag())?);
    for (name, item) in transitions.map_or(Ok(Vec::new()), |table| table.entries("transition"))? {
        spellings.declare(name);
        builder.transition(transition(name, &item)?).map_err(|error| item.fault(error))?;
    }
    for (name, item) in places.map_or(Ok(Vec::new()), |table| table.entries("place"))? {
        builder.place(place(name, &item, &mut spellings)?).map_err(|error| item.fault(error))?;
    }
    let mut net = builder.build().map_err(Fault::whole)?;
    spellings.finish(&mut net, warnings);
    Ok(net)
}

fn transition(name: &str, item: &Item<'_>) -> Result<TransitionSpec, Fault> {
    let mut spec = TransitionSpec::new(name);
    if !item.value.get_ref().is_table() {
        return Ok(spec.durations(item.per_phase(Item::time)?));
    }
    let [duration, reentrant] = item.fields(["duration", "reentrant"])?;
    if let Some(duration) = duration {
        spec = spec.durations(duration.per_phase(Item::time)?);
    }
    if let Some(reentrant) = reentrant {
        spec = spec.reentrant(reentrant.flag()?);
    }
    Ok(spec)
}

fn place(name: &str, item: &Item<'_>, spellings: &mut Spellings) -> Result<PlaceSpec, Fault> {
    let [from, to, tokens, window, hold, capacity, arrivals] =
        item.fields(["from", "to", "tokens", "window", "hold", "capacity", "arrivals"])?;
    let side = |side: Option<Item<'_>>, key: &str| match side {
        Some(side) => side.arcs(),
        None => Err(item.fault(format!(
            "{} lacks `{key}`; write `{key} = {{}}` if there is no such transition",
            item.what
        ))),
    };
    let mut spec = PlaceSpec::new(name).tokens(tokens.map_or(Ok(0), |item| item.count())?);
    for (transition, weights) in side(from, "from")? {
        spec = spec.from_weighted(spellings.unify(&transition), weights);
    }
    for (transition, weights) in side(to, "to")? {
        spec = spec.to_weighted(spellings.unify(&transition), weights);
    }
    spec = match (window, hold) {
        (Some(_), Some(hold)) => {
            return Err(hold.fault(format!("{} has both `window` and `hold`; keep one", item.what)));
        }
        (Some(window), None) => match <[Rational; 2]>::try_from(window.list(Item::time)?) {
            Ok([least, most]) => spec.window(least, most),
            Err(_) => return Err(window.expected("two times, [least, most]")),
        },
        (None, Some(hold)) => spec.hold(hold.time()?),
        (None, None) => spec,
    };
    if let Some(capacity) = capacity.filter(|item| item.time().ok() != Some(Rational::INFINITY)) {
        spec = spec.capacity(capacity.count()?);
    }
    if let Some(arrivals) = arrivals {
        spec = spec.arrivals(arrivals.list(Item::time)?);
    }
    Ok(spec)
}

impl<'a> Item<'a> {
    fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::at(self.value.span().start, message)
    }

    fn expected(&self, form: &str) -> Fault {
        self.fault(format!("{} must be {form}", self.what))
    }

    fn table(&self) -> Result<&'a DeTable<'a>, Fault> {
        self.value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.expected("a table, such as { key = value }"))
    }

    /// The entries of a table whose keys are the user's names, in the file's order.
    fn entries(&self, kind: &str) -> Result<Vec<(&'a str, Item<'a>)>, Fault> {
        let named = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, _)| {
            let name: &str = key.get_ref();
            (name, Item { value, what: format!("{kind} `{name}`") })
        };
        Ok(self.table()?.iter().map(named).collect())
    }

    /// The values of the `known` keys, in any letter case. Any other key is an error.
    fn fields<const N: usize>(&self, known: [&str; N]) -> Result<[Option<Item<'a>>; N], Fault> {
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

    fn string(&self) -> Result<&'a str, Fault> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("a name in quotes"))
    }

    fn flag(&self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    fn digits(&self) -> Result<String, Fault> {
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

    fn time(&self) -> Result<Rational, Fault> {
        self.digits()?.parse().map_err(|error| self.fault(format!("{}: {error}", self.what)))
    }

    fn count(&self) -> Result<u64, Fault> {
        words::count(&self.digits()?, &self.what).map_err(|message| self.fault(message))
    }

    fn list<T>(&self, read: impl Fn(&Self) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let values =
            self.value.get_ref().as_array().ok_or_else(|| self.expected("a list in brackets"))?;
        values.iter().map(|value| read(&Item { value, what: self.what.clone() })).collect()
    }

    fn per_phase<T>(&self, read: impl Fn(&Self) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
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
    fn arcs(&self) -> Result<Vec<(String, Vec<u64>)>, Fault> {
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
