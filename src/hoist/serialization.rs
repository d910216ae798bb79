//! A schedule under serde.
//!
//! A format without names for its fields, such as postcard, cannot tell whether a further field follows.
//! There the hoists and the laps are appended to the order, which otherwise has one entry for each start.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::schedule::{Arrangement, Schedule};
use crate::Rational;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Schedule")]
struct Named {
    order: Vec<usize>,
    period: Rational,
    starts: Vec<Rational>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    hoists: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    laps: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Schedule")]
struct Compact {
    order: Vec<usize>,
    period: Rational,
    starts: Vec<Rational>,
}

impl Serialize for Schedule {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let Self { mut order, period, starts, hoists, laps } = self.clone();
        if serializer.is_human_readable() {
            return Named { order, period, starts, hoists, laps }.serialize(serializer);
        }
        order.extend(hoists.into_iter().chain(laps.into_iter().map(|laps| laps as usize)));
        Compact { order, period, starts }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Schedule {
    fn deserialize<Z: Deserializer<'de>>(deserializer: Z) -> Result<Self, Z::Error> {
        if deserializer.is_human_readable() {
            let Named { order, period, starts, hoists, laps } = Named::deserialize(deserializer)?;
            return Ok(Self::new(Arrangement { order, hoists, laps }, period, starts));
        }
        let Compact { mut order, period, starts } = Compact::deserialize(deserializer)?;
        let mut hoists = order.split_off(starts.len().min(order.len()));
        let laps = hoists.split_off(starts.len().min(hoists.len()));
        let laps = laps.into_iter().map(u32::try_from).collect::<Result<_, _>>();
        let laps = laps.map_err(de::Error::custom)?;
        Ok(Self::new(Arrangement { order, hoists, laps }, period, starts))
    }
}
