use std::collections::BTreeSet;

use dioid::cycles::Algorithm;
use dioid::{Budget, Dioid, Eps, Matrix, MaxPlus, MinPlus, Rational, Scalar, Top, Vector, matrix};

use crate::support::{for_seeds, random_matrix};

type Exact = MaxPlus<Rational>;

fn reduced(a: &Matrix<Exact>, mean: &Exact) -> Matrix<Exact> {
    a * MaxPlus::new(-mean.value())
}

#[test]
fn the_spectrum_matches_its_definitions() {
    let mut most_eigenvalues = 0;
    for_seeds(1200, |rng| {
        let n = rng.usize(1..7);
        let a = random_matrix::<Exact>(rng, (n, n), -2..=2, false);
        let algorithm = if rng.bool() { Algorithm::Howard } else { Algorithm::Karp };
        let spectrum = a.spectrum_with(algorithm, &Budget::default()).unwrap();
        spectrum.verify(&a.to_digraph().unwrap()).unwrap();

        // The best closed walk through each node, and who reaches whom.
        let reach =
            a.map(|entry| if entry.is_epsilon() { entry.clone() } else { Exact::unit() }).star();
        let mean = |i: usize| {
            (1..=n)
                .map(|k| MaxPlus::new(a.pow(k as u64)[(i, i)].value() / Rational::from(k)))
                .sum::<Exact>()
        };
        let means: Vector<Exact> = (0..n).map(mean).collect();
        assert_eq!(spectrum.cycle_time(), &reach * &means);
        let mut expected: BTreeSet<Exact> = (&means * &reach)
            .into_iter()
            .zip(&means)
            .filter(|(ahead, mean)| ahead == *mean)
            .map(|pair| pair.0)
            .collect();
        if (0..n).all(|j| a.column(j) != Vector::epsilon(n)) {
            expected.remove(&Exact::epsilon());
        }
        assert_eq!(spectrum.eigenvalues(), expected.into_iter().rev().collect::<Vec<_>>());
        most_eigenvalues = most_eigenvalues.max(spectrum.eigenvalues().len());

        let order: Vec<(usize, usize)> = spectrum
            .classes()
            .enumerate()
            .flat_map(|(rank, class)| class.nodes.into_iter().map(move |node| (rank, node)))
            .collect();
        for (&(early, i), &(late, j)) in
            order.iter().flat_map(|i| order.iter().map(move |j| (i, j)))
        {
            assert!(early > late || reach[(i, j)].is_epsilon() == (early < late));
        }

        for value in spectrum.eigenvalues() {
            let basis: Vec<_> = spectrum.eigenvectors(&value).collect();
            assert!(
                !basis.is_empty()
                    && basis.iter().all(|x| &a * x == &value * x && *x != Vector::epsilon(n))
            );
            let span = |skip: usize| {
                Matrix::from_rows(
                    basis.iter().enumerate().filter(|(k, _)| *k != skip).map(|(_, x)| x.clone()),
                )
                .unwrap()
                .transpose()
            };
            assert!(
                basis.len() == 1
                    || (0..basis.len()).all(|k| span(k).solve(&basis[k]).unwrap().is_none())
            );
            if !value.is_epsilon() {
                let paths = reduced(&a, &value).plus();
                for column in
                    (0..n).filter(|&j| paths[(j, j)] == Exact::unit()).map(|j| paths.column(j))
                {
                    assert!(
                        column.contains(&Top.into())
                            || span(usize::MAX).solve(&column).unwrap().is_some()
                    );
                }
            }
        }

        let greatest: Exact = means.iter().sum();
        if !greatest.is_epsilon() {
            let (step, paths) = (reduced(&a, &greatest), reduced(&a, &greatest).star());
            let arcs: BTreeSet<_> =
                spectrum.critical_components().flat_map(|part| part.arcs().to_vec()).collect();
            let pairs = (0..n).flat_map(|j| (0..n).map(move |i| (j, i)));
            assert_eq!(
                arcs,
                pairs.filter(|&(j, i)| &step[(i, j)] * &paths[(j, i)] == Exact::unit()).collect()
            );
            if spectrum.is_irreducible() {
                let period = (1..).find(|period| step.pow(900 + period) == step.pow(900)).unwrap();
                let transient = (0..).find(|&k| step.pow(k + period) == step.pow(k)).unwrap();
                assert_eq!(
                    (spectrum.cyclicity(), spectrum.transient(&Budget::default())),
                    (period.into(), Ok(transient))
                );
            }
        }

        let mirrored = a.negated().unwrap().to_sparse().spectrum().unwrap();
        assert_eq!(
            mirrored.bias(),
            spectrum.bias().iter().map(|entry| entry.negated().unwrap()).collect()
        );
    });
    assert!(most_eigenvalues >= 3);
}

#[test]
fn integer_matrices_have_exact_means_and_floats_rounded_ones() {
    let a: Matrix<MinPlus<i32>> = matrix![Eps, Eps, 0; 0, Eps, Eps; Eps, 1, Eps];
    assert_eq!(a.spectrum().unwrap().eigenvalues(), [MinPlus::new(Rational::new(1, 3))]);
    assert_eq!(
        a.cast::<f32>().unwrap().spectrum().unwrap().eigenvalues(),
        [MinPlus::new(1.0 / 3.0)]
    );
    let other: Matrix<MinPlus<i32>> = matrix![Eps, Eps, 0; 0, Eps, Eps; Eps, 2, Eps];
    assert!(a.spectrum().unwrap().verify(&other.to_digraph().unwrap()).is_err());
    assert!(Matrix::<MinPlus<i32>>::top(1, 1).spectrum().is_err());
    assert!(
        Matrix::<MinPlus<i32>>::identity(2)
            .spectrum()
            .unwrap()
            .transient(&Budget::default())
            .is_err()
    );
}

#[test]
fn the_spectrum_of_many_classes_takes_memory_in_proportion() {
    let allocated = |order: usize| {
        let loops = (0..order).map(|i| (i, i, MaxPlus::new(i as f64)));
        let links = (1..order).map(|i| (i - 1, i, MaxPlus::new(0.5)));
        let a = dioid::SparseMatrix::from_triplets(order, order, loops.chain(links)).unwrap();
        let used = allocation_counter::measure(|| {
            let spectrum = a.spectrum().unwrap();
            assert_eq!((spectrum.eigenvalues().len(), spectrum.classes().count()), (order, order));
            assert_eq!((spectrum.cycle_time().len(), spectrum.bias().len()), (order, order));
            spectrum.verify(&a.to_digraph().unwrap()).unwrap();
        });
        used.bytes_total
    };
    assert!(allocated(4000) < 12 * allocated(400));
}
