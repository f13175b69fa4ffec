use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::*;
use crate::solve::NEVER;

const VARIABLES: usize = 4;

fn algebra() -> Algebra<'static> {
    Algebra::new(VARIABLES, Budget::new(usize::MAX / 2, &NEVER)).unwrap()
}

/// A sum of three small terms, linear in the first variable.
fn random_polynomial(random: &mut Random) -> Polynomial {
    let mut term = |first: u8| {
        let monomial = (1..VARIABLES)
            .fold(Monomial::ONE.with(0, first), |rest, other| rest.with(other, random.random_range(0..3)));
        (monomial, (random.random_range(1..6) * if random.random() { 1 } else { -1 }).into())
    };
    [term(1), term(0), term(0)].into_iter().collect()
}

#[test]
fn a_product_falls_into_the_factors_of_its_parts() {
    let algebra = algebra();
    let mut random = Random::seed_from_u64(1);
    for _ in 0..200 {
        let first = random_polynomial(&mut random);
        let second = random_polynomial(&mut random);
        let product = first.times(&second, &algebra.budget).unwrap();
        let factored = algebra.factored(&product).unwrap();
        assert_eq!(factored.numerator(&algebra.budget).unwrap(), product);
        assert_eq!(factored, &algebra.factored(&first).unwrap() * &algebra.factored(&second).unwrap());
    }
}

#[test]
fn a_sum_of_cubes_has_its_linear_factor() {
    let algebra = algebra();
    let [x, y, z] = [0, 1, 2].map(Fraction::variable);
    let cubes = [&x, &y, &z].map(|variable| variable.power(3).unwrap());
    let sum = algebra.sum(cubes.into_iter().chain([&(&x * &y) * &(&z * &Fraction::whole(-3))])).unwrap();
    assert_eq!(sum.factors.len(), 2);
    assert_eq!(sum.exponent(algebra.sum([x, y, z]).unwrap().above().next().unwrap()), 1);
}

#[test]
fn adding_and_taking_away_gives_the_same_fraction() {
    let algebra = algebra();
    let mut random = Random::seed_from_u64(2);
    for _ in 0..50 {
        let [a, b, c, d] = [(); 4].map(|()| algebra.factored(&random_polynomial(&mut random)).unwrap());
        let first = a.over(&b).unwrap();
        let second = c.over(&d).unwrap();
        assert_eq!(algebra.difference(&algebra.sum([first.clone(), second.clone()]).unwrap(), &second), Ok(first));
    }
}

#[test]
fn a_square_root_squares_to_its_radicand() {
    let algebra = algebra();
    let radicand = algebra
        .difference(&Fraction::variable(0), &Fraction::variable(1))
        .unwrap()
        .over(&Fraction::variable(2))
        .unwrap();
    let root = algebra.square_root(&radicand).unwrap().unwrap();
    let one = Fraction::whole(1);
    let product = &algebra.sum([root.clone(), one.clone()]).unwrap() * &algebra.difference(&root, &one).unwrap();
    assert_eq!(algebra.sum([product, one]), Ok(radicand));
}

#[test]
fn floats_become_the_ratios_that_were_meant() {
    for (value, above, below) in [
        (0.1, 1, 10),
        (0.1 * 3.0, 3, 10),
        (2.0 / 3.0, 2, 3),
        (-2.5e-7, -1, 4_000_000),
        (1e6, 1_000_000, 1),
        (0.0, 0, 1),
    ] {
        assert_eq!(Fraction::from_float(value), Some(Fraction::number(Rational::new(above.into(), below.into()))));
    }
    assert_eq!(Fraction::from_float(f64::INFINITY), None);
}

#[test]
fn an_allowance_ends_its_work_and_spares_the_rest() {
    let algebra = algebra();
    let sum = algebra.sum((0..VARIABLES).map(Fraction::variable)).unwrap();
    let expanded = |exponent| sum.power(exponent).unwrap().numerator(&algebra.budget).map(|power| power.len());
    assert_eq!(algebra.budget.within(1000, || expanded(30)), Err(Exhausted));
    assert_eq!(expanded(2), Ok(10));
}
