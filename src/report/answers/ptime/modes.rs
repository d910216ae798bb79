//! Warns of a mode name that is probably mistyped, and so leaves a place without its window.

use crate::net::{Net, Place};

/// What people write where an empty cell is meant.
const EVERY_MODE: [&str; 6] = ["all", "any", "both", "every", "each", "default"];

/// A warning for each such place, when the modes come in the order of `word`.
pub(super) fn typo_warnings<'a>(
    net: &'a Net,
    word: &[&'a str],
) -> impl Iterator<Item = String> + 'a {
    let used: Vec<&str> = net.modes().into_iter().filter(|mode| word.contains(mode)).collect();
    net.places().iter().filter_map(move |place| typo_warning(place, &used))
}

fn typo_warning(place: &Place, used: &[&str]) -> Option<String> {
    let rules = place.rules();
    // A window without a mode applies to every mode that has none.
    let declared: Vec<&str> =
        rules.iter().map(|rule| rule.mode.as_deref()).collect::<Option<_>>()?;
    let name = place.name();
    for lacking in used.iter().filter(|mode| !declared.contains(mode)) {
        for unused in declared.iter().filter(|mode| !used.contains(mode)) {
            let advice = if EVERY_MODE.contains(&&*unused.to_lowercase()) {
                "an empty cell, or `*`, means every mode".to_owned()
            } else if is_near(unused, lacking) {
                format!("is that `{lacking}`?")
            } else {
                continue;
            };
            return Some(format!(
                "`{name}` has no time window in the mode `{lacking}`, but has the mode `{unused}`; {advice}"
            ));
        }
    }
    None
}

/// Short or numbered names differ by one letter on purpose.
fn is_near(a: &str, b: &str) -> bool {
    let is_word = |name: &str| name.len() > 2 && name.chars().all(char::is_alphabetic);
    let allowed_edits = usize::from(is_word(a) && is_word(b));
    strsim::damerau_levenshtein(&a.to_lowercase(), &b.to_lowercase()) <= allowed_edits
}
