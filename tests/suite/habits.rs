//! Models and results under the everyday traits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use dioid::event_graph::EventGraph;
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::ptime::IntervalSystem;
use dioid::{Budget, Error, Exhausted};

use crate::analyses::nets::net_of;
use crate::support::q;

fn line(tokens: u64) -> Net {
    let bath = PlaceSpec::new("bath").from("dip").to("lift").window(0.1, 6);
    net_of([bath, PlaceSpec::new("hoist").from("lift").to("dip").tokens(tokens).hold(0.2_f32)])
}

#[test]
fn the_builder_takes_decimals_as_they_are_typed() {
    let net = line(1);
    let throughput = EventGraph::new(&net).unwrap().throughput(&Budget::default()).unwrap();
    assert_eq!(
        (throughput.period(), throughput.to_string().as_str()),
        (Some(&q("0.3")), "live, with the period 3/10")
    );
    assert_eq!(net.to_builder().build().as_ref(), Ok(&net));
    assert!(net.to_builder().place(PlaceSpec::new("p").hold(f64::NAN)).is_err());
    assert!(net.to_builder().transition(TransitionSpec::new("t").duration(f64::NAN)).is_err());
}

#[test]
fn evidence_can_be_printed() {
    let periods = IntervalSystem::from_net(&line(1)).unwrap().periods(&Budget::default()).unwrap();
    let text = periods.least().unwrap().to_string();
    assert!(text.contains("at least 3/10") && text.contains("x1(1) ≥ x0(1) + 1/10"), "{text}");
}

#[test]
fn another_thread_cancels_a_search() {
    let stop = Arc::new(AtomicBool::new(false));
    let budget = Budget::unlimited().with_cancellation(Arc::clone(&stop));
    let system = IntervalSystem::from_net(&line(1)).unwrap();
    let search = std::thread::spawn(move || {
        std::iter::repeat_with(|| system.periods(&budget)).find_map(Result::err)
    });
    stop.store(true, Ordering::Relaxed);
    assert_eq!(search.join().unwrap(), Some(Error::Undecided(Exhausted::Cancelled)));
}

#[test]
fn huge_requests_are_errors() {
    let timetable =
        IntervalSystem::from_net(&line(1)).unwrap().timetable(&q("1"), &Budget::default());
    assert!(timetable.unwrap().unwrap().try_trajectory(usize::MAX).is_err());
    let deep = IntervalSystem::from_net(&line(19_000_000)).unwrap();
    assert_eq!(
        deep.to_descriptor(&Budget::default()).err(),
        Some(Error::Undecided(Exhausted::Size))
    );
}

#[cfg(feature = "serde")]
#[test]
fn models_pass_through_serde_and_are_checked() {
    use dioid::minmax::{Expr, Recurrence};
    use serde_json::{from_str, to_string};

    let phased =
        PlaceSpec::new("queue").from_weighted("saw", [2, 2]).to_weighted("oven", [1, 0, 4]);
    let net =
        line(2).to_builder().place(phased.tokens(1).arrivals([-1.5])).unwrap().build().unwrap();
    let text = to_string(&net).unwrap();
    assert_eq!(from_str::<Net>(&text).unwrap(), net);
    assert!(from_str::<Net>(&text.replace(r#""transition":1"#, r#""transition":9"#)).is_err());

    let term = (Expr::variable(0) + 2.5).min(Expr::delayed(0, 2).max(Expr::variable(0) - 1));
    let text = to_string(&Recurrence::new([("x", term.clone())]).unwrap()).unwrap();
    assert_eq!(from_str::<Recurrence>(&text).unwrap().equations(), [term]);
    assert!(from_str::<Recurrence>(&text.replace(r#""count":2"#, r#""count":7"#)).is_err());
}

#[cfg(feature = "serde")]
#[test]
fn functions_and_systems_pass_through_serde_and_are_checked() {
    use dioid::minmax::{Expr, MinMaxFunction};
    use serde_json::{from_str, to_string};

    let (x, y) = (|| Expr::variable(0), || Expr::variable(1));
    let step = MinMaxFunction::new(2, [(x() + 2.5) & (y() | (x() - 1)), x() | (y() + 1)]).unwrap();
    let far = (0..40).fold(step.clone(), |far, _| step.compose(&far).unwrap());
    let text = to_string(&far).unwrap();
    let start = [q("3"), q("-7")];
    assert_eq!(from_str::<MinMaxFunction>(&text).unwrap().evaluate(&start), far.evaluate(&start));
    for (sound, damaged) in [
        (r#""inputs":2"#, r#""inputs":1"#),
        (r#""Gate":0"#, r#""Gate":999"#),
        (r#""delay":1"#, r#""delay":2"#),
        (r#""weight":"5/2""#, r#""weight":"inf""#),
        (r#""outputs":["#, r#""outputs":[999,"#),
    ] {
        assert!(from_str::<MinMaxFunction>(&text.replace(sound, damaged)).is_err(), "{damaged}");
    }

    for upper in [(x() + 5) & (y() + 4), (x() + 5) | (y() + 4)] {
        let bounds = [("x", (x() + 2) | Expr::delayed(1, 2), upper), ("y", x(), x() + 9)];
        let system = IntervalSystem::new(bounds).unwrap();
        let text = to_string(&system).unwrap();
        assert_eq!(
            format!("{:?}", from_str::<IntervalSystem>(&text).unwrap()),
            format!("{system:?}")
        );
        assert!(from_str::<IntervalSystem>(&text.replace(r#""index":1"#, r#""index":2"#)).is_err());
        assert!(from_str::<IntervalSystem>(&text.replace(r#","y""#, r#","y","z""#)).is_err());
    }
    let refusal = to_string(&IntervalSystem::from_net(&line(1)).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("store the net"));
}

#[cfg(feature = "serde")]
#[test]
fn hoist_lines_and_logs_pass_through_serde_and_are_checked() {
    use dioid::hoist::{Line, Station};
    use dioid::ptime::{Log, Start};
    use serde_json::{from_str, to_string};

    let bath = Station::new("bath").window(60, 90.5).moving(12);
    let stations = [Station::new("load").moving(10), bath, Station::new("exit")];
    let line = Line::on_track(stations, [0, 2, 4], 3).unwrap();
    let text = to_string(&line).unwrap();
    assert_eq!(from_str::<Line>(&text).unwrap(), line);
    assert!(from_str::<Line>(&text.replace("bath", "load")).is_err());

    let log = Log::new(vec![vec![q("0"), q("7")], vec![q("5")], vec![]]).after(1, 4).without(2);
    let log = log.until(20).with_start(Start::Strict);
    let text = to_string(&log).unwrap();
    assert_eq!(from_str::<Log>(&text).unwrap(), log);
    assert!(from_str::<Log>(&text.replace("[0,4,0]", "[0,-4,0]")).is_err());
    assert!(from_str::<Log>(&text.replace("[0,4,0]", "[0,4]")).is_err());
}
