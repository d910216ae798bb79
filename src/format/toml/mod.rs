//! This crate's native TOML format, for nets and hoist lines.

mod hoist;
mod item;
mod read;
mod write;

pub(super) use hoist::{has_stations, read_line};
pub(super) use read::read;
pub(super) use write::write;
