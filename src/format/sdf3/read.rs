//! SDF3's XML for synchronous and cyclo-static dataflow: actors are transitions, channels places.

use std::collections::HashMap;

use super::phases::{Channel, Halt, Phases, Port, start_up};
use super::processors::execution_time;
use crate::Rational;
use crate::format::common::draft::Notes;
use crate::format::common::error::Fault;
use crate::format::common::xml::{Element, with_root};
use crate::format::common::{limits, words};
use crate::net::{Net, PlaceSpec, TransitionSpec};

pub(in crate::format) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Net, Fault> {
    with_root(text, |root| {
        if !root.is(&["sdf3"]) {
            return Err(
                root.fault(format!("the root element is <{}>, but SDF3 has <sdf3>", root.name()))
            );
        }
        if let Some(kind) =
            root.attribute("type").filter(|kind| !["sdf", "csdf"].contains(&&*kind.to_lowercase()))
        {
            return Err(
                root.fault(format!("the graph type `{kind}` is not supported, only sdf and csdf"))
            );
        }
        let application = single(root, &["applicationGraph"])?;
        let mut reader =
            Reader { phases_left: limits::TOTAL_PHASES, warnings, notes: Notes::default() };
        let net = reader.application(application);
        reader.notes.finish(warnings);
        net
    })
}

fn single<'a>(parent: Element<'a>, names: &'static [&str]) -> Result<Element<'a>, Fault> {
    let mut found = parent.all(names);
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (_, Some(second)) => {
            Err(second
                .fault(format!("this is a second <{}>; a file holds one graph", second.name())))
        }
        (None, _) => {
            Err(parent.fault(format!("<{}> has no <{}>", parent.name(), names.join("> or <"))))
        }
    }
}

struct Reader<'w> {
    phases_left: usize,
    warnings: &'w mut Vec<String>,
    notes: Notes,
}

struct Actor<'a> {
    name: &'a str,
    /// Its time, or else itself.
    element: Element<'a>,
    times: Option<Phases<Rational>>,
    /// Those that no channel has taken yet are `Some`.
    ports: HashMap<&'a str, Option<Element<'a>>>,
}

impl Reader<'_> {
    fn application(&mut self, application: Element<'_>) -> Result<Net, Fault> {
        let graph = single(application, &["sdf", "csdf"])?;
        let lists = application.all(&["sdfProperties", "csdfProperties"]);
        let mut actors = self.actors(
            graph,
            lists.clone().flat_map(|list| list.all(&["actorProperties"])).collect(),
        )?;
        for entry in lists.flat_map(|list| list.all(&["channelProperties"])) {
            if entry.all(&["bufferSize"]).any(|size| size.attribute("sz").is_some()) {
                let name = entry.attribute("channel").unwrap_or_default();
                self.notes.add("<bufferSize> is not read, so the channel has no capacity", name);
            }
        }
        let indices: HashMap<&str, usize> =
            actors.iter().map(|actor| actor.name).zip(0..).collect();
        let elements: Vec<Element<'_>> = graph.all(&["channel"]).collect();
        let mut channels = Vec::new();
        for &channel in &elements {
            channels.push(self.channel(channel, &mut actors, &indices)?);
        }
        let firings = self.fire_initial_phases(&actors, &mut channels, &elements)?;

        let mut net = Net::builder();
        net.reentrant(true);
        if let Some(name) = graph.attribute("name").or(application.attribute("name")) {
            net.name(name);
        }
        for (actor, &fired) in actors.iter_mut().zip(&firings) {
            let times = actor.times.take().map_or(vec![Rational::ZERO], |times| times.after(fired));
            net.transition(TransitionSpec::new(actor.name).durations(times))
                .map_err(|error| actor.element.fault(error))?;
        }
        for (channel, element) in channels.into_iter().zip(elements) {
            let name = element.required("name")?;
            let end = |Port { actor, rates }| {
                Some((actors[actor].name, rates.after(firings[actor])))
                    .filter(|(_, rates)| rates.iter().any(|&rate| rate > 0))
            };
            let (source, target) = (end(channel.source), end(channel.target));
            if source.is_none() && target.is_none() {
                self.warnings
                    .push(format!("the channel `{name}` is ignored: both its rates are 0"));
                continue;
            }
            let mut place = PlaceSpec::new(name).tokens(channel.tokens);
            if let Some((actor, rates)) = source {
                place = place.from_weighted(actor, rates);
            }
            if let Some((actor, rates)) = target {
                place = place.to_weighted(actor, rates);
            }
            net.place(place).map_err(|error| element.fault(error))?;
        }
        net.build().map_err(|error| graph.fault(error))
    }

    fn actors<'a>(
        &mut self,
        graph: Element<'a>,
        described: Vec<Element<'a>>,
    ) -> Result<Vec<Actor<'a>>, Fault> {
        let mut properties: HashMap<&str, Element<'_>> = HashMap::new();
        for &entry in &described {
            let actor = entry.required("actor")?;
            if properties.insert(actor, entry).is_some() {
                return Err(entry.fault(format!("the actor `{actor}` has properties twice")));
            }
        }
        let mut actors = Vec::new();
        for actor in graph.all(&["actor"]) {
            let name = actor.required("name")?;
            let time = properties
                .remove(name)
                .and_then(|entry| execution_time(entry, name, &mut self.notes));
            let read = |word: &str| word.parse::<Rational>().map_err(|error| error.to_string());
            let times = time.map(|time| self.phases(time, "time", read)).transpose()?;
            let mut ports = HashMap::new();
            for port in actor.all(&["port"]) {
                if ports.insert(port.required("name")?, Some(port)).is_some() {
                    return Err(
                        port.fault(format!("the actor `{name}` has two ports of this name"))
                    );
                }
            }
            actors.push(Actor { name, element: time.unwrap_or(actor), times, ports });
        }
        if let Some(stray) = properties.into_values().min_by_key(|entry| entry.offset()) {
            return Err(stray.fault(format!("there is no actor `{}`", stray.required("actor")?)));
        }
        let mut untimed = actors.iter().filter(|actor| actor.times.is_none());
        if let Some(Actor { name, .. }) = untimed.next() {
            let others = match untimed.count() {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            self.warnings.push(format!(
                "there is no execution time for the actor `{name}`{others}; 0 is assumed"
            ));
        }
        Ok(actors)
    }

    fn channel(
        &mut self,
        channel: Element<'_>,
        actors: &mut [Actor<'_>],
        indices: &HashMap<&str, usize>,
    ) -> Result<Channel, Fault> {
        let name = channel.required("name")?;
        let mut end = |actor: &str, port: &str, direction: &str| {
            let (actor, port) = (channel.required(actor)?, channel.required(port)?);
            let fault = |cause: String| channel.fault(format!("channel `{name}`: {cause}"));
            let &index =
                indices.get(actor).ok_or_else(|| fault(format!("there is no actor `{actor}`")))?;
            let free = actors[index]
                .ports
                .get_mut(port)
                .ok_or_else(|| fault(format!("the actor `{actor}` has no port `{port}`")))?;
            let element = free.take().ok_or_else(|| {
                fault(format!("the port `{port}` of `{actor}` already has a channel"))
            })?;
            if element.attribute("type").is_some_and(|kind| !kind.eq_ignore_ascii_case(direction)) {
                return Err(fault(format!(
                    "the port `{port}` of `{actor}` must be of type `{direction}`"
                )));
            }
            let rates = self.phases(element, "rate", |word| words::count(word, "a rate"))?;
            Ok(Port { actor: index, rates })
        };
        let (source, target) =
            (end("srcActor", "srcPort", "out")?, end("dstActor", "dstPort", "in")?);
        let tokens =
            words::count(channel.attribute("initialTokens").unwrap_or("0"), "initialTokens");
        Ok(Channel { source, target, tokens: tokens.map_err(|message| channel.fault(message))? })
    }

    /// Moves the tokens of `channels`, and gives the firings of each actor.
    fn fire_initial_phases(
        &mut self,
        actors: &[Actor<'_>],
        channels: &mut [Channel],
        elements: &[Element<'_>],
    ) -> Result<Vec<usize>, Fault> {
        let mut initial: Vec<usize> = actors
            .iter()
            .map(|actor| actor.times.as_ref().map_or(0, |times| times.initial.len()))
            .collect();
        let ports = || channels.iter().flat_map(|channel| [&channel.source, &channel.target]);
        for port in ports() {
            initial[port.actor] = initial[port.actor].max(port.rates.initial.len());
        }
        let Some(first) = initial.iter().position(|&count| count > 0) else { return Ok(initial) };
        if let Some(port) = ports().find(|port| !port.rates.suits(initial[port.actor])) {
            let Actor { name, element, .. } = &actors[port.actor];
            return Err(element
                .fault(format!("the lists of `{name}` differ in their number of initial phases")));
        }
        self.warnings.push(format!(
            "the initial phases, such as those of `{}`, were fired while reading: liveness and period \
             are the same, but dates and firings count from the marking that they leave",
            actors[first].name
        ));
        start_up(&initial, channels).map_err(|halt| match halt {
            Halt::Deadlock(index) => elements[index].fault(
                "the graph is not live: it deadlocks in its initial phases, \
                 for want of tokens on this channel",
            ),
            Halt::TooLong => Fault::whole(
                "the initial phases need too many firings of other actors; remove them",
            ),
        })
    }

    /// Those before a `;` run once.
    fn phases<T: Clone>(
        &mut self,
        element: Element<'_>,
        key: &str,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Phases<T>, Fault> {
        let text = element.required(key)?;
        let fault =
            |cause: String| element.fault(format!("`{key}` of <{}>: {cause}", element.name()));
        let (initial, periodic) = text.split_once(';').unwrap_or(("", text));
        let initial = if initial.trim().is_empty() {
            Vec::new()
        } else {
            self.list(initial, &read).map_err(fault)?
        };
        Ok(Phases { initial, periodic: self.list(periodic, &read).map_err(fault)? })
    }

    /// `1,3*2` is 1, 2, 2, 2.
    fn list<T: Clone>(
        &mut self,
        text: &str,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut values = Vec::new();
        for part in text.split(',') {
            let (times, value) = part.split_once('*').unwrap_or(("1", part));
            let times = words::count(times.trim(), "a repeat")?;
            if times > (limits::PHASES - values.len()).min(self.phases_left) as u64 {
                let (each, all) = (limits::PHASES, limits::TOTAL_PHASES);
                return Err(format!(
                    "too many phases: the limit is {each} in a list and {all} in a file"
                ));
            }
            self.phases_left -= times as usize;
            values.extend(std::iter::repeat_n(read(value.trim())?, times as usize));
        }
        if values.is_empty() { Err("the list has no phase".into()) } else { Ok(values) }
    }
}
