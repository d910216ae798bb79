use dioid::event_graph::{EventGraph, Throughput};
use dioid::format::{Format, Source, write_net};
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::{Budget, Rational};

use super::formats::{read_net, refused};
use crate::analyses::nets::net_of;
use crate::analyses::throughput::random_graph;
use crate::support::{for_seeds, q};

const MUTEX: &str = include_str!("../../../examples/models/mutex.pnml");

fn round_trip(net: &Net, format: Format) -> (Net, Vec<String>) {
    let written = write_net(net, format).unwrap();
    let mut source = Source::from_text("-", written.text);
    assert_eq!(source.format(), format);
    (source.read_net().unwrap(), written.warnings)
}

#[test]
fn a_round_trip_keeps_the_net_or_says_what_it_lost() {
    let period =
        |net: &Net| match EventGraph::new(net).unwrap().throughput(&Budget::default()).unwrap() {
            Throughput::Live(regime) => regime.period().cloned(),
            _ => None,
        };
    let mut whole = [0; 3];
    for_seeds(500, |rng| {
        let net = random_graph(rng);
        assert_eq!(round_trip(&net, Format::Toml), (net.clone(), vec![]));
        for (format, count) in
            [Format::Sdf3, Format::Pnml, Format::Table].into_iter().zip(&mut whole)
        {
            if write_net(&net, format).is_ok() {
                let (back, warnings) = round_trip(&net, format);
                assert!(if format == Format::Pnml {
                    back == net
                } else {
                    !warnings.is_empty() || period(&back) == period(&net)
                });
                *count += usize::from(warnings.is_empty());
            }
        }
    });
    assert!(whole.iter().all(|&count| count > 5), "{whole:?}");
}

#[test]
fn names_stay_text_in_every_format() {
    let names = [
        "<b>",
        "a\"b",
        "=1+1",
        "'=x",
        "a,b;c\td",
        "&amp; \\n é ∞",
        "two\nlines",
        "-->]]>",
        "# x",
        "from",
    ];
    let place = |i: usize| {
        PlaceSpec::new(names[i]).from(names[i]).to(names[(i + 1) % names.len()]).tokens(u64::MAX)
    };
    let net = net_of((0..names.len()).map(place));
    for format in [Format::Toml, Format::Table, Format::Pnml] {
        assert_eq!(round_trip(&net, format), (net.clone(), vec![]), "{format}");
    }
    assert_eq!(round_trip(&net, Format::Sdf3).0.places()[..names.len()], *net.places());
    assert!(write_net(&net, Format::Table).unwrap().text.contains("\n'=1+1,'=1+1,''=x,"));
    let dot = write_net(&net, Format::Dot).unwrap().text;
    assert!(
        dot.contains(r#"label="a\"b""#) && dot.contains(r#"label="&amp;amp; \\n é ∞""#),
        "{dot}"
    );
}

#[test]
fn what_a_format_cannot_hold_is_an_error_or_a_warning() {
    let mut builder = Net::builder();
    builder.name("line").transition(TransitionSpec::new("a").duration(q("1/3"))).unwrap();
    let net = builder
        .place(
            PlaceSpec::new("p")
                .from("a")
                .to("a")
                .tokens(1)
                .window(1, q("1e40"))
                .arrivals([-2])
                .capacity(5),
        )
        .unwrap()
        .build()
        .unwrap();
    assert_eq!(
        [Format::Toml, Format::Pnml].map(|format| round_trip(&net, format).0),
        [net.clone(), net.clone()]
    );
    assert_eq!(round_trip(&net, Format::Table).0.transitions(), net.transitions());
    assert!(
        round_trip(&net, Format::Sdf3).1.concat().contains("a window or hold; that concerns `p`")
    );
    let choice = net_of([PlaceSpec::new("fork").from("a").to("b").to("c")]);
    assert!(
        [Format::Table, Format::Sdf3]
            .into_iter()
            .all(|format| write_net(&choice, format).unwrap_err().to_string().contains("`fork`"))
    );
    assert_eq!(
        round_trip(&net, Format::Table).0.places()[0].window().high(),
        &(q("1e40") * Rational::ONE)
    );
}

#[test]
fn pnml_reads_the_same_in_each_tools_spelling() {
    let plain = read_net("a.pnml", MUTEX).unwrap();
    assert_eq!(
        (
            plain.places().len(),
            plain.places()[0].consumers().len(),
            plain.arc_count(),
            plain.name()
        ),
        (5, 2, 12, Some("shared crane"))
    );
    let arc = r#"target="east-take"/>"#;
    for (old, new) in [
        ("text>", "value>"),
        ("<text>1</text>", "<value>Default,1</value>"),
        ("<text>1</text>", "<text>\n 001 </text><graphics/>"),
        ("<text>1</text>", "1"),
        (
            "  </net>",
            r#"<finalmarkings><marking><place idref="crane"><text>7</text></place></marking></finalmarkings></net>"#,
        ),
        (
            "<page id=\"hall\">",
            "<page id=\"hall\"><page id=\"inner\"><referencePlace id=\"r\" ref=\"crane-west\"/></page>",
        ),
        ("page", "subnet"),
        (
            arc,
            r#"target="east-take" type="normal"><inscription><text/></inscription><arctype><text>normal</text></arctype></arc>"#,
        ),
        (
            "<place id=\"east-loading\"/>",
            "<place id=\"east-loading\"><capacity><value>0</value></capacity></place>",
        ),
    ] {
        assert_eq!(read_net("a.xml", &MUTEX.replace(old, new)).as_ref(), Ok(&plain), "{new}");
    }
    let latin: Vec<u8> = MUTEX
        .replace("UTF-8", "ISO-8859-1")
        .replace("shared", "grüne")
        .chars()
        .map(|c| c as u8)
        .collect();
    let mut source = Source::from_reader("a.pnml", &latin[..]).unwrap();
    assert_eq!(
        (source.read_net().unwrap().name(), source.warnings().len()),
        (Some("grüne crane"), 0)
    );
    let twins = MUTEX.replace(
        "-take\"/>\n      <transition",
        "-take\"><name><text>take</text></name></transition><transition",
    );
    assert_eq!(read_net("a.pnml", &twins).unwrap().transitions()[2].name(), "take (west-take)");

    for (old, new, line, cause) in [
        (arc, r#"target="east-take" type="inhibitor"/>"#, 15, "inhibitor"),
        (arc, r#"target="east-take"><type value="tapnInhibitor"/></arc>"#, 15, "inhibitor"),
        (arc, r#"target="east-take"><arctype><text>reset</text></arctype></arc>"#, 15, "reset"),
        (arc, r#"target="east-take"><type value="test"/></arc>"#, 15, "test arc"),
        ("<arc id=\"e1\"", "<inhibitorArc id=\"e1\"", 15, "inhibitor"),
        ("<text>1</text>", "<value>Red,1,Blue,0</value>", 7, "colour"),
        ("ptnet", "symmetricnet", 4, "coloured"),
        (
            "<transition id=\"west-take\"/>",
            "<transition id=\"west-take\"><priority><value>2</value></priority></transition>",
            26,
            "priority",
        ),
        (arc, r#"target="ghost"/>"#, 15, "`ghost`"),
        ("ref=\"crane\"", "ref=\"crane-east\"", 10, "no place or transition"),
        ("\"west-loading\"/>\n      <t", "\"crane\"/>\n      <t", 25, "twice"),
        ("<pnml ", "<!DOCTYPE pnml [<!ENTITY x SYSTEM \"secret.txt\">]><pnml ", 3, "DOCTYPE"),
    ] {
        refused(read_net("a.pnml", &MUTEX.replace(old, new)), line, cause);
    }
}
