//! Tables as people type them, in any script, and workbooks.

use dioid::format::{Format, Source, write_net};
use dioid::net::Net;
use dioid::{Eps, Matrix, MaxPlus, Rational, matrix};

use super::formats::{read_net, read_with_warnings, refused};
use crate::support::q;

fn windows(net: &Net) -> Vec<String> {
    let window = |place: &dioid::net::Place| {
        format!("{:#} {:#}", place.window().low(), place.window().high())
    };
    net.places().iter().map(window).collect()
}

fn names(net: &Net) -> Vec<&str> {
    net.transitions().iter().map(|transition| transition.name()).collect()
}

#[test]
fn titles_blanks_and_units_give_the_same_windows() {
    for text in [
        "from,to,tmin,tmax\n,,-,-\na,b,９０,150\nb,a,,",
        "From,To,minimum,maximum\na,b,90,150\nb,a,-,-",
        "Source,Target,Min time,Max. time\na,b,90,150\nb,a,0,n/a",
        "from,to,min,max,product\n,,s,s,\na,b,90,150,7\nb,a,0,N/A,7",
        "from,to,min,max\na,b,90 s,2.5 min\nb,a,0,inf",
        "from;to;min;max\na;b;1 min 30 s;2,5 min\nb;a;0;–",
        "from,to,min,max\na,b,0:01:30,00:02:30\nb,a,0:00:00,",
        "from,to,min (mm:ss),max (mm:ss)\na,b,1:30,2:30\nb,a,,",
        "from,to,min (s),max (min)\na,b,90,2.5\nb,a,,",
    ] {
        assert_eq!(windows(&read_with_warnings("line.csv", text).0), ["90 150", "0 inf"], "{text}");
    }
    let (net, warnings) = read_with_warnings("line.csv", "from,to,min (min)\na,a,90 s");
    assert_eq!((windows(&net), warnings.as_str()), (vec!["1.5 inf".to_owned()], ""));
}

#[test]
fn a_table_that_cannot_be_told_is_refused() {
    for (text, cause) in [
        ("from,to,min\na,a,1:30", "hours or minutes"),
        ("from,to,min\na,a,0:01:75", "60 or more"),
        ("from,to,min (ticks)\na,a,3 s", "cannot be converted"),
        ("from,to,min\na,a,\"3", "quote is not closed"),
        ("from,to,min\na,a,\"3\n", "quote is not closed"),
    ] {
        refused(read_net("line.csv", text), 2, cause);
    }
    refused(
        read_net("line.csv", &format!("from,to\na,a{}", ",".repeat(200_000))),
        2,
        "too many cells",
    );
}

#[test]
fn a_slip_of_the_pen_is_warned_of_and_a_series_is_not() {
    let warnings = |from: &str, to: &str| {
        read_with_warnings("line.csv", &format!("from,to\nload,{to}\n{from},load")).1
    };
    assert!(warnings("to plating", "to platting").contains("did you mean `to plat"));
    assert!(warnings("rinse", "rnise").contains("did you mean"));
    for (from, to) in [("tank 1", "tank 2"), ("inA", "inB"), ("source", "sink"), ("unload", "dry")]
    {
        assert_eq!(warnings(from, to), "");
    }
    let toml = "[places]\np = { from = 'press', to = 'oven' }\nq = { from = 'oven', to = 'pres' }";
    assert!(read_with_warnings("net.toml", toml).1.contains("did you mean"));
}

#[test]
fn spellings_that_look_the_same_are_one_transition() {
    for (plain, other) in
        [("to rinse", "to\u{a0}rinse"), ("séché", "se\u{301}che\u{301}"), ("T1", "Ｔ１")]
    {
        for (first, second) in [(plain, other), (other, plain)] {
            let table = format!("from,to\n{first},{second}");
            let toml = format!("places.p = {{ from = '{first}', to = '{second}' }}");
            assert_eq!(names(&read_net("a.csv", &table).unwrap()), [plain]);
            assert_eq!(names(&read_net("a.toml", &toml).unwrap()), [plain]);
            let dates = Source::from_text("dates.csv", format!("{first}\n4")).read_dates(&[second]);
            assert_eq!(dates, Ok(vec![vec![q("4")]]));
        }
    }
    assert_eq!(names(&read_net("a.csv", "from,to\nt2,t²").unwrap()), ["t2", "t²"]);
}

#[test]
fn a_code_page_is_detected_and_named() {
    for (label, name) in [
        ("windows-1251", "выгрузка деталей"),
        ("KOI8-U", "выгрузка деталей"),
        ("Shift_JIS", "めっき槽から取り出す"),
        ("GBK", "装载工件"),
        ("EUC-KR", "세척조"),
        ("windows-1250", "załadunek części"),
        ("windows-1252", "Größe"),
        ("windows-1252", "80°C"),
        ("windows-1252", "mise en œuvre"),
    ] {
        let text = format!("from,to\n{name},{name}\n");
        let bytes = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0;
        let mut guessed = Source::from_reader("a.csv", &*bytes).unwrap();
        assert_eq!(names(&guessed.read_net().unwrap()), [name]);
        assert!(guessed.warnings()[0].contains(&label[1..]), "{:?}", guessed.warnings());
        let mut told = Source::from_reader_in("a.csv", &*bytes, Some(label)).unwrap();
        assert_eq!((names(&told.read_net().unwrap()), told.warnings().len()), (vec![name], 0));
    }
    refused(Source::from_reader_in("a.csv", &b"\xff"[..], Some("utf8")), 0, "said to be in UTF-8");
    refused(Source::from_reader_in("a.csv", &b""[..], Some("runes")), 0, "`runes` is unknown");
}

#[test]
fn a_workbook_gives_each_reader_the_sheet_that_suits_it() {
    for extension in ["xlsx", "ods"] {
        let path =
            format!("{}/tests/suite/workbooks/plant.{extension}", env!("CARGO_MANIFEST_DIR"));
        let book = || Source::open(&path).unwrap();
        assert_eq!(book().sheets(), ["Notes", "Line", "Broken", "Times", "Dates"]);
        let mut source = book();
        assert_eq!(windows(&source.read_net().unwrap()), ["90 120", "0.3 inf"]);
        assert!(source.warnings()[0].starts_with("the sheet `Line` was read, and not `Notes`"));

        let times: Matrix<MaxPlus<Rational>> = book().read_matrix().unwrap();
        assert_eq!(times, matrix![q("1.5"), Eps; -2, 30]);
        let dates = book().read_dates(&["dip", "lift"]).unwrap();
        assert_eq!(dates, [[q("0"), q("101")], [q("100"), q("200")]]);

        for name in ["broken", "3"] {
            let error = book().with_sheet(name).unwrap().read_net().unwrap_err().to_string();
            assert!(error.contains("sheet `Broken`, row 2, column C: `min`"), "{error}");
        }
        refused(book().with_sheet("Lines"), 0, "no sheet `Lines`; it has `Notes`, `Line`");
        let bytes = std::fs::read(&path).unwrap();
        refused(Source::from_reader("cut", &bytes[..bytes.len() / 2]), 0, "damaged");
    }
}

#[test]
fn csv_says_that_it_drops_the_name() {
    let net =
        read_net("a.toml", "name = 'press line'\nplaces.p = { from = 't', to = 't' }").unwrap();
    let warnings = write_net(&net, Format::Table).unwrap().warnings;
    assert!(warnings.len() == 1 && warnings[0].contains("`press line`"), "{warnings:?}");
}
