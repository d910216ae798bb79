//! The commands `series`, `transfer`, `feedback` and `just-in-time`.

use dioid::event_graph::EventGraph;
use dioid::{Matrix, MaxPlus, Rational};

use super::command::{answer, dioid};
use crate::analyses::ptime::budget;

const FRAMES: &str = "examples/models/frames.csv";

#[test]
fn the_closed_loop_is_written_with_the_same_transfer_and_bounded_places() {
    let closed = dioid(&format!("feedback {FRAMES} -o -"), "").output.replace("order ", "order_");
    let ports = "--input order_tubes --input order_forks --output ship";
    let [before, after] = [
        answer(&format!("transfer {FRAMES}"), "", 0),
        answer(&format!("transfer - {ports}"), &closed, 0),
    ];
    assert_eq!(before["transfer"]["ship"]["order tubes"], after["transfer"]["ship"]["order_tubes"]);
    let tokens = &answer(&format!("feedback {FRAMES}"), "", 0)["tokens"];
    assert!(tokens["welded"][0] == "inf" && tokens["welded"][1] != "inf");
    assert_eq!(answer(&format!("feedback {FRAMES} --reference (gd5)*"), "", 1)["exists"], false);
}

#[test]
fn a_loop_without_time_is_not_closed_into_a_deadlock() {
    let closed = dioid("feedback - -o -", "from,to,tokens,min\nu,x,0,0\nx,x,1,2\nx,y,0,0");
    assert!(closed.errors.contains("starts at event 1"));
    assert_eq!(answer("liveness -", &closed.output, 0)["live"], true);
}

#[test]
fn the_latest_inputs_are_those_of_the_linear_system() {
    let found = answer(&format!("just-in-time {FRAMES} -"), "ship\n60\n50\n90\n91.5", 0);
    let net = dioid::format::Source::open(FRAMES).unwrap().read_net().unwrap();
    let graph = EventGraph::new(&net).unwrap();
    let system = graph.to_linear_system(&graph.inputs(), &graph.outputs(), &budget()).unwrap();
    let due = Matrix::from_fn(1, 4, |_, k| MaxPlus::new(Rational::new([120, 100, 180, 183][k], 2)));
    let latest = system.just_in_time(&due).unwrap();
    for (row, name) in ["order tubes", "order forks"].into_iter().enumerate() {
        (0..4).for_each(|k| assert_eq!(found["dates"][name][k], latest[(row, k)].to_string()));
    }
    assert_eq!(found["reachable_from_zero"], true);
    assert_eq!(
        answer(&format!("just-in-time {FRAMES} -"), "ship\n30", 0)["reachable_from_zero"],
        false
    );
}

#[test]
fn what_no_series_describes_is_refused_by_name() {
    for place in [
        "from = { a = 2 }, to = 'b'",
        "from = 'a', to = ['b', 'c']",
        "from = 'a', to = 'b', window = [1, 2]",
        "from = {}, to = 'b'",
    ] {
        let run = dioid("transfer -", &format!("places.tank = {{ {place} }}"));
        assert!(run.status == 2 && run.errors.contains("`tank`"), "{}", run.errors);
    }
    assert!(dioid("series g^2*d^3", "").errors.contains("column 4"));
    assert!(dioid(&format!("feedback {FRAMES} --reference H;g^"), "").errors.contains("column 3"));
    assert_eq!(
        answer(
            "series (g1000000007d1000000007)*(g1000000009d1000000009)* --time-limit 0.01",
            "",
            3
        )["series"],
        serde_json::Value::Null
    );
}

#[test]
fn the_net_that_is_written_has_the_closed_loop_that_is_reported() {
    let plant = "from,to,tokens,min\nu,x,0,1\nx,x,1,2\nx,y,0,1";
    for reference in ["H", "H+g^3d^inf", "d^9H+g^2d^inf", "(gd9)*H+g^5d^inf", "d^inf"] {
        let command = format!("feedback - --reference {reference}");
        let net = dioid(&format!("{command} -o -"), plant).output;
        let written = answer("transfer - --input u --output y", &net, 0);
        assert_eq!(written["transfer"], answer(&command, plant, 0)["closed_loop"], "{reference}");
    }
}
