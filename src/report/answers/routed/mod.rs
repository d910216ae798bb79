//! `dioid liveness` for a net with choices: under every fair routing (`discrete`), in the ordinary
//! sense (`ordinary`), and as a continuous net (`continuous`). `choices` and `proof` word the
//! evidence that they share.

mod choices;
mod continuous;
mod discrete;
mod ordinary;
mod proof;

pub(super) use continuous::continuous;
pub(super) use discrete::discrete;
pub(super) use ordinary::ordinary;
