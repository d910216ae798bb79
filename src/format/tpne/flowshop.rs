//! Reads TimedPetriNetEditor's `.flowshop` table: the time of each piece on each machine.
//!
//! Each operation is a transition. A machine takes the pieces in the order of the columns, and a
//! piece visits the machines in the order of the rows; each of those rounds is a circuit, closed by
//! a place with its tokens.

use std::collections::HashMap;

use crate::Rational;
use crate::format::common::error::Fault;
use crate::format::common::{limits, words};
use crate::net::{Net, PlaceSpec, TransitionSpec};

const KEYS: [&str; 5] = ["npieces", "nmachines", "nm", "np", "pieces"];

/// `key: values`.
struct Line<'a> {
    text: &'a str,
    key: &'a str,
    values: Vec<&'a str>,
}

impl Line<'_> {
    fn fault(&self, message: impl std::fmt::Display) -> Fault {
        Fault::on(self.text, self.key, message)
    }

    fn require_length(&self, length: usize, each: &str) -> Result<(), Fault> {
        let (key, found) = (self.key, self.values.len());
        if found == length {
            return Ok(());
        }
        Err(self.fault(format!("`{key}` has {found} entries, but needs {length}: one for {each}")))
    }

    fn counts(&self, length: usize, each: &str) -> Result<Vec<u64>, Fault> {
        self.require_length(length, each)?;
        let count = |word: &&str| {
            words::count(word, format_args!("`{}`", self.key))
                .map_err(|cause| Fault::on(self.text, word, cause))
        };
        self.values.iter().map(count).collect()
    }

    /// `None` where the piece passes this machine by.
    fn time(&self, piece: usize) -> Result<Option<Rational>, Fault> {
        let word = self.values[piece];
        if ["nan", "-inf"].iter().any(|gap| gap.eq_ignore_ascii_case(word)) {
            return Ok(None);
        }
        word.parse().map(Some).map_err(|error| Fault::on(self.text, word, error))
    }
}

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    limits::require_memory(text.split_whitespace().count(), 3 * limits::NODE_BYTES)?;
    let (mut settings, mut machines) = (HashMap::new(), Vec::new());
    for line in text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
        let Some((key, values)) = line.split_once(':') else {
            if line.is_empty() {
                continue;
            }
            return Err(Fault::on(text, line, "expected `name: values`, as in `lathe: 2 3.5 nan`"));
        };
        let line = Line { text, key: key.trim(), values: values.split_whitespace().collect() };
        match KEYS.iter().find(|known| known.eq_ignore_ascii_case(line.key)) {
            None => machines.push(line),
            Some(&key) if settings.contains_key(key) => {
                return Err(line.fault(format!("`{key}` is given twice")));
            }
            Some(&key) => _ = settings.insert(key, line),
        }
    }
    let count = machines.first().ok_or_else(|| Fault::whole("there is no machine"))?.values.len();
    for (key, what, found) in
        [("npieces", "pieces", count), ("nmachines", "machines", machines.len())]
    {
        if let Some(line) = settings.get(key) {
            words::check_total(what, line.counts(1, "the count")?[0], found)?;
        }
    }
    let mut tokens = |key: &str, length: usize, each: &str| match settings.get(key) {
        Some(line) => line.counts(length, each),
        None => {
            warnings.push(format!("there is no line `{key}`, so {each} gets one token"));
            Ok(vec![1; length])
        }
    };
    let (slots, pallets) =
        (tokens("nm", machines.len(), "each machine")?, tokens("np", count, "each piece")?);
    let pieces: Vec<String> = match settings.get("pieces") {
        Some(line) => line
            .require_length(count, "each piece")
            .map(|()| line.values.iter().map(|&name| name.into()).collect())?,
        None => (1..=count).map(|number| format!("P{number}")).collect(),
    };
    build(&machines, &slots, &pieces, &pallets)
}

/// The operations of a machine or of a piece, each with the name of the other party.
type Round<'a> = Vec<(String, &'a str)>;

fn build(
    machines: &[Line<'_>],
    slots: &[u64],
    pieces: &[String],
    pallets: &[u64],
) -> Result<Net, Fault> {
    let mut net = Net::builder();
    net.reentrant(true);
    let mut routes: Vec<Round<'_>> = vec![Vec::new(); pieces.len()];
    let mut places = Vec::new();
    for (machine, &tokens) in machines.iter().zip(slots) {
        machine.require_length(pieces.len(), "each piece")?;
        let mut round = Round::new();
        for (index, piece) in pieces.iter().enumerate() {
            let Some(time) = machine.time(index)? else { continue };
            let name = format!("{piece} on {}", machine.key);
            net.transition(TransitionSpec::new(&name).duration(time))
                .map_err(|error| machine.fault(error))?;
            routes[index].push((name.clone(), machine.key));
            round.push((name, piece));
        }
        places.extend(circuit(machine.key, "free for", &round, tokens));
    }
    for ((piece, route), &tokens) in pieces.iter().zip(&routes).zip(pallets) {
        places.extend(circuit(piece, "before", route, tokens));
    }
    for place in places {
        net.place(place).map_err(Fault::whole)?;
    }
    net.build().map_err(Fault::whole)
}

/// A place before each operation of a round. The one before the first has the tokens.
fn circuit(owner: &str, link: &str, round: &Round<'_>, tokens: u64) -> Vec<PlaceSpec> {
    let place = |(index, (operation, other)): (usize, &(String, &str))| {
        let (before, _) = &round[(index + round.len() - 1) % round.len()];
        let place = PlaceSpec::new(format!("{owner} {link} {other}")).from(before).to(operation);
        place.tokens(if index == 0 { tokens } else { 0 })
    };
    round.iter().enumerate().map(place).collect()
}
