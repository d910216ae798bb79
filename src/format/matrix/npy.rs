//! NumPy's `.npy` files, as text for the usual reader. A float is taken as its shortest decimal.

use super::entries::numbers_in;
use crate::format::common::error::Fault;
use crate::format::common::limits;

pub(in crate::format) const MAGIC: &[u8] = b"\x93NUMPY";

pub(in crate::format) fn to_text(bytes: &[u8]) -> Result<String, Fault> {
    let damaged = || Fault::whole("this .npy file is damaged or cut short");
    let (header, data) = split(bytes).ok_or_else(damaged)?;
    let value = |key: &str| {
        header.split_once(key).map(|(_, rest)| rest.trim_start_matches(['\'', ':', ' ']))
    };
    let kind = value("descr").and_then(|rest| rest.split('\'').next()).ok_or_else(damaged)?;
    let shape = value("shape").and_then(|rest| rest.split(')').next()).ok_or_else(damaged)?;
    let (rows, columns) = match numbers_in(shape)[..] {
        [rows] => (rows, 1),
        [rows, columns] => (rows, columns),
        _ => {
            return Err(Fault::whole(format!(
                "the array has the shape {shape}), but a matrix has two axes"
            )));
        }
    };
    let (size, show) = kind.get(1..).and_then(printer).ok_or_else(|| {
        Fault::whole(format!("NumPy's type `{kind}` is not read; use integers, float32 or float64"))
    })?;
    let count = rows.saturating_mul(columns);
    if !(1..=limits::ENTRIES).contains(&count) {
        return Err(Fault::whole(format!(
            "a matrix has from 1 to {} entries, not {rows}×{columns}",
            limits::ENTRIES
        )));
    }
    if data.len() != count * size {
        return Err(damaged());
    }
    let by_columns = value("fortran_order").is_some_and(|rest| rest.starts_with("True"));
    let mut text = String::new();
    for (i, j) in (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))) {
        let mut bits = [0; 8];
        bits[..size].copy_from_slice(
            &data[size * if by_columns { j * rows + i } else { i * columns + j }..][..size],
        );
        if kind.starts_with('>') {
            bits[..size].reverse();
        }
        text += &show(u64::from_le_bytes(bits));
        text.push(if j + 1 == columns { '\n' } else { ' ' });
    }
    Ok(text)
}

/// The header and the data.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (&[major, _], rest) = bytes.strip_prefix(MAGIC)?.split_first_chunk()?;
    let (length, rest) = rest.split_at_checked(if major == 1 { 2 } else { 4 })?;
    let length = length.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte));
    let (header, data) = rest.split_at_checked(length)?;
    Some((std::str::from_utf8(header).ok()?, data))
}

type Printer = fn(u64) -> String;

/// As in this crate and its Python package, a type's least and greatest values are −∞ and ∞.
fn with_infinities(value: i64, greatest: i64) -> String {
    match value {
        _ if value == greatest => "inf".to_owned(),
        _ if value == -greatest - 1 => "-inf".to_owned(),
        _ => value.to_string(),
    }
}

/// The bytes of a type, and how its bits are written.
fn printer(kind: &str) -> Option<(usize, Printer)> {
    Some(match kind {
        "f8" => (8, |bits| format!("{:?}", f64::from_bits(bits))),
        "f4" => (4, |bits| format!("{:?}", f32::from_bits(bits as u32))),
        "i8" => (8, |bits| with_infinities(bits as i64, i64::MAX)),
        "i4" => (4, |bits| with_infinities((bits as i32).into(), i32::MAX.into())),
        "i2" => (2, |bits| (bits as i16).to_string()),
        "i1" => (1, |bits| (bits as i8).to_string()),
        "u1" | "u2" | "u4" | "u8" => (kind[1..].parse().ok()?, |bits| bits.to_string()),
        _ => return None,
    })
}
