//! The comparison with the hardware's limits, `tropical-gemm` and LEMON, as Markdown tables.
//!
//! `cargo bench --bench peers` prints them all, and `-- NAME…` those named. `-- orders --plot FILE`
//! also draws the manual's chart.

mod ceiling;
mod cycles;
#[path = "../support/graphs.rs"]
mod graphs;
mod inputs;
mod large;
#[path = "../support/memory.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod memory;
mod plot;
mod shapes;
mod skipping;
mod structure;
#[path = "../support/timing.rs"]
mod timing;

fn main() {
    let mut arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let mut option = |name: &str| {
        let position = arguments.iter().position(|argument| argument == name)?;
        arguments.drain(position..position + 2).next_back()
    };
    if let Some(file) = option("--solve") {
        return cycles::solve_file(&file);
    }
    if let Some(count) = option("--product") {
        return large::time_product(count.parse().unwrap());
    }
    if let Some(case) = option("--scratch") {
        return skipping::print_scratch(&case);
    }
    let chart = option("--plot");
    let tables: [(&str, &dyn Fn()); 14] = [
        ("ceiling", &large::beside_the_ceiling),
        ("gemm", &large::beside_gemm),
        ("orders", &|| skipping::by_order(chart.as_deref())),
        ("skipping", &skipping::gains),
        ("misled", &skipping::misled),
        ("scratch", &skipping::scratch),
        ("derived", &large::derived),
        ("semirings", &large::other_semirings),
        ("shapes", &shapes::small_and_thin),
        ("vector", &shapes::times_vector),
        ("batch", &shapes::argmax_and_batch),
        ("structure", &structure::gains),
        ("karp", &cycles::dense_karp),
        ("lemon", &cycles::beside_lemon),
    ];
    timing::print_tables(&tables, &arguments);
}
