//! Names a point of a branch at which eigenvalues cross, by the test for each kind.
//!
//! One imaginary pair is a Hopf point. A zero at which the branch turns back is a fold. At any other zero a second
//! branch is sought by branch switching, and how the parameter moves along that tells the kind: through the point for
//! a transcritical one, and back on itself, to second order, for a pitchfork. Whatever passes no test is degenerate.

use super::equations::{BranchEquations, hold_totals, lasting_signs};
use super::{Bifurcation, BifurcationKind};
use crate::analysis::numeric::{Curve, Eigenvalue, Elimination, Equations, Expressions, Matrix, Total};
use crate::analysis::numeric::{between, blocks, dot, eigenvalues, eigenvector, largest, unit_along};

/// The share of the least real part at the ends of a step below which an eigenvalue has reached the axis.
const ON_AXIS: f64 = 1e-3;
/// The relative step either way by which a branch is asked whether it turns.
const TURNING_STEP: f64 = 1e-4;
/// The relative distances at which a second branch is first sought. The second serves where the floors are far too high.
const FIRST_DISTANCES: [f64; 2] = [1e-5, 1e-9];
const DISTANCE_GROWTH: f64 = 4.0;
const MOST_DISTANCES: usize = 16;
/// So many distances without a move of the parameter make a branch vertical.
const FEWEST_FOR_FAMILY: usize = 4;
/// Relative moves of the parameter: the least that rounding cannot explain, and the most that is no jump to another branch.
const LEAST_MOVE: f64 = 1e-6;
const GREATEST_MOVE: f64 = 1e-2;
/// How nearly the two arms of a pitchfork must agree, and how much at least a move grows when the distance doubles.
const SYMMETRY: f64 = 0.1;
const SECOND_ORDER: f64 = 3.0;

/// The eigenvalues that have reached the imaginary axis.
#[derive(Clone, Copy)]
pub struct Critical {
    zeros: usize,
    pairs: usize,
    /// The size below which a part of an eigenvalue counted as zero.
    tolerance: f64,
}

impl Critical {
    /// Counts those among `values` that are not on the axis at both `ends` of the step too, and puts them exactly on it.
    pub fn extract(values: &mut [Eigenvalue], ends: [&[Eigenvalue]; 2]) -> Self {
        let least =
            |end: &[Eigenvalue]| end.iter().map(|value| value.re.abs()).filter(|size| *size > 0.0).reduce(f64::min);
        let tolerance = ON_AXIS * largest(ends.into_iter().filter_map(least));
        values.iter_mut().filter(|value| value.re.abs() <= tolerance).for_each(|value| value.re = 0.0);
        let new = |is_of_kind: &dyn Fn(f64) -> bool| {
            let count =
                |values: &[Eigenvalue]| values.iter().filter(|value| value.re == 0.0 && is_of_kind(value.im)).count();
            count(values).saturating_sub(count(ends[0]).min(count(ends[1])))
        };
        Self {
            zeros: new(&|imaginary| imaginary.abs() <= tolerance),
            pairs: new(&|imaginary| imaginary > tolerance),
            tolerance,
        }
    }
}

pub struct Event {
    pub bifurcation: Bifurcation,
    /// Whether the second branch is a whole family at this one value.
    pub has_family: bool,
    /// The absent states that the second branch brings in.
    pub invaders: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Named(BifurcationKind),
    Family,
}

const DEGENERATE: Verdict = Verdict::Named(BifurcationKind::Degenerate);

pub struct Namer<'a> {
    pub rates: &'a Expressions,
    pub totals: &'a [Total],
}

impl Namer<'_> {
    /// `None` where stability changes by a jump, at a corner or a pole of the rates.
    pub fn name(
        &self,
        branch: &mut BranchEquations,
        point: &[f64],
        direction: &[f64],
        jacobian: &Matrix,
        critical: Critical,
    ) -> Option<Event> {
        let mut invaders = Vec::new();
        let verdict = match (critical.zeros, critical.pairs) {
            (0, 0) => return None,
            (0, 1) => Verdict::Named(BifurcationKind::Hopf),
            (zeros, 0) => match &self.invasions(branch, point, jacobian, critical.tolerance, &mut invaders)[..] {
                [first, others @ ..] if others.iter().all(|other| other == first) => *first,
                [] if zeros == 1 && turns_back(branch, point, direction) => Verdict::Named(BifurcationKind::Fold),
                [] if zeros == 1 => self.crossing(branch, point, direction),
                _ => DEGENERATE,
            },
            _ => DEGENERATE,
        };
        let (state, value) = point.split_at(point.len() - 1);
        let kind = if let Verdict::Named(kind) = verdict { kind } else { BifurcationKind::Degenerate };
        let bifurcation = Bifurcation { kind, value: value[0], state: state.to_vec() };
        Some(Event { bifurcation, has_family: verdict == Verdict::Family, invaders })
    }

    /// The verdict for each group of absent states whose growth when rare changes its sign. `all` gets those states.
    fn invasions(
        &self,
        branch: &BranchEquations,
        point: &[f64],
        jacobian: &Matrix,
        tolerance: f64,
        all: &mut Vec<usize>,
    ) -> Vec<Verdict> {
        let absent: Vec<usize> = (0..branch.signs.len()).filter(|state| branch.signs[*state] == 0.0).collect();
        let among = |states: &[usize]| jacobian.select_rows(states).select_columns(states);
        let invasion = |block: Vec<usize>| {
            let invaders: Vec<usize> = block.into_iter().map(|at| absent[at]).collect();
            let growth = among(&invaders);
            let value = eigenvalues(&growth).into_iter().find(|value| value.l1_norm() <= tolerance)?;
            all.extend(&invaders);
            let mut offset = vec![0.0; point.len()];
            for (state, part) in invaders.iter().zip(eigenvector(&growth, value, 0)) {
                offset[*state] = part.re / branch.floors[*state];
            }
            let present: Vec<f64> = branch.signs.iter().zip(&offset).map(|(sign, part)| sign + part).collect();
            let mut equations = self.equations_on(&lasting_signs(self.rates, &present), &branch.signs);
            let direction: Vec<f64> = equations.unknowns.iter().map(|at| offset[*at]).collect();
            Some(second_branch(&mut Curve { equations: &mut equations, floors: &branch.floors }, point, &direction))
        };
        blocks(&among(&absent)).into_iter().filter_map(invasion).collect()
    }

    /// The verdict where the second branch has the same species. It is sought across the `known` one's direction.
    fn crossing(&self, branch: &BranchEquations, point: &[f64], known: &[f64]) -> Verdict {
        let mut equations = self.equations_on(&branch.signs, &branch.signs);
        let slopes = Elimination::new(equations.elasticities(point, &branch.floors), 1e-13);
        let known = unit_along(known.to_vec(), known);
        let across = |vector: Vec<f64>| -> Vec<f64> {
            let unit = unit_along(vector, &known);
            unit.iter().zip(&known).map(|(part, along)| part - dot(&unit, &known) * along).collect()
        };
        let directions = slopes.at_most(known.len().saturating_sub(2)).null_space().into_iter().map(across);
        let Some(direction) = directions.max_by(|a, b| dot(a, a).total_cmp(&dot(b, b))) else { return DEGENERATE };
        second_branch(&mut Curve { equations: &mut equations, floors: &branch.floors }, point, &direction)
    }

    /// The rates as they are, with no factor taken out, for the states that have `signs`. Totals replace `residents`' rates.
    fn equations_on(&self, signs: &[f64], residents: &[f64]) -> Equations {
        let mut expressions = self.rates.with_signs(signs);
        hold_totals(
            &mut expressions,
            self.totals,
            signs,
            &residents.iter().map(|sign| *sign != 0.0).collect::<Vec<_>>(),
        );
        let present = (0..signs.len()).filter(|state| signs[*state] != 0.0);
        expressions.roots = present.clone().map(|state| expressions.roots[state]).collect();
        Equations::new(&mut expressions, present.chain([signs.len()]).collect())
    }
}

fn turns_back(branch: &mut BranchEquations, point: &[f64], direction: &[f64]) -> bool {
    let parameter = point.len() - 1;
    let mut curve = branch.curve();
    let [behind, ahead] = [-TURNING_STEP, TURNING_STEP].map(|length| {
        let guess = curve.predict(point, direction, length / largest(direction.iter().copied()));
        curve.correct(&guess, direction).map_or(f64::NAN, |beside| beside[parameter] - point[parameter])
    });
    behind * ahead > 0.0
}

/// Follows the branch that leaves `point` across `direction` ever farther, until the parameter has moved.
fn second_branch(curve: &mut Curve, point: &[f64], direction: &[f64]) -> Verdict {
    let parameter = point.len() - 1;
    let scale = point[parameter].abs() + curve.floors[parameter];
    let moved = |other: &[f64]| (other[parameter] - point[parameter]) / scale;
    let direction = unit_along(direction.to_vec(), direction);
    let first = FIRST_DISTANCES
        .iter()
        .find_map(|distance| curve.correct(&curve.predict(point, &direction, *distance), &direction));
    let Some(mut beside) = first else { return DEGENERATE };
    let mut further = |beside: &[f64], factor: f64| {
        let mut guess = between(point, beside, factor);
        // The parameter may move as a root of the distance, and then a straight line would overshoot.
        guess[parameter] = point[parameter];
        curve.correct(&guess, &direction)
    };
    let mut distances = 1;
    while moved(&beside).abs() < LEAST_MOVE {
        let next = further(&beside, DISTANCE_GROWTH);
        match next.filter(|next| moved(next).abs() < GREATEST_MOVE && distances < MOST_DISTANCES) {
            Some(next) => beside = next,
            None if distances >= FEWEST_FOR_FAMILY && moved(&beside).abs() < 1e-3 * LEAST_MOVE => {
                return Verdict::Family;
            }
            None => return DEGENERATE,
        }
        distances += 1;
    }
    let [opposite, halfway] =
        [-1.0, 0.5].map(|factor| further(&beside, factor).map_or(f64::NAN, |other| moved(&other)));
    let is_pitchfork = (opposite / moved(&beside) - 1.0).abs() < SYMMETRY && moved(&beside) / halfway > SECOND_ORDER;
    Verdict::Named(if is_pitchfork { BifurcationKind::Pitchfork } else { BifurcationKind::Transcritical })
}
