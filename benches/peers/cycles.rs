//! Cycle means: Howard beside LEMON, each as a process that reads a file, and Karp on the kernel.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use dioid::format::Source;
use dioid::{Matrix, MaxPlus, Rational, Vector};

use crate::graphs::{FAMILIES, generate};
use crate::inputs::{Number, random};
use crate::memory;
use crate::timing::{header, on, race};

/// A solver that has not answered by then is stopped, and counts with that time.
const PATIENCE: Duration = Duration::from_secs(30);

pub(crate) fn dense_karp() {
    fn carrier<T: Number>(range: i64, settles: bool) -> String {
        let n = 1000;
        let mut a: Matrix<MaxPlus<T>> = random(n, n, range, 1);
        if !settles {
            // Two loops that nearly tie keep the walks from repeating within n steps.
            a[(0, 0)] = MaxPlus::new(T::of(range / 2));
            a[(1, 1)] = MaxPlus::new(T::of(range / 2 - 1));
        }
        let x: Vector<_> = (0..n).map(|j| a[(0, j)]).collect();
        let products = || (0..n).fold(x.clone(), |x, _| &a * &x);
        let [karp, products] = race(0.3, [on(1, || a.karp()), on(1, products)]);
        format!("{:.2}", karp / products)
    }
    header(
        "Karp on a full matrix, n = 1000, as a multiple of n products with a vector, on one thread",
        &["weights", "f64", "i64"],
    );
    for (name, range, settles) in [
        ("random within 10¹⁰", 10_000_000_000, true),
        ("within 10¹⁰, all n steps", 10_000_000_000, false),
        ("within 10¹⁴, all n steps", 100_000_000_000_000, false),
    ] {
        println!(
            "| {name} | {} | {} |",
            carrier::<f64>(range, settles),
            carrier::<i64>(range, settles)
        );
    }
}

/// Our side of the comparison. It prints what `lemon.cpp` prints, and then its peak memory.
pub(crate) fn solve_file(path: &str) {
    let start = Instant::now();
    let graph = Source::open(path).unwrap().read_digraph::<i64>().unwrap();
    let read = Instant::now();
    let cycle = graph.min_cycle_mean().unwrap();
    let (solving, total) = (read.elapsed().as_secs_f64(), start.elapsed().as_secs_f64());
    println!("{} {solving} {total} {}", cycle.value(), memory::peak_bytes().unwrap_or(0));
}

struct Run {
    mean: Rational,
    solving: f64,
    total: f64,
    bytes: f64,
}

fn run(command: &mut Command) -> Option<Run> {
    let (mut child, start) = (command.stdout(Stdio::piped()).spawn().unwrap(), Instant::now());
    while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
        std::thread::sleep(Duration::from_millis(20));
    }
    let _ = child.kill();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let mut words = output.split_whitespace();
    let mean = words.next()?.parse().unwrap();
    let mut figure = || words.next().map_or(0.0, |word| word.parse().unwrap());
    Some(Run { mean, solving: figure(), total: figure(), bytes: figure() })
}

/// The quickest of up to three runs; one that takes seconds is not repeated.
fn best(command: &mut Command) -> Option<Run> {
    let first = run(command)?;
    let more = if first.total < 3.0 { 2 } else { 0 };
    (0..more).filter_map(|_| run(command)).chain([first]).min_by(|a, b| a.total.total_cmp(&b.total))
}

pub(crate) fn beside_lemon() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (driver, file) = (folder.join("lemon"), folder.join("graph.d"));
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/lemon.cpp");
    let built = Command::new("c++")
        .args(["-O3", "-march=native", "-DNDEBUG", "-o"])
        .args([&driver, &source])
        .arg("-llemon")
        .output();
    let is_installed = built.is_ok_and(|built| built.status.success());

    if !is_installed {
        return println!(
            "\nThe cycle means need LEMON: Debian's liblemon-dev, and a C++ compiler."
        );
    }

    header(
        "Least cycle mean, in seconds: the median, and the range over the graphs",
        &["graph", "nodes", "graphs", "dioid, in all", "bytes an arc", "LEMON, solving", "ratio"],
    );
    let mut by_threes = Vec::new();
    let sets = FAMILIES.map(|family| (family, 200_000, if family == "random" { 15 } else { 5 }));
    for (family, nodes, count) in sets.into_iter().chain([("random", 1_000_000, 5)]) {
        let figures = Vec::from_iter((0..count).map(|seed| {
            let graph = generate(family, nodes, seed);
            let mut text = format!("p {family} {} {}\n", graph.node_count(), graph.arc_count());
            graph.arcs().for_each(|arc| {
                writeln!(text, "a {} {} {}", arc.from + 1, arc.to + 1, arc.weight).unwrap()
            });
            std::fs::write(&file, text).unwrap();

            let ours =
                best(Command::new(std::env::current_exe().unwrap()).arg("--solve").arg(&file))
                    .unwrap();
            let lemon = best(Command::new(&driver).arg(&file))
                .inspect(|lemon| assert_eq!(lemon.mean, ours.mean));
            let theirs = lemon.map_or(PATIENCE.as_secs_f64(), |lemon| lemon.solving);
            [ours.total, ours.bytes / graph.arc_count() as f64, theirs, theirs / ours.total]
        }));
        let cells = [(0, 3), (1, 0), (2, 2), (3, 1)].map(|(column, digits)| {
            let mut all = Vec::from_iter(figures.iter().map(|figures| figures[column]));
            all.sort_by(f64::total_cmp);
            let (least, median, most) = (all[0], all[all.len() / 2], all[all.len() - 1]);
            format!("{median:.digits$} ({least:.digits$} to {most:.digits$})")
        });
        println!("| {family} | {nodes} | {count} | {} |", cells.join(" | "));
        if (family, nodes) == ("random", 200_000) {
            let sum = |three: &[[f64; 4]], column: usize| {
                three.iter().map(|row| row[column]).sum::<f64>()
            };
            by_threes.extend(figures.chunks(3).map(|three| sum(three, 2) / sum(three, 0)));
        }
    }
    println!("\nThe ratios of the times summed over three random graphs: {by_threes:.1?}");
    std::fs::remove_file(file).unwrap();
}
