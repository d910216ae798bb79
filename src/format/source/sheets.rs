//! Chooses which sheet of a workbook is read.

use crate::format::common::error::{Fault, suggest};
use crate::format::workbook::Sheet;

#[derive(Clone, Debug)]
pub(in crate::format) struct Sheets {
    all: Vec<Sheet>,
    current: usize,
    /// Whether the user named the current one.
    is_chosen: bool,
}

impl Sheets {
    pub(in crate::format) fn new(all: Vec<Sheet>) -> Result<Self, Fault> {
        if all.is_empty() {
            return Err(Fault::whole("the workbook has no sheet"));
        }
        Ok(Self { all, current: 0, is_chosen: false })
    }

    pub(in crate::format) fn names(&self) -> Vec<&str> {
        self.all.iter().map(|sheet| sheet.name.as_str()).collect()
    }

    pub(super) fn current(&self) -> &Sheet {
        &self.all[self.current]
    }

    /// By its name, in any letter case, or else by its number from 1.
    pub(super) fn choose(&mut self, name: &str) -> Result<(), Fault> {
        let names = self.names();
        let folded = |name: &str| crate::format::common::names::plain(name.trim()).to_lowercase();
        let numbered = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let found = (names.iter().position(|&candidate| candidate == name))
            .or_else(|| names.iter().position(|candidate| folded(candidate) == folded(name)))
            .or(numbered.filter(|&index| index < names.len()));
        let missing = || {
            let hint = if names.len() > 12 {
                suggest(name, &names)
            } else {
                format!("; it has {}", listed(&names))
            };
            Fault::whole(format!("the workbook has no sheet `{name}`{hint}"))
        };
        (self.current, self.is_chosen) = (found.ok_or_else(missing)?, true);
        Ok(())
    }

    /// Unless one is chosen, goes to the first that is shown, has cells and `suits`, or comes nearest.
    pub(super) fn prefer(&mut self, suits: &dyn Fn(&str) -> bool) {
        let rank = |sheet: &Sheet| {
            (is_empty(sheet), sheet.is_hidden, !sheet.text.as_deref().is_ok_and(suits))
        };
        if !self.is_chosen {
            self.current =
                (0..self.all.len()).min_by_key(|&index| rank(&self.all[index])).unwrap_or(0);
        }
    }

    /// What to say of the sheets that were passed over without the user's word.
    pub(in crate::format) fn warning(&self) -> Option<String> {
        let current = &self.current().name;
        let others = self.all.iter().filter(|sheet| sheet.name != *current && !is_empty(sheet));
        let others: Vec<&str> = others.map(|sheet| sheet.name.as_str()).collect();
        (!self.is_chosen && !others.is_empty()).then(|| {
            format!(
                "the sheet `{current}` was read, and not {}; --sheet names another",
                listed(&others)
            )
        })
    }
}

fn is_empty(sheet: &Sheet) -> bool {
    sheet.text.as_ref().is_ok_and(String::is_empty)
}

fn listed(names: &[&str]) -> String {
    const SHOWN: usize = 12;
    let shown: Vec<String> = names.iter().take(SHOWN).map(|name| format!("`{name}`")).collect();
    shown.join(", ") + if names.len() > SHOWN { ", …" } else { "" }
}
