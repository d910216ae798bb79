//! Chooses the `<processor>` that gives an SDF3 actor its execution time.

use crate::format::common::draft::Notes;
use crate::format::common::xml::Element;

/// The time on the last default processor, or else on the first one.
///
/// SDF3 takes the last that has the attribute `default`, even if that is false, and Kiter the last
/// of all. A note tells where either would read another time.
pub(super) fn execution_time<'a>(
    properties: Element<'a>,
    actor: &str,
    notes: &mut Notes,
) -> Option<Element<'a>> {
    let processors = || properties.all(&["processor"]);
    let is_default = |processor: &Element<'_>| {
        processor
            .attribute("default")
            .is_some_and(|flag| flag.eq_ignore_ascii_case("true") || flag == "1")
    };
    let time = |processor: Element<'a>| processor.all(&["executionTime"]).next();
    let text = |processor: Element<'a>| time(processor).and_then(|time| time.attribute("time"));
    let marked = processors().rfind(is_default);
    let taken = marked.or_else(|| processors().next())?;
    let others = [
        processors().rfind(|processor| processor.attribute("default").is_some()),
        processors().next_back(),
    ];
    if others.into_iter().flatten().any(|other| text(other) != text(taken)) {
        let which = if marked.is_some() {
            "the default processor's"
        } else {
            "with no default processor, the first one's"
        };
        notes.add(
            &format!("{which} time is taken, where SDF3 or Kiter may take another processor's"),
            actor,
        );
    }
    time(taken)
}
