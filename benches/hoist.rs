//! How far the search for the best order of moves goes: five random lines of each size.

use std::time::{Duration, Instant};

use dioid::Budget;
use dioid::hoist::{Line, Station};

const TIME_LIMIT: Duration = Duration::from_secs(10);

/// Stations lie 1 to 5 apart, moves take 13 to 18, and a quarter of the windows are open.
fn random_line(stations: usize, seed: u64) -> Line {
    let (mut rng, mut position) = (fastrand::Rng::with_seed(seed), 0);
    let mut station = |index: usize| {
        let least = rng.i64(30..200);
        let most = if rng.u8(..4) == 0 {
            f64::INFINITY
        } else {
            (least + least * rng.i64(20..100) / 100) as f64
        };
        position += rng.i64(1..=5);
        (Station::new(format!("s{index}")).window(least, most).moving(rng.i64(13..=18)), position)
    };
    let (stations, positions): (Vec<Station>, Vec<i64>) = (0..stations).map(&mut station).collect();
    Line::on_track(stations, positions, 1).unwrap()
}

fn main() {
    let sizes: Vec<usize> = std::env::args().filter_map(|size| size.parse().ok()).collect();
    println!("| stations | seconds, or the gap that is left after {TIME_LIMIT:?} |\n|---|---|");
    for stations in if sizes.is_empty() { (12..=40).step_by(4).collect() } else { sizes } {
        let outcome = |seed: u64| {
            let (line, started) = (random_line(stations, seed), Instant::now());
            let best = line.best_order(&Budget::default().with_time_limit(TIME_LIMIT)).unwrap();
            let gap = best.schedule.unwrap().period().to_f64() / best.lower_bound.to_f64() - 1.0;
            match best.interruption {
                None => format!("{:.3}", started.elapsed().as_secs_f64()),
                Some(_) => format!("{:.0}%", 100.0 * gap),
            }
        };
        println!("| {stations} | {} |", (0..5).map(outcome).collect::<Vec<_>>().join(", "));
    }
}
