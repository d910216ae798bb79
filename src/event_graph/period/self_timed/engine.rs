//! The inner loop of self-timed execution: fires transitions on demand, each as early as it can,
//! and keeps only the dates that are still needed.
//!
//! A firing writes its start once, into its transition's ring buffer. Each consumer reads along
//! that buffer as it needs tokens, so no token is ever copied and little memory is touched.

use super::plan::{NEVER, Plan};
use crate::{Budget, Exhausted};

/// The firings between two looks at the clock.
const STRIDE: u32 = 1 << 16;

#[derive(Clone)]
pub(super) struct Engine {
    actors: Vec<Actor>,
    inputs: Vec<Input>,
    /// The lists of the plan in a row, with times in the engine's own unit.
    gives: Vec<(i64, i64)>,
    takes: Vec<i64>,
    turns: Vec<i64>,
}

#[derive(Clone)]
struct Actor {
    /// The starts of its last firings; the length is a power of two.
    ring: Vec<i64>,
    fired: i64,
    /// The ring has room for the firings before this one.
    limit: i64,
    /// The next firing's date, by the inputs before the cursor.
    date: i64,
    cursor: u32,
    inputs: [u32; 2],
    turn: Cycle,
    is_waiting: bool,
    /// The first firing whose date is to be kept in any case.
    kept: i64,
    outputs: Vec<u32>,
}

#[derive(Clone)]
struct Input {
    /// The tokens that were read, less those of the consumer's firings up to its next.
    balance: i64,
    /// The producer's first firing that was not read.
    producer_firing: i64,
    from: u32,
    give: Cycle,
    take: Cycle,
}

/// A position in a stretch of a list, which starts again at its end.
#[derive(Clone, Copy)]
struct Cycle {
    at: u32,
    first: u32,
    end: u32,
}

impl Cycle {
    /// Appends `list` to `all`, and points at its entry for a firing.
    fn new<T: Copy>(all: &mut Vec<T>, list: &[T], firing: i64) -> Self {
        let first = all.len() as u32;
        all.extend(list);
        Self {
            at: first + firing.rem_euclid(list.len() as i64) as u32,
            first,
            end: all.len() as u32,
        }
    }

    #[inline(always)]
    fn next(&mut self) -> usize {
        let at = self.at;
        self.at = if at + 1 == self.end { self.first } else { at + 1 };
        at as usize
    }
}

impl Actor {
    #[inline(always)]
    fn slot(&self, firing: i64) -> usize {
        firing as usize & (self.ring.len() - 1)
    }
}

/// The FIFOs of a deadlocked circuit, each before the one that feeds it.
pub(super) struct Stuck(pub(super) Vec<usize>);

impl Engine {
    /// At the initial marking, with all dates 0.
    pub(super) fn new(plan: &Plan) -> Self {
        let (mut gives, mut takes, mut turns) = (Vec::new(), Vec::new(), Vec::new());
        let actor = |(position, phase_turns): (usize, &Vec<i64>)| {
            let inputs = [position, position + 1]
                .map(|end| plan.fifos.partition_point(|fifo| fifo.to < end) as u32);
            let (turn, cursor) = (Cycle::new(&mut turns, phase_turns, 0), inputs[0]);
            Actor {
                ring: vec![0],
                fired: 0,
                limit: 0,
                date: 0,
                cursor,
                inputs,
                turn,
                is_waiting: false,
                kept: i64::MAX,
                outputs: Vec::new(),
            }
        };
        let mut actors: Vec<Actor> = plan.turns.iter().enumerate().map(actor).collect();
        let mut inputs = Vec::new();
        for fifo in &plan.fifos {
            actors[fifo.from].outputs.push(inputs.len() as u32);
            let (give, take) = (
                Cycle::new(&mut gives, &fifo.gives, fifo.first_firing),
                Cycle::new(&mut takes, &fifo.takes, 1),
            );
            let (balance, producer_firing) = (fifo.spare - fifo.takes[0], fifo.first_firing);
            inputs.push(Input { balance, producer_firing, from: fifo.from as u32, give, take });
        }
        let mut engine = Self { actors, inputs, gives, takes, turns };
        (0..engine.actors.len()).for_each(|position| engine.reserve(position));
        engine
    }

    pub(super) fn fired(&self) -> Vec<i64> {
        self.actors.iter().map(|actor| actor.fired).collect()
    }

    /// The firings of a transition that later ones still wait for.
    pub(super) fn needed(&self, position: usize) -> std::ops::Range<i64> {
        let actor = &self.actors[position];
        actor
            .outputs
            .iter()
            .map(|&fifo| self.inputs[fifo as usize].producer_firing)
            .fold(actor.fired - 1, i64::min)..actor.fired
    }

    /// Of a firing that is needed or kept.
    pub(super) fn date(&self, position: usize, firing: i64) -> i64 {
        self.actors[position].ring[self.actors[position].slot(firing)]
    }

    /// The dates of the needed firings, by transition.
    pub(super) fn state(&self) -> impl Iterator<Item = i64> {
        (0..self.actors.len()).flat_map(move |position| {
            self.needed(position).map(move |firing| self.date(position, firing))
        })
    }

    /// Sets those dates, and multiplies the plan's times by `unit`.
    pub(super) fn restart(&mut self, plan: &Plan, mut state: impl Iterator<Item = i64>, unit: i64) {
        let scaled = |&(tokens, delay): &(i64, i64)| {
            (tokens, if tokens == 0 { NEVER } else { delay * unit })
        };
        self.gives = plan.fifos.iter().flat_map(|fifo| &fifo.gives).map(scaled).collect();
        self.turns = plan.turns.iter().flatten().map(|turn| turn * unit).collect();
        for position in 0..self.actors.len() {
            let (needed, actor) = (self.needed(position), &mut self.actors[position]);
            for (firing, date) in needed.zip(&mut state) {
                let slot = actor.slot(firing);
                actor.ring[slot] = date;
            }
            let turns = &plan.turns[position];
            let turn = turns[(actor.fired - 1).rem_euclid(turns.len() as i64) as usize] * unit;
            actor.date = actor.ring[actor.slot(actor.fired - 1)] + turn;
        }
    }

    /// Makes the ring buffers keep every later date.
    pub(super) fn keep_all(&mut self) {
        for position in 0..self.actors.len() {
            self.actors[position].kept = self.needed(position).start;
            self.reserve(position);
        }
    }

    /// The machine words that a copy of it takes, roughly.
    pub(super) fn words(&self) -> usize {
        let rings: usize = self.actors.iter().map(|actor| actor.ring.len() + 16).sum();
        rings + 6 * self.inputs.len() + 2 * self.gives.len() + self.takes.len()
    }

    #[inline(never)]
    fn reserve(&mut self, position: usize) {
        let oldest = self.needed(position).start.min(self.actors[position].kept);
        let actor = &mut self.actors[position];
        let wanted = (2 * (actor.fired - oldest) as usize).max(64);
        if actor.ring.len() < wanted {
            let mut ring = vec![0; wanted.next_power_of_two()];
            let mask = ring.len() - 1;
            (oldest..actor.fired)
                .for_each(|firing| ring[firing as usize & mask] = actor.ring[actor.slot(firing)]);
            actor.ring = ring;
        }
        actor.limit = oldest + actor.ring.len() as i64;
    }

    /// Fires each transition up to its goal, and further only where another needs that.
    pub(super) fn run(
        &mut self,
        goals: &[i64],
        budget: &Budget,
    ) -> Result<Result<(), Stuck>, Exhausted> {
        let (mut demands, mut firings) = (Vec::new(), 0_u32);
        for (goal, &wanted) in goals.iter().enumerate() {
            let mut position = goal;
            while !demands.is_empty() || self.actors[goal].fired < wanted {
                if let Some(awaited) = self.gather(position) {
                    demands.push(position);
                    self.actors[position].is_waiting = true;
                    if self.actors[awaited].is_waiting {
                        let circuit = demands.iter().skip_while(|&&waiting| waiting != awaited);
                        return Ok(Err(Stuck(
                            circuit.map(|&waiting| self.actors[waiting].cursor as usize).collect(),
                        )));
                    }
                    position = awaited;
                    continue;
                }
                self.fire(position);
                position = demands.pop().unwrap_or(goal);
                firings = (firings + 1) % STRIDE;
                if firings == 0 {
                    budget.check_time()?;
                }
            }
        }
        Ok(Ok(()))
    }

    /// Reads the tokens of a transition's next firing, or returns a producer that must fire first.
    #[inline(always)]
    fn gather(&mut self, position: usize) -> Option<usize> {
        let Actor { mut date, cursor, inputs: [_, end], .. } = self.actors[position];
        for (input, cursor) in self.inputs[cursor as usize..end as usize].iter_mut().zip(cursor..) {
            while input.balance < 0 {
                let source = &self.actors[input.from as usize];
                if input.producer_firing == source.fired {
                    let actor = &mut self.actors[position];
                    (actor.date, actor.cursor) = (date, cursor);
                    return Some(input.from as usize);
                }
                let (tokens, delay) = self.gives[input.give.next()];
                date = date.max(source.ring[source.slot(input.producer_firing)] + delay);
                input.balance += tokens;
                input.producer_firing += 1;
            }
            input.balance -= self.takes[input.take.next()];
        }
        self.actors[position].date = date;
        None
    }

    #[inline(always)]
    fn fire(&mut self, position: usize) {
        if self.actors[position].fired == self.actors[position].limit {
            self.reserve(position);
        }
        let actor = &mut self.actors[position];
        let slot = actor.slot(actor.fired);
        actor.ring[slot] = actor.date;
        actor.date += self.turns[actor.turn.next()];
        (actor.fired, actor.cursor, actor.is_waiting) = (actor.fired + 1, actor.inputs[0], false);
    }
}
