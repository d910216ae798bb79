//! A graph under serde: its count of nodes, and its arcs as (from, to, weight, transit).

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Carrier;
use crate::cycles::Digraph;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Digraph")]
struct Stored<W> {
    nodes: u32,
    arcs: Vec<(usize, usize, W, W)>,
}

impl<W: Carrier + Serialize> Serialize for Digraph<W> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let arcs = self.arcs().map(|arc| (arc.from, arc.to, arc.weight, arc.transit)).collect();
        Stored { nodes: self.node_count() as u32, arcs }.serialize(serializer)
    }
}

impl<'de, W: Carrier + Deserialize<'de>> Deserialize<'de> for Digraph<W> {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        use serde::de::Error;
        let Stored { nodes, arcs } = Stored::deserialize(deserializer)?;
        if nodes > u32::MAX / 2 {
            return Err(Z::Error::custom(format!("{nodes} nodes are too many for a graph")));
        }
        let mut graph = Self::new(nodes as usize);
        for (from, to, weight, transit) in arcs {
            graph.try_add_arc(from, to, weight, transit).map_err(Z::Error::custom)?;
        }
        Ok(graph)
    }
}
