//! Sparse min-plus products beside SuiteSparse:GraphBLAS, on all cores, as a Markdown table.
//!
//! `driver.c` runs the peer as a second process, and the two take turns. It needs a C compiler and
//! Debian's `libgraphblas-dev`, or another build under the prefix `GRAPHBLAS_PREFIX`.

#[path = "../support/patterns.rs"]
mod patterns;

use std::fs::File;
use std::hint::black_box;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use dioid::{Dioid, Matrix, MinPlus, SparseMatrix, Vector};
use patterns::{FAMILIES, Pattern};
use rayon::prelude::*;

type Entry = MinPlus<f64>;

/// The columns of the dense factor.
const WIDTH: usize = 32;
const TURNS: usize = 5;

fn main() {
    let folder = std::env::temp_dir().join(format!("dioid-graphblas-{}", std::process::id()));
    std::fs::create_dir(&folder).unwrap();
    if build(&folder) {
        println!(
            "| graph | entries | A ⊗ x | x ⊗ A | A ⊗ {WIDTH} columns | A ⊗ A | A ⊗ x beside a read | GraphBLAS |"
        );
        println!("|---|---|---|---|---|---|---|---|");
        for family in FAMILIES {
            (5..=7).for_each(|digits| compare(&folder, family, digits));
        }
    } else {
        println!("GraphBLAS or a C compiler is not installed.");
    }
    std::fs::remove_dir_all(folder).unwrap();
}

fn build(folder: &Path) -> bool {
    std::fs::write(folder.join("driver.c"), include_str!("driver.c")).unwrap();
    let mut compiler = Command::new("cc");
    compiler.current_dir(folder).args(["-O2", "-o", "driver", "driver.c"]);
    if let Ok(prefix) = std::env::var("GRAPHBLAS_PREFIX") {
        compiler.args([format!("-I{prefix}/include/suitesparse"), format!("-I{prefix}/include")]);
        compiler.args([format!("-L{prefix}/lib"), format!("-Wl,-rpath,{prefix}/lib")]);
    }
    compiler
        .args(["-I/usr/include/suitesparse", "-lgraphblas"])
        .status()
        .is_ok_and(|end| end.success())
}

fn read_line(peer: &mut Child) -> String {
    let mut line = String::new();
    BufReader::new(peer.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    line.trim().to_owned()
}

fn compare(folder: &Path, family: &str, digits: u32) {
    let (pattern, mut rng) =
        (Pattern::new(family, 10_usize.pow(digits), 1), fastrand::Rng::with_seed(2));
    let (n, mut draw) = (pattern.order(), || Entry::new(rng.f64()));
    let a = SparseMatrix::from_triplets(n, n, pattern.positions().map(|(i, j)| (i, j, draw())))
        .unwrap();
    let (x, b) = (Vector::from_fn(n, |_| draw()), Matrix::from_fn(n, WIDTH, |_, _| draw()));

    let mut file = BufWriter::new(File::create(folder.join("operands")).unwrap());
    let indices = [n, a.nnz(), WIDTH]
        .into_iter()
        .chain(a.triplets().map(|at| at.0))
        .chain(a.triplets().map(|at| at.1));
    let numbers = a.iter().chain(&x).chain(&b).map(|entry| entry.value().to_bits());
    indices
        .map(|index| index as u64)
        .chain(numbers)
        .for_each(|word| file.write_all(&word.to_ne_bytes()).unwrap());
    drop(file);
    let mut command = Command::new(folder.join("driver"));
    command.arg(folder.join("operands")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut peer = command.spawn().unwrap();
    let version = read_line(&mut peer);

    let cells = [
        race(&mut peer, "vector", || &a * &x, |y| digest(y.iter())),
        race(&mut peer, "row", || &x * &a, |y| digest(y.iter())),
        race(&mut peer, "dense", || &a * &b, |c| digest(c.iter())),
        race(&mut peer, "sparse", || &a * &a, |c| digest(c.iter())),
    ];
    // As many bytes as the matrix and the two vectors have.
    let words = vec![1_u64; (12 * a.nnz() + 24 * n) / 8];
    let read = || {
        words
            .par_chunks(1 << 14)
            .map(|part| part.iter().fold(0, |all, word| all ^ word))
            .sum::<u64>()
    };
    let share = 100.0 * least_time(50, &read) / cells[0].0;
    let cells = cells.map(|(ours, ratio)| format!("{ratio:.2}× ({:.2} ms)", 1e3 * ours));
    println!("| {family} | 1e{digits} | {} | {share:.0}% | {version} |", cells.join(" | "));
    drop(peer.stdin.take());
    peer.wait().unwrap();
}

/// The number of finite entries, and their sum.
fn digest<'a>(entries: impl Iterator<Item = &'a Entry>) -> [f64; 2] {
    entries
        .filter(|entry| !entry.is_epsilon())
        .fold([0.0; 2], |[count, sum], entry| [count + 1.0, sum + entry.value()])
}

/// The time to drop the result is left out, as it is for the peer.
fn least_time<T>(repeats: usize, work: &impl Fn() -> T) -> f64 {
    let time = |_| {
        let (start, _result) = (Instant::now(), black_box(work()));
        start.elapsed().as_secs_f64()
    };
    (0..repeats).map(time).fold(f64::INFINITY, f64::min)
}

/// Our time and the ratio of theirs to it, each the median of the turns.
fn race<T>(
    peer: &mut Child,
    product: &str,
    ours: impl Fn() -> T,
    digest: impl Fn(&T) -> [f64; 2],
) -> (f64, f64) {
    let (expected, repeats) =
        (digest(&ours()), ((0.03 / least_time(1, &ours)) as usize).clamp(1, 100));
    let (mut times, mut ratios) = (Vec::new(), Vec::new());
    for _ in 0..TURNS {
        writeln!(peer.stdin.as_mut().unwrap(), "{product} {repeats}").unwrap();
        let answer: Vec<f64> =
            read_line(peer).split(' ').map(|word| word.parse().unwrap()).collect();
        assert!(
            answer[1] == expected[0] && (answer[2] / expected[1] - 1.0).abs() < 1e-9,
            "{product}"
        );
        // The peer's threads spin for up to a fifth of a second.
        std::thread::sleep(Duration::from_millis(250));
        times.push(least_time(repeats, &ours));
        ratios.push(answer[0] / times[times.len() - 1]);
    }
    times.sort_by(f64::total_cmp);
    ratios.sort_by(f64::total_cmp);
    (times[TURNS / 2], ratios[TURNS / 2])
}
