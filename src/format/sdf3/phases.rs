//! Lists of phases, and the initial phases that Kiter writes before a `;`.
//!
//! A net has no word for phases that run once. So they are fired while the file is read, with as
//! few others as they need, and the net starts from the marking that results. No firing of such a
//! graph disables another, so that changes neither its liveness nor its period.

/// The firings times ports that may be made on the way.
const MOST_STEPS: usize = 50_000_000;

#[derive(Clone)]
pub(super) struct Phases<T> {
    pub(super) initial: Vec<T>,
    pub(super) periodic: Vec<T>,
}

impl<T> Phases<T> {
    /// Whether it suits an actor with this many initial phases. One value holds for them too.
    pub(super) fn suits(&self, initial: usize) -> bool {
        self.initial.len() == initial || (self.initial.is_empty() && self.periodic.len() == 1)
    }

    /// Of a firing, counted from 0.
    fn at(&self, firing: usize) -> &T {
        let periodic = || &self.periodic[(firing - self.initial.len()) % self.periodic.len()];
        self.initial.get(firing).unwrap_or_else(periodic)
    }

    /// The phases that repeat, from where they stand after these firings.
    pub(super) fn after(mut self, firings: usize) -> Vec<T> {
        let turn = firings.saturating_sub(self.initial.len()) % self.periodic.len();
        self.periodic.rotate_left(turn);
        self.periodic
    }
}

/// One end of a channel.
pub(super) struct Port {
    pub(super) actor: usize,
    pub(super) rates: Phases<u64>,
}

pub(super) struct Channel {
    pub(super) source: Port,
    pub(super) target: Port,
    pub(super) tokens: u64,
}

pub(super) enum Halt {
    /// The consumer of this channel waits for ever.
    Deadlock(usize),
    TooLong,
}

/// Fires each actor's `initial` phases and whatever feeds them. Gives the firings of each.
pub(super) fn start_up(initial: &[usize], channels: &mut [Channel]) -> Result<Vec<usize>, Halt> {
    let (mut inputs, mut outputs) =
        (vec![Vec::new(); initial.len()], vec![Vec::new(); initial.len()]);
    for (index, channel) in channels.iter().enumerate() {
        inputs[channel.target.actor].push(index);
        outputs[channel.source.actor].push(index);
    }
    let (mut firings, mut is_waiting) = (vec![0; initial.len()], vec![false; initial.len()]);
    let mut steps = 0;
    for goal in 0..initial.len() {
        // Actors that must fire once more, each for the one below it.
        let mut demands = Vec::new();
        while let Some(actor) = demands.pop().or((firings[goal] < initial[goal]).then_some(goal)) {
            steps += 1 + inputs[actor].len() + outputs[actor].len();
            if steps > MOST_STEPS {
                return Err(Halt::TooLong);
            }
            let firing = firings[actor];
            let is_short = |&&index: &&usize| {
                channels[index].tokens < *channels[index].target.rates.at(firing)
            };
            let short = inputs[actor].iter().find(is_short);
            is_waiting[actor] = short.is_some();
            if let Some(&index) = short {
                let feeder = channels[index].source.actor;
                if is_waiting[feeder] {
                    return Err(Halt::Deadlock(index));
                }
                demands.extend([actor, feeder]);
                continue;
            }
            for &index in &inputs[actor] {
                channels[index].tokens -= channels[index].target.rates.at(firing);
            }
            for &index in &outputs[actor] {
                let Channel { source, tokens, .. } = &mut channels[index];
                *tokens = tokens.checked_add(*source.rates.at(firing)).ok_or(Halt::TooLong)?;
            }
            firings[actor] += 1;
        }
    }
    Ok(firings)
}
