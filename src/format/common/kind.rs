//! [`Format`], the list of file formats, and their extensions.

use std::fmt;
use std::path::Path;

/// A file format. `docs/formats.md` describes each.
///
/// ```
/// use dioid::format::Format;
/// assert_eq!(Format::from_extension("line.pnml"), Some(Format::Pnml));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A net in TOML.
    Toml,
    /// An event graph as a CSV or TSV table or a sheet of a workbook, a row per place.
    Table,
    /// A dataflow graph in SDF3's XML.
    Sdf3,
    /// A place/transition net in PNML.
    Pnml,
    /// A drawing of a net for Graphviz. It is written only.
    Dot,
    /// A timed event graph as a `.teg` list.
    Teg,
    /// A weighted digraph as a `.d` list.
    Dimacs,
    /// A matrix as rows of numbers, or as NumPy, pandas, Julia, MATLAB, Octave or R prints it.
    Matrix,
    /// A sparse matrix in Matrix Market form.
    MatrixMarket,
    /// Min-max equations or bounds, in a `.eq` file.
    Equations,
    /// A time Petri net as TINA's `.net` text or `.ndr` drawing. It is read only.
    Tina,
    /// A net in TimedPetriNetEditor's JSON. It is read only.
    EditorJson,
    /// A table of machines and pieces as TimedPetriNetEditor's `.flowshop`. It is read only.
    Flowshop,
}

impl Format {
    /// The format that a file of this name is written in: `.xml` is SDF3, and `.csv` a table of places.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        Some(match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "toml" => Self::Toml,
            "csv" => Self::Table,
            "xml" | "sdf3" => Self::Sdf3,
            "pnml" => Self::Pnml,
            "dot" | "gv" => Self::Dot,
            "teg" => Self::Teg,
            "d" => Self::Dimacs,
            "mtx" | "mm" => Self::MatrixMarket,
            "eq" => Self::Equations,
            _ => return None,
        })
    }

    /// Whether files of this format hold a Petri net.
    pub fn holds_net(self) -> bool {
        matches!(
            self,
            Self::Toml
                | Self::Table
                | Self::Sdf3
                | Self::Pnml
                | Self::Teg
                | Self::Tina
                | Self::EditorJson
                | Self::Flowshop
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Toml => "a net in TOML",
            Self::Table => "a table of places",
            Self::Sdf3 => "an SDF3 graph",
            Self::Pnml => "a net in PNML",
            Self::Dot => "a DOT drawing",
            Self::Teg => "a .teg event graph",
            Self::Dimacs => "a .d graph",
            Self::Matrix => "a matrix",
            Self::MatrixMarket => "a Matrix Market matrix",
            Self::Equations => "a list of equations",
            Self::Tina => "a TINA net",
            Self::EditorJson => "a net in JSON",
            Self::Flowshop => "a flow shop",
        })
    }
}
