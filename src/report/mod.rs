//! Answers in words, as JSON and as pictures. Behind the feature `report`.
//!
//! A [`Model`] and a [`Question`] make a [`Report`], which is all that the command prints.
//!
//! ```
//! use dioid::format::Source;
//! use dioid::report::{Model, Question, Report, Status};
//!
//! let sheet = "place,from,to,tokens,min,max\nbath,dip,lift,0,4,6\nhoist,lift,dip,1,1,3";
//! let model = Model::read(&mut Source::from_text("line.csv", sheet))?;
//! let report = Report::new(&model, &Question::ptime())?;
//!
//! assert_eq!(report.status(), Status::Holds);
//! assert!(report.text().starts_with("Consistent: it can run for ever, at a period from 5 to 9."));
//! assert!(report.json().contains(r#""periods":["5","9"]"#));
//! assert!(report.html().contains("<svg"));
//! assert_eq!(report.pictures()[1].title(), "Periods");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For the figures themselves, call the analyses: [`ptime`](crate::ptime),
//! [`event_graph`](crate::event_graph) and [`routed`](crate::routed).

// `model`, `question` and `options` are the input, and `matrices` holds a model's matrix in any
// dioid. `answers` runs the analysis within a `context` and returns `findings`, which `outcome`
// wraps as the `Report`. Findings are put into words and JSON with `wording` and drawn with
// `pictures`; `render` lays them out as text or HTML.
mod answers;
mod context;
mod findings;
mod matrices;
mod model;
mod options;
mod outcome;
mod pictures;
mod question;
mod render;
mod wording;

pub use matrices::Algebra;
pub use model::{Model, ModelKind};
pub use options::Options;
pub use outcome::Report;
pub use pictures::Picture;
pub use question::topics::Question;
pub use wording::status::Status;
