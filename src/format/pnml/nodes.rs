//! Collects the places, transitions and arcs of a PNML file from all its pages and components.

use std::collections::{HashMap, HashSet};

use super::labels::{display_name, note};
use super::vocabulary::{check_vocabulary, coloured_net, refuse_colours};
use crate::format::common::draft::{Node, Notes};
use crate::format::common::error::Fault;
use crate::format::common::xml::Element;

/// An id within a component of a TAPAAL file; any other file is one component.
type Key<'a> = (usize, &'a str);

#[derive(Default)]
pub(super) struct Nodes<'a> {
    pub(super) places: Vec<Element<'a>>,
    pub(super) transitions: Vec<Element<'a>>,
    /// Each with its component.
    pub(super) arcs: Vec<(usize, Element<'a>)>,
    ids: HashMap<Key<'a>, Node>,
    references: Vec<(usize, Element<'a>)>,
    /// The nodes that TAPAAL's components share, by kind and name, once they have been met.
    shared: HashMap<(bool, &'a str), Option<Node>>,
    /// WoPeD's transitions that a page of the same id replaces.
    refined: HashSet<&'a str>,
    /// Whether TAPAAL says that the net has no colours.
    is_plain: bool,
}

impl<'a> Nodes<'a> {
    pub(super) fn of(
        root: Element<'a>,
        nets: &[Element<'a>],
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut nodes = Self::default();
        for feature in root.descendants().filter(|element| element.is(&["feature"])) {
            match feature.attribute("isColored") {
                Some("true") => return Err(coloured_net(feature)),
                flag => nodes.is_plain = flag.is_some(),
            }
            if feature.attribute("isStochastic") == Some("true") {
                notes.add(
                    "the net is stochastic, but its distributions and weights are not read",
                    "",
                );
            }
        }
        if !root.is(&["net"]) {
            check_vocabulary(root, nodes.is_plain, notes)?;
        }
        for shared in root.all(&["shared-place", "shared-transition"]) {
            nodes.shared.insert((shared.is(&["shared-place"]), shared.required("name")?), None);
        }
        for (component, &net) in nets.iter().enumerate() {
            refuse_colours(net)?;
            nodes.find_subprocesses(net, notes);
            nodes.collect(component, net, false, notes)?;
        }
        nodes.follow_references()?;
        Ok(nodes)
    }

    fn find_subprocesses(&mut self, net: Element<'a>, notes: &mut Notes) {
        let pages = net.descendants().filter(|element| {
            element.is(&["page"]) && element.descendants().any(|inner| inner.is(&["transition"]))
        });
        let pages: HashSet<&str> = pages.filter_map(|page| page.attribute("id")).collect();
        for transition in net.descendants().filter(|element| element.is(&["transition"])) {
            let is_subprocess =
                note(transition, "WoPeD", "subprocess").is_some_and(|flag| flag.text() == "true");
            let Some(id) =
                transition.attribute("id").filter(|id| is_subprocess && pages.contains(id))
            else {
                continue;
            };
            self.refined.insert(id);
            if note(transition, "WoPeD", "time").is_some_and(|time| time.text() != "0") {
                notes.add(
                    "the time of a subprocess is not read, only those inside it",
                    &display_name(transition),
                );
            }
        }
    }

    /// A page's own nodes come before those of its subprocesses, which list its places again.
    fn collect(
        &mut self,
        component: usize,
        page: Element<'a>,
        is_inner: bool,
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        check_vocabulary(page, self.is_plain, notes)?;
        let mut subprocesses = Vec::new();
        for node in page.children() {
            let is_refined =
                |name: &str| node.attribute(name).is_some_and(|id| self.refined.contains(id));
            match node.name().to_lowercase().as_str() {
                "page" if is_refined("id") => subprocesses.push(node),
                "page" | "net" | "subnet" | "module" => {
                    self.collect(component, node, is_inner, notes)?
                }
                "transition" if is_refined("id") => {}
                "place"
                    if is_inner && self.ids.contains_key(&(component, node.required("id")?)) => {}
                "place" | "transition" => self.add(component, node, notes)?,
                "referenceplace" | "referencetransition" => {
                    check_vocabulary(node, self.is_plain, notes)?;
                    self.references.push((component, node));
                }
                "arc" | "inputarc" | "outputarc"
                    if !is_refined("source") && !is_refined("target") =>
                {
                    check_vocabulary(node, self.is_plain, notes)?;
                    self.arcs.push((component, node));
                }
                _ => {}
            }
        }
        subprocesses.into_iter().try_for_each(|inner| self.collect(component, inner, true, notes))
    }

    fn add(
        &mut self,
        component: usize,
        element: Element<'a>,
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        check_vocabulary(element, self.is_plain, notes)?;
        let (id, is_place) = (element.required("id")?, element.is(&["place"]));
        let mut new = || {
            let list = if is_place { &mut self.places } else { &mut self.transitions };
            list.push(element);
            if is_place { Node::Place(list.len() - 1) } else { Node::Transition(list.len() - 1) }
        };
        let node = match self.shared.get_mut(&(is_place, element.attribute("name").unwrap_or(id))) {
            Some(shared) => *shared.get_or_insert_with(new),
            None => new(),
        };
        match self.ids.insert((component, id), node) {
            Some(_) => Err(element.fault(format!("the id `{id}` is used twice"))),
            None => Ok(()),
        }
    }

    fn follow_references(&mut self) -> Result<(), Fault> {
        let mut open = HashMap::new();
        for &(component, reference) in &self.references {
            open.insert((component, reference.required("id")?), reference);
        }
        for &(component, first) in &self.references {
            let (mut chain, mut id) = (Vec::new(), first.required("id")?);
            while let Some(reference) = open.remove(&(component, id)) {
                chain.push(std::mem::replace(&mut id, reference.required("ref")?));
            }
            let target = *self.ids.get(&(component, id)).ok_or_else(|| {
                first.fault(format!(
                    "this reference leads to `{id}`, which is no place or transition"
                ))
            })?;
            self.ids.extend(chain.into_iter().map(|id| ((component, id), target)));
        }
        Ok(())
    }

    /// The `source` or the `target` of an arc.
    pub(super) fn end(
        &self,
        component: usize,
        arc: Element<'a>,
        name: &str,
    ) -> Result<Node, Fault> {
        let id = arc.required(name)?;
        self.ids.get(&(component, id)).copied().ok_or_else(|| {
            arc.fault(format!(
                "the {name} of this arc, `{id}`, is no place or transition of the net"
            ))
        })
    }
}
