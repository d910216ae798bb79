//! Logs as historians, controllers, spreadsheets and process-mining tools export them.

use dioid::Rational;
use dioid::format::{ReadError, Source, write_dates};
use dioid::net::TimeUnit;
use jiff::civil::{DateTime, date};

use super::formats::refused;
use crate::cli::command::{answer, dioid};
use crate::support::{for_seeds, q};

/// The seconds from the first firing of `dip` to each of `dip` and then of `lift`, and the warnings.
fn read(mut source: Source) -> Result<(Vec<Rational>, String), ReadError> {
    let log = source.read_log(&["dip", "lift"], Some(TimeUnit::Seconds))?;
    let since = log.dates().iter().flatten().map(|date| date - &log.dates()[0][0]);
    Ok((since.collect(), source.warnings().join("\n")))
}

fn text(text: &str) -> Source {
    Source::from_text("log.csv", text)
}

/// Two rounds across a midnight.
fn log(date_of: impl Fn(DateTime) -> String) -> String {
    let start = date(2026, 12, 19).at(23, 58, 0, 0);
    let row = |(name, seconds): (&str, i64)| {
        format!("{name},\"{}\"\n", date_of(start + jiff::SignedDuration::from_secs(seconds)))
    };
    "event,time\n".to_owned()
        + &[("dip", 0), ("lift", 51), ("dip", 91), ("lift", 142)].map(row).concat()
}

fn rounds() -> Vec<Rational> {
    [0, 91, 51, 142].map(Rational::from).into()
}

#[test]
fn every_usual_form_of_a_date_gives_the_same_stays() {
    for format in [
        "%d/%m/%Y %T",
        "%-m/%-d/%Y %-I:%M:%S %p",
        "%m/%d/%y %I:%M:%S%P",
        "%d-%m-%Y %T,250",
        "%d.%m.%y %T",
        "%d.%m.%Y, %H.%M.%S",
        "%d-%b-%Y %T",
        "%d-%^b-%y %I.%M.%S.000000 %p",
        "%d %B %Y at %T",
        "%b %-d, %Y %-I:%M:%S %p",
        "%a %b %d %T %Y",
        "%a %b %d %T CET %Y",
        "%a, %d %b %Y %T +0100",
        "%d/%b/%Y:%T -0500",
        "%d. Dezember %Y %T Uhr",
        "%d%^b%Y:%T",
        "DT#%F-%T.000",
        "%F-%H.%M.%S.000000",
        "%F %T:125",
        "%F %T UTC+1",
        "%FT%T[Asia/Tokyo]",
        "%Y/%m/%d %T",
        "%y/%m/%d %T",
        "%Y年%m月%d日 %T",
        "%T %d/%m/%Y",
        "%Y%m%d%H%M%S",
        "%Y%m%d%H%M%S000",
        "%Y%m%dT%H%M%SZ",
        "%Y%m%d_%H%M%S",
        "%Y%m%d %T",
        "%a %b %d %Y %T GMT+0100 (Central European Standard Time)",
    ] {
        let found = read(text(&log(|date| date.strftime(format).to_string())));
        assert_eq!(found.map(|(stays, _)| stays), Ok(rounds()), "{format}");
    }
}

#[test]
fn numbers_that_stand_for_dates_are_read_as_such_with_a_warning() {
    let seconds = |at: DateTime| at.duration_since(date(1970, 1, 1).into()).as_secs();
    let serial = |at: DateTime| seconds(at) as f64 / 86_400.0 + 25_569.0;
    for (log, word) in [
        (log(|at| format!("{}000", seconds(at))), "milliseconds"),
        (log(|at| format!("{}000000000", seconds(at))), "nanoseconds"),
        (log(|at| format!("{:.10}", serial(at))), "serials"),
        (log(|at| format!("{:.6}", serial(at))), "serials"),
    ] {
        let (stays, warnings) = read(text(&log)).unwrap();
        assert!(stays == rounds() && warnings.contains(word), "{log}{warnings}");
    }
    // Seconds since midnight, and numbers under a unit, are what they seem.
    let plain = log(|at| format!("{}.123456", 46_000 + seconds(at) % 1000));
    assert_eq!(read(text(&plain)), Ok((rounds(), String::new())));
    let titled = log(|at| seconds(at).to_string() + "000").replace("time", "time (ms)");
    assert_eq!(read(text(&titled)), Ok((rounds(), String::new())));
    assert_eq!(read(text("dip,lift\n12345678 ms,1\u{a0}234.5")).unwrap().0[1], q("-11111.178"));
}

#[test]
fn the_order_of_day_and_month_follows_from_the_whole_column() {
    let open = "event,time\ndip,12/03/2026 23:59:00\nlift,12/03/2026 23:59:30\n";
    refused(read(text(open)), 2, "--date-format");
    let settled = |last: &str| read(text(&format!("{open}dip,{last} 00:00:00")));
    assert_eq!(settled("13/03/2026").unwrap().0[1], q("60"));
    assert_eq!(settled("12/13/2026").unwrap().0[1], Rational::from(9 * 86_400 + 60));
    refused(
        read(text(&format!("{open}dip,13/03/2026 0:00\ndip,03/14/2026 0:00"))),
        5,
        "another order",
    );
    refused(settled("31/02/2026"), 2, "either way round");
    assert_eq!(read(text(open).with_date_format("%m/%d/%Y %T")).unwrap().0[1], q("30"));
    refused(read(text(open).with_date_format("%F")), 2, "does not fit the format `%F`");
    let packed = text("dip,lift\n235900,000030").with_date_format("%H%M%S");
    assert_eq!(read(packed).unwrap().0[1], q("90"));
}

#[test]
fn stays_are_right_across_a_change_of_the_clocks() {
    for (title, dip, lift) in [
        ("time", "2026-03-29T01:59:30[Europe/Berlin]", "2026-03-29T03:00:16[Europe/Berlin]"),
        ("time", "29.03.2026 01:59:30 CET", "29.03.2026 03:00:16 CEST"),
        ("time (Europe/Berlin)", "2026-10-25 02:59:30", "2026-10-25 02:00:16"),
        ("time", "11/1/2026 1:59:30 AM EDT", "11/1/2026 1:00:16 AM EST\nlift,11/13/2026 0:00 EST"),
    ] {
        assert_eq!(
            read(text(&format!("event,{title}\ndip,{dip}\nlift,{lift}"))).unwrap().0[1],
            q("46")
        );
    }
    let naive = "event,time\ndip,2026-03-29 01:59:30\nlift,2026-03-29 03:00:16";
    assert!(read(text(naive)).unwrap().1.contains("clocks may have been changed"));
    refused(read(text("event,time\ndip,2026-03-29T02:30[Europe/Berlin]")), 2, "skipped");

    let late = "event,time\nload,2026-03-29 01:59:30+01:00\nto rinse,2026-03-29 03:09:00+02:00";
    let check = "ptime examples/models/electroplating.csv --check -";
    assert!(dioid(check, late).output.contains("2026-03-29 03:09:00"));
    assert!(
        dioid(&format!("{check} --until 2026-03-29T03:00:00"), late).errors.contains("1 firing")
    );
}

#[test]
fn usual_titles_lifecycles_signals_and_wide_tables_give_the_same_firings() {
    for log in [
        "case:concept:name,concept:name,time:timestamp\n1,dip,0\n1,lift,51\n2,dip,91\n2,lift,142",
        "Case ID;Activity;Complete Timestamp;Start Timestamp\n1;dip;5;0\n1;lift;59;51\n2;dip;92;91\n2;lift;150;142",
        "activity,lifecycle:transition,timestamp\ndip,schedule,0\ndip,start,1\ndip,complete,3\nlift,COMPLETE,52\n\
         dip,start,92\nlift,complete,143",
        "TagName,DateTime,Value\ndip,0,1\ndip,1,1\ndip,2,0\nlift,51,true\nlift,52,false\ndip,91,1\nlift,142,true",
        "firing,lift,dip\n1,00:00:21,23:59:30\n2,00:01:52,00:01:01",
        "date,dip,lift\n19.12.2026,23:59:30,00:00:21\n20.12.2026,00:01:01,00:01:52",
        "firing,dip,lift\n1,0,51\n2,91,142\nTotal,91,193",
        "event,date,time\ndip,20261219,235930\nlift,20261220,000021\ndip,20261220,000101\nlift,20261220,000152",
        "firing,Time (ms),Time (ms)\n,dip,lift\n1,0,51000\n2,91000,142000",
    ] {
        assert_eq!(read(text(log)).map(|(stays, _)| stays), Ok(rounds()), "{log}");
    }
    let german = "Was;Wann, genau\ndip;0\nlift;51\ndip;91\nlift;142";
    refused(read(text(german)), 2, "--columns");
    assert_eq!(
        read(text(german).with_columns("event=was,time=Wann, genau").unwrap()).unwrap().0,
        rounds()
    );
    refused(read(text(german).with_columns("event=Was,time=Zeit").unwrap()), 1, "`Zeit`");
    refused(text(german).with_columns("when=Wann"), 0, "no role");
}

#[test]
fn a_part_that_overtakes_another_is_judged_by_its_own_stay() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("bath.csv");
    std::fs::write(&model, "place,from,to,min,max\nbath,dip,lift,41,61").unwrap();
    let check = format!("ptime {} --check -", model.display());
    for log in [
        "case,event,time\nA,dip,0\nB,dip,20\nB,lift,46\nA,lift,76",
        "case,dip,lift\nA,0,76\nB,20,46",
    ] {
        let audit = answer(&check, log, 1);
        assert_eq!(
            (audit["violations"].as_array().unwrap().len(), &audit["overtaken"][0]),
            (2, &"bath".into())
        );
    }
    assert_eq!(answer(&check, "event,time\ndip,0\ndip,20\nlift,46\nlift,76", 0)["valid"], true);
}

#[test]
fn the_dates_that_are_written_are_read_back() {
    let names = [
        "firing",
        "time",
        "date",
        "transition",
        "event",
        "case",
        "a (s)",
        "A",
        "a",
        "=1",
        "x, y",
        "#",
        "Total",
        "1",
    ];
    for_seeds(500, |rng| {
        let mut names = names.to_vec();
        rng.shuffle(&mut names);
        names.truncate(rng.usize(1..5));
        let size = [10, 46_375, 1_797_724_680, 20_261_219][rng.usize(..4)];
        let mut dates = |_| {
            let denominator = [1, 3, 8, 1000][rng.usize(..4)];
            let first = Rational::from(size)
                + Rational::new(rng.i64(-99..0) * denominator / 7, denominator);
            Vec::from_iter((0..rng.i64(1..4)).map(|k| &first + Rational::from(k)))
        };
        let dates: Vec<Vec<Rational>> = names.iter().map(&mut dates).collect();
        let written = write_dates(&names, &dates);
        assert_eq!(text(&written).read_dates(&names), Ok(dates), "{written}");
    });
}
