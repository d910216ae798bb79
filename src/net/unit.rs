//! The unit of a model's times.

use std::fmt;

/// What 1 means in the times of a [`Net`](super::Net). Logs in other units are converted to it.
///
/// ```
/// use dioid::net::{Net, PlaceSpec, TimeUnit};
/// let oven = PlaceSpec::new("oven").from("load").to("unload").hold(40);
/// let net = Net::builder().unit(TimeUnit::Minutes).place(oven)?.build()?;
/// assert_eq!(net.unit().unwrap().to_string(), "min");
/// # Ok::<(), dioid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum TimeUnit {
    /// `ms`.
    Milliseconds = 1,
    /// `s`.
    Seconds = 1000,
    /// `min`.
    Minutes = 60_000,
    /// `h`.
    Hours = 3_600_000,
    /// `d`.
    Days = 86_400_000,
}

#[cfg(feature = "formats")]
impl TimeUnit {
    pub(crate) fn millis(self) -> u32 {
        self as u32
    }

    pub(crate) fn of_millis(millis: u32) -> Option<Self> {
        let all = [Self::Milliseconds, Self::Seconds, Self::Minutes, Self::Hours, Self::Days];
        all.into_iter().find(|unit| unit.millis() == millis)
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Milliseconds => "ms",
            Self::Seconds => "s",
            Self::Minutes => "min",
            Self::Hours => "h",
            Self::Days => "d",
        })
    }
}
