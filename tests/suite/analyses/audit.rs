//! Audits against playing the tokens, and logs as machines write them.

use dioid::Rational;
use dioid::net::PlaceSpec;
use dioid::ptime::{IntervalSystem, Log, Origin, Start};
use fastrand::Rng;

use super::nets::net_of;
use super::ptime::{budget, random_net};
use super::rounds::random_modes;
use crate::support::for_seeds;

/// The dates of a timetable by transition, for long enough that all its parts are under way.
fn steady_run(system: &IntervalSystem, transitions: usize) -> Option<Vec<Vec<Rational>>> {
    let range = system.periods(&budget()).unwrap().range().cloned()?;
    let period = (range.low() + Rational::from(3)).min(range.high().clone());
    let dates = system
        .timetable(&period, &budget())
        .unwrap()
        .filter(|_| period.is_positive())?
        .trajectory(60);
    let each = system.names().len() / transitions;
    let of = |t: usize| {
        (0..60 * each).map(|k| dates.dates(t * each + k % each)[k / each].clone()).collect()
    };
    Some((0..transitions).map(of).collect())
}

fn between(dates: &[Vec<Rational>], from: &Rational, to: &Rational) -> Vec<Vec<Rational>> {
    dates
        .iter()
        .map(|firings| {
            firings.iter().filter(|&date| (from..=to).contains(&date)).cloned().collect()
        })
        .collect()
}

fn some_date(rng: &mut Rng, dates: &[Vec<Rational>], firings: std::ops::Range<usize>) -> Rational {
    dates[rng.usize(..dates.len())][rng.usize(firings)].clone()
}

#[test]
fn a_record_has_the_faults_of_its_tokens() {
    let mut faulty = 0;
    for_seeds(600, |rng| {
        let net = random_net(rng);
        let (system, n) = (IntervalSystem::from_net(&net).unwrap(), net.transitions().len());
        let Some(run) = steady_run(&system, n) else { return };
        let until = some_date(rng, &run, 3..8);
        let mut dates = between(&run, &Rational::ZERO, &until);
        assert!(
            system
                .audit(&Log::new(dates.clone()).until(until.clone()), &budget())
                .unwrap()
                .is_valid()
        );

        let shortened = &mut dates[rng.usize(..n)];
        shortened.truncate(rng.usize(..=shortened.len()));
        shortened
            .last_mut()
            .into_iter()
            .for_each(|date| *date = (&*date + Rational::from(rng.i64(0..9))).min(until.clone()));
        let log = Log::new(dates.clone()).until(until.clone()).with_start(Start::Strict);
        let audit = system.audit(&log, &budget()).unwrap();
        assert!(audit.violations.is_sorted_by_key(|violation| violation.moment().clone()));
        for (index, place) in net.places().iter().enumerate() {
            let [from, to] =
                [place.producers(), place.consumers()].map(|arcs| arcs[0].transition());
            let initial = (0..place.tokens() as usize)
                .map(|token| place.arrivals().get(token).cloned().unwrap_or_default());
            let entries: Vec<Rational> = initial
                .chain(dates[from].iter().map(|date| date + net.transitions()[from].duration(0)))
                .collect();
            let is_fault = |token: usize| match (entries.get(token), dates[to].get(token)) {
                (Some(entry), Some(exit)) => !place.window().contains(&(exit - entry)),
                (Some(entry), None) => &until - entry > *place.window().high(),
                (None, _) => true,
            };
            let faults =
                (0..entries.len().max(dates[to].len())).filter(|&token| is_fault(token)).count();
            assert_eq!(
                audit
                    .violations
                    .iter()
                    .filter(|violation| violation.bound.origin == Origin::Place(index))
                    .count(),
                faults
            );
            faulty += faults.min(1);
        }
    });
    assert!(faulty > 100, "{faulty}");
}

#[test]
fn any_stretch_of_a_run_is_valid_with_any_start() {
    let mut helped = [0, 0];
    for_seeds(600, |rng| {
        let (net, modes) =
            if rng.u8(..4) == 0 { random_modes(rng) } else { (random_net(rng), Vec::new()) };
        let system = IntervalSystem::unrolled(&net, &modes, &budget()).unwrap();
        let Some(run) = steady_run(&system, net.transitions().len()) else { return };
        let (from, until) = (some_date(rng, &run, 10..14), some_date(rng, &run, 20..25));
        let log = Log::new(between(&run, &from, &until)).until(until);
        let is_valid = system.audit(&log.clone().with_any_start(), &budget()).unwrap().is_valid();
        assert!(is_valid);
        helped[modes.len().min(1)] +=
            usize::from(is_valid && !system.audit(&log, &budget()).unwrap().is_valid());
    });
    assert!(helped[0] > 40 && helped[1] > 20, "{helped:?}");
}

#[test]
fn with_any_start_a_first_token_may_still_overstay() {
    let bath = PlaceSpec::new("bath").from("dip").to("lift").window(4, 6);
    let racks = PlaceSpec::new("racks").from("lift").to("dip").tokens(2);
    let system = IntervalSystem::from_net(&net_of([bath, racks])).unwrap();
    for (first_lift, is_valid) in [(3, true), (6, true), (7, false)] {
        // The part that leaves first was in the bath by the first date, which is 0.
        let log = Log::new(vec![vec![0.into()], vec![first_lift.into(), 6.max(first_lift).into()]]);
        assert_eq!(system.audit(&log.with_any_start(), &budget()).unwrap().is_valid(), is_valid);
    }
}

#[test]
fn each_token_of_a_late_batch_is_a_fault() {
    let trays =
        PlaceSpec::new("trays").from_weighted("fill", [4]).to_weighted("pack", [4]).window(4, 6);
    let system = IntervalSystem::unrolled(&net_of([trays]), &[] as &[&str], &budget()).unwrap();
    for (packed, faults) in [(vec![5.into()], 0), (vec![9.into()], 4), (vec![], 4)] {
        let log = Log::new(vec![vec![0.into()], packed]).until(20);
        assert_eq!(system.audit(&log, &budget()).unwrap().violations.len(), faults);
    }
}

#[cfg(feature = "cli")]
mod files {
    use crate::cli::command::{answer, dioid};

    const CHECK: &str = "ptime examples/models/electroplating.csv --check -";
    const ROUND: [(&str, i64); 4] =
        [("load", 0), ("to rinse", 45), ("to plating", 80), ("unload", 110)];

    fn log(header: &str, date: impl Fn(i64) -> String) -> Vec<String> {
        let events = (0..3).flat_map(|round| {
            ROUND.map(|(name, start)| format!("{name},{}", date(start + 165 * round)))
        });
        [header.to_owned()].into_iter().chain(events).collect()
    }

    #[test]
    fn dates_are_read_in_every_usual_form_and_order() {
        let clock = |at: i64| format!("{:02}:{:02}:{:02}", at / 3600 % 24, at / 60 % 60, at % 60);
        let forms = [
            log("Event,Time", |at| clock(86_200 + at)),
            log("transition,timestamp", |at| {
                format!("2026-02-{}T{}Z", 27 + (86_200 + at) / 86_400, clock(86_200 + at))
            }),
            log("event,date,time", |at| format!("1.3.2026,{}", clock(at))),
            log("event,time", |at| {
                format!(
                    "2026-03-29 {}+0{}:00",
                    clock(3400 + at + at.min(200) / 200 * 3600),
                    at.min(200) / 200
                )
            }),
            log("activity,time", |at| format!("1:{} PM", &clock(at)[3..])),
            log("event,time", |at| format!("{} ms", 1000 * at)),
        ];
        for mut rows in forms {
            assert_eq!(answer(CHECK, &rows.join("\n"), 0)["valid"], true, "{rows:?}");
            rows[1..].reverse();
            assert_eq!(answer(CHECK, &rows.join("\n"), 0)["valid"], true, "{rows:?}");
            rows.remove(5);
            assert_eq!(answer(CHECK, &rows.join("\n"), 1)["valid"], false, "{rows:?}");
        }
        assert!(dioid(CHECK, "event,time\nload,3/1/2026 8:00").errors.contains("line 2"));
    }

    #[test]
    fn a_rack_that_never_leaves_and_a_firing_without_its_token_are_faults() {
        let header = "firing,load,to plating,to rinse,unload";
        let stuck = answer(CHECK, &format!("{header}\n41,0,80,45,110\n42,900,,,"), 1);
        assert_eq!(stuck["violation"]["kind"], "never left");
        assert_eq!(stuck["violation"]["bound"]["reference"], "to plating(41)");
        assert_eq!(stuck["violation"]["limit"], "230");
        let early = answer(CHECK, &format!("{header}\n1,0,80,45,110\n2,165,,,\n3,170,,,"), 1);
        assert_eq!(
            (&early["violation"]["kind"], &early["summary"][0]["source"]),
            (&"never came".into(), &"hoist 4".into())
        );

        let plan = format!("{header}\n1,0,80,45,110");
        assert!(answer(CHECK, &plan, 0)["until"].is_null());
        assert_eq!(answer(&format!("{CHECK} --until 900"), &plan, 1)["until"], "900");
    }

    #[test]
    fn a_log_that_begins_mid_cycle_is_pointed_to_any_start() {
        let mut rows = log("event,time", |at| at.to_string());
        rows.drain(1..4);
        assert!(dioid(CHECK, &rows.join("\n")).output.contains("with --any-start they are valid"));
        assert_eq!(
            answer(&format!("{CHECK} --any-start"), &rows.join("\n"), 0)["fired_before"]["unload"],
            0
        );
    }
}
