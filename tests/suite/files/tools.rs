//! The nets of other tools: what is read, what is warned of and what is refused.

use dioid::Budget;
use dioid::event_graph::{EventGraph, Throughput};
use dioid::net::Net;

use super::formats::{read_net, read_with_warnings, refused};

/// A ring of two places and two transitions, with these texts within `a`, `b`, `p` and the arc to `a`.
fn ring([a, b, p, arc]: [&str; 4]) -> String {
    format!(
        r#"<!DOCTYPE pnml><pnml><net id="n"><page id="g"><transition id="a">{a}</transition>
        <transition id="b">{b}</transition><place id="p">{p}</place><place id="q"/>
        <arc id="1" source="p" target="a">{arc}</arc><arc id="2" source="a" target="q"/>
        <arc id="3" source="q" target="b"/><arc id="4" source="b" target="p"/></page></net></pnml>"#
    )
}

fn woped(time: u32, unit: u32) -> String {
    format!(
        "<toolspecific tool='WoPeD'><time>{time}</time><timeUnit>{unit}</timeUnit></toolspecific>"
    )
}

fn prom(properties: &[(&str, &str)]) -> String {
    let list =
        properties.iter().map(|(key, value)| format!("<property key='{key}'>{value}</property>"));
    format!("<toolspecific tool='StochasticPetriNet'>{}</toolspecific>", list.collect::<String>())
}

fn durations(net: &Net) -> String {
    let all = net.transitions().iter().flat_map(|transition| transition.durations());
    all.map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// Compares with the same net in TOML, and gives the warnings.
#[track_caller]
fn reads_as(name: &str, text: &str, toml: &str) -> String {
    let (net, warnings) = read_with_warnings(name, text);
    assert_eq!(net, read_net("net.toml", toml).unwrap());
    warnings
}

#[test]
fn other_tools_times_are_durations() {
    let fixed =
        |time| prom(&[("distributionType", "DETERMINISTIC"), ("distributionParameters", time)]);
    let delay = |low, high| {
        format!(
            "<delay><interval closure='closed'><cn>{low}</cn><cn>{high}</cn></interval></delay>"
        )
    };
    let random = prom(&[("distributionType", "EXPONENTIAL"), ("distributionParameters", "2")]);
    for (a, b, times, warning) in [
        (woped(3, 1), woped(4, 1), "3 4", ""),
        (woped(3, 1), woped(2, 2), "3 120", "converted to minutes"),
        (fixed("3.0"), fixed("4"), "3 4", ""),
        (fixed("3"), random, "3 0", "a random time (exponential)"),
        (delay(3, 3), delay(4, 4), "3 4", ""),
        (delay(3, 9), delay(4, 4), "3 4", "the upper end"),
    ] {
        let (net, warnings) = read_with_warnings("a.pnml", &ring([&a, &b, "", ""]));
        assert_eq!(durations(&net), times);
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
}

#[test]
fn what_changes_the_firings_is_refused() {
    let (low, high) = (prom(&[("priority", "0")]), prom(&[("priority", "2")]));
    for (parts, line, cause) in [
        ([&*low, &*high, "", ""], 2, "priorities"),
        (["<guard><object type='str'>x > 1</object></guard>", "", "", ""], 1, "guard `x > 1`"),
        (
            ["", "", "", "<inscription><inhibitor><value>1</value></inhibitor></inscription>"],
            3,
            "inhibitor",
        ),
        (["", "", "", "<inscription><test><value>1</value></test></inscription>"], 3, "test"),
        (["", "", "", "<arctype><text>reset</text></arctype>"], 3, "reset"),
        (["", "", "<hlinitialMarking/>", ""], 2, "coloured"),
    ] {
        refused(read_net("a.pnml", &ring(parts)), line, cause);
    }
    let declared = ring([""; 4]).replace("pnml><pnml", "pnml [<!ENTITY a 'b'>]><pnml");
    refused(read_net("a.pnml", &declared), 1, "declares entities");
}

#[test]
fn all_else_but_graphics_is_warned_of() {
    let warnings = |parts| read_with_warnings("a.pnml", &ring(parts)).1;
    assert_eq!(warnings(["<graphics><position x='1' y='2'/></graphics>"; 4]), "");
    assert!(
        warnings(["<cost>3</cost>", "", "", ""]).contains("<cost> in <transition> is not read")
    );
    let note = "<toolspecific tool='X'><decay>3</decay></toolspecific>";
    assert!(
        warnings(["", "", note, ""]).contains("X's note `decay` is not read; that concerns `p`")
    );
}

#[test]
fn names_that_repeat_stay_apart() {
    let name = "<name><text>step</text></name>";
    let net = read_net("a.pnml", &ring([name, name, name, ""])).unwrap();
    assert_eq!([0, 1].map(|t| net.transitions()[t].name()), ["step (a)", "step (b)"]);
}

#[test]
fn tapaal_has_windows_and_weights() {
    let text = r#"<pnml><constant name="soak" value="2"/><net active="true" id="n">
        <place id="p" initialMarking="3" invariant="&lt;= 4"/><transition id="a"/>
        <arc id="1" inscription="[soak,5]" source="p" target="a" type="timed" weight="3"/>
        <arc id="2" inscription="1" source="a" target="p" type="normal" weight="2"/></net></pnml>"#;
    let toml = "places.p = { from = { a = 2 }, to = { a = 3 }, tokens = 3, window = [2, 4] }";
    assert_eq!(reads_as("a.tapn", text, toml), "");
    refused(read_net("a.tapn", &text.replace("timed", "transport")), 3, "transport");
}

#[test]
fn a_woped_subprocess_is_replaced_by_its_page() {
    let text = r#"<pnml><net id="n"><place id="p"/><place id="q"/>
        <transition id="sub"><toolspecific tool="WoPeD"><subprocess>true</subprocess></toolspecific></transition>
        <arc id="1" source="p" target="sub"/><arc id="2" source="sub" target="q"/>
        <page id="sub"><net><place id="p"/><place id="q"/><transition id="t"/>
        <arc id="3" source="p" target="t"/><arc id="4" source="t" target="q"/></net></page></net></pnml>"#;
    reads_as("a.pnml", text, "[places]\np = { from = {}, to = 't' }\nq = { from = 't', to = {} }");
}

#[test]
fn tina_declarations_add_up() {
    let text = "# a press\nnet press\ntr load : label [3,3] free*2 -> {in work}\ntr done [4,w[\n\
                pl {in work} -> done\npl free (2K) done*2 ->\nnt n1 1 {a note}";
    let toml = "name = 'press'\ntransitions = { load = 3, done = 4 }\n[places]\n\
                free = { from = { done = 2 }, to = { load = 2 }, tokens = 2000 }\n\
                'in work' = { from = 'load', to = 'done' }";
    assert_eq!(reads_as("press.net", text, toml), "");
    for (line, cause) in
        [("tr t p?-1 -> q", "inhibitor"), ("tr t p?1 -> q", "test"), ("pr a > b", "priorities")]
    {
        refused(read_net("a.net", &format!("pl p (1)\n{line}")), 2, cause);
    }
}

#[test]
fn the_editors_json_and_flow_shop_are_event_graphs() {
    let json = r#"{ "type": "Timed Petri net", "nets": [{ "places": [{ "id": 0, "caption": "p", "tokens": 2, "x": 1 }],
        "transitions": [{ "id": 0, "caption": "t" }],
        "arcs": [{ "from": "T0", "to": "P0", "duration": 0.1 }, { "from": "P0", "to": "T0" }] }] }"#;
    assert_eq!(
        reads_as("a.json", json, "places.p = { from = 't', to = 't', tokens = 2, hold = 0.1 }"),
        ""
    );
    refused(read_net("a.json", &json.replace("Timed Petri net", "GRAFCET")), 1, "`grafcet`");

    // The mill takes 7 for both pieces, and the second piece takes 9 on both machines.
    let shop = "npieces: 2\nnmachines: 2\nnm: 1 1\nnp: 1 1\nlathe: nan 5\nmill: 3 4";
    let net = read_net("a.flowshop", shop).unwrap();
    let graph = EventGraph::new(&net).unwrap();
    let Ok(Throughput::Live(regime)) = graph.throughput(&Budget::default()) else { panic!() };
    assert_eq!(regime.period(), Some(&9.into()));
}

fn sdf3(rate: &str, tokens: u32, processors: &[(&str, u32)]) -> String {
    let processor = |(flag, time): &(&str, u32)| {
        format!("<processor {flag}><executionTime time='{time}'/></processor>")
    };
    let processors: String = processors.iter().map(processor).collect();
    format!(
        r#"<sdf3 type="csdf"><applicationGraph><csdf><actor name="a"><port name="i" rate="{rate}"/>
        <port name="o" rate="1"/></actor>
        <channel name="c" srcActor="a" srcPort="o" dstActor="a" dstPort="i" initialTokens="{tokens}"/></csdf>
        <csdfProperties><actorProperties actor="a">{processors}</actorProperties></csdfProperties>
        </applicationGraph></sdf3>"#
    )
}

#[test]
fn a_processor_that_other_tools_would_not_pick_is_warned_of() {
    let (yes, no) = ("default='true'", "default='false'");
    for (processors, time, is_doubtful) in [
        ([("", 3), (yes, 5)], "5", false),
        ([(yes, 3), (no, 5)], "3", true),
        ([("", 3), ("", 5)], "3", true),
        ([("", 3), ("", 3)], "3", false),
    ] {
        let (net, warnings) = read_with_warnings("a.xml", &sdf3("1", 1, &processors));
        assert_eq!((durations(&net).as_str(), warnings.contains("Kiter")), (time, is_doubtful));
    }
}

#[test]
fn initial_phases_are_fired_while_reading() {
    let (net, warnings) = read_with_warnings("a.xml", &sdf3("0,4;1", 5, &[("", 3)]));
    assert!(net.places()[0].tokens() == 3 && warnings.contains("initial phases"));
    refused(read_net("a.xml", &sdf3("0,7;1", 5, &[("", 3)])), 3, "deadlocks in its initial phases");
}

#[test]
fn a_tina_drawing_is_the_net_of_its_text() {
    let drawing = "t 150.0 50.0 load 3 3 n\np 50.0 50.0 free 2 n {two racks} s\nt 9.0 9.0 done n 4 w n {} ne\n\
                   n 1.0 1.0 n0 1 {a note}\np 1.0 -2.5 {in work} 0 n\ne free load 2 n\ne load 0.1 30.0 {in work} 0.6 9.0 1 n\n\
                   e {in work} done 1 n\ne done free 2 n\nh press\n";
    let text = "net press\ntr load [3,3] free*2 -> {in work}\ntr done [4,w[ {in work} -> free*2\npl free (2)";
    assert_eq!(read_net("a.ndr", drawing), read_net("a.net", text));
    for (line, cause) in [
        ("e load done 1 n", "priorities"),
        ("e free load ?-1 n", "inhibitor"),
        ("e x load 1 n", "no node `x`"),
    ] {
        refused(read_net("a.ndr", &format!("{drawing}{line}")), 11, cause);
    }
}

#[test]
fn a_woped_net_keeps_its_unit() {
    let unit = |unit: u32| {
        let text =
            format!("<pnml><net><transition id='a'>{}</transition></net></pnml>", woped(4, unit));
        read_net("a.pnml", &text).unwrap().unit().map(|unit| unit.to_string())
    };
    assert_eq!(
        [0, 1, 3, 5].map(unit),
        [Some("s".into()), Some("min".into()), Some("d".into()), None]
    );
}
