//! Best fits and two-sided systems, against a search of all small vectors and against their checkers.

use dioid::{
    Budget, Dioid, Eps, Matrix, MaxPlus, MinPlus, Rational, Scalar, Tropical, Vector, matrix,
    vector,
};

use crate::support::{for_seeds, random_matrix};

/// All vectors of this length with entries among `choices`.
fn all_vectors<S: Dioid>(length: usize, choices: &[S]) -> impl Iterator<Item = Vector<S>> {
    let entry = move |code: usize, j: usize| {
        choices[code / choices.len().pow(j as u32) % choices.len()].clone()
    };
    (0..choices.len().pow(length as u32))
        .map(move |code| Vector::from_fn(length, |j| entry(code, j)))
}

fn fits_hold<S: Tropical<Value = i32, Mean: Scalar<Value = Rational>>>() {
    let halves = (-16..=16).map(|count| S::Mean::from_value(Rational::new(count, 2)).unwrap());
    let choices = Vec::from_iter(halves.chain([S::Mean::epsilon()]));
    for_seeds(150, |rng| {
        let (m, n) = (rng.usize(..5), rng.usize(..3));
        let a = random_matrix::<S>(rng, (m, n), -2..=2, false);
        let b = random_matrix::<S>(rng, (m, 1), -2..=2, false).column(0);
        let fit = a.best_fit(&b).unwrap();
        fit.verify(&a.to_sparse(), &b).unwrap();
        assert!(a.to_sparse().best_fit(&b).unwrap() == fit);

        let exact = |entry: &S| entry.to_string().parse::<S::Mean>().unwrap();
        let (a, b) = (a.map(exact), b.map(exact));
        let error = |x: &Vector<S::Mean>| {
            let misses =
                (&a * x).into_iter().zip(&b).filter(|(reached, target)| reached != *target);
            misses
                .map(|(reached, target)| (reached.as_value() - target.as_value()).abs())
                .max()
                .unwrap_or_default()
        };
        let least = all_vectors(n, &choices).map(|x| error(&x)).min().unwrap();
        assert_eq!(
            [&error(fit.solution()), fit.error().to_string().parse().as_ref().unwrap()],
            [&least; 2]
        );
    });
}

#[test]
fn no_vector_fits_better() {
    fits_hold::<MaxPlus<i32>>();
    fits_hold::<MinPlus<i32>>();
}

#[test]
fn a_fit_of_floats_is_the_exact_one_up_to_rounding() {
    for_seeds(200, |rng| {
        let (m, n) = (rng.usize(1..30), rng.usize(1..9));
        let mut draw = |m, n| Matrix::from_fn(m, n, |_, _| MinPlus::new(rng.f64() * 20.0 - 10.0));
        let (a, b, x) = (draw(m, n), draw(m, 1).column(0), draw(n, 1).column(0));
        let (fit, exact) = (
            a.best_fit(&b).unwrap(),
            a.cast::<Rational>().unwrap().best_fit(&b.cast().unwrap()).unwrap(),
        );
        fit.verify(&a.to_sparse(), &b).unwrap();
        assert_eq!(a.to_sparse().best_fit(&b).as_ref(), Ok(&fit));
        approx::assert_abs_diff_eq!(fit.error(), exact.error().to_f64(), epsilon = 1e-13);
        approx::assert_abs_diff_eq!(
            fit.solution(),
            &exact.solution().cast().unwrap(),
            epsilon = 1e-13
        );
        assert_eq!(a.best_fit(&(&a * x)).unwrap().error(), 0.0);
    });
}

#[test]
fn the_checker_rejects_the_fit_of_another_target() {
    let a: Matrix<MaxPlus<i32>> = matrix![1, 4; 3, 2];
    let fit = a.best_fit(&vector![10, 20]).unwrap();
    for other in [vector![10, 21], vector![11, 20], vector![10]] {
        assert!(fit.verify(&a.to_sparse(), &other).is_err());
    }
    assert!(a.best_fit(&vector![10, dioid::Top]).is_err() && a.best_fit(&vector![10]).is_err());
}

fn two_sided_systems_hold<S: Tropical>(sign: i32) {
    let (budget, mut counts) = (Budget::default(), [0; 2]);
    let finite = (0..=7).map(|steps| (sign * steps).to_string().parse::<S>().unwrap());
    let choices = Vec::from_iter(finite.chain([S::epsilon()]));
    for_seeds(150, |rng| {
        let (m, n, k) = (rng.usize(..4), rng.usize(..4), rng.usize(..2));
        let [a, b, c] =
            [n, n, k].map(|columns| random_matrix::<S>(rng, (m, columns), -1..=1, false));
        let found = a.solve_two_sided(&b, &budget).unwrap();
        found.verify(&a.to_sparse(), &b.to_sparse()).unwrap();
        let solutions = all_vectors(n, &choices).filter(|x| &a * x == &b * x);
        assert_eq!(found.x(), &solutions.sum());
        counts[usize::from(found.exists())] += 1;

        let found = a.solve_separated(&c, &budget).unwrap();
        found.verify(&a.to_sparse(), &c.to_sparse()).unwrap();
        let split =
            |both: &Vector<S>| [&both[..n], &both[n..]].map(|part| Vector::from(part.to_vec()));
        let is_solution = |both: &Vector<S>| &a * &split(both)[0] == &c * &split(both)[1];
        let greatest = all_vectors(n + k, &choices).filter(is_solution).sum();
        assert_eq!([found.x(), found.y()], split(&greatest).each_ref());
    });
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_two_sided_system_gets_its_greatest_solution() {
    two_sided_systems_hold::<MaxPlus<i64>>(-1);
    two_sided_systems_hold::<MinPlus<f64>>(1);
}

#[test]
fn the_checker_rejects_the_witness_of_another_system() {
    let side = |corner: i32| -> dioid::SparseMatrix<MaxPlus<i32>> {
        (&matrix![corner, Eps; Eps, 0]).into()
    };
    let found = side(1).solve_two_sided(&side(2), &Budget::default()).unwrap();
    assert_eq!((found.x(), found.witness().is_some()), (&vector![Eps, 0], true));
    assert!(
        found.verify(&side(2), &side(2)).is_err()
            && found.verify(&side(1), &side(1).slice(..1, ..)).is_err()
    );
}
