//! The flags of `dioid transfer`, `feedback` and `just-in-time`, and the questions that they ask.

use std::path::PathBuf;

use crate::report::Question;
use clap::{ArgGroup, Args};

use super::windows::LogFormat;

#[derive(Args)]
pub(super) struct Plant {
    /// An event graph without weights or upper bounds
    pub(super) file: PathBuf,
    /// An input; by default each transition without input places. May be repeated
    #[arg(long, value_name = "T")]
    input: Vec<String>,
    /// An output; by default each transition without output places. May be repeated
    #[arg(long, value_name = "T")]
    output: Vec<String>,
    /// Also write a report with pictures, as one HTML file
    #[arg(long, value_name = "OUT")]
    pub(super) html: Option<PathBuf>,
}

impl Plant {
    pub(super) fn refine(&self, question: Question) -> Question {
        self.output
            .iter()
            .fold(self.input.iter().fold(question, Question::with_input), Question::with_output)
    }
}

#[derive(Args)]
pub(super) struct Feedback {
    #[command(flatten)]
    pub(super) plant: Plant,
    /// The transfer to keep to, in which H is the net's own; H by default
    #[arg(long, value_name = "EXPRESSION")]
    reference: Option<String>,
    /// Feed back this transition instead of the outputs. May be repeated
    #[arg(long, value_name = "T")]
    state: Vec<String>,
    /// Write the net with its loop closed, in the format of its extension
    #[arg(short = 'o', long, value_name = "OUT")]
    pub(super) write: Option<PathBuf>,
}

impl Feedback {
    pub(super) fn question(&self) -> Question {
        let question = self.reference.iter().fold(Question::feedback(), Question::with_reference);
        self.plant.refine(self.state.iter().fold(question, Question::with_state))
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("table").args(["csv", "write"]))]
pub(super) struct JustInTime {
    #[command(flatten)]
    pub(super) plant: Plant,
    /// The due dates: a table with a column for each output, or a row for each date
    pub(super) due: PathBuf,
    #[command(flatten)]
    pub(super) log: LogFormat,
    /// Print the dates as CSV, a row per firing
    #[arg(long, conflicts_with = "json")]
    pub(super) csv: bool,
    /// Write the dates to a .csv or .xlsx file
    #[arg(short = 'o', long, value_name = "OUT")]
    pub(super) write: Option<PathBuf>,
    /// Round them down there to this many decimals; by default they are exact
    #[arg(long, value_name = "N", requires = "table")]
    pub(super) decimals: Option<u8>,
}
