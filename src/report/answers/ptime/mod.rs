//! The answers about P-time event graphs, systems of bounds and hoist lines.
//!
//! `consistency`, `horizon`, `timetable` and `check` answer `dioid ptime` and its flags; `repair`
//! and `hoist` answer the commands of those names. `windows` builds the interval system for all of
//! them, `resolve` looks up the names in their flags, and `modes` warns of mistyped modes. The
//! evidence is worded by `conflict`, `limit`, `stays` and `violation`, and drawn by `figures`.

mod check;
mod conflict;
mod consistency;
mod figures;
mod hoist;
mod horizon;
mod limit;
mod modes;
mod repair;
mod resolve;
mod stays;
mod timetable;
mod violation;
mod windows;

pub(super) use check::check;
pub(super) use consistency::consistency;
pub(super) use hoist::hoist;
pub(super) use horizon::horizon;
pub(super) use repair::{RepairFindings, repair};
pub(super) use resolve::terms;
pub(super) use timetable::timetable;
pub(super) use windows::Windows;

use crate::report::Question;
use crate::report::context::Context;
use crate::report::findings::Answer;

pub(super) type AnswerFn = fn(Windows, &Question, Context<'_>) -> Answer;
