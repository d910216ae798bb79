//! Serde for matrices, and for the results that are computed lazily: paths and spectra.

use std::sync::Arc;

use ndarray::Data;
use serde::de::Error;
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::paths::tight_arcs::Tree;
use super::{Circuit, Class, CriticalComponent, Matrix, MatrixBase, PathTree, Paths, SparseMatrix};
use super::{Spectrum, Vector};
use crate::cycles::{Algorithm, Digraph};
use crate::number::Arithmetic;
use crate::{Budget, Dioid, Rational, Scalar, Tropical};

/// The longest side of a matrix without entries. A few bytes must not stand for billions of rows.
const MAX_EMPTY_SIDE: usize = 1 << 24;

/// A dense matrix's entries run row by row. A sparse one's are (row, column, entry).
#[derive(Serialize, Deserialize)]
#[serde(rename = "Matrix")]
struct Stored<E> {
    rows: usize,
    columns: usize,
    entries: Vec<E>,
}

impl<S: Dioid + Serialize, D: Data<Elem = S>> Serialize for MatrixBase<D> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        Stored { rows: self.nrows(), columns: self.ncols(), entries: self.iter().collect() }
            .serialize(serializer)
    }
}

impl<'de, S: Dioid + Deserialize<'de>> Deserialize<'de> for Matrix<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let Stored { rows, columns, entries } = Stored::deserialize(deserializer)?;
        if entries.is_empty() && rows.max(columns) > MAX_EMPTY_SIDE {
            return Err(Error::custom(format!(
                "{rows}×{columns} is too large for a matrix without entries"
            )));
        }
        Self::from_vec(rows, columns, entries).map_err(Error::custom)
    }
}

impl<S: Dioid + Serialize> Serialize for SparseMatrix<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        Stored { rows: self.nrows(), columns: self.ncols(), entries: self.triplets().collect() }
            .serialize(serializer)
    }
}

impl<'de, S: Dioid + Deserialize<'de>> Deserialize<'de> for SparseMatrix<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        let Stored { rows, columns, entries } = Stored::deserialize(deserializer)?;
        if rows > MAX_EMPTY_SIDE.saturating_mul(entries.len() / 1024 + 1) {
            return Err(Error::custom(format!("{rows} rows are too many for so few entries")));
        }
        Self::from_triplets(rows, columns, entries).map_err(Error::custom)
    }
}

/// `weights`, and the routing table `next[from][to]`.
impl<S: Scalar + Serialize> Serialize for Paths<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let nodes = 0..self.weights().nrows();
        let row = |from| Vec::from_iter(nodes.clone().map(|to| self.next(from, to)));
        let mut fields = serializer.serialize_struct("Paths", 2)?;
        fields.serialize_field("weights", self.weights())?;
        fields.serialize_field("next", &Vec::from_iter(nodes.clone().map(row)))?;
        fields.end()
    }
}

/// `source`, and for each node its `weights` and `predecessors`. A tree that has several sources, has
/// stopped early or has spoiled nodes also has `sources`, `target` and `gaining_circuits`.
impl<S: Scalar + Serialize> Serialize for PathTree<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let predecessors = (0..self.weights().len()).map(|node| self.predecessor(node));
        let is_plain = self.sources.len() == 1 && self.target.is_none() && self.circuits.is_empty();
        // A format that does not describe itself cannot skip a field.
        let is_short = is_plain && serializer.is_human_readable();
        let mut fields = serializer.serialize_struct("PathTree", if is_short { 3 } else { 6 })?;
        fields.serialize_field("source", self.sources.first().unwrap_or(&0))?;
        fields.serialize_field("weights", self.weights())?;
        fields.serialize_field("predecessors", &Vec::from_iter(predecessors))?;
        if is_short {
            return fields.end();
        }
        fields.serialize_field("sources", &Some(&self.sources))?;
        fields.serialize_field("target", &self.target)?;
        fields.serialize_field("gaining_circuits", &self.circuits)?;
        fields.end()
    }
}

const NO_TREE: &str = "the routes must form a tree on the nodes that the weights have";

impl<'de, S: Scalar + Deserialize<'de>> Deserialize<'de> for Paths<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Paths")]
        struct Stored<M> {
            weights: M,
            next: Vec<Vec<Option<usize>>>,
        }

        let Stored::<Matrix<S>> { weights, next } = Stored::deserialize(deserializer)?;
        let order = next.len();
        let towards = |to: usize| {
            let parents: Option<Vec<_>> = next.iter().map(|row| row.get(to).copied()).collect();
            Tree::of_parents(&parents?, &[to]).map(Into::into)
        };
        let trees = (0..order)
            .map(towards)
            .collect::<Option<_>>()
            .filter(|_| weights.shape() == (order, order));
        let arcs = SparseMatrix::from_sorted(order, order, Vec::new());
        Ok(Self { weights, arcs, trees: trees.ok_or_else(|| Error::custom(NO_TREE))? })
    }
}

impl<'de, S: Scalar + Deserialize<'de>> Deserialize<'de> for PathTree<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "PathTree")]
        struct Stored<V> {
            source: usize,
            weights: V,
            predecessors: Vec<Option<usize>>,
            sources: Option<Vec<usize>>,
            target: Option<usize>,
            #[serde(default)]
            gaining_circuits: Vec<Circuit>,
        }

        let Stored::<Vector<S>> {
            source,
            weights,
            predecessors,
            sources,
            target,
            gaining_circuits,
        } = Stored::deserialize(deserializer)?;
        let sources = sources.unwrap_or(vec![source]);
        let is_inside = weights.len() == predecessors.len()
            && sources.iter().chain(&target).all(|&node| node < weights.len());
        let is_root = |&node: &usize| is_inside && weights[node] == S::unit();
        let roots: Vec<usize> = sources.iter().copied().filter(is_root).collect();
        let tree = Tree::of_parents(&predecessors, &roots).filter(|_| is_inside);
        let tree = tree.ok_or_else(|| Error::custom(NO_TREE))?.into();
        Ok(Self {
            sources,
            target,
            weights,
            circuits: gaining_circuits,
            leaving: Arc::default(),
            tree,
        })
    }
}

/// What its methods of the same names give, and the `graph` from which it is worked out again when it is
/// read. The eigenvectors, which can fill a dense matrix, are left out.
impl<S: Tropical<Mean: Serialize>> Serialize for Spectrum<S> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let mut fields = serializer.serialize_struct("Spectrum", 7)?;
        fields.serialize_field("eigenvalues", &self.eigenvalues())?;
        fields.serialize_field("cycle_time", &self.cycle_time())?;
        fields.serialize_field("bias", &self.bias())?;
        fields.serialize_field("classes", &Vec::from_iter(self.classes()))?;
        fields
            .serialize_field("critical_components", &Vec::from_iter(self.critical_components()))?;
        fields.serialize_field("cyclicity", &self.cyclicity())?;
        let mut graph = Digraph::new(self.graph.node_count());
        self.graph.arcs().for_each(|arc| _ = graph.add_arc(arc.from, arc.to, arc.weight.exact()));
        fields.serialize_field("graph", &graph)?;
        fields.end()
    }
}

impl<'de, S: Tropical<Mean: Deserialize<'de>>> Deserialize<'de> for Spectrum<S> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Spectrum")]
        #[expect(dead_code, reason = "a format that does not describe itself cannot skip a field")]
        struct Stored<M> {
            eigenvalues: Vec<M>,
            cycle_time: Vec<M>,
            bias: Vec<M>,
            classes: Vec<Class<M>>,
            critical_components: Vec<CriticalComponent>,
            cyclicity: Rational,
            graph: Digraph<Rational>,
        }

        let Stored::<S::Mean> { graph: exact, cycle_time, .. } = Stored::deserialize(deserializer)?;
        if cycle_time.len() != exact.node_count() {
            return Err(Error::custom("each node needs its cycle time"));
        }
        let mut graph = Digraph::new(exact.node_count());
        for arc in exact.arcs() {
            graph.add_arc(
                arc.from,
                arc.to,
                Arithmetic::convert(arc.weight).map_err(Error::custom)?,
            );
        }
        Self::new(graph, Algorithm::Howard, &Budget::unlimited()).map_err(Error::custom)
    }
}
