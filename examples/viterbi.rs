//! Viterbi decoding: from the results of its inspections, when was a machine worn?

use dioid::system::Trellis;
use dioid::{Matrix, MaxPlus, Vector};

/// Products of probabilities are sums of their logarithms.
fn log(probability: f64) -> MaxPlus<f64> {
    MaxPlus::new(probability.ln())
}

fn main() -> dioid::Result<()> {
    // The states are sound and worn. A column is the present state, and a row the next.
    let transitions = Matrix::from([[0.95, 0.1], [0.05, 0.9]].map(|row| row.map(log)));
    let start = Vector::from([0.9, 0.1].map(log));
    // How likely each state is to make a good part, and a faulty one.
    let [good, faulty] = [[0.95, 0.4], [0.05, 0.6]].map(|chances| Vector::from(chances.map(log)));

    let inspections = "......x........xx.x.xxx.x..........x......";
    let mut likelihoods = inspections.chars().map(|part| if part == 'x' { &faulty } else { &good });
    let mut trellis = Trellis::new(&start);
    trellis.weigh(likelihoods.next().expect("there are inspections"))?;
    trellis.run(&transitions, likelihoods)?;

    let (states, weight) = trellis.best().expect("no inspection is impossible");
    println!("faulty parts  {inspections}");
    println!("worn          {}", String::from_iter(states.iter().map(|&state| ['.', 'w'][state])));
    println!("The probability of that course and these parts is {:.1e}.", weight.value().exp());
    Ok(())
}
