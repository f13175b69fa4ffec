//! Local minimization: from start values to the nearest minimum of a loss.
//!
//! A [`Descent`] asks for one evaluation at a time. The [`Engine`] answers many of them at once, quickly in lanes or
//! carefully by the full solver, and tells the monitor how they fare.

mod lanes;
mod leg;
mod levenberg_marquardt;
mod step;
mod turns;

use rayon::prelude::*;

pub use leg::{Leg, Objective, Window};
pub use levenberg_marquardt::{Descent, Ending, Role};

use super::Stage;
use super::evaluation::{Accuracy, Careful, Curves, Evaluation, LaneRuns, STEP_COST, Sensitivity};
use super::monitor::Monitor;
use super::problem::{Block, Noise, Problem, Rows, Schedule};

/// The solver's tolerance for all that is reported.
pub const FINAL_TOLERANCE: f64 = 1e-10;
/// The tolerance at which a run gets [`BASE_STEPS`], and [`STEPS_A_ROW`] for each coarse row. A run that needs more is
/// too wild or too stiff to be worth them.
const USUAL_TOLERANCE: f64 = 1e-6;
const BASE_STEPS: usize = 400;
const STEPS_A_ROW: usize = 15;
/// How many times more steps the full solver gets.
const CAREFUL_STEPS: usize = 3;
/// A forecast's budget grows with its length, up to this many of the data's spans.
const MOST_SPANS: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Lanes,
    Careful,
}

#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub problem: &'a Problem<'a>,
    pub sensitivity: &'a Sensitivity,
    pub monitor: &'a Monitor<'a>,
    pub method: Method,
    /// The user's loss, on the rows of the search and on those of the last steps.
    pub coarse: Objective,
    pub fine: Objective,
}

impl<'a> Engine<'a> {
    pub fn new(problem: &'a Problem<'a>, sensitivity: &'a Sensitivity, monitor: &'a Monitor<'a>, noise: Noise) -> Self {
        let coarse = Objective::new(problem, Rows::Coarse, noise);
        let fine = Objective::new(problem, Rows::Fine, noise);
        Self { problem, sensitivity, monitor, method: Method::Lanes, coarse, fine }
    }

    pub fn with(self, method: Method) -> Self {
        Self { method, ..self }
    }

    pub fn with_noise(self, noise: Noise) -> Self {
        Self::new(self.problem, self.sensitivity, self.monitor, noise).with(self.method)
    }

    /// The same for a part of the problem.
    pub fn for_part(self, part: &'a Problem<'a>) -> Self {
        Self::new(part, self.sensitivity, self.monitor, self.fine.noise)
    }

    /// Runs every descent to its end, unless cancelled.
    pub fn descend(&self, descents: &mut [Descent]) {
        match self.method {
            Method::Lanes => lanes::descend(self, descents),
            Method::Careful => {
                descents.par_iter_mut().with_max_len(1).for_each(|descent| self.descend_carefully(descent))
            }
        }
    }

    /// The legs must not pull.
    fn descend_carefully(&self, descent: &mut Descent) {
        let problem = self.problem;
        let cost = STEP_COST * problem.system().rate_tape().cost();
        while let Some(values) = descent.ask() {
            let leg = *descent.leg();
            let careful = |block: &'a Block| {
                let schedule = block.experiment.schedule(leg.objective.rows);
                Careful::of_block(problem, block, schedule, leg.accuracy, self.monitor.cancel).within(leg.rows(block))
            };
            let mut solvers: Vec<Careful> = problem.blocks.iter().map(careful).collect();
            let run = |(careful, block): (&mut Careful, &Block)| {
                Some(careful.run(&problem.setup_at(block, values))).filter(|curves| curves.rows() == leg.rows(block))
            };
            let all: Option<Vec<Curves>> = solvers.iter_mut().zip(&problem.blocks).map(run).collect();
            let evaluation = all.map(|mut all| {
                let evaluation = leg.objective.evaluate(problem, &all);
                if leg.iterations == 0 || evaluation.loss >= descent.loss_to_beat() || !evaluation.loss.is_finite() {
                    return evaluation;
                }
                for ((careful, block), curves) in solvers.iter_mut().zip(&problem.blocks).zip(&mut all) {
                    careful.differentiate(problem, block, values, curves);
                }
                leg.objective.evaluate(problem, &all)
            });
            if self.monitor.is_cancelled() {
                return;
            }
            descent.work += cost * solvers.iter().map(|careful| careful.steps).sum::<usize>();
            self.tell(descent, evaluation);
        }
    }

    /// Hands a descent its evaluation, and the monitor whatever it wants to know of that.
    fn tell(&self, descent: &mut Descent, evaluation: Option<Evaluation>) {
        descent.tell(evaluation);
        self.monitor.count_evaluation();
        if descent.role == Role::Hidden {
            return;
        }
        if let Some(loss) = descent.loss() {
            self.monitor.offer(self.problem, &descent.values, loss + descent.leg().objective.scatter);
        }
        match descent.role {
            Role::Start(number) if descent.ending.is_some() => self.monitor.end_start(number),
            Role::Start(number) if self.monitor.is_new_tick(&mut descent.last_tick) => {
                self.monitor.show_start(number, descent.leg().stage, self.problem, &descent.values);
            }
            _ => {}
        }
    }

    /// The work of an ordinary iteration on the coarse rows, in operations of one lane.
    pub fn usual_work(&self) -> usize {
        const STEPS_TO_SET_UP: usize = 50;
        let rate_cost = self.problem.system().rate_tape().cost();
        let of_block = |block: &Block| {
            let stops = block.experiment.schedule(Rows::Coarse).stops.len();
            match self.method {
                Method::Lanes => (2 * stops + STEPS_TO_SET_UP) * self.sensitivity.tape.cost(),
                Method::Careful => (stops / 2 + STEPS_TO_SET_UP) * (block.directions.len() + 1) * STEP_COST * rate_cost,
            }
        };
        self.problem.blocks.iter().map(of_block).sum()
    }

    fn budget(&self, rows: usize, tolerance: f64) -> usize {
        let usual = BASE_STEPS + STEPS_A_ROW * self.coarse.most_rows;
        let finer = (USUAL_TOLERANCE / tolerance).powf(0.3).max(1.0);
        let factor = if self.method == Method::Careful { CAREFUL_STEPS } else { 1 };
        rows + (usual as f64 * finer * factor as f64) as usize
    }

    /// A plain leg over all rows, which only evaluates until it is given iterations.
    pub fn leg(&self, stage: Stage, objective: Objective, tolerance: f64) -> Leg {
        Leg {
            stage,
            objective,
            window: None,
            pull: 0.0,
            accuracy: Accuracy { tolerance, budget: self.budget(objective.most_rows, tolerance) },
            refuses_aliases: false,
            iterations: 0,
            precision: 0.0,
            rival: f64::INFINITY,
        }
    }

    /// A block's solution and its derivatives, as far as it gets.
    pub fn curves(&self, block: &Block, values: &[f64], schedule: &Schedule) -> Curves {
        let end = schedule.stops.last().map_or(0.0, |stop| stop.time);
        let spans = (end / block.experiment.span()).clamp(1.0, MOST_SPANS);
        let budget = 2 * spans.ceil() as usize * self.budget(schedule.rows, FINAL_TOLERANCE);
        let accuracy = Accuracy { tolerance: FINAL_TOLERANCE, budget };
        let cancel = self.monitor.cancel;
        if self.method == Method::Lanes {
            let curves =
                LaneRuns::new(self.problem, self.sensitivity).curves(block, schedule, values, accuracy, cancel);
            if curves.rows() == schedule.rows && curves.slopes.iter().all(|slope| slope.is_finite()) {
                return curves;
            }
        }
        let accuracy = Accuracy { budget: CAREFUL_STEPS * budget, ..accuracy };
        let mut careful = Careful::of_block(self.problem, block, schedule, accuracy, cancel);
        let mut curves = careful.run(&self.problem.setup_at(block, values));
        careful.differentiate(self.problem, block, values, &mut curves);
        curves
    }
}
