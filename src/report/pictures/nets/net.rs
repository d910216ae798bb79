//! Draws a Petri net, or an excerpt of a large one, with the part that decides the verdict marked.

use super::excerpt::select;
use super::fold::Folding;
use super::labels::{place_detail, transition_detail};
use super::layout::{Arrow, Node, diagram};
use crate::net::Net;
use crate::report::pictures::picture::Picture;
use crate::report::wording::words::counted;

/// The most arcs that are drawn.
const ARCS: usize = 70;

const LEGEND: &str = "Boxes are transitions and rounded ones are places; ● counts tokens.";

/// The part that the verdict rests on, and what it is called. The places that matter most come first.
pub(in crate::report) struct Marked<'a> {
    pub(in crate::report) places: &'a [usize],
    pub(in crate::report) transitions: &'a [usize],
    pub(in crate::report) meaning: &'a str,
}

impl Marked<'_> {
    pub(in crate::report) const NOTHING: Self = Self { places: &[], transitions: &[], meaning: "" };
}

/// An arc of the net. Nodes are the transitions, then the places.
struct Link<'a> {
    from: usize,
    to: usize,
    weights: &'a [u64],
}

pub(in crate::report) fn net(net: &Net, marked: &Marked<'_>) -> Picture {
    let offset = net.transitions().len();
    let total = offset + net.places().len();
    let mut is_marked = vec![false; total];
    for &transition in marked.transitions {
        is_marked[transition] = true;
    }
    for &place in marked.places {
        is_marked[offset + place] = true;
    }

    let mut links = links(net);
    let is_bounded = |&&place: &&usize| net.places()[place].window().high().is_finite();
    let bounded = marked.places.iter().take_while(is_bounded).count();
    let keys = marked.places.iter().take(bounded.max(2)).map(|place| offset + place);
    if let Some(folding) =
        Folding::of(links.iter().map(|link| (link.from, link.to)), &is_marked, keys)
    {
        return folded(net, links, &folding, marked.meaning);
    }
    let mut shown = select(links.iter().map(|link| (link.from, link.to)), &is_marked);
    shown.sort_unstable();
    links.retain(|link| shown.contains(&link.from) && shown.contains(&link.to));
    links.sort_by_key(|link| !(is_marked[link.from] && is_marked[link.to]));
    let is_cut = shown.len() < total || links.len() > ARCS;
    links.truncate(ARCS);

    let nodes: Vec<Node> = shown.iter().map(|&id| node(net, id, &is_marked)).collect();
    let drawing = diagram(&nodes, &arrows(&links, &is_marked));
    let mut caption = LEGEND.to_owned();
    if is_marked.contains(&true) {
        caption += &format!(" Red is {}.", marked.meaning);
    }
    if is_cut {
        let count = shown.len();
        caption +=
            &format!(" This is {count} of the net's {total} nodes, around the part that matters.");
    }
    Picture { title: "The net", caption, drawing }
}

/// Only the marked part, with each of its long stretches as one node.
fn folded(net: &Net, links: Vec<Link<'_>>, folding: &Folding, meaning: &str) -> Picture {
    let offset = net.transitions().len();
    let is_marked = vec![true; offset + net.places().len()];
    let stretch = |members: &Vec<usize>| {
        let places: Vec<&str> = members
            .iter()
            .filter_map(|id| Some(net.places()[id.checked_sub(offset)?].name()))
            .collect();
        match places[..] {
            [first, .., last] => Node {
                id: members[members.len() - 1],
                name: format!("{first} … {last}"),
                detail: format!("{}, folded", counted(places.len(), "place")),
                is_place: true,
                is_marked: false,
            },
            _ => node(net, members[members.len() - 1], &is_marked),
        }
    };
    let nodes: Vec<Node> = folding.groups.iter().map(stretch).collect();
    let mut kept: Vec<Link<'_>> = Vec::new();
    for link in links {
        let Some((from, to)) = folding.leader(link.from).zip(folding.leader(link.to)) else {
            continue;
        };
        if from != to
            && kept.len() < ARCS
            && !kept.iter().any(|other| (other.from, other.to) == (from, to))
        {
            kept.push(Link { from, to, ..link });
        }
    }
    let caption = format!("{LEGEND} This is {meaning}, with its long stretches folded.");
    Picture { title: "The net", caption, drawing: diagram(&nodes, &arrows(&kept, &is_marked)) }
}

fn links(net: &Net) -> Vec<Link<'_>> {
    let mut links = Vec::new();
    for (place, node) in net.places().iter().zip(net.transitions().len()..) {
        for arc in place.producers() {
            links.push(Link { from: arc.transition(), to: node, weights: arc.weights() });
        }
        for arc in place.consumers() {
            links.push(Link { from: node, to: arc.transition(), weights: arc.weights() });
        }
    }
    links
}

fn node(net: &Net, id: usize, is_marked: &[bool]) -> Node {
    let place = id.checked_sub(net.transitions().len()).map(|index| &net.places()[index]);
    let (name, detail) = match place {
        Some(place) => (place.name(), place_detail(place)),
        None => (net.transitions()[id].name(), transition_detail(&net.transitions()[id])),
    };
    Node { id, name: name.to_owned(), detail, is_place: place.is_some(), is_marked: is_marked[id] }
}

/// Two opposite arcs are drawn as one line with two heads.
fn arrows(links: &[Link<'_>], is_marked: &[bool]) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for &Link { from, to, weights } in links {
        let back = links.iter().find(|other| (other.from, other.to) == (to, from));
        let label = match back {
            Some(_) if from > to => continue,
            Some(back) if back.weights != weights => {
                format!("+{} −{}", weight_words(weights), weight_words(back.weights))
            }
            _ if weights == [1] => String::new(),
            _ => weight_words(weights),
        };
        let is_marked = is_marked[from] && is_marked[to];
        arrows.push(Arrow { from, to, label, is_two_way: back.is_some(), is_marked });
    }
    arrows
}

fn weight_words(weights: &[u64]) -> String {
    match weights {
        [only] => only.to_string(),
        phases => format!("Σ{}", phases.iter().copied().map(u128::from).sum::<u128>()),
    }
}
