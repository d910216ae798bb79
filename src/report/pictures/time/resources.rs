//! A Gantt chart by resource, over one period.

use crate::net::TimeUnit;
use crate::report::pictures::axis::Axis;
use crate::report::pictures::picture::{Picture, Total, WIDTH};
use crate::report::pictures::svg::{Svg, width};

const ROW_HEIGHT: f64 = 30.0;

pub(in crate::report) struct ResourceRow {
    pub(in crate::report) name: String,
    /// Each with its start within the period, its end, and the end of the setup after it.
    pub(in crate::report) uses: Vec<(String, [f64; 3])>,
}

pub(in crate::report) fn resources(
    rows: &[ResourceRow],
    (period, unit): (f64, Option<TimeUnit>),
    total: Total,
) -> Picture {
    let left = rows.iter().map(|row| width(&row.name)).fold(0.0, f64::max) + 16.0;
    let axis = Axis { low: 0.0, high: period, left, right: WIDTH - 24.0 };
    let (mut svg, bottom) = (Svg::default(), ROW_HEIGHT * rows.len() as f64);
    axis.draw_times(&mut svg, bottom, unit);
    for (index, row) in rows.iter().enumerate() {
        let y = ROW_HEIGHT * (index as f64 + 0.5);
        svg.text((left - 8.0, y), "end", &row.name);
        // A use that runs past the period's end shows at both sides.
        for ((name, dates), earlier) in row.uses.iter().flat_map(|own| [(own, 0.0), (own, period)])
        {
            let [start, end, ready] = dates.map(|date| axis.at(date - earlier));
            if ready > end {
                svg.rect((end, y - 3.0), (ready - end, 6.0), 1.0, "bar");
            }
            if end > start || earlier == 0.0 {
                svg.rect((start, y - 11.0), ((end - start - 1.0).max(2.0), 22.0), 2.0, "range");
            }
            if width(name) + 4.0 < end - start {
                svg.text(((start + end) / 2.0, y), "middle", name);
            }
        }
    }
    let caption =
        "One period. Green is a use, with its name where that fits, and blue the setup after it.";
    Picture {
        title: "The resources",
        caption: total.after(rows.len(), caption),
        drawing: svg.finish(WIDTH, bottom + 24.0),
    }
}
