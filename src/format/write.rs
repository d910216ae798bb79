//! [`write_net`], which calls the writer for a format and returns the text with its warnings.

use super::common::losses::Losses;
use super::{Format, dot, pnml, sdf3, table, toml};
use crate::net::Net;
use crate::{Error, Result};

/// The text of a model file, and what it could not carry.
///
/// ```
/// # use dioid::format::{Format, Source};
/// let mut source = Source::from_text("line.csv", "from,to,min\ndip,lift,90 s");
/// let written = dioid::format::write_net(&source.read_net()?, Format::Sdf3)?;
/// assert!(written.text.contains("<sdf3") && !written.warnings.is_empty());
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The file's content, to be saved as UTF-8.
    pub text: String,
    /// A sentence for each kind of thing that was left out or changed.
    pub warnings: Vec<String>,
}

/// Writes a net as TOML, a CSV table, SDF3, PNML or DOT.
///
/// TOML carries everything. What another format has no word for is named in the warnings, and a net
/// whose very structure it cannot hold is an error.
///
/// ```
/// use dioid::format::{Format, Source, write_net};
/// let net = Source::from_text("line.csv", "from,to,tokens\na,b,0\nb,a,2").read_net()?;
/// let toml = write_net(&net, Format::Toml)?.text;
/// assert_eq!(Source::from_text("line.toml", toml).read_net()?, net);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the format cannot hold the net's structure.
pub fn write_net(net: &Net, format: Format) -> Result<Written> {
    let mut losses = Losses { net, format, warnings: Vec::new() };
    let text = match format {
        Format::Toml => toml::write(net),
        Format::Table => table::write(&mut losses)?,
        Format::Sdf3 => sdf3::write(&mut losses)?,
        Format::Pnml => pnml::write(&mut losses)?,
        Format::Dot => dot::write(net),
        _ => return Err(Error::Unsupported(format!("a net cannot be written as {format}"))),
    };
    Ok(Written { text, warnings: losses.warnings })
}
