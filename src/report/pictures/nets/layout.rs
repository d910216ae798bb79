//! Lays out a directed graph in layers, with the crate `dagre`, and draws its boxes and arrows.

use dagre::graph::Graph;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Point, RankDir};

use crate::report::pictures::picture::Drawing;
use crate::report::pictures::svg::{Svg, marked, width};

/// Pixels beyond which a diagram is tried from top to bottom.
const PAGE_WIDTH: f64 = 1000.0;
const MARGIN: f64 = 8.0;

pub(super) struct Node {
    pub(super) id: usize,
    pub(super) name: String,
    /// A second line.
    pub(super) detail: String,
    pub(super) is_place: bool,
    pub(super) is_marked: bool,
}

pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    pub(super) is_two_way: bool,
    pub(super) is_marked: bool,
}

/// Left to right reads best, unless that is too wide for the page and the other way is less so.
pub(super) fn diagram(nodes: &[Node], arrows: &[Arrow]) -> Drawing {
    let mut best = draw(nodes, arrows, RankDir::LR);
    if best.width() > PAGE_WIDTH {
        let upright = draw(nodes, arrows, RankDir::TB);
        if upright.width() < best.width() {
            best = upright;
        }
    }
    best.finish()
}

fn laid_out(nodes: &[Node], arrows: &[Arrow], rankdir: RankDir) -> Graph<NodeLabel, EdgeLabel> {
    let mut graph = Graph::new();
    for node in nodes {
        let label = NodeLabel {
            width: width(&node.name).max(width(&node.detail)) + 24.0,
            height: if node.detail.is_empty() { 26.0 } else { 40.0 },
            ..NodeLabel::default()
        };
        graph.set_node(node.id.to_string(), Some(label));
    }
    for arrow in arrows {
        let label = EdgeLabel {
            width: width(&arrow.label),
            height: if arrow.label.is_empty() { 0.0 } else { 12.0 },
            // A heavier edge is kept straighter.
            weight: if arrow.is_marked { 4 } else { 1 },
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        graph.set_edge(arrow.from.to_string(), arrow.to.to_string(), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir,
        nodesep: 22.0,
        edgesep: 14.0,
        ranksep: 30.0,
        marginx: MARGIN,
        marginy: MARGIN,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));
    graph
}

fn draw(nodes: &[Node], arrows: &[Arrow], rankdir: RankDir) -> Canvas {
    let graph = laid_out(nodes, arrows, rankdir);
    let mut canvas =
        Canvas { svg: Svg::default(), left: f64::MAX, top: f64::MAX, right: 0.0, bottom: 0.0 };
    for arrow in arrows {
        if let Some(edge) = graph.edge(&arrow.from.to_string(), &arrow.to.to_string(), None) {
            canvas.arrow(arrow, edge);
        }
    }
    for node in nodes {
        if let Some(place) = graph.node(&node.id.to_string()) {
            canvas.node(node, place);
        }
    }
    canvas
}

/// A drawing, and the box that holds it so far.
struct Canvas {
    svg: Svg,
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Canvas {
    /// Makes room for a rectangle around its centre.
    fn cover(&mut self, (x, y): (f64, f64), width: f64, height: f64) {
        self.left = self.left.min(x - width / 2.0 - MARGIN);
        self.top = self.top.min(y - height / 2.0 - MARGIN);
        self.right = self.right.max(x + width / 2.0 + MARGIN);
        self.bottom = self.bottom.max(y + height / 2.0 + MARGIN);
    }

    fn width(&self) -> f64 {
        (self.right - self.left).max(0.0)
    }

    fn finish(self) -> Drawing {
        let corner = (self.left.min(self.right), self.top.min(self.bottom));
        let (width, height) = (self.width(), (self.bottom - self.top).max(0.0));
        self.svg.finish_at(corner, width, height)
    }

    fn node(&mut self, node: &Node, place: &NodeLabel) {
        let &NodeLabel { x: Some(x), y: Some(y), width, height, .. } = place else { return };
        let (kind, radius) = if node.is_place { ("place", 13.0) } else { ("transition", 2.0) };
        let corner = (x - width / 2.0, y - height / 2.0);
        self.svg.rect(corner, (width, height), radius, &marked(kind, node.is_marked));
        self.svg.text((x, if node.detail.is_empty() { y } else { y - 7.0 }), "middle", &node.name);
        self.svg.text((x, y + 8.0), "middle note", &node.detail);
        self.cover((x, y), width, height);
    }

    fn arrow(&mut self, arrow: &Arrow, edge: &EdgeLabel) {
        for point in &edge.points {
            self.cover((point.x, point.y), 0.0, 0.0);
        }
        if let [.., before, tip] = &edge.points[..] {
            self.shaft(&edge.points, arrow.is_marked);
            self.head(before, tip, arrow.is_marked);
            if arrow.is_two_way {
                self.head(&edge.points[1], &edge.points[0], arrow.is_marked);
            }
        }
        if let Some(centre) = edge.x.zip(edge.y).filter(|_| !arrow.label.is_empty()) {
            self.svg.text(centre, "middle weight", &arrow.label);
            self.cover(centre, edge.width, 12.0);
        }
    }

    /// A line with rounded bends.
    fn shaft(&mut self, points: &[Point], is_marked: bool) {
        let at = |point: &Point| format!("{:.1} {:.1}", point.x, point.y);
        let midway =
            |a: &Point, b: &Point| at(&Point { x: a.x.midpoint(b.x), y: a.y.midpoint(b.y) });
        let mut path = format!("M{}", at(&points[0]));
        for index in 1..points.len() - 1 {
            let (before, bend, after) = (&points[index - 1], &points[index], &points[index + 1]);
            path += &format!("L{}Q{} {}", midway(before, bend), at(bend), midway(after, bend));
        }
        let (class, end) = (marked("arc", is_marked), at(&points[points.len() - 1]));
        self.svg.raw(format_args!(r#"<path class="{class}" d="{path}L{end}"/>"#));
    }

    fn head(&mut self, before: &Point, tip: &Point, is_marked: bool) {
        let angle = (tip.y - before.y).atan2(tip.x - before.x).to_degrees();
        self.svg.head((tip.x, tip.y), angle, is_marked);
    }
}
