//! Everyday calls beside the loop that their user would write instead, as Markdown tables.
//!
//! `cargo bench --bench everyday` prints them all, and `-- NAME…` those named.

mod matchings;
mod numbers;
mod paths;
#[path = "../support/patterns.rs"]
mod patterns;
mod small;
mod sparse;
mod steps;
#[path = "../support/timing.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod timing;

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let tables: [(&str, &dyn Fn()); 5] = [
        ("small", &small::table),
        ("sparse", &sparse::table),
        ("paths", &paths::table),
        ("steps", &steps::table),
        ("matchings", &matchings::table),
    ];
    timing::print_tables(&tables, &wanted);
}
