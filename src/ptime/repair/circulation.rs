//! Repair by parametric minimum-cost circulation, for a net in which each end of a window sets one
//! bound. See Ahuja, Magnanti and Orlin, "Network Flows".
//!
//! At one period it is the dual of a minimum-cost flow. Its cost is convex and piecewise linear in the period,
//! and each circulation gives a tangent. The next period is where a falling and a rising tangent
//! cross, and the search ends once the cost lies on them. A mix of those two circulations is level,
//! so it bounds the cost at every period.

use super::problem::{Problem, Solution};
use crate::cycles::{Classes, Digraph, Objective, PrimalDual, Query, SoftConstraint};
use crate::ptime::model::constraint_graph::ConstraintGraph;
use crate::ptime::model::link::Link;
use crate::ptime::{PeriodLimit, Periods, Side};
use crate::{Budget, Rational, Result};

/// The optimum at one period.
#[derive(Clone)]
struct Point {
    period: Rational,
    solver: PrimalDual,
    cost: Rational,
    slope: Rational,
}

impl Point {
    /// Its tangent at the period 0.
    fn intercept(&self) -> Rational {
        &self.cost - &self.slope * &self.period
    }
}

struct Search<'a> {
    problem: &'a Problem,
    /// For each arc of the flow problem: its link, how far its end has moved, and the cost of
    /// violating it.
    constraints: Vec<(usize, Rational, Rational)>,
    budget: &'a Budget,
}

/// `widest` are the periods with all ends moved out, and `links` the indices of that system's links.
/// They have a range, which holds the `period` if one is given.
pub(super) fn solve(
    problem: &Problem,
    period: Option<&Rational>,
    (widest, links): (&Periods, &[usize]),
    budget: &Budget,
) -> Result<Solution> {
    let search = Search::new(problem, budget);
    let range = widest.range().expect("a repair exists");
    let within = |period: Rational| period.clamp(range.low().clone(), range.high().clone());
    let first = period.cloned().map_or_else(|| search.period_of_minima().map(within), Ok)?;
    let mut point = search.at(first.clone(), &search.earliest(&first)?)?;
    if period.is_some() {
        return search.solution(&point, search.flows(&point));
    }
    // Of equal costs the first stays, which lowers no min for the sake of a shorter period.
    let (mut best, mut falling, mut rising) = (point.clone(), None::<Point>, None::<Point>);
    let flows = loop {
        let (is_falling, mut flows) = (point.slope.is_negative(), search.flows(&point));
        let (end, limit) = if is_falling {
            (range.high(), widest.greatest())
        } else {
            (range.low(), widest.least())
        };
        if point.slope == Rational::ZERO {
            break flows;
        } else if let Some(PeriodLimit { shift, links: circuit, .. }) =
            limit.filter(|_| point.period == *end)
        {
            // The circuit that forbids to go further makes the tangent level.
            let amount = &point.slope / Rational::from(*shift);
            circuit.iter().for_each(|&link| flows[links[link]] += &amount);
            break flows;
        }
        let mut guess = point.solver.clone();
        let root = within(-point.intercept() / &point.slope);
        *if is_falling { &mut falling } else { &mut rising } = Some(point);
        let (Some(left), Some(right)) = (&falling, &rising) else {
            point = search.at(root, &guess)?;
            best = if point.cost < best.cost { point.clone() } else { best };
            continue;
        };
        let spread = &right.slope - &left.slope;
        let crossing = (left.intercept() - right.intercept()) / &spread;
        let least = left.intercept() + &left.slope * &crossing;
        budget.report("widening", || (least.clone(), best.cost.clone()));
        if least == best.cost {
            break mixed(&search.flows(left), &search.flows(right), &(-&left.slope / spread));
        }
        let share = (&crossing - &left.period) / (&right.period - &left.period);
        guess.potentials = mixed(&left.solver.potentials, &right.solver.potentials, &share);
        point = search.at(crossing, &guess)?;
        best = if point.cost < best.cost { point.clone() } else { best };
    };
    search.solution(&best, flows)
}

/// `share` of the way from one to the other.
fn mixed(one: &[Rational], other: &[Rational], share: &Rational) -> Vec<Rational> {
    one.iter().zip(other).map(|(one, other)| one + (other - one) * share).collect()
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, budget: &'a Budget) -> Self {
        let mut constraints = Vec::new();
        for (link, end) in problem.end_of.iter().enumerate() {
            let end = end.map(|end| &problem.ends[end]);
            constraints.extend(end.map(|end| (link, Rational::ZERO, end.cost.clone())));
            let reach = end.map_or(Rational::ZERO, |end| end.reach.clone());
            constraints.extend(reach.is_finite().then_some((link, reach, Rational::INFINITY)));
        }
        Self { problem, constraints, budget }
    }

    /// The lower bounds alone.
    fn minima(&self, weigh: impl Fn(&Link) -> (Rational, Rational)) -> Digraph<Rational> {
        let mut graph = Digraph::new(self.problem.system.names.len());
        for link in self.problem.system.links.iter().filter(|link| link.side == Side::Lower) {
            let (weight, transit) = weigh(link);
            graph.push(link.other, link.variable, weight, transit);
        }
        graph
    }

    /// The least period at which no min has to move.
    fn period_of_minima(&self) -> Result<Rational> {
        let graph = self.minima(|link| (link.offset.clone(), link.delay.into()));
        let query = Query::ratio(Objective::Max).with_budget(self.budget);
        Ok(Classes::of(&graph, &query, Some(Rational::ZERO))?
            .values()
            .into_iter()
            .max()
            .unwrap_or_default())
    }

    /// A first guess: the earliest dates that the lower bounds allow, or nearly so.
    fn earliest(&self, period: &Rational) -> Result<PrimalDual> {
        let feasible_period = self.period_of_minima()?.max(period.clone());
        let graph = self.minima(|link| (link.weight_at(&feasible_period), Rational::ONE));
        let dates = ConstraintGraph::new(graph, Some(Rational::ZERO), self.budget)?
            .least_above(0..self.problem.system.names.len());
        let scale =
            if feasible_period > *period { period / feasible_period } else { Rational::ONE };
        Ok(PrimalDual {
            potentials: dates.iter().map(|date| date * &scale).collect(),
            flows: Vec::new(),
        })
    }

    fn constraints(&self, period: &Rational) -> Vec<SoftConstraint> {
        let constraint = |(link, moved, penalty): &(usize, Rational, Rational)| {
            let link = &self.problem.system.links[*link];
            let (tail, head) = link.ends();
            SoftConstraint {
                tail,
                head,
                weight: link.weight_at(period) - moved,
                penalty: penalty.clone(),
            }
        };
        self.constraints.iter().map(constraint).collect()
    }

    fn at(&self, period: Rational, guess: &PrimalDual) -> Result<Point> {
        let constraints = self.constraints(&period);
        let solver = PrimalDual::optimal(&constraints, guess, self.budget)?;
        let (mut cost, mut slope) = (Rational::ZERO, Rational::ZERO);
        for (index, flow) in solver.flows.iter().enumerate().filter(|(_, flow)| flow.is_positive())
        {
            cost += flow * &constraints[index].weight;
            slope -=
                flow * Rational::from(self.problem.system.links[self.constraints[index].0].arc().3);
        }
        // If no bound is violated, the zero flow is optimal and gives a tangent of slope 0.
        let is_feasible = cost == Rational::ZERO;
        let flows =
            if is_feasible { vec![Rational::ZERO; constraints.len()] } else { solver.flows };
        let slope = if is_feasible { Rational::ZERO } else { slope };
        Ok(Point { period, solver: PrimalDual { flows, ..solver }, cost, slope })
    }

    /// By link.
    fn flows(&self, point: &Point) -> Vec<Rational> {
        let mut flows = vec![Rational::ZERO; self.problem.end_of.len()];
        for ((link, ..), flow) in self.constraints.iter().zip(&point.solver.flows) {
            flows[*link] += flow;
        }
        flows
    }

    /// Of the optimal dates, those that lie on a tree of exact bounds, so that few ends move.
    fn solution(&self, point: &Point, flows: Vec<Rational>) -> Result<Solution> {
        let (constraints, n) = (self.constraints(&point.period), point.solver.potentials.len());
        let mut residual = Digraph::new(n);
        for (SoftConstraint { tail, head, weight, penalty }, flow) in
            constraints.iter().zip(&point.solver.flows)
        {
            if flow < penalty {
                residual.push(*tail, *head, weight.clone(), Rational::ONE);
            }
            if flow.is_positive() {
                residual.push(*head, *tail, -weight, Rational::ONE);
            }
        }
        let ConstraintGraph { graph, classes } =
            ConstraintGraph::new(residual, Some(Rational::ZERO), self.budget)?;
        let (parts, mut dates) = (&classes.components, vec![Rational::NEG_INFINITY; n]);
        for root in (0..parts.count()).flat_map(|part| parts.members(part).take(1)) {
            dates[root] = Rational::ZERO;
        }
        let inner = |arc: usize| {
            let arc = graph.arc(arc);
            if parts.same(arc.from, arc.to) { arc.weight.clone() } else { Rational::NEG_INFINITY }
        };
        classes.longest_paths(&mut dates, inner, |_| false);

        let mut moves = vec![Rational::ZERO; self.problem.ends.len()];
        for (link, end) in self.problem.system.links.iter().zip(&self.problem.end_of) {
            let (tail, head) = link.ends();
            if let Some(end) = end.filter(|_| parts.same(tail, head)) {
                moves[end] = (&dates[tail] + link.weight_at(&point.period) - &dates[head])
                    .max(Rational::ZERO);
            }
        }
        Ok(Solution { period: point.period.clone(), moves, flows })
    }
}
