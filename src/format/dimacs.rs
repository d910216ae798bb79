//! Reads a weighted digraph in the DIMACS-style `.d` format of the cycle-ratio benchmarks.

use super::common::error::Fault;
use super::common::limits;
use super::common::words::{Words, check_total, lines};
use crate::cycles::Digraph;
use crate::{Carrier, Rational, threads};

const HEADER: &str = "p NAME NODES ARCS";
const ARC: &str = "a FROM TO WEIGHT [TRANSIT]";

/// The bytes within which the arcs of a large file start.
const HEAD: usize = 1 << 16;

pub(super) fn read<W: Carrier>(text: &str) -> Result<Digraph<W>, Fault> {
    read_fast(text).map_or_else(|| read_by_words(text), Ok)
}

/// A large file of nothing but its header and arcs of small integers, on two threads. Anything else,
/// right or wrong, is `None`.
fn read_fast<W: Carrier>(text: &str) -> Option<Digraph<W>> {
    let start = text.get(..HEAD)?.find("\na ")? + 1;
    let mut head =
        lines(&text[..start]).filter(|line| !matches!(line.clone().next(), None | Some("c" | "C")));
    let mut first = head.next().filter(|_| head.next().is_none())?;
    first.next().filter(|word| *word == "p")?;
    let (empty, announced) = header::<W>(first, limits::announced(limits::NODES, text)).ok()?;

    let bytes = &text.as_bytes()[start..];
    let middle =
        bytes.len() / 2 + bytes[bytes.len() / 2..].iter().position(|&byte| byte == b'\n')? + 1;
    let room = (announced as usize).min(bytes.len() / 8 + 1);
    let part = |bytes| plain_arcs(bytes, Digraph::with_room(empty.node_count(), room));
    let (early, late) = bytes.split_at(middle);
    let (early, late) = threads::join(|| part(early), || part(late));
    let mut graph = early?;
    graph.append(late?);
    (graph.arc_count() as u64 == announced).then_some(graph)
}

fn plain_arcs<W: Carrier>(mut bytes: &[u8], mut graph: Digraph<W>) -> Option<Digraph<W>> {
    let (nodes, carried) = (graph.node_count() as i64, |number: i64| W::from_exact(&number.into()));
    let one = carried(1)?;
    while let Some(mut rest) = bytes.strip_prefix(b"a") {
        let [from, to, weight] = [integer(&mut rest)?, integer(&mut rest)?, integer(&mut rest)?];
        let transit = match rest.first() {
            Some(b' ') => carried(integer(&mut rest).filter(|&transit| transit >= 0)?)?,
            _ => one.clone(),
        };
        if from.min(to) < 1 || from.max(to) > nodes {
            return None;
        }
        graph.push(from as usize - 1, to as usize - 1, carried(weight)?, transit);
        bytes = if rest.is_empty() { rest } else { rest.strip_prefix(b"\n")? };
    }
    bytes.trim_ascii().is_empty().then_some(graph)
}

/// A space and a number of up to 18 digits.
#[inline(always)]
fn integer(bytes: &mut &[u8]) -> Option<i64> {
    let (sign, digits) = match *bytes {
        [b' ', b'-', rest @ ..] => (-1, rest),
        [b' ', rest @ ..] => (1, rest),
        _ => return None,
    };
    let (mut value, mut length) = digits.first_chunk().map_or((0, 0), leading_digits);
    while let Some(digit @ 0..=9) = digits.get(length).map(|byte| byte.wrapping_sub(b'0')) {
        (value, length) = (value.wrapping_mul(10).wrapping_add(digit.into()), length + 1);
    }
    *bytes = &digits[length..];
    (1..=18).contains(&length).then(|| sign * value)
}

/// The value and the count of the digits that these bytes start with, without a branch on each.
#[inline]
fn leading_digits(bytes: &[u8; 8]) -> (i64, usize) {
    const EACH: u64 = u64::MAX / 0xff;
    let values = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
    let above_nine = (values | values.wrapping_add(EACH * 6)) & (EACH * 0xf0);
    let count = above_nine.trailing_zeros() / 8;
    // Zeros go in front. Then neighbours merge into pairs, fours and the whole.
    let ones = values.unbounded_shl(64 - 8 * count);
    let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (((fours & 0xffff_ffff) * 10_000 + (fours >> 32)) as i64, count as usize)
}

fn read_by_words<W: Carrier>(text: &str) -> Result<Digraph<W>, Fault> {
    let one = W::convert(&Rational::ONE).map_err(Fault::whole)?;
    let mut announced: Option<(Digraph<W>, u64)> = None;
    for mut line in lines(text) {
        match (line.next(), &mut announced) {
            (Some("a" | "A"), Some((graph, _))) if graph.arc_count() == limits::ENTRIES => {
                return Err(line
                    .fault(format!("there are too many arcs: the limit is {}", limits::ENTRIES)));
            }
            (Some("a" | "A"), Some((graph, _))) => {
                let from = line.index("the node that the arc leaves", 1, graph.node_count())?;
                let to = line.index("the node that the arc enters", 1, graph.node_count())?;
                let weight = line.number("the weight")?;
                let Some(transit) = line.optional_number("the transit")? else {
                    graph
                        .try_add_arc(from, to, weight, one.clone())
                        .map_err(|error| line.fault(error))?;
                    continue;
                };
                graph.try_add_arc(from, to, weight, transit).map_err(|error| line.fault(error))?;
                line.end(ARC)?;
            }
            (None | Some("c" | "C"), _) => {}
            (Some("p" | "P"), None) => {
                announced = Some(header(line, limits::announced(limits::NODES, text))?)
            }
            (Some("p" | "P"), Some(_)) => {
                return Err(line.fault("this is a second header; a file holds one graph"));
            }
            (Some(_), None) => {
                return Err(line.fault(format!("the header `{HEADER}` must come first")));
            }
            (Some(_), Some(_)) => {
                return Err(line.fault(format!("expected an arc `{ARC}`, or `c` and a comment")));
            }
        }
    }
    let (graph, arcs) =
        announced.ok_or_else(|| Fault::whole(format!("there is no header `{HEADER}`")))?;
    check_total("arcs", arcs, graph.arc_count())?;
    Ok(graph)
}

fn header<W: Carrier>(mut line: Words<'_>, most_nodes: usize) -> Result<(Digraph<W>, u64), Fault> {
    // The name may have any number of words.
    for _ in 2..line.clone().count() {
        line.next();
    }
    let nodes = line.size("the number of nodes", most_nodes)?;
    Ok((Digraph::new(nodes), line.size("the number of arcs", limits::ENTRIES)? as u64))
}
