use dioid::format::{Format, ReadError, Source};
use dioid::net::Net;
use dioid::{Eps, Matrix, MaxPlus, Rational, matrix};

use crate::support::{for_seeds, q};

const BOTTLING: &str = include_str!("../../../examples/models/bottling.toml");
const RESAMPLER: &str = include_str!("../../../examples/models/resampler.xml");

pub(crate) fn read_matrix(text: &str) -> Result<Matrix<MaxPlus<Rational>>, ReadError> {
    Source::from_text("a.txt", text).read_matrix()
}

pub(crate) fn read_net(name: &str, text: &str) -> Result<Net, ReadError> {
    Source::from_text(name, text).read_net()
}

/// The net, and all its warnings as one text.
#[track_caller]
pub(crate) fn read_with_warnings(name: &str, text: &str) -> (Net, String) {
    let mut source = Source::from_text(name, text);
    let net = source.read_net().unwrap_or_else(|error| panic!("{error}"));
    (net, source.warnings().join("\n"))
}

#[track_caller]
pub(crate) fn refused<T: std::fmt::Debug>(result: Result<T, ReadError>, line: usize, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.message().contains(cause) && error.line().unwrap_or(0) == line, "{error}");
}

#[test]
fn a_matrix_reads_the_same_however_it_is_written() {
    for text in [
        "1.5,-inf\n-2,30",
        "1.5, eps,\r\n\r\n-2, 3e1,\r\n,,\r\n",
        "1,5;ε\r\u{2212}2;30",
        "sep=;\n1,5;.\n-2;30",
        ",,1.5,eps\n,,-2,30",
        ",A,B\nA,1.5,eps\nB,-2,30",
        "\"1,5\",\"-inf\"\n\"-2\",\"30\"",
        "1,5\t-INF\n-2\t30\n",
        "  3/2   -∞  # first row\n -2 \t 30",
        "Times, in minutes\nfrom a,from b\n1.5,-inf\n-2,30",
        "# a, comment\n1.5,-inf # another, one\n-2,30",
        "% MATLAB\nA = [1.5, -Inf; -2 ...\n 30];",
        "[1.5 -Inf\n -2 30]",
        "[[1.5, -inf],\n [-2, 30]]",
    ] {
        assert_eq!(read_matrix(text), Ok(matrix![q("1.5"), Eps; -2, 30]), "{text}");
    }
    assert_eq!(read_matrix("[]").unwrap().shape(), (0, 0));
}

#[test]
fn a_bad_matrix_is_refused_at_its_line() {
    for (text, line, cause) in [
        ("1,2\n\n3", 3, "row 2 has 1"),
        ("1,2\n3,nan", 2, "NaN"),
        ("1,,2", 1, "empty"),
        ("1,2\n3,x", 2, "`x` is not a number"),
        ("1,2\n3,#N/A", 2, "not a number"),
        ("1,2\n3,4%", 2, "not a number"),
        ("1 2; 3 4", 1, "brackets"),
        ("1,500\t2\n3\t4", 1, "decimals or thousands"),
        ("1,5;2\n1.500;4", 1, "thousands"),
        ("[1 2\n3 4", 2, "`]` is missing"),
        ("[1 2]'", 1, "nothing after"),
        ("only words", 0, "no row"),
        (" \n", 0, "empty"),
    ] {
        refused(read_matrix(text), line, cause);
    }
}

#[test]
fn every_encoding_gives_the_same_net() {
    let text = BOTTLING.replace("bottling line", "ligne d'été");
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    for bytes in [
        marked,
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        latin.clone(),
    ] {
        let mut source = Source::from_reader("-", &bytes[..]).unwrap();
        assert_eq!((source.format(), source.read_net()), (Format::Toml, read_net("a.toml", &text)));
        assert_eq!(source.warnings().len(), usize::from(bytes == latin));
    }
    refused(Source::from_reader("a.csv", &b"PK\x03\x04"[..]), 0, "workbook");
}

#[test]
fn toml_says_all_that_a_net_can_hold() {
    let net = read_net(
        "a.toml",
        r#"reentrant = true
        [transitions]
        press = [0.1, "1/3"]
        oven = { Duration = 1_000, reentrant = false }
        [places]
        queue = { from = { press = [2, 0] }, to = "oven", tokens = 1, window = [1, inf], capacity = 0x10 }
        fork = { from = "oven", to = { ship = 1, rework = 2 }, hold = 1 }
        stock = { from = {}, to = ["press"], tokens = 2, arrivals = [0, -3] }"#,
    )
    .unwrap();
    let ([press, oven, ship, _], [queue, fork, stock]) = (net.transitions(), net.places()) else {
        panic!()
    };
    assert_eq!(
        (press.durations(), oven.durations()),
        (&[q("0.1"), q("1/3")][..], &[q("1000")][..])
    );
    assert!(press.is_reentrant() && !oven.is_reentrant() && ship.is_reentrant());
    assert_eq!(
        (queue.producers()[0].weights(), queue.capacity(), queue.window()),
        (&[2, 0][..], Some(16), fork.window())
    );
    assert_eq!(
        (fork.consumers()[1].weights(), stock.producers().len(), stock.arrivals()),
        (&[2][..], 0, &[q("-3"), q("0")][..])
    );
}

#[test]
fn bad_toml_is_refused_at_its_line() {
    for (old, new, line, cause) in [
        ("tokens", "tokns", 14, "did you mean `tokens`?"),
        ("[places]", "[place]", 11, "did you mean `places`?"),
        ("tokens = 10", "tokens = 1.5", 14, "whole number"),
        ("tokens = 10", "tokens = 99999999999999999999", 14, "too large"),
        ("hold = 1", "window = [5, 2]", 12, "`filled`"),
        ("hold = 1", "window = [5]", 12, "two times"),
        ("hold = 1", "hold = 1, window = [1, 2]", 12, "both"),
        ("from = \"cap\", ", "", 13, "lacks `from`"),
        ("cap = 1.5", "cap = nan", 8, "NaN"),
        ("cap = 1.5", "cap = 1,5", 8, "not valid TOML"),
    ] {
        refused(read_net("a.toml", &BOTTLING.replace(old, new)), line, cause);
    }
    assert!(read_net("a.toml", &format!("a = {}", "[".repeat(100_000))).is_err());
}

#[test]
fn sdf3_follows_its_conventions() {
    let second = concat!(
        r#"<processor type="a" default="true"><executionTime time="2*1,7"/></processor>"#,
        r#"<processor type="b"><executionTime time="9"/></processor></actorProperties>"#
    );
    let text = RESAMPLER
        .replacen("</actorProperties>", second, 1)
        .replace("name=\"input\"", "name=\"input\" size=\"1\"");
    let net = read_net("a.xml", &text).unwrap();
    assert_eq!(net.transitions()[0].durations(), ["1", "1", "7"].map(q));
    assert!(net.transitions()[0].is_reentrant() && net.places()[0].capacity().is_none());

    let silent = RESAMPLER.replace("rate=\"3\"", "rate=\"0\"").replace("rate=\"4\"", "rate=\"0\"");
    let mut source = Source::from_text("a.xml", silent);
    assert_eq!(source.read_net().unwrap().places().len(), 4);
    assert!(source.warnings()[0].contains("`output` is ignored"));

    for (old, new, line, cause) in [
        ("dstActor=\"write\"", "dstActor=\"ghost\"", 25, "no actor `ghost`"),
        ("srcPort=\"store\"", "srcPort=\"load\"", 26, "must be of type `out`"),
        ("rate=\"3\"", "rate=\"3;\"", 12, "a rate"),
        ("rate=\"3\"", "rate=\"999999999999*1\"", 12, "limit"),
        ("type=\"sdf\"", "type=\"fsmsadf\"", 3, "not supported"),
        ("</sdf3>", "", 36, "well-formed"),
        ("<sdf3 ", "<!DOCTYPE a [<!ENTITY b SYSTEM \"c\">]><sdf3 ", 3, "DOCTYPE"),
        (
            "<sdfProperties>",
            &format!("{}{}<sdfProperties>", "<a>".repeat(100_000), "</a>".repeat(100_000)),
            30,
            "too deep",
        ),
    ] {
        refused(read_net("a.xml", &RESAMPLER.replace(old, new)), line, cause);
    }
}

#[test]
fn the_line_formats_check_their_headers() {
    let graph = |text: &str| Source::from_text("a.d", text).read_digraph::<Rational>();
    let read = graph("c note\np two words 2 2\na 1 2 0.5\n\na 2 1 -3 4 # back\n").unwrap();
    assert_eq!(
        (read.arc(0).weight, read.arc(0).transit, read.arc(1).transit, read.arc(1).to),
        (&q("0.5"), &q("1"), &q("4"), 0)
    );
    refused(graph("p g 2 2\na 1 2 1"), 0, "announces 2 arcs");
    refused(graph("p g 2 1\na 0 2 1"), 2, "numbered from 1");
    refused(graph("p g 2 1\na 1 2 1 -1"), 2, "negative");
    refused(graph("p g 2 1\na 1 2 1 1 1"), 2, "more on this line");
    refused(graph("p g 99999999999999 0"), 1, "limit");
    refused(graph("p g 19000000 0"), 1, "limit");

    let net = read_net("-", "TimedEventGraph 2 1\n\n 1 0:  2.5  3").unwrap();
    assert_eq!(
        (
            net.places()[0].producers()[0].transition(),
            net.places()[0].window().low(),
            net.places()[0].tokens()
        ),
        (1, &q("2.5"), 3)
    );
    refused(read_net("a.teg", "TimedEventGraph 2 1\n0 2: 1 1"), 2, "numbered from 0");
    refused(read_net("a.d", "p g 1 0"), 0, "looks like a .d graph");
}

#[test]
fn an_error_points_at_its_place() {
    let error = read_matrix("1, 2\né, x").unwrap_err();
    assert!(
        error.to_string().starts_with("a.txt, line 2, column 1: row 2, entry 1: `é`"),
        "{error}"
    );
    assert!(read_matrix("ε, x1\n").unwrap_err().to_string().ends_with("\n  | ε, x1\n  |    ^"));
}

#[test]
fn no_damaged_file_makes_a_reader_panic() {
    // A long run: DIOID_FUZZ_CASES=10000 cargo test damaged
    let cases = std::env::var("DIOID_FUZZ_CASES").map_or(400, |cases| cases.parse().unwrap());
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/models")).unwrap();
    let pieces = [
        "-",
        "0",
        "9999999999999999999",
        "é",
        "\"",
        "[",
        "]",
        "\n",
        ",",
        ";",
        "*",
        "/",
        "<",
        "inf",
        "1e400",
        "#",
        "=",
        " ",
        "(",
        ")",
    ];
    for path in folder.map(|entry| entry.unwrap().path()) {
        let original = std::fs::read(&path).unwrap();
        for_seeds(cases, |rng| {
            let mut bytes = original.clone();
            for _ in 0..rng.usize(1..4) {
                let start = rng.usize(..=bytes.len());
                let end = bytes.len().min(start + [0, 1, 8, 5000][rng.usize(..4)]);
                bytes.splice(start..end, pieces[rng.usize(..pieces.len())].bytes());
            }
            if let Ok(mut source) = Source::from_reader(&path.to_string_lossy(), &bytes[..]) {
                if let Ok(net) = source.clone().read_net() {
                    let budget = dioid::Budget::default()
                        .with_size_limit(20_000)
                        .with_time_limit(std::time::Duration::from_millis(200));
                    let _ = dioid::event_graph::EventGraph::new(&net).map(|graph| {
                        (
                            graph.throughput(&budget),
                            graph.least_buffers(),
                            graph.earliest_dates(3, &budget),
                        )
                    });
                    let _ = dioid::ptime::IntervalSystem::from_net(&net)
                        .map(|system| system.max_horizon(dioid::ptime::Start::Strict, &budget));
                    let _ = dioid::routed::RoutedNet::new(&net).map(|routed| {
                        (routed.liveness(&budget), routed.continuous_liveness(&budget))
                    });
                    assert_eq!(
                        read_net(
                            "a.toml",
                            &dioid::format::write_net(&net, Format::Toml).unwrap().text
                        ),
                        Ok(net)
                    );
                }
                let errors = [
                    source.read_net().err(),
                    source.read_recurrence().err(),
                    source.read_interval_system().err(),
                    source.read_dates(&["load", "rinse"]).err(),
                    source.read_digraph::<i64>().err(),
                    source.read_matrix::<MaxPlus<f64>>().err(),
                ];
                assert!(
                    errors
                        .iter()
                        .flatten()
                        .all(|error| error.to_string().starts_with(source.name()))
                );
            }
        });
    }
}

#[test]
fn matrix_market_round_trips_and_reads_its_variants() {
    let read = |text: &str| {
        Source::from_text("-", format!("%%MatrixMarket matrix {text}"))
            .read_matrix::<MaxPlus<Rational>>()
    };
    let a: Matrix<MaxPlus<Rational>> = matrix![0, Eps; q("-1/3"), q("2.5")];
    assert_eq!(
        Source::from_text("a.mtx", dioid::format::write_matrix_market(&a.to_sparse()))
            .read_matrix(),
        Ok(a)
    );
    assert_eq!(
        read("coordinate pattern symmetric\n% note\n2 2 1\n2 1"),
        Ok(matrix![Eps, 0; 0, Eps])
    );
    assert_eq!(
        read("COORDINATE integer skew-symmetric\n2 2 2\n2 1 3\n2 1 3"),
        Ok(matrix![Eps, -3; 3, Eps])
    );
    assert_eq!(read("array real general\n2 2\n1\n2\n-inf\n4"), Ok(matrix![1, Eps; 2, 4]));
    assert_eq!(read("array real symmetric\n2 2\n1\n2\n4"), Ok(matrix![1, 2; 2, 4]));
    refused(read("coordinate complex general\n1 1 0"), 1, "`complex`");
    refused(read("coordinate real general\n1 1 1\n1 2 5"), 3, "the column is 2");
    refused(read("coordinate real general\n1 1 1\n1 1 NaN"), 3, "NaN");
    refused(read("coordinate real general\n1 1 2\n1 1 5"), 0, "announces 2");
    refused(read("coordinate real general\n99999 99999 0"), 0, "too large");
}

#[test]
fn equations_read_the_same_however_they_are_written() {
    let read = |text: &str| Source::from_text("a.eq", text).read_recurrence();
    let plain = read("x(k) = max(y(k-2) + 1.5, x(k-1) - 3)\ny(k) = x(k)").unwrap();
    for text in [
        "x(k+1) = MAX(3/2 + y(k-1), (x(k) + (-3)), -inf); # note\r\n\r\ny[k] == x[k]",
        "max(y(k - 2) + 1 + 0.5, x(k\u{2212}1) + -3) = x(k)\ny(k) + 2 = x(k) + 2",
    ] {
        let other = read(text).unwrap();
        assert_eq!(
            (other.names(), other.cycle_time(&Default::default())),
            (plain.names(), plain.cycle_time(&Default::default()))
        );
    }
    let nested =
        |depth: usize| format!("x(k) = {}x(k-1){}", "max(".repeat(depth), ")".repeat(depth));
    assert!(read(&nested(500)).is_ok());
    for (text, line, cause) in [
        ("x1(k) = x1(k-1)\nx2(k) = x3(k-1)", 2, "`x3` is unknown"),
        ("a(k) = a(k-1)\nb(k) = c(k) + 1\nc(k) = b(k)", 2, "b(k) needs c(k) needs b(k)"),
        ("x(k) = x(k-1)\nx(k) = x(k-2)", 2, "already"),
        ("x(k) = x(k-1) + nan", 1, "NaN"),
        ("x(k) = x(k-1) + x(k-2)", 1, "a constant"),
        ("x(k) = max(x(k-1), 3)", 1, "alone"),
        ("x(k) = 2 * x(k-1)", 1, "`*`"),
        ("x(k) = max(x(k-1), x(k+1))", 1, "later step"),
        ("x(k) <= x(k-1)", 1, "`=`"),
        ("x(k) = max(x(k-1)", 1, "`)`"),
        ("x(k) = x(k-99999999999)", 1, "limit"),
        (&nested(501), 1, "nest too deep"),
    ] {
        refused(read(text), line, cause);
    }
}

#[test]
fn a_table_of_places_reads_the_same_however_it_is_saved() {
    let plain = read_net(
        "a.csv",
        "place,from,to,tokens,min,max\nbath,in,out,0,1.5,\n=back,out,in,2,2,6.25",
    )
    .unwrap();
    assert_eq!(
        (plain.places()[0].window().high(), plain.places()[1].tokens()),
        (&Rational::INFINITY, 2)
    );
    for text in [
        "Line 4, east;;\n;;\n Place ;FROM;To;Tokens;Min (s);Max (s);Note\nbath;in;out;;1,5;∞;hot\n;;\n'=back;out;in;2,0;2;6,25;\n",
        "max\tmin\tto\tfrom\tplace\ttokens\ninf\t3/2\tout\tin\tbath\t0\n6.25\t2\tin\tout\t=back\t2",
        "sep=|\n|place|from|to|tokens|min|max\n|bath|in|out|0|1.5|\n# note\n|place|from|to|tokens|min|max\n|=back|out|in|2|2|6.25",
        "\"place\", \"from\", \"to\", \"tokens\", \"min\", \"max\"\n\"bath\", \"in\", \"out\", 0,\"1,5\"\n=back,out,in,2,2,\"6,25\"",
    ] {
        assert_eq!(read_net("-", text).as_ref(), Ok(&plain), "{text}");
    }
    for (text, line, cause) in [
        ("from,to,tokns\na,b,1", 1, "did you mean `tokens`"),
        ("from,to,maxx\na,b,1", 1, "did you mean `max`"),
        ("from,to,to\na,b,c", 1, "two columns"),
        ("from,to,min\na,b,1,5", 2, "more cells"),
        ("from,to,tokens\na,b,1\nb,a,1.5", 3, "whole number"),
        ("from,to,min,max\na,b,5,2", 2, "is empty"),
        ("from,to\na,", 2, "`to` is empty"),
        ("from,to,min\na,b,\"1,500\"", 2, "thousands"),
        ("left,right\na,b", 0, "no header"),
    ] {
        refused(read_net("a.csv", text), line, cause);
    }
}

#[test]
fn dates_round_trip_and_may_be_a_log() {
    let (names, dates) = (["firing", "=a;\"b\""], vec![vec![q("1/3"), q("2.5")], vec![q("-1")]]);
    let read = |text: &str| Source::from_text("dates.csv", text).read_dates(&names);
    assert_eq!(read(&dioid::format::write_dates(&names, &dates)).as_ref(), Ok(&dates));
    assert_eq!(read("Date\tTransition\n1/3\tfiring\n-1\t=a;\"b\"\n2,5\tfiring"), Ok(dates));
    refused(read("k,firing,other\n1,2,3"), 1, "no transition `other`");
    refused(read("k,firing\n1,4\n2,\n3,5"), 4, "without gaps");
    refused(read("firing,\"=a;\"\"b\"\"\"\n,4\n5,6"), 0, "begin at different firings");
}

#[test]
fn a_table_that_could_be_misread_says_so() {
    let table = |text: &str| read_net("a.csv", text);
    refused(table("from,to,note\na,b,\"5 inch\nb,a,\"6 inch\n"), 2, "quote is not closed");
    refused(table("from,to,note\na,b,\"5 inch\nb,a,\n"), 2, "quote is not closed");
    assert_eq!(
        table("from,to,note\na,b,\"5\n\"\"inch\"\"\"\nb,a,\"\n\"").unwrap().places().len(),
        2
    );
    refused(table("from,to,min (s),max (ticks)\na,a,1,2"), 2, "different units");
    refused(table("Line 4\nform,to,tokens,min\na,a,1,2"), 2, "`from` and `to`");
    for (text, warning) in [
        ("from,to\noven,Oven", "look alike"),
        ("from,to\na b,a  b", "look alike"),
        ("from,to\ncafé,cafe", "look alike"),
        ("from;to;min\na;b;1.200", "thousands"),
        ("from;to;min;max\na;b;1.200;1.5", ""),
    ] {
        let mut source = Source::from_text("a.csv", text);
        source.read_net().unwrap();
        assert!(
            source.warnings().concat().contains(warning)
                && source.warnings().is_empty() == warning.is_empty(),
            "{text}"
        );
    }
}

#[test]
fn dates_take_loose_titles_but_no_gap() {
    let dates = |text: &str| Source::from_text("a.csv", text).read_dates(&["load", "Dry"]);
    assert_eq!(
        dates("Firing,LOAD (s),dry,note\n1,0,5,x\n2,7,9,"),
        Ok(vec![vec![q("0"), q("7")], vec![q("5"), q("9")]])
    );
    refused(dates("firing,load,Dry\n1,0,5\n3,7,9"), 3, "firing 3 of `load` follows firing 1");
    refused(dates("firing,load,Dyr\n1,0,5"), 1, "`Dyr`");
}
