//! Assignments, polynomials, spans and inverses against their definitions.

use dioid::{
    Dioid, Matrix, MaxMin, MaxPlus, MinPlus, Polynomial, Rational, Scalar, Tropical, matrix,
};

use crate::support::{for_seeds, q, random_matrix};

/// By expansion along the first row.
fn permanent<S: Scalar>(a: &Matrix<S>) -> S {
    let order = a.nrows();
    let minor = |j: usize| {
        let columns: Vec<usize> = (0..order).filter(|&column| column != j).collect();
        a.select(&(1..order).collect::<Vec<_>>(), &columns)
    };
    if order == 0 { S::unit() } else { (0..order).map(|j| permanent(&minor(j)) * &a[(0, j)]).sum() }
}

fn assignments_hold<S: Tropical>(range: std::ops::RangeInclusive<i64>) {
    for_seeds(300, |rng| {
        let order = if rng.u8(..4) == 0 { rng.usize(..40) } else { rng.usize(..6) };
        let a = random_matrix::<S>(rng, (order, order), range.clone(), false);
        let best = a.assignment().unwrap();
        best.verify(&a).unwrap();
        assert!(order > 5 || *best.value() == permanent(&a));
        let mut columns =
            best.permutation().map_or_else(|| (0..order).collect(), <[usize]>::to_vec);
        columns.sort_unstable();
        assert!(columns.into_iter().eq(0..order));
    });
}

#[test]
fn the_assignment_is_the_best_and_its_potentials_prove_it() {
    assignments_hold::<MaxPlus<i64>>(-3..=3);
    assignments_hold::<MinPlus<f64>>(-900..=900);
    assignments_hold::<MaxPlus<Rational>>(i64::MIN + 2..=i64::MAX - 1);
}

#[test]
fn an_assignment_of_floats_is_exact() {
    for tiny in [1e-20, 1e-300] {
        let a: Matrix<MaxPlus<f64>> = matrix![1, 1; 2.0 * tiny, tiny];
        let best = a.assignment().unwrap();
        assert_eq!(best.permutation(), Some(&[1, 0][..]));
        assert!(best.verify(&a).is_ok() && best.verify(&a.t()).is_err());
    }
}

fn characteristic_holds<S: Tropical<Value = Rational, Mean = S>>() {
    for_seeds(200, |rng| {
        let order = rng.usize(1..6);
        let a = random_matrix::<S>(rng, (order, order), -9..=9, false);
        let p = a.characteristic_polynomial().unwrap();
        let roots = p.roots();
        assert_eq!((roots.len(), &roots[0]), (order, &a.eigenvalue().unwrap()));
        assert_eq!(Polynomial::from_roots(roots.clone()).as_ref(), Ok(&p));
        let others = (0..4).map(|_| S::from_value(Rational::new(rng.i64(-200..200), 7)).unwrap());
        for x in roots.into_iter().chain(others) {
            assert_eq!(p.eval(&x), permanent(&(&a + Matrix::<S>::identity(order) * x)));
        }
        p.verify(&a).unwrap();
        assert!((&p * &p).verify(&a).is_err());
    });
}

#[test]
fn the_characteristic_polynomial_is_the_permanent_of_the_pencil() {
    characteristic_holds::<MaxPlus<Rational>>();
    characteristic_holds::<MinPlus<Rational>>();
}

#[test]
fn a_polynomial_is_the_product_of_its_factors() {
    type S = MaxPlus<Rational>;
    for_seeds(200, |rng| {
        let [p, other] = [(); 2]
            .map(|()| Polynomial::new(random_matrix::<S>(rng, (1, 6), -9..=9, false)).unwrap());
        let (x, leading) =
            (S::new(q("1/3") * rng.i64(-60..60)), p.coefficients().pop().unwrap_or_default());
        assert_eq!(p.eval(&x), p.roots().iter().map(|root| root + &x).product::<S>() * leading);
        assert_eq!((&p * &other).eval(&x), p.eval(&x) * other.eval(&x));
        assert_eq!((&p + &other).eval(&x), p.eval(&x) + other.eval(&x));
    });
}

fn basis_holds<S: Scalar>() {
    for_seeds(200, |rng| {
        let generators = random_matrix::<S>(rng, (4, 3), -5..=5, false);
        let a = generators * random_matrix::<S>(rng, (3, 7), -5..=5, false);
        let (basis, rows) = (a.basis().unwrap(), [0, 1, 2, 3]);
        for j in 0..a.ncols() {
            let others: Vec<usize> = basis.iter().copied().filter(|&column| column != j).collect();
            assert_eq!(a.select(&rows, &others).spans(&a.column(j)), Ok(!basis.contains(&j)));
        }
    });
}

#[test]
fn a_basis_generates_all_columns_and_has_none_to_spare() {
    basis_holds::<MaxPlus<i64>>();
    basis_holds::<MinPlus<f64>>();
    basis_holds::<MaxMin<i64>>();
}

#[test]
fn inverse_kronecker_and_norm_keep_their_laws() {
    type S = MaxPlus<i64>;
    let mut inverses = 0;
    for_seeds(400, |rng| {
        let [a, b, c, d] = [(); 4].map(|()| random_matrix::<S>(rng, (2, 2), -5..=5, false));
        assert_eq!(a.kronecker(&b) * c.kronecker(&d), (&a * &c).kronecker(&(&b * &d)));
        assert_eq!(a.to_sparse().kronecker(&b.to_sparse()), a.kronecker(&b).to_sparse());
        let candidate = a.residuate_left(&Matrix::identity(2));
        let inverse = (&a * &candidate == Matrix::identity(2)).then_some(candidate);
        inverses += usize::from(inverse.is_some());
        assert_eq!(a.inverse(), Ok(inverse));
        assert_eq!((&a * 7).to_sparse().projective_norm(), a.projective_norm());
        assert_eq!(
            a.projective_norm().is_finite(),
            !a.iter().any(S::is_epsilon) || a.sum().is_epsilon()
        );
    });
    assert!(inverses > 10);
}
