//! `dioid cycle-time`: the cycle-time vector and the bias of min-max equations.

use std::sync::Arc;

use serde::Serialize;

use crate::Rational;
use crate::minmax::{AffineRegime, Lead, Recurrence};
use crate::report::Status;
use crate::report::context::Context;
use crate::report::findings::{Answer, Findings, into_answer};
use crate::report::wording::json::{ByName, Json, Numbers};
use crate::report::wording::page::Page;
use crate::report::wording::words::{exact, time};

pub(super) fn answer(equations: Arc<Recurrence>, context: Context<'_>) -> Answer {
    let found = equations
        .cycle_time(&context.budget())
        .map(|regime| CycleTimeFindings { equations, regime });
    into_answer(found, &["cycle_time", "bias", "follows"], context)
}

struct CycleTimeFindings {
    equations: Arc<Recurrence>,
    regime: AffineRegime,
}

#[derive(Serialize)]
struct Object<'a> {
    cycle_time: Numbers<'a>,
    bias: Numbers<'a>,
    follows: ByName<'a, Option<LeadObject<'a>>>,
}

#[derive(Serialize)]
struct LeadObject<'a> {
    variable: &'a str,
    delay: u32,
    weight: &'a Rational,
}

impl Findings for CycleTimeFindings {
    fn status(&self) -> Status {
        Status::Holds
    }

    fn json(&self, _: Context<'_>) -> Json {
        let names = self.equations.names();
        let follows = (0..names.len()).map(|index| {
            let Lead { variable, delay, weight, .. } = self.regime.lead(index)?;
            Some(LeadObject { variable: &names[*variable], delay: *delay, weight })
        });
        Json::of(&Object {
            cycle_time: Numbers::new(names, self.regime.cycle_time()),
            bias: Numbers::new(names, self.regime.bias()),
            follows: ByName::new(names, follows),
        })
    }

    fn describe(&self, page: &mut Page, _: Context<'_>) {
        let (names, rates) = (self.equations.names(), self.regime.cycle_time());
        let (Some(least), Some(greatest)) = (rates.iter().min(), rates.iter().max()) else {
            return;
        };
        let verdict = if least == greatest {
            format!("Every variable has the cycle time {}.", exact(least))
        } else {
            format!("The cycle times range from {} to {}.", exact(least), exact(greatest))
        };
        page.verdict(Status::Holds, verdict);
        page.heading("x(k) = bias + k · cycle time solves the equations for all large k:");
        page.table(&["variable", "cycle time", "bias", "decided by"], names.len(), &|index| {
            let decider = match self.regime.lead(index) {
                Some(lead) => term(names, lead),
                None => rates[index].to_string(),
            };
            let bias = time(&self.regime.bias()[index]);
            vec![names[index].clone(), exact(&rates[index]), bias, decider]
        });
    }
}

/// `x(k-1) + 3`.
fn term(names: &[String], lead: &Lead) -> String {
    let step = if lead.delay == 0 { "k".to_owned() } else { format!("k-{}", lead.delay) };
    let sign = if lead.weight.is_negative() { '-' } else { '+' };
    format!("{}({step}) {sign} {}", names[lead.variable], time(&lead.weight.abs()))
}
