//! Timing by turns, so that a ratio survives a noisy machine.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Pools of one thread and of two.
static POOLS: LazyLock<[ThreadPool; 2]> = LazyLock::new(|| {
    [1, 2].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
});

pub(crate) type Job<'a> = Box<dyn Fn(usize) + Sync + 'a>;

/// `work`, to be repeated inside a pool of one or two `threads`.
pub(crate) fn on<'a, T>(threads: usize, work: impl Fn() -> T + Sync + 'a) -> Job<'a> {
    Box::new(move |repeats| {
        POOLS[threads - 1]
            .install(|| (0..repeats).for_each(|_| drop(black_box(black_box(&work)()))))
    })
}

/// The best time of each job in seconds.
pub(crate) fn race<const N: usize>(seconds: f64, jobs: [Job<'_>; N]) -> [f64; N] {
    turns(seconds, jobs).map(|times| times[0])
}

pub(crate) fn race_by_medians<const N: usize>(seconds: f64, jobs: [Job<'_>; N]) -> [f64; N] {
    turns(seconds, jobs).map(|times| times[times.len() / 2])
}

/// The times of each job, in order. They take turns for `seconds`, and at least five times.
fn turns<const N: usize>(seconds: f64, jobs: [Job<'_>; N]) -> [Vec<f64>; N] {
    let time = |job: &Job<'_>, repeats: usize| {
        let start = Instant::now();
        job(repeats);
        start.elapsed().as_secs_f64()
    };
    // A turn lasts some milliseconds at least, which hides the clock and the waking of threads.
    let repeats = jobs.each_ref().map(|job| {
        // One slow turn may be the start of a pool, or a neighbour's work.
        let is_long = |&repeats: &usize| match time(job, repeats) {
            ..0.002 => false,
            0.1.. => true,
            _ => time(job, repeats) > 0.002,
        };
        (0..).map(|power| 1 << (2 * power)).find(is_long).unwrap()
    });
    let (start, mut times) = (Instant::now(), [const { Vec::new() }; N]);
    while times[0].len() < 5 || start.elapsed().as_secs_f64() < seconds {
        for index in 0..N {
            times[index].push(time(&jobs[index], repeats[index]) / repeats[index] as f64);
        }
    }
    times.iter_mut().for_each(|samples| samples.sort_by(f64::total_cmp));
    times
}

pub(crate) fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

/// Prints the `wanted` tables, or all if none is named.
pub(crate) fn print_tables(tables: &[(&str, &dyn Fn())], wanted: &[String]) {
    let names: Vec<&str> = tables.iter().map(|(name, _)| *name).collect();
    assert!(wanted.iter().all(|name| names.contains(&name.as_str())), "the tables are {names:?}");
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|other| other == name) {
            print();
        }
    }
}
