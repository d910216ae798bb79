//! A whole event graph as a strip: its transitions in a row, and a labelled arrow for each place.
//!
//! The row follows the places with an upper bound, such as the baths of a line. The other places
//! run in tracks, above the row if they lead to the right and below it if not.

use std::cmp::Reverse;

use super::labels::{place_detail, transition_detail};
use crate::net::{Net, Place};
use crate::report::pictures::picture::Picture;
use crate::report::pictures::svg::{Svg, marked, width};

/// Up to this many nodes the plain picture has the whole net.
const PLAIN: usize = 36;
/// The most places that can still be read by scrolling.
const PLACES: usize = 1000;
const TRACKS: usize = 60;

const TRACK_HEIGHT: f64 = 20.0;
const HALF_HEIGHT: f64 = 20.0;

struct Arrow<'a> {
    place: &'a Place,
    ends: [usize; 2],
    is_marked: bool,
}

/// `None` if the net is small, no event graph, or too large to read and not wanted `in_full`.
pub(in crate::report) fn strip(
    net: &Net,
    marked_places: &[usize],
    in_full: bool,
) -> Option<Picture> {
    let (n, places) = (net.transitions().len(), net.places());
    if n + places.len() <= PLAIN || !net.is_event_graph() || (places.len() > PLACES && !in_full) {
        return None;
    }
    let ends =
        |place: &Place| [&place.producers()[0], &place.consumers()[0]].map(|arc| arc.transition());
    let mut arrows: Vec<Arrow<'_>> =
        places.iter().map(|place| Arrow { place, ends: ends(place), is_marked: false }).collect();
    marked_places.iter().for_each(|&place| arrows[place].is_marked = true);

    let mut svg = Svg::default();
    let (boxes, is_inline) = draw_row(&mut svg, net, &arrows);
    let rest = arrows.iter().zip(is_inline).filter(|(_, is_inline)| !is_inline);
    let [above, below] = draw_tracks(&mut svg, rest.map(|(arrow, _)| arrow), &boxes);
    let right = boxes.iter().map(|edges| edges[1]).fold(0.0, f64::max);
    let [top, bottom] =
        [above, below].map(|tracks| HALF_HEIGHT + TRACK_HEIGHT * (tracks + 1) as f64);
    let caption = "Boxes are transitions, and each arrow is a place; ● counts tokens. \
        Red is the part that decides. Scroll sideways for the rest.";
    let drawing = svg.finish_at((-110.0, -top), right + 220.0, top + bottom);
    (above + below <= TRACKS || in_full).then(|| Picture {
        title: "The whole net",
        caption: caption.into(),
        drawing,
    })
}

/// Each transition, with the arrow that leads to it from the one before.
fn order(n: usize, arrows: &[Arrow<'_>]) -> Vec<(usize, Option<usize>)> {
    let has_upper_bound = |arrow: &Arrow<'_>| arrow.place.window().high().is_finite();
    let (mut leaving, mut is_fed) = (vec![Vec::new(); n], vec![false; n]);
    for (index, arrow) in
        arrows.iter().enumerate().filter(|(_, arrow)| arrow.ends[0] != arrow.ends[1])
    {
        leaving[arrow.ends[0]].push(index);
        is_fed[arrow.ends[1]] |= has_upper_bound(arrow);
    }
    let mut starts: Vec<usize> = (0..n).collect();
    starts.sort_by_key(|&transition| is_fed[transition]);
    let (mut order, mut is_placed) = (Vec::new(), vec![false; n]);
    for start in starts {
        let mut next = Some((start, None)).filter(|_| !is_placed[start]);
        while let Some(step @ (transition, _)) = next {
            is_placed[transition] = true;
            order.push(step);
            let open =
                leaving[transition].iter().filter(|&&arrow| !is_placed[arrows[arrow].ends[1]]);
            let open = open.filter(|&&arrow| {
                has_upper_bound(&arrows[arrow]) || !is_fed[arrows[arrow].ends[1]]
            });
            let best = open.min_by_key(|&&arrow| Reverse(has_upper_bound(&arrows[arrow])));
            next = best.map(|&arrow| (arrows[arrow].ends[1], Some(arrow)));
        }
    }
    order
}

/// Returns the left and right edge of each transition, and which arrows lie in the row.
fn draw_row(svg: &mut Svg, net: &Net, arrows: &[Arrow<'_>]) -> (Vec<[f64; 2]>, Vec<bool>) {
    let n = net.transitions().len();
    let (mut boxes, mut is_inline, mut x) = (vec![[0.0; 2]; n], vec![false; arrows.len()], 0.0);
    for (index, entering) in order(n, arrows) {
        if let Some(entering) = entering {
            let Arrow { place, is_marked, .. } = arrows[entering];
            let detail = place_detail(place);
            let end = x + width(place.name()).max(width(&detail)) + 24.0;
            svg.line((x, 0.0), (end, 0.0), &marked("arc", is_marked));
            svg.head((end, 0.0), 0.0, is_marked);
            svg.text((x.midpoint(end), -10.0), &marked("middle", is_marked), place.name());
            svg.text((x.midpoint(end), 11.0), "middle note", &detail);
            (is_inline[entering], x) = (true, end);
        } else {
            x += 40.0;
        }
        let (transition, left) = (&net.transitions()[index], x);
        let detail = transition_detail(transition);
        x += width(transition.name()).max(width(&detail)).max(30.0) + 16.0;
        svg.rect((left, -HALF_HEIGHT), (x - left, 2.0 * HALF_HEIGHT), 2.0, "transition");
        svg.text(
            (left.midpoint(x), if detail.is_empty() { 0.0 } else { -7.0 }),
            "middle",
            transition.name(),
        );
        svg.text((left.midpoint(x), 8.0), "middle note", &detail);
        boxes[index] = [left, x];
    }
    (boxes, is_inline)
}

/// Returns the number of tracks above the row and below it.
fn draw_tracks<'a>(
    svg: &mut Svg,
    arrows: impl Iterator<Item = &'a Arrow<'a>>,
    boxes: &[[f64; 2]],
) -> [usize; 2] {
    let mut placed = Vec::new();
    for arrow in arrows {
        let [from, to] = arrow.ends.map(|transition| boxes[transition]);
        // An arrow meets a box on the side that is nearer its other end.
        let is_back = to[0] <= from[0];
        let [start, end] =
            if is_back { [from[0] + 10.0, to[1] - 10.0] } else { [from[1] - 10.0, to[0] + 10.0] };
        let label = format!("{} {}", arrow.place.name(), place_detail(arrow.place));
        let half = (start - end).abs().max(width(&label)) / 2.0;
        placed.push((
            start.midpoint(end) - half,
            half,
            [start, end],
            is_back,
            label,
            arrow.is_marked,
        ));
    }
    placed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut busy_until: [Vec<f64>; 2] = Default::default();
    for (left, half, [start, end], is_back, label, is_marked) in &placed {
        let tracks = &mut busy_until[usize::from(*is_back)];
        let track = tracks.iter().position(|right| right + 6.0 < *left).unwrap_or(tracks.len());
        tracks.resize(tracks.len().max(track + 1), 0.0);
        tracks[track] = left + 2.0 * half;

        let sign = if *is_back { 1.0 } else { -1.0 };
        let (edge, y) =
            (sign * HALF_HEIGHT, sign * (HALF_HEIGHT + TRACK_HEIGHT * (track + 1) as f64));
        let class = marked("arc", *is_marked);
        svg.raw(format_args!(
            r#"<path class="{class}" d="M{start:.1} {edge}V{y}H{end:.1}V{edge}"/>"#
        ));
        svg.head((*end, edge), -sign * 90.0, *is_marked);
        svg.rect((left + half - width(label) / 2.0, y - 7.0), (width(label), 14.0), 0.0, "blank");
        svg.text((left + half, y), &marked("middle", *is_marked), label);
    }
    busy_until.map(|tracks| tracks.len())
}
