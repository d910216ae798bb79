//! The column titles and the date format that the user gives for a log, in place of detection.

#[derive(Clone, Debug, Default)]
pub(in crate::format) struct Hints {
    /// As for `strftime`.
    pub(in crate::format) date_format: Option<String>,
    /// The titles of the columns.
    pub(super) event: Option<String>,
    pub(super) time: Option<String>,
    pub(super) case: Option<String>,
}

impl Hints {
    /// Takes in a list such as `event=Was,time=Wann`. A title may have commas of its own.
    pub(in crate::format) fn name_columns(&mut self, list: &str) -> Result<(), String> {
        let mut named: Vec<(&str, String)> = Vec::new();
        for piece in list.split(',') {
            match (piece.split_once('='), named.last_mut()) {
                (Some((role, title)), _) => named.push((role.trim(), title.to_owned())),
                (None, Some((_, title))) => *title += &format!(",{piece}"),
                (None, None) => named.push((piece, String::new())),
            }
        }
        for (role, title) in named {
            let slot = match role {
                "event" => &mut self.event,
                "time" => &mut self.time,
                "case" => &mut self.case,
                _ => {
                    return Err(format!(
                        "`{role}` is no role of a column; write event=TITLE,time=TITLE,case=TITLE"
                    ));
                }
            };
            if title.trim().is_empty() {
                return Err(format!("the column for `{role}` has no title; write {role}=TITLE"));
            } else if slot.replace(title.trim().to_owned()).is_some() {
                return Err(format!("two columns are named for `{role}`"));
            }
        }
        Ok(())
    }

    pub(super) fn titles(&self) -> impl Iterator<Item = &str> {
        [&self.event, &self.time, &self.case].into_iter().flatten().map(String::as_str)
    }
}
