//! Reads from the XML of an `.xlsx` file what calamine does not report: what is hidden, and whether
//! formulas are up to date.

use std::collections::HashMap;
use std::io::{self, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::Hidden;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) struct Package<'a> {
    archive: Archive<'a>,
    /// The part of each sheet, by its name.
    parts: HashMap<String, String>,
    /// Whether the writer left it to a spreadsheet to compute the formulas.
    pub(super) wants_recalculation: bool,
}

pub(super) fn text_of(archive: &mut Archive<'_>, name: &str) -> io::Result<Option<String>> {
    let Some(index) = archive.index_for_name(name) else { return Ok(None) };
    let mut text = String::new();
    archive.by_index(index)?.read_to_string(&mut text)?;
    Ok(Some(text))
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut all = element.attributes();
    let found =
        all.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_set(element: &BytesStart<'_>, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

impl<'a> Package<'a> {
    /// `None` if it holds no workbook.
    pub(super) fn open(archive: Archive<'a>) -> io::Result<Option<Self>> {
        let mut package = Self { archive, parts: HashMap::new(), wants_recalculation: false };
        let is_main = |(_, kind, _): &(String, String, String)| kind.ends_with("/officeDocument");
        let Some((_, _, book)) = package.relationships("")?.into_iter().find(is_main) else {
            return Ok(None);
        };
        let targets = package.relationships(&book)?.into_iter().map(|(id, _, target)| (id, target));
        let targets: HashMap<String, String> = targets.collect();
        let (mut parts, mut is_workbook, mut wants_recalculation) = (HashMap::new(), false, false);
        package.visit(&book, |name, element| match name {
            "workbook" => is_workbook = true,
            "calcPr" => {
                wants_recalculation = is_set(element, "fullCalcOnLoad")
                    || attribute(element, "calcMode").is_some_and(|mode| mode == "manual");
            }
            "sheet" => {
                let part = attribute(element, "id").and_then(|id| targets.get(&id).cloned());
                parts.extend(attribute(element, "name").zip(part));
            }
            _ => {}
        })?;
        Ok(is_workbook.then_some(Self { parts, wants_recalculation, ..package }))
    }

    /// The name, the type and the target of each link from a part.
    fn relationships(&mut self, part: &str) -> io::Result<Vec<(String, String, String)>> {
        let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let mut found = Vec::new();
        self.visit(&format!("{folder}_rels/{file}.rels"), |_, element| {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| attribute(element, name).unwrap_or_default());
            let absolute = target.strip_prefix('/').map(str::to_owned);
            found.push((id, kind, absolute.unwrap_or_else(|| format!("{folder}{target}"))));
        })?;
        Ok(found)
    }

    /// What is hidden in a sheet, and whether it has formulas.
    pub(super) fn survey(&mut self, sheet: &str) -> io::Result<(Hidden, bool)> {
        let (mut hidden, mut has_formulas, mut row) = (Hidden::default(), false, 0_u32);
        let part = self.parts.get(sheet).cloned().unwrap_or_default();
        self.visit(&part, |name, element| {
            let number = |name: &str| attribute(element, name)?.parse::<u32>().ok();
            match name {
                "f" => has_formulas = true,
                "row" => {
                    row = number("r").unwrap_or(row.saturating_add(1));
                    hidden
                        .rows
                        .extend(is_set(element, "hidden").then(|| row.saturating_sub(1)..row));
                }
                "col" if is_set(element, "hidden") => {
                    let ends = number("min").zip(number("max"));
                    hidden.columns.extend(ends.map(|(first, last)| first.saturating_sub(1)..last));
                }
                _ => {}
            }
        })?;
        Ok((hidden, has_formulas))
    }

    /// Calls `visit` with each element of a part, if there is one of that name in any letter case.
    fn visit(
        &mut self,
        part: &str,
        mut visit: impl FnMut(&str, &BytesStart<'_>),
    ) -> io::Result<()> {
        let is_part = |&index: &usize| {
            self.archive
                .name_for_index(index)
                .is_some_and(|name| name.is_ok_and(|name| name.eq_ignore_ascii_case(part)))
        };
        let found =
            self.archive.index_for_name(part).or_else(|| (0..self.archive.len()).find(is_part));
        let Some(index) = found else { return Ok(()) };
        let mut reader =
            quick_xml::Reader::from_reader(BufReader::new(self.archive.by_index(index)?));
        reader.config_mut().check_end_names = false;
        let mut buffer = Vec::new();
        loop {
            match reader.read_event_into(&mut buffer).map_err(io::Error::other)? {
                Event::Start(element) | Event::Empty(element) => {
                    visit(element.local_name().as_ref(), &element);
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
            buffer.clear();
        }
    }
}
