//! A feedback that keeps a line's stock low, and costs it no time.
//!
//! The saw is faster than the oven, so parts pile up between them if they are let in as they come.

use dioid::event_graph::EventGraph;
use dioid::net::{Net, PlaceSpec, TransitionSpec};
use dioid::series::Feedback;
use dioid::{Budget, Error};

fn main() -> Result<(), Error> {
    let net = Net::builder()
        .transition(TransitionSpec::new("saw").duration(2))?
        .transition(TransitionSpec::new("oven").duration(7))?
        .place(PlaceSpec::new("blanks").from("order").to("saw").hold(1))?
        .place(PlaceSpec::new("rack").from("saw").to("oven").hold(3))?
        .place(PlaceSpec::new("cooling").from("oven").to("ship").hold(6))?
        .build()?;
    let (graph, budget) = (EventGraph::new(&net)?, Budget::default());
    let (inputs, outputs) = (graph.inputs(), graph.outputs());
    let plant = graph.transfer(&inputs, &outputs, &budget)?;
    println!("transfer  {}", plant[(0, 0)]);

    let feedback =
        Feedback::of_outputs(&plant, &plant, &budget)?.expect("a plant keeps its own pace");
    feedback.verify(&plant, &plant, &plant, &budget)?;
    println!("feedback  {}", feedback.gain()[(0, 0)]);

    let closed = graph.closed_loop(&inputs, &outputs, feedback.gain())?;
    let bounds = EventGraph::new(&closed)?.token_bounds(&budget)?;
    for (place, bound) in net.places().iter().zip(bounds.iter().flatten()) {
        println!("{} holds at most {bound}", place.name());
    }
    Ok(())
}
