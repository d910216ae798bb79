//! The manual's chart.

const COLOURS: [&str; 3] = ["#6b747c", "#1f6fb2", "#c2571a"];

/// A line for each series, on logarithmic axes, from the milliseconds at each order.
pub(crate) fn time_against_order(series: [&str; 3], times: &[(usize, [f64; 3])]) -> String {
    let decades = || times.iter().flat_map(|(_, all)| all.map(f64::log10));
    let (low, high) = (decades().fold(0.0, f64::min).floor(), decades().fold(0.0, f64::max).ceil());
    let (first, last) = (times[0].0 as f64, times[times.len() - 1]);
    let x = |n: usize| 70.0 + 420.0 * (n as f64 / first).ln() / (last.0 as f64 / first).ln();
    let y = |time: f64| 350.0 - 305.0 * (time.log10() - low) / (high - low);
    let mut svg = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' width='730' height='400' font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='white'/>\n\
         <text x='12' y='22' font-weight='bold'>Time of a max-plus product of f32, on two threads</text>\n\
         <text x='280' y='390' text-anchor='middle'>order n</text>\n",
    );
    for decade in low as i32..=high as i32 {
        let (y, unit) =
            (y(10_f64.powi(decade)), ["µs", "ms", "s"][(decade.div_euclid(3) + 1) as usize]);
        let label = 10_u32.pow(decade.rem_euclid(3) as u32);
        svg += &format!("<path d='M70 {y:.0}h420' stroke='#e3e6e8'/>");
        svg +=
            &format!("<text x='62' y='{:.0}' text-anchor='end'>{label} {unit}</text>\n", y + 4.0);
    }
    for &(n, _) in times.iter().filter(|(n, _)| n.is_power_of_two()) {
        svg += &format!("<text x='{:.0}' y='369' text-anchor='middle'>{n}</text>\n", x(n));
    }
    // The first is drawn last, so that it shows where two lines meet.
    for (index, (name, colour)) in series.into_iter().zip(COLOURS).enumerate().rev() {
        let points = Vec::from_iter(
            times.iter().map(|(n, all)| format!("{:.0},{:.0}", x(*n), y(all[index]))),
        );
        svg += &format!(
            "<polyline points='{}' fill='none' stroke='{colour}' stroke-width='2'/>",
            points.join(" ")
        );
        let time = last.1[index];
        svg += &format!(
            "<text x='498' y='{:.0}' fill='{colour}'>{name}: {time:.0} ms</text>\n",
            y(time) + 4.0
        );
    }
    svg + "</svg>\n"
}
