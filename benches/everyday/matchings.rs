//! Rectangular assignments beside SciPy's `linear_sum_assignment`, which runs in `python3`.

use std::io::Write;
use std::process::{Command, Stdio};

use dioid::{Dioid, Matrix, MinPlus};
use fastrand::Rng;

use crate::timing::{header, on, race};

/// Reads the shape and the costs, and prints the least time and the least cost.
const PEER: &str = "
import sys, timeit, numpy
from scipy.optimize import linear_sum_assignment as solve
numbers = numpy.frombuffer(sys.stdin.buffer.read())
a = numbers[2:].reshape(int(numbers[0]), int(numbers[1])).copy()
print(min(timeit.repeat(lambda: solve(a), number=1, repeat=5 + 10**6 // a.size)), a[solve(a)].sum())
";

const SHAPES: [(usize, usize); 4] = [(1000, 1000), (1000, 2000), (2000, 500), (100, 150)];

/// The cost of a pair, from the places of its row and its column in the unit square.
type Cost = fn(&mut Rng, [f64; 2], [f64; 2]) -> f64;

pub(crate) fn table() {
    let titles = SHAPES.map(|(m, n)| format!("{m} × {n}"));
    header(
        "Matchings, times as fast as SciPy",
        &[&["costs"], &titles.each_ref().map(String::as_str)[..]].concat(),
    );
    let kinds: [(&str, Cost); 5] = [
        ("uniform", |rng, _, _| rng.f64()),
        (
            "three in four forbidden",
            |rng, _, _| if rng.u8(..4) == 0 { rng.f64() } else { f64::INFINITY },
        ),
        ("distances in a square", |_, p, q| (p[0] - q[0]).hypot(p[1] - q[1])),
        ("whole, below 100", |rng, _, _| rng.u8(1..100).into()),
        ("tenths, below 10", |rng, _, _| f64::from(rng.u8(1..100)) / 10.0),
    ];
    for (name, cost) in kinds {
        println!("| {name} | {} |", SHAPES.map(|shape| cell(shape, cost)).join(" | "));
    }
}

/// The median of three matrices.
fn cell((m, n): (usize, usize), cost: Cost) -> String {
    let ratio = |seed: u64| {
        let mut rng = Rng::with_seed(seed);
        let places = Vec::from_iter((0..m + n).map(|_| [rng.f64(), rng.f64()]));
        let a =
            Matrix::from_fn(m, n, |i, j| MinPlus::new(cost(&mut rng, places[i], places[m + j])));
        let [theirs, least] = scipy(&a)?;
        let best = a.matching().unwrap();
        assert!(!best.value().is_epsilon() && (best.value().value() - least).abs() < 1e-6);
        Some(theirs / race(0.05, [on(1, || a.matching())])[0])
    };
    let Some(mut ratios) = (1..=3).map(ratio).collect::<Option<Vec<f64>>>() else {
        return "no SciPy".into();
    };
    ratios.sort_by(f64::total_cmp);
    format!("{:.2}", ratios[1])
}

fn scipy(a: &Matrix<MinPlus<f64>>) -> Option<[f64; 2]> {
    let mut command = Command::new("python3");
    command.args(["-c", PEER]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut peer = command.spawn().ok()?;
    let numbers =
        [a.nrows() as f64, a.ncols() as f64].into_iter().chain(a.iter().map(MinPlus::value));
    peer.stdin.take()?.write_all(&Vec::from_iter(numbers.flat_map(f64::to_ne_bytes))).ok()?;
    let answer = String::from_utf8(peer.wait_with_output().ok()?.stdout).ok()?;
    let (time, cost) = answer.trim().split_once(' ')?;
    Some([time.parse().ok()?, cost.parse().ok()?])
}
