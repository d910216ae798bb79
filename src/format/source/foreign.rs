//! Recognises file types that are not supported, so that the error can name them.

use std::path::Path;

/// How a binary file starts, and what to say of it.
const SIGNATURES: [(&[u8], &str); 13] = [
    (b"\xd0\xcf\x11\xe0", "an .xls workbook or one with a password; save it as a plain .xlsx"),
    (b"MATLAB 5.0 MAT", "a MATLAB .mat file; use `writematrix` or `save -ascii`"),
    (b"MATLAB 7.3 MAT", "a MATLAB .mat file; use `writematrix` or `save -ascii`"),
    (b"Octave-1-", "an Octave binary file; use `save -text`"),
    (b"\x89HDF", "an HDF5 file; save the matrix as text"),
    (b"HDF5-based Julia", "a JLD2 file; use `writedlm`"),
    (b"\x80\x04\x95", "a Python pickle; use `numpy.save` or `to_csv`"),
    (b"\x80\x05\x95", "a Python pickle; use `numpy.save` or `to_csv`"),
    (b"PAR1\x15", "a Parquet file; use `to_csv`"),
    (b"\x1f\x8b", "a gzip file; unpack it"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "a PNG picture"),
    (b"SQLite format", "an SQLite database; export the table as CSV"),
];

/// Extensions of text formats, and their names.
const EXTENSIONS: [(&str, &str); 13] = [
    ("lola", "a LoLA net"),
    ("tpn", "a .tpn net"),
    ("apt", "an APT net"),
    ("ll_net", "a PEP net"),
    ("andl", "a Snoopy ANDL net"),
    ("cpn", "a CPN Tools net"),
    ("pnpro", "a GreatSPN project"),
    ("bpmn", "a BPMN diagram"),
    ("xes", "an XES event log"),
    ("graphml", "a GraphML graph"),
    ("yaml", "a YAML file"),
    ("yml", "a YAML file"),
    ("html", "an HTML page"),
];

/// The first words of text formats, and their names.
const OPENINGS: [(&[&str], &str); 6] = [
    (&["digraph", "strict digraph", "graph {"], "a DOT drawing"),
    (&["PLACE\n", "PLACE "], "a LoLA net"),
    (&[".type ", ".name "], "an APT net"),
    (&[".model ", ".inputs ", ".dummy "], "a Petrify graph"),
    (&["PEP\n"], "a PEP net"),
    (&["|0|"], "a GreatSPN net"),
];

pub(super) fn of_bytes(bytes: &[u8]) -> Option<&'static str> {
    SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)).map(|&(_, what)| what)
}

/// For a text in which no format of ours was recognised, and that does not start as numbers do.
pub(super) fn of_text(name: &str, text: &str) -> Option<&'static str> {
    let text = text.trim_start();
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '[') {
        return None;
    }
    let extension =
        Path::new(name).extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    let by_name = EXTENSIONS.iter().find(|(known, _)| known.eq_ignore_ascii_case(extension));
    let by_start =
        OPENINGS.iter().find(|(starts, _)| starts.iter().any(|start| text.starts_with(start)));
    by_name.map(|&(_, what)| what).or(by_start.map(|&(_, what)| what))
}

pub(in crate::format) fn refusal(what: &str) -> String {
    let (name, advice) = what
        .split_once("; ")
        .map_or((what, String::new()), |(name, advice)| (name, format!("; {advice}")));
    format!("this is {name}, a format that is not read{advice}")
}
