//! From bytes to text: the one place that knows about encodings and line ends.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::format::common::error::Fault;

/// The encoding with a name such as `windows-1251`, `cp932` or `latin1`.
pub(in crate::format) fn named(label: &str) -> Result<&'static Encoding, Fault> {
    let normalised = label.trim().to_ascii_lowercase().replace('_', "-");
    let number =
        normalised.trim_start_matches("windows").trim_start_matches("cp").trim_start_matches('-');
    let standard = match number {
        "932" => "shift_jis",
        "936" => "gbk",
        "949" => "euc-kr",
        "950" => "big5",
        "utf-8-sig" | "65001" => "utf-8",
        "latin-1" => "latin1",
        "mac-roman" => "macintosh",
        _ => &normalised,
    };
    let labels = [label, standard, &format!("windows-{number}")];
    labels.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        let usual = "utf-8, utf-16, windows-1250 to windows-1258, koi8-r, shift_jis, gbk, big5 or euc-kr";
        Fault::whole(format!("the encoding `{label}` is unknown; use a name such as {usual}"))
    })
}

/// The text, with `\n` line ends and no byte-order mark. A guessed code page gets a warning.
pub(super) fn decode(
    bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    warnings: &mut Vec<String>,
) -> Result<String, Fault> {
    let marked = Encoding::for_bom(&bytes);
    if let (Some((by_mark, _)), Some(given)) = (marked, given)
        && by_mark != given
        && ![by_mark, given].iter().all(|wide| [UTF_16LE, UTF_16BE].contains(wide))
    {
        let (by_mark, given) = (by_mark.name(), given.name());
        warnings.push(format!("the file is marked as {by_mark}, and was read so, not as {given}"));
    }
    let unmarked = || given.or_else(|| unmarked_utf16(&bytes)).or_else(|| declared(&bytes));
    let text = match marked.or_else(|| Some((unmarked()?, 0))) {
        Some((encoding, mark)) => strictly(encoding, &bytes[mark..]).ok_or_else(|| {
            let claim =
                if marked.is_none() && given.is_some() { "said to be in" } else { "marked as" };
            Fault::whole(format!(
                "the file is {claim} {}, but is not; save it as UTF-8",
                encoding.name()
            ))
        })?,
        None => {
            String::from_utf8(bytes).unwrap_or_else(|error| guessed(error.as_bytes(), warnings))
        }
    };
    if holds(&text, b'\0') {
        return Err(Fault::whole(
            "the file holds NUL bytes, so it is not text in UTF-8, UTF-16 or a code page",
        ));
    }
    Ok(normalise(text))
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
}

fn guessed(bytes: &[u8], warnings: &mut Vec<String>) -> String {
    const SAMPLE_LINES: usize = 10_000;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    for line in lines.take(SAMPLE_LINES) {
        detector.feed(line, false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    let western = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let other = strictly(guess, bytes).filter(|text| !is_western(&western, text));
    let name =
        if other.is_some() { guess } else { WINDOWS_1252 }.name().replace("windows", "Windows");
    warnings.push(format!(
        "the file is not UTF-8 and was read as {name}; if names look wrong, name its encoding \
         with --encoding or save it as UTF-8"
    ));
    other.unwrap_or_else(|| western.into_owned())
}

/// A few bytes such as those of `°C` or `öß` are a word of some script too, and too little for the
/// detector. Whether the `western` reading is likelier than the `other`.
fn is_western(western: &str, other: &str) -> bool {
    const SIGNS: &str = "\u{a0}°µ²³€£§±×·½–—‘’“”„…«»®©™";
    let is_sign = |c: char| SIGNS.contains(c);
    let is_accented = |c: char| ('À'..='ÿ').contains(&c);
    let is_latin = other.chars().all(|c| c < '\u{370}' || !c.is_alphabetic());
    // Central European code pages have ś for the ligature, but never before these letters.
    let western = western.replace("œu", "oeu").replace("œil", "oeil");
    let mut words = western.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
    words.all(|word| {
        let mut foreign = word.chars().filter(|c| !c.is_ascii());
        let count = foreign.clone().count();
        let is_mostly_ascii = count <= 1 || 2 * count <= word.chars().count();
        // In Polish, the bytes of ³ and £ are letters.
        let is_polish = is_latin
            && word.contains(['³', '£'])
            && word.chars().filter(char::is_ascii_alphabetic).count() > 2;
        is_mostly_ascii
            && !is_polish
            && foreign.all(|c| is_sign(c) || (is_accented(c) && !is_latin))
    })
}

pub(super) fn normalise(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if holds(&text, b'\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// As `contains`, with vector instructions.
fn holds(text: &str, sought: u8) -> bool {
    memchr::memchr(sought, text.as_bytes()).is_some()
}

/// Mostly Latin text in UTF-16 has a 0 in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = &bytes.as_chunks::<2>().0[..bytes.len().min(256) / 2];
    let mostly_zero = |side: usize| {
        2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
    };
    if mostly_zero(1) { Some(UTF_16LE) } else { mostly_zero(0).then_some(UTF_16BE) }
}

/// The one-byte or Asian encoding that an XML declaration names. A declaration that could be read
/// as ASCII is not in UTF-16, whatever it says, and editors often save UTF-8 under an old label.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    (encoding.output_encoding() != UTF_8 && std::str::from_utf8(bytes).is_err()).then_some(encoding)
}
