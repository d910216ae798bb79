//! The units of a hoist's positions and of its speed, such as `mm` and `m/min`.

use super::times::Unit;
use crate::Rational;
use crate::format::common::names::plain;

/// Each unit's spellings, and its tenths of a millimetre.
const LENGTHS: [(&str, i64); 6] = [
    ("mm millimetres millimeters", 10),
    ("cm centimetres centimeters", 100),
    ("m metre metres meter meters", 10_000),
    ("km", 10_000_000),
    ("in inch inches", 254),
    ("ft foot feet", 3048),
];

/// A speed of 1 is `positions` in one `time`, or without that in one unit of the model.
pub(super) struct SpeedUnit {
    pub(super) positions: Rational,
    pub(super) time: Option<String>,
}

fn length(unit: &str) -> Option<i64> {
    let is_spelt = |spellings: &str| spellings.split(' ').any(|spelling| spelling == unit);
    LENGTHS.iter().find(|(spellings, _)| is_spelt(spellings)).map(|&(_, length)| length)
}

fn is_time(unit: &str) -> bool {
    matches!(Unit::of(unit), Unit::Known { .. })
}

/// From the units in the two titles.
pub(super) fn speed_unit_of(
    position: Option<&str>,
    speed: Option<&str>,
) -> Result<SpeedUnit, String> {
    let position = position.map(|unit| plain(unit).to_lowercase());
    let Some(speed) = speed.map(|unit| plain(unit).to_lowercase().replace(" per ", "/")) else {
        // Positions may be the times from one end of the track.
        return Ok(SpeedUnit {
            positions: Rational::ONE,
            time: position.filter(|unit| is_time(unit)),
        });
    };
    let parts = speed.split_once('/').map(|(way, time)| (way.trim(), time.trim()));
    let (way, time) = parts
        .filter(|&(_, time)| is_time(time))
        .ok_or_else(|| format!("the unit `{speed}` is unknown; write it like m/s or m/min"))?;
    let positions = match position.filter(|position| position != way) {
        None => Rational::ONE,
        Some(position) => length(way)
            .zip(length(&position))
            .map(|(way, position)| Rational::new(way, position))
            .ok_or_else(|| format!("`{way}` cannot be converted to the positions' `{position}`"))?,
    };
    Ok(SpeedUnit { positions, time: Some(time.to_owned()) })
}
