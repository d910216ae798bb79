//! Escapes text for HTML and SVG.

/// Text for an element or an attribute.
pub(in crate::report) fn escaped(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => markup += &format!("&#{};", c as u32),
            '\n' => markup.push(c),
            '\u{fffe}' | '\u{ffff}' => markup.push('\u{fffd}'),
            _ if c.is_control() => markup.push('\u{fffd}'),
            _ => markup.push(c),
        }
    }
    markup
}
