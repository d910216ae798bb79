//! MAP

mod realise;
mod state_space;
mod transfer;
