//! Detects the format of a file from its extension and its content.

use crate::format::Format;

impl Format {
    /// By the extension where that is telling, and otherwise by the content.
    pub(in crate::format) fn of(name: &str, text: &str) -> Self {
        match Self::from_extension(name) {
            Some(Self::Table) if !crate::format::table::is_table(text) => Self::Matrix,
            Some(Self::Sdf3 | Self::Pnml) => Self::of_xml(text),
            Some(format) => format,
            None if name.to_ascii_lowercase().ends_with(".flowshop") => Self::Flowshop,
            None => Self::of_content(text),
        }
    }

    fn of_xml(text: &str) -> Self {
        let names = text.split('<').skip(1).map(|tag| {
            tag.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default()
        });
        let is_one_of = |name: &str, known: &[&str]| {
            known.iter().any(|known| {
                name.rsplit(':').next().is_some_and(|name| name.eq_ignore_ascii_case(known))
            })
        };
        let root = names.take(1000).find(|name| is_one_of(name, &["sdf3", "pnml", "net"]));
        if root.is_some_and(|root| is_one_of(root, &["sdf3"])) { Self::Sdf3 } else { Self::Pnml }
    }

    fn of_content(text: &str) -> Self {
        let mut lines = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
        let first = lines.clone().next().unwrap_or_default();
        let word =
            |line: &str| line.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        let key = first.trim_start_matches(['[', ' ']).to_ascii_lowercase();
        let banner = crate::format::matrix::market::BANNER;
        if text
            .trim_start()
            .get(..banner.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(banner))
        {
            Self::MatrixMarket
        } else if first.starts_with('<') && !first.contains(" of dtype '") {
            Self::of_xml(text)
        } else if word(first) == "timedeventgraph" {
            Self::Teg
        } else if text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
        {
            Self::EditorJson
        } else if ["npieces", "nmachines"].contains(&word(first).trim_end_matches(':')) {
            Self::Flowshop
        } else if crate::format::tina::is_tina(text) && !crate::format::table::is_table(text) {
            Self::Tina
        } else if [
            "places",
            "transitions",
            "reentrant",
            "name",
            "unit",
            "stations",
            "travel",
            "speed",
        ]
        .iter()
        .any(|name| key.starts_with(name))
            && first.contains(['[', '='])
        {
            Self::Toml
        } else if first.contains(['=', '≤', '≥']) && first.replace(' ', "").contains("(k") {
            Self::Equations
        } else if lines.find(|line| word(line) != "c").is_some_and(|line| word(line) == "p") {
            Self::Dimacs
        } else if crate::format::table::is_table(text) {
            Self::Table
        } else {
            Self::Matrix
        }
    }
}
