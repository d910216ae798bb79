//! The entry points of the steps. Each hands a dioid of machine numbers to code that is compiled once.

use fearless_simd::Level;
use ndarray::{ArrayView2, ArrayViewMut2};

use super::apply::{Plain, Rounded, apply};
use super::panel::{Action, Packed, Panel};
use super::recurrence::{self, Signals, Stages, State};
use crate::kernel::built_in::if_on_lanes;
use crate::kernel::loops::range::is_within;
use crate::kernel::memory::grid::{Grid, GridMut};
use crate::kernel::memory::slices::{numbers, numbers_mut};
use crate::kernel::simd::isa::on_modern;
use crate::kernel::simd::lanes::{Lane, Single};
use crate::kernel::simd::rule::{Rule, Term, with_fixed};
use crate::{Carrier, Dioid};

/// The `parts` side by side, each with the position in x of its first column. `None` if the dioid,
/// its entries or the processor do not suit these loops.
pub(crate) fn pack<S: Dioid>(action: Action, parts: &[(ArrayView2<S>, usize)]) -> Option<Panel<S>> {
    if_on_lanes!(S, T, rule => {
        let grids = parts.iter().map(|(part, first)| (Grid::from(part.view()).numbers(), *first));
        T::pack(rule, action, &Vec::from_iter(grids)).map(Panel::scalars)
    });
    None
}

/// Takes a step for each column of the inputs, and gives their number. That is less if integers leave
/// the range of their lanes.
#[inline]
pub(crate) fn run<S: Dioid>(
    stages: &Stages<Panel<S>>,
    state: &mut State<Vec<S>>,
    signals: Signals<ArrayView2<S>, ArrayViewMut2<S>>,
) -> usize {
    let (inputs, states) = (Grid::from(signals.inputs), GridMut::from(signals.states));
    let (outputs, State { memory, layout, is_turned }) = (GridMut::from(signals.outputs), state);
    if_on_lanes!(S, T, _rule => {
        let mut state = State { memory: numbers_mut(memory), layout: *layout, is_turned: *is_turned };
        let (inputs, states, outputs) = (inputs.numbers(), states.numbers(), outputs.numbers());
        let stages = stages.try_map(|panel| Some(panel.numbers()));
        let steps = stages.map_or(0, |stages| T::run(&stages, &mut state, Signals { inputs, states, outputs }));
        *is_turned = state.is_turned;
        steps
    });
    0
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

trait Steps: Lane + Carrier {
    fn pack(rule: Rule, action: Action, parts: &[(Grid<Self>, usize)]) -> Option<Panel<Self>>;
    fn run(
        stages: &Stages<Packed<Self>>,
        state: &mut State<&mut [Self]>,
        signals: Signals<Grid<Self>, GridMut<Self>>,
    ) -> usize;
    fn step_with_argmax(panel: &Packed<Self>, x: &[Self], y: &mut [Self], at: &mut [u32]) -> bool;
}

macro_rules! steps {
    ($($T:ty),*) => {$(
        impl Steps for $T {
            fn pack(rule: Rule, action: Action, parts: &[(Grid<Self>, usize)]) -> Option<Panel<Self>> {
                Panel::new(Level::new(), rule, action, parts)
            }
            fn run(
                stages: &Stages<Packed<Self>>,
                state: &mut State<&mut [Self]>,
                signals: Signals<Grid<Self>, GridMut<Self>>,
            ) -> usize {
                run_system(stages, state, signals)
            }
            fn step_with_argmax(panel: &Packed<Self>, x: &[Self], y: &mut [Self], at: &mut [u32]) -> bool {
                run_step(panel, x, y, at)
            }
        }
    )*};
}
steps!(f32, f64, i32, i64);

#[inline(always)]
fn run_system<T: Lane>(
    stages: &Stages<Packed<T>>,
    state: &mut State<&mut [T]>,
    signals: Signals<Grid<T>, GridMut<T>>,
) -> usize {
    let (level, rule) = (Level::new(), stages.update.rule);
    if const { T::SENTINELS.is_none() } && stages.update.action == Action::RoundedResidual {
        return with_fixed!(rule, [Sum], R => {
            on_modern!(level, simd => recurrence::run::<_, T, Rounded<R>>(simd, stages, state, signals), else 0)
        });
    }
    with_fixed!(rule, [Sum, Bottleneck, Residual] and products of T, R => {
        on_modern!(level, simd => recurrence::run::<_, T, Plain<R>>(simd, stages, state, signals), else 0)
    })
}

#[inline(always)]
fn run_step<T: Lane>(panel: &Packed<T>, x: &[T], y: &mut [T], argmax: &mut [u32]) -> bool {
    with_fixed!(panel.rule, [Sum, Bottleneck] and products of T, R => {
        on_modern!(Level::new(), simd => {
            let is_usable = x.iter().all(|&entry| is_within((), panel.rule, Single(entry)));
            if is_usable {
                apply::<_, T, Plain<R>, true>(simd, *panel, x, y, argmax);
            }
            is_usable
        }, else false)
    })
}
