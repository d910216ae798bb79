//! Small files with huge numbers stop at the limits.

use std::time::Duration;

use dioid::cycles::Digraph;
use dioid::format::Source;
use dioid::report::{Model, Options, Question, Report, Status};
use dioid::{MaxPlus, Rational};

use super::command::{answer, dioid};
use crate::files::formats::{read_net, refused};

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

#[test]
fn replanning_says_when_a_model_has_too_many_tokens() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model.csv");
    std::fs::write(&model, "from,to,tokens,min,max\na,b,0,1,2\nb,a,100000,1,\n").unwrap();
    let run = dioid(&format!("replan \"{}\" -", model.display()), "event,time\na,0\n");
    assert_eq!(run.status, 3);
    assert!(run.errors.contains("this model has too many"));
}

#[test]
fn the_numbers_of_one_call_do_not_count_against_another() {
    use dioid::{Budget, Error, Exhausted, Matrix};
    let huge = MaxPlus::new("7".repeat(19_000).parse::<Rational>().unwrap());
    // 24 MB, where the least budget allows 16.
    let hoard = || vec![huge.clone(); 3000];
    let one = Matrix::from_fn(1, 1, |_, _| huge.clone());
    let (small, barrier) = (Budget::default().with_size_limit(1), std::sync::Barrier::new(2));
    let beside = |work: &(dyn Fn() -> Vec<MaxPlus<Rational>> + Sync)| {
        small.apply(|| {
            barrier.wait();
            let _held = work();
            barrier.wait();
            let square = (&one * &one).shape();
            barrier.wait();
            square
        })
    };
    std::thread::scope(|scope| {
        let greedy = scope.spawn(|| beside(&hoard));
        assert_eq!(beside(&Vec::new), Ok((1, 1)));
        assert_eq!(greedy.join().unwrap(), Err(Error::Undecided(Exhausted::Size)));
    });
}

#[test]
fn a_cancelled_product_is_an_error_and_never_a_part_of_one() {
    use std::sync::atomic::{AtomicBool, Ordering};
    let stop = std::sync::Arc::new(AtomicBool::new(false));
    let budget = dioid::Budget::unlimited().with_cancellation(stop.clone());
    let a = dioid::Matrix::from_fn(400, 400, |i, j| MaxPlus::new(-((i * j % 97) as f64) / 3.0));
    let found = budget.apply(|| {
        stop.store(true, Ordering::Relaxed);
        assert!(a.try_mul(&a).is_err() && a.eigenvalue().is_err() && a.karp().is_err());
        assert_eq!((&a * &a).star().pow(3).shape(), (400, 400));
    });
    assert_eq!(found, Err(dioid::Error::Undecided(dioid::Exhausted::Cancelled)));
}
