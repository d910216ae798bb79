//! The questions about time windows, a file for each.

mod check;
mod conflict;
mod endless;
mod figures;
mod hoist;
mod horizon;
mod limit;
mod modes;
mod repair;
mod stays;
mod timetable;
mod typed;
mod violation;
mod windows;

pub(super) use check::check;
pub(super) use endless::endless;
pub(super) use hoist::hoist;
pub(super) use horizon::horizon;
pub(super) use repair::{Mending, repair};
pub(super) use timetable::timetable;
pub(super) use typed::terms;
pub(super) use windows::Windows;

use crate::report::Question;
use crate::report::context::Context;
use crate::report::findings::Answer;

pub(super) type Asker = fn(Windows, &Question, Context<'_>) -> Answer;
