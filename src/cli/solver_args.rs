//! The flags that choose a solver.

use super::error::{CommandError, refuse};
use super::values::number;
use crate::solve::{Method, Options};

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverArgs {
    /// How to solve [default: auto, or rk4 with --steps]
    #[arg(long)]
    method: Option<Method>,
    /// Relative tolerance [default: 1e-10]
    #[arg(long, value_name = "TOL", value_parser = number, allow_hyphen_values = true)]
    rtol: Option<f64>,
    /// Absolute tolerance, for states not solved in logarithms [default: from each state's scale]
    #[arg(long, value_name = "TOL", value_parser = number, allow_hyphen_values = true)]
    atol: Option<f64>,
    /// The number of steps for rk4 [default: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=Options::MOST_RK4_STEPS as u64))]
    steps: Option<u64>,
    /// The adaptive methods' budget of steps [default: 5000000, and less for a large model]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_steps: Option<u64>,
}

impl SolverArgs {
    pub fn options(self) -> Result<Options, CommandError> {
        let default = Options::default();
        let method = self.method.unwrap_or(if self.steps.is_some() { Method::Rk4 } else { default.method });
        let rtol = self.rtol.unwrap_or(default.rtol);
        if !Options::RTOL_RANGE.contains(&rtol) {
            let (least, most) = Options::RTOL_RANGE.into_inner();
            return refuse!("--rtol must be from {least:e} to {most}", "--rtol должен быть от {least:e} до {most}");
        }
        if self.atol.is_some_and(|atol| atol < 0.0) {
            return refuse!("--atol must be 0 or more", "--atol не может быть отрицательным");
        }
        if self.steps.is_some() && method != Method::Rk4 {
            return refuse!(
                "--steps is for --method rk4; the other methods take --rtol",
                "--steps относится к --method rk4; остальным методам задают --rtol"
            );
        }
        let steps = self.steps.map_or(default.steps, |steps| steps as usize);
        Ok(Options { method, rtol, atol: self.atol, steps, max_steps: self.max_steps.map(|steps| steps as usize) })
    }
}
