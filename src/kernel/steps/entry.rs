//! The entry points of the steps. Each hands a dioid of machine numbers to code that is compiled once.

use ndarray::{ArrayView2, ArrayViewMut2};

use super::apply::{Plain, Rounded, apply};
use super::panel::{Action, Columns, Packed, Panel, SHORT};
use super::recurrence::{self, Signals, Stages, State};
use super::registers::{self, CLOSURE, INPUT, OUTPUT};
use crate::kernel::built_in::if_on_lanes;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::slices::{numbers, numbers_mut};
use crate::kernel::range::is_within;
use crate::kernel::simd::isa::{level, on_modern};
use crate::kernel::simd::lanes::{Lane, Short, Single};
use crate::kernel::simd::rule::{Fixed, Rule, Term, with_fixed};
use crate::{Carrier, Dioid};

/// Matrices side by side, each with the position in x of its first column.
pub(crate) type Parts<'a, S> = Vec<(ArrayView2<'a, S>, usize)>;

/// `None` if the dioid, the entries or the processor do not suit these loops.
pub(crate) fn pack<S: Dioid>(action: Action, parts: &[(ArrayView2<S>, usize)]) -> Option<Panel<S>> {
    pack_columns(action, Columns::Used, parts)
}

fn pack_columns<S: Dioid>(
    action: Action,
    columns: Columns,
    parts: &[(ArrayView2<S>, usize)],
) -> Option<Panel<S>> {
    if_on_lanes!(S, T, rule => {
        let grids = parts.iter().map(|(part, first)| (Grid::from(part.view()).numbers(), *first));
        T::pack(rule, action, columns, &Vec::from_iter(grids)).map(Panel::scalars)
    });
    None
}

/// A linear system, packed.
#[derive(Clone, Debug)]
pub(crate) enum System<S> {
    /// All its matrices in one panel, as `registers` has them.
    Small {
        panel: Panel<S>,
        has_closure: bool,
    },
    Large(Box<Stages<Panel<S>>>),
}

impl<S: Dioid> System<S> {
    /// `None` as for [`pack`].
    pub(crate) fn new(action: Action, stages: &Stages<Parts<S>>) -> Option<Self> {
        let output = &stages.output[0].0;
        let ([(a, _), (b, _)], true) =
            (&stages.update[..], output.nrows().max(output.ncols()) <= SHORT)
        else {
            return stages.try_map(|parts| pack(action, parts)).map(Box::new).map(Self::Large);
        };
        let mut whole = ndarray::Array2::from_elem((SHORT, INPUT + b.ncols()), S::epsilon());
        let closure = stages.closure.iter().map(|parts| (parts[0].0.view(), CLOSURE));
        for (part, first) in closure.chain([(a.view(), 0), (output.t(), OUTPUT), (b.view(), INPUT)])
        {
            part.indexed_iter().for_each(|((i, j), entry)| whole[(i, first + j)] = entry.clone());
        }
        let panel = pack_columns(action, Columns::All, &[(whole.view(), 0)])?;
        Some(Self::Small { panel, has_closure: stages.closure.is_some() })
    }

    /// Takes a step for each column of the inputs, and gives their number. That is less if integers
    /// leave the range of their lanes.
    pub(crate) fn run(
        &self,
        state: &mut State<Vec<S>>,
        Signals { inputs, states, outputs }: Signals<ArrayView2<S>, ArrayViewMut2<S>>,
    ) -> usize {
        self.run_grids(
            state,
            Signals { inputs: inputs.into(), states: states.into(), outputs: outputs.into() },
        )
    }

    /// Takes one step of a product, whose outputs stay in the `state`. False where [`run`](Self::run) stops.
    #[inline]
    pub(crate) fn step(&self, state: &mut State<Vec<S>>, inputs: &[S]) -> bool {
        if let Self::Small { panel, has_closure } = self {
            let [x, _, _, y] = state.layout.split(&mut state.memory, state.is_turned);
            if_on_lanes!(S, T, rule => {
                let system = registers::System::new(panel.numbers().only_block(), *has_closure);
                let vectors = [numbers_mut(x), numbers_mut(&mut y[..state.layout.outputs])];
                system.is_some_and(|system| T::step_small(rule, &system, numbers(inputs), vectors))
            });
        }
        let [states, outputs] = [(); 2].map(|()| GridMut::from_rows(&mut [], 0, 1));
        self.run_grids(state, Signals { inputs: Grid::of_row(inputs).t(), states, outputs }) == 1
    }

    #[inline]
    fn run_grids(&self, state: &mut State<Vec<S>>, signals: Signals<Grid<S>, GridMut<S>>) -> usize {
        let (State { memory, layout, is_turned }, Signals { inputs, states, outputs }) =
            (state, signals);
        if_on_lanes!(S, T, _rule => {
            let (inputs, states, outputs) = (inputs.numbers(), states.numbers(), outputs.numbers());
            let (signals, memory) = (Signals { inputs, states, outputs }, numbers_mut(memory));
            match self {
                Self::Small { panel, has_closure } => {
                    let [x, ..] = layout.split(memory, *is_turned);
                    T::run_small(&panel.numbers(), *has_closure, x, signals)
                }
                Self::Large(stages) => {
                    let mut state = State { memory, layout: *layout, is_turned: *is_turned };
                    let stages = stages.try_map(|panel| Some(panel.numbers()));
                    let steps = stages.map_or(0, |stages| T::run_large(&stages, &mut state, signals));
                    *is_turned = state.is_turned;
                    steps
                }
            }
        });
        0
    }
}

/// `y ← panel ⊗ x` with its argmax, which for an ε is any index. Both have [room](super::padded) for
/// whole vectors. False if integers of `x` are out of range.
#[inline]
pub(crate) fn step_with_argmax<S: Dioid>(
    panel: &Panel<S>,
    x: &[S],
    y: &mut [S],
    argmax: &mut [u32],
) -> bool {
    if_on_lanes!(S, T, _rule => T::step_with_argmax(&panel.numbers(), numbers(x), numbers_mut(y), argmax));
    false
}

type Streams<'a, T> = Signals<Grid<'a, T>, GridMut<'a, T>>;

trait Steps: Lane + Carrier {
    fn pack(
        rule: Rule,
        action: Action,
        columns: Columns,
        parts: &[(Grid<Self>, usize)],
    ) -> Option<Panel<Self>>;
    fn run_large(
        stages: &Stages<Packed<Self>>,
        state: &mut State<&mut [Self]>,
        signals: Streams<Self>,
    ) -> usize;
    fn run_small(
        panel: &Packed<Self>,
        has_closure: bool,
        x: &mut [Self],
        signals: Streams<Self>,
    ) -> usize;
    fn step_small(
        rule: Rule,
        system: &registers::System<Self>,
        inputs: &[Self],
        vectors: [&mut [Self]; 2],
    ) -> bool;
    fn step_with_argmax(panel: &Packed<Self>, x: &[Self], y: &mut [Self], at: &mut [u32]) -> bool;
}

/// Evaluates `$body` on vectors, with `$K` as the terms of a panel of `$T`. It gives a number of steps.
macro_rules! with_terms {
    ($panel:expr, $T:ty, $simd:ident, $K:ident => $body:expr) => {
        if const { <$T>::SENTINELS.is_none() } && $panel.action == Action::RoundedResidual {
            with_fixed!($panel.rule, [Sum], R => {
                type $K = Rounded<R>;
                on_modern!(level(), $simd => $body, else 0)
            })
        } else {
            with_fixed!($panel.rule, [Sum, Bottleneck, Residual] and products of $T, R => {
                type $K = Plain<R>;
                on_modern!(level(), $simd => $body, else 0)
            })
        }
    };
}

macro_rules! steps {
    ($($T:ty),*) => {$(
        impl Steps for $T {
            fn pack(rule: Rule, action: Action, columns: Columns, parts: &[(Grid<Self>, usize)]) -> Option<Panel<Self>> {
                Panel::new(level(), rule, action, columns, parts)
            }

            fn run_large(stages: &Stages<Packed<Self>>, state: &mut State<&mut [Self]>, signals: Streams<Self>) -> usize {
                with_terms!(stages.update, $T, simd, K => recurrence::run::<_, $T, K>(simd, stages, state, signals))
            }

            fn run_small(panel: &Packed<Self>, has_closure: bool, x: &mut [Self], signals: Streams<Self>) -> usize {
                let Some(system) = registers::System::new(panel.only_block(), has_closure) else { return 0 };
                with_terms!(panel, $T, simd, K => system.run::<Short<_, $T>, K>(simd, x, signals))
            }

            fn step_small(rule: Rule, system: &registers::System<Self>, inputs: &[Self], vectors: [&mut [Self]; 2]) -> bool {
                with_fixed!(rule, [Sum, Bottleneck] and products of $T, R => {
                    on_modern!(level(), simd => {
                        system.step_once::<Short<_, $T>, Plain<R>>(simd, inputs, vectors)
                    }, else false)
                })
            }

            fn step_with_argmax(panel: &Packed<Self>, x: &[Self], y: &mut [Self], at: &mut [u32]) -> bool {
                with_fixed!(panel.rule, [Sum, Bottleneck] and products of $T, R => {
                    on_modern!(level(), simd => {
                        let is_usable = x.iter().all(|&entry| is_within((), R::RULE, Single(entry)));
                        if is_usable {
                            apply::<_, $T, Plain<R>, true>(simd, *panel, x, y, at);
                        }
                        is_usable
                    }, else false)
                })
            }
        }
    )*};
}
steps!(f32, f64, i32, i64);
