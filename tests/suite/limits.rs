//! Small files with huge numbers stop at the limits.

use std::time::Duration;

use dioid::cycles::Digraph;
use dioid::format::Source;
use dioid::report::{Model, Options, Question, Report, Status};
use dioid::{MaxPlus, Rational};

use crate::command::{answer, dioid};
use crate::formats::{read_net, refused};

#[test]
fn a_time_limit_that_is_given_binds_a_power() {
    let rows = vec![["1/3 1e999 -7"; 20].join(" "); 60].join("\n");
    let run = dioid("matrix pow - 18446744073709551615 --time-limit 0", &rows);
    assert_eq!(run.status, 3, "{}", run.errors);
    assert_eq!(answer("matrix pow - 3 --time-limit 60", "2", 0)["matrix"][0][0], "6");
}

#[test]
fn the_clock_is_read_inside_sums_of_big_fractions() {
    let arcs =
        (1..=3000).map(|i| format!("a {i} {} 1/{}\n", i % 3000 + 1, 1_000_000_000_000_u64 + i));
    let text = format!("p ring 3000 3000\n{}", arcs.collect::<String>());
    let graph: Digraph<Rational> = Source::from_text("a.d", text).read_digraph().unwrap();
    let question = Question::cycle_ratio(dioid::cycles::Objective::Max);
    let options = Options::default().with_time_limit(Duration::ZERO);
    let report = Report::with_options(&Model::from(graph), &question, &options).unwrap();
    assert_eq!(report.status(), Status::Undecided);
}

#[test]
fn one_long_entry_does_not_pad_the_others() {
    let text = format!("{}{}", "7".repeat(19_000), "\n1".repeat(100));
    let column = Source::from_text("a.txt", text).read_matrix::<MaxPlus<Rational>>().unwrap();
    assert!(column.to_string().len() < 30_000);
}

#[test]
fn deep_nesting_is_an_error() {
    let text = format!("<pnml>{}{}</pnml>", "<page>".repeat(50_000), "</page>".repeat(50_000));
    refused(read_net("a.pnml", &text), 1, "nest too deep");
}

#[test]
fn a_simulation_that_cannot_fit_is_refused_at_once() {
    let run = dioid("simulate - --firings 2", "from,to,consume\na,b,100000\nb,c,100000");
    assert!(run.status == 3 && run.output.contains("size"), "{}", run.output);
    let dead = "from,to,consume\na,a,1\na,b,100000\nb,c,100000";
    assert_eq!(answer("simulate - --firings 2", dead, 0)["dates"]["c"], serde_json::json!([]));
}
