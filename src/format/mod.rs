//! Model files, read as people save them. Behind the feature `formats`.
//!
//! ```
//! use dioid::format::Source;
//! use dioid::{Matrix, MaxPlus, Rational};
//!
//! let a: Matrix<MaxPlus<Rational>> = Source::from_text("a.txt", "[1 0.1; -Inf 3]").read_matrix()?;
//! assert_eq!(a[(0, 1)].value(), Rational::new(1, 10));
//!
//! let text = r#"places.loop = { from = "t", to = "t", tokns = 1 }"#;
//! let error = Source::from_text("net.toml", text).read_net().unwrap_err();
//! assert!(error.message().contains("did you mean `tokens`"));
//! # Ok::<(), dioid::format::ReadError>(())
//! ```

mod cells;
mod dates;
mod dimacs;
mod dot;
mod encoding;
mod equations;
mod error;
mod kind;
mod lexer;
pub(crate) mod limits;
mod market;
mod matrix;
mod pnml;
mod pnml_writer;
mod sdf3;
mod sdf3_writer;
mod source;
mod table;
mod table_writer;
mod teg;
mod toml_net;
mod toml_writer;
mod words;
mod write;
mod xml;

pub use dates::write_dates;
pub use error::ReadError;
pub use kind::Format;
pub use market::write_matrix_market;
#[cfg(feature = "report")]
pub(crate) use source::STANDARD_INPUT;
pub use source::Source;
pub use write::{Written, write_net};
