//! The `.teg` format of TimedPetriNetEditor. Transition i is named `Ti`, and the i-th place `Pi`.

use crate::Rational;
use crate::format::common::error::Fault;
use crate::format::common::limits;
use crate::format::common::words::{check_total, lines};
use crate::net::{Net, PlaceSpec, TransitionSpec};

const HEADER: &str = "TimedEventGraph TRANSITIONS PLACES";

pub(in crate::format) fn read(text: &str) -> Result<Net, Fault> {
    let mut lines = lines(text).filter(|line| line.clone().next().is_some());
    let mut header =
        lines.next().ok_or_else(|| Fault::whole(format!("there is no header `{HEADER}`")))?;
    if !header.next().is_some_and(|word| word.eq_ignore_ascii_case("TimedEventGraph")) {
        return Err(header.fault(format!("the header `{HEADER}` must come first")));
    }
    let transitions =
        header.size("the number of transitions", limits::announced(limits::TRANSITIONS, text))?;
    let announced = header.natural("the number of places")?;
    header.end(HEADER)?;
    limits::require_memory(transitions / 2 + lines.clone().count(), limits::NODE_BYTES)?;

    let mut net = Net::builder();
    for index in 0..transitions {
        net.transition(TransitionSpec::new(format!("T{index}"))).map_err(Fault::whole)?;
    }
    let mut places = 0;
    for mut line in lines {
        let from = line.index("the transition that the place follows", 0, transitions)?;
        let to = line.index("the transition that the place feeds", 0, transitions)?;
        let time: Rational = line.number("the time")?;
        let at_time = line.clone();
        let place =
            PlaceSpec::new(format!("P{places}")).from(format!("T{from}")).to(format!("T{to}"));
        net.place(place.hold(time).tokens(line.natural("the number of tokens")?))
            .map_err(|error| at_time.fault(error))?;
        line.end("FROM TO: TIME TOKENS")?;
        places += 1;
    }
    check_total("places", announced, places)?;
    net.build().map_err(Fault::whole)
}
