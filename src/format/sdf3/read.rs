//! SDF3's XML for synchronous and cyclo-static dataflow: actors are transitions, channels places.

use std::collections::HashMap;

use crate::Rational;
use crate::format::error::Fault;
use crate::format::xml::{Element, with_root};
use crate::format::{limits, words};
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
        Reader { phases_left: limits::TOTAL_PHASES, warnings }.application(application)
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
}

/// The ports that no channel has taken yet are `Some`.
type Ports<'a> = HashMap<&'a str, HashMap<&'a str, Option<Element<'a>>>>;

impl Reader<'_> {
    fn application(&mut self, application: Element<'_>) -> Result<Net, Fault> {
        let graph = single(application, &["sdf", "csdf"])?;
        let mut properties: HashMap<&str, Element<'_>> = HashMap::new();
        let described = || {
            application
                .all(&["sdfProperties", "csdfProperties"])
                .flat_map(|list| list.all(&["actorProperties"]))
        };
        for entry in described() {
            let actor = entry.required("actor")?;
            if properties.insert(actor, entry).is_some() {
                return Err(entry.fault(format!("the actor `{actor}` has properties twice")));
            }
        }

        let mut net = Net::builder();
        net.reentrant(true);
        if let Some(name) = graph.attribute("name").or(application.attribute("name")) {
            net.name(name);
        }
        let (mut ports, mut untimed) = (Ports::new(), Vec::new());
        for actor in graph.all(&["actor"]) {
            let name = actor.required("name")?;
            let mut spec = TransitionSpec::new(name);
            let time = properties.get(name).and_then(|&entry| execution_time(entry));
            match time {
                Some(time) => {
                    spec = spec.durations(self.list(time, "time", |word| {
                        word.parse::<Rational>().map_err(|error| error.to_string())
                    })?)
                }
                None => untimed.push(name),
            }
            net.transition(spec).map_err(|error| time.unwrap_or(actor).fault(error))?;
            let own = ports.entry(name).or_default();
            for port in actor.all(&["port"]) {
                if own.insert(port.required("name")?, Some(port)).is_some() {
                    return Err(
                        port.fault(format!("the actor `{name}` has two ports of this name"))
                    );
                }
            }
        }
        if let Some(stray) = described()
            .find(|entry| entry.attribute("actor").is_some_and(|name| !ports.contains_key(name)))
        {
            return Err(stray.fault(format!("there is no actor `{}`", stray.required("actor")?)));
        }
        if let [first, others @ ..] = &untimed[..] {
            let others = if others.is_empty() {
                String::new()
            } else {
                format!(" and {} more", others.len())
            };
            self.warnings.push(format!(
                "there is no execution time for the actor `{first}`{others}; 0 is assumed"
            ));
        }
        for channel in graph.all(&["channel"]) {
            if let Some(place) = self.channel(channel, &mut ports)? {
                net.place(place).map_err(|error| channel.fault(error))?;
            }
        }
        net.build().map_err(|error| graph.fault(error))
    }

    fn channel(
        &mut self,
        channel: Element<'_>,
        ports: &mut Ports<'_>,
    ) -> Result<Option<PlaceSpec>, Fault> {
        let name = channel.required("name")?;
        let mut end = |actor: &str, port: &str, direction: &str| {
            let (actor, port) = (channel.required(actor)?, channel.required(port)?);
            let fault = |cause: String| channel.fault(format!("channel `{name}`: {cause}"));
            let own = ports
                .get_mut(actor)
                .ok_or_else(|| fault(format!("there is no actor `{actor}`")))?;
            let free = own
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
            let rates = self.list(element, "rate", |word| words::count(word, "a rate"))?;
            Ok(rates.iter().any(|&rate| rate > 0).then_some((actor, rates)))
        };
        let (source, target) =
            (end("srcActor", "srcPort", "out")?, end("dstActor", "dstPort", "in")?);
        if source.is_none() && target.is_none() {
            self.warnings.push(format!("the channel `{name}` is ignored: both its rates are 0"));
            return Ok(None);
        }
        let tokens =
            words::count(channel.attribute("initialTokens").unwrap_or("0"), "initialTokens");
        let mut place =
            PlaceSpec::new(name).tokens(tokens.map_err(|message| channel.fault(message))?);
        if let Some((actor, rates)) = source {
            place = place.from_weighted(actor, rates);
        }
        if let Some((actor, rates)) = target {
            place = place.to_weighted(actor, rates);
        }
        Ok(Some(place))
    }

    /// `1,3*2` is 1, 2, 2, 2.
    fn list<T: Clone>(
        &mut self,
        element: Element<'_>,
        key: &str,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Vec<T>, Fault> {
        let text = element.required(key)?;
        let fault =
            |cause: String| element.fault(format!("`{key}` of <{}>: {cause}", element.name()));
        if text.contains(';') {
            return Err(fault(
                "initial phases, the part before `;`, are not supported; remove them".into(),
            ));
        }
        let mut values = Vec::new();
        for part in text.split(',') {
            let (times, value) = part.split_once('*').unwrap_or(("1", part));
            let times = words::count(times.trim(), "a repeat").map_err(fault)?;
            if times > (limits::PHASES - values.len()).min(self.phases_left) as u64 {
                let (each, all) = (limits::PHASES, limits::TOTAL_PHASES);
                return Err(fault(format!(
                    "too many phases: the limit is {each} in a list and {all} in a file"
                )));
            }
            self.phases_left -= times as usize;
            values.extend(std::iter::repeat_n(read(value.trim()).map_err(fault)?, times as usize));
        }
        if values.is_empty() { Err(fault("the list has no phase".into())) } else { Ok(values) }
    }
}

/// The time on the last default processor, as in SDF3 itself, or else on the first processor.
fn execution_time(properties: Element<'_>) -> Option<Element<'_>> {
    let mut processors = properties.all(&["processor"]);
    let is_default = |processor: &Element<'_>| {
        processor
            .attribute("default")
            .is_some_and(|flag| flag.eq_ignore_ascii_case("true") || flag == "1")
    };
    processors
        .clone()
        .rfind(is_default)
        .or_else(|| processors.next())?
        .all(&["executionTime"])
        .next()
}
