//! What the fuzz targets share. A reader may refuse anything, but must not panic or hang.

use dioid::format::{Format, ReadError, Source, write_net};

/// Decodes and recognises the bytes.
pub fn open(bytes: &[u8]) -> Option<Source> {
    shown(Source::from_reader("model", bytes))
}

/// An error must be printable too.
pub fn shown<T>(result: Result<T, ReadError>) -> Option<T> {
    result.map_err(|error| error.to_string()).ok()
}

/// Reads a net in each of `formats`. Whatever is read must come back whole from TOML.
pub fn read_nets(bytes: &[u8], formats: &[Format]) {
    const SMALL: usize = 1000;
    let Some(source) = open(bytes) else { return };
    for &format in formats {
        let Some(net) = shown(source.clone().with_format(format).read_net()) else { continue };
        if net.transitions().iter().map(|transition| transition.phases()).sum::<usize>() < SMALL {
            let text = write_net(&net, Format::Toml).expect("TOML holds any net").text;
            assert_eq!(Source::from_text("net.toml", text).read_net(), Ok(net));
        }
    }
}
