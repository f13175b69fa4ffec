//! Sixteen independent runs in vector lanes, by Dormand–Prince 5(4).
//!
//! Each lane has its own time, step, parameters and stop, and can be loaded anew while the others go on. No lane
//! affects another, so a run's result does not depend on its company. There is no stiff method here and no search for
//! switches: a caller hands the runs that fail to [`super::integrate`].

use crate::model::eval::{LANES, Lanes, Mask, Number, Registers, Tape, vectorized};

const NODES: [f64; 6] = [1.0 / 5.0, 3.0 / 10.0, 4.0 / 5.0, 8.0 / 9.0, 1.0, 1.0];
const STAGES: [&[f64]; 6] = [
    &[1.0 / 5.0],
    &[3.0 / 40.0, 9.0 / 40.0],
    &[44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
    &[19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0],
    &[9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0],
    &[35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];
const ERROR: [f64; 7] =
    [71.0 / 57600.0, 0.0, -71.0 / 16695.0, 71.0 / 1920.0, -17253.0 / 339_200.0, 22.0 / 525.0, -1.0 / 40.0];

/// A step may be stretched by this factor to land on a stop.
const STRETCH: f64 = 1.05;
/// The relative change that a first step aims at.
const FIRST_CHANGE: f64 = 0.05;

/// What one lane is to solve.
pub struct LaneRun<'a> {
    pub time: f64,
    pub stop: f64,
    pub state: &'a [f64],
    pub parameters: &'a [f64],
    pub tolerance: f64,
    /// For each of the leading states that steer the step: the size below which its error counts as absolute, or
    /// `None` for a logarithm. Later states, such as sensitivities, just follow.
    pub floors: &'a [Option<f64>],
    /// Attempts, after which the run fails.
    pub budget: usize,
}

/// What one attempt did. A lane that arrived or failed rests until it gets a new stop or run.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub moved: Mask,
    pub arrived: Mask,
    pub failed: Mask,
}

/// Errors are compared with `floor + share·|state|`.
#[derive(Clone, Copy)]
struct ErrorScale {
    floor: Lanes,
    share: Lanes,
}

pub struct LaneSolver<'a> {
    tape: &'a Tape,
    registers: Registers<Lanes>,
    time: Lanes,
    stop: Lanes,
    /// Zero in a lane that has just been loaded.
    step: Lanes,
    tolerance: Lanes,
    attempts_left: Lanes,
    state: Vec<Lanes>,
    /// For each state, its rates at the seven stages.
    slopes: Vec<[Lanes; 7]>,
    /// One for each steering state.
    sizes: Vec<ErrorScale>,
    running: Mask,
    changed: bool,
}

impl<'a> LaneSolver<'a> {
    /// The first outputs of `tape` are the rates of its states, of which the first `steering` control the step.
    pub fn new(tape: &'a Tape, steering: usize) -> Self {
        let mut registers = tape.registers(&[]);
        let states = registers.states_mut().len();
        let zero = Lanes::default();
        Self {
            tape,
            registers,
            time: zero,
            stop: zero,
            step: zero,
            tolerance: zero,
            attempts_left: zero,
            state: vec![zero; states],
            slopes: vec![[zero; 7]; states],
            sizes: vec![ErrorScale { floor: zero, share: zero }; steering],
            running: Mask::default(),
            changed: false,
        }
    }

    pub fn load(&mut self, lane: usize, run: &LaneRun) {
        self.time.0[lane] = run.time;
        self.step.0[lane] = 0.0;
        self.tolerance.0[lane] = run.tolerance;
        self.attempts_left.0[lane] = run.budget as f64;
        self.state.iter_mut().zip(run.state).for_each(|(slot, value)| slot.0[lane] = *value);
        for (ErrorScale { floor, share }, given) in self.sizes.iter_mut().zip(run.floors) {
            (floor.0[lane], share.0[lane]) = given.map_or((1.0, 0.0), |floor| (floor, 1.0));
        }
        self.set_parameters(lane, run.parameters);
        self.go_on(lane, run.stop);
    }

    /// Sends a lane that has arrived on to a later stop.
    #[inline(always)]
    pub fn go_on(&mut self, lane: usize, stop: f64) {
        self.stop.0[lane] = stop;
        self.running.0 |= 1 << lane;
        // A lane that has only stopped at its own start still lacks a first step.
        self.changed |= self.step.0[lane] == 0.0;
    }

    /// Ends a lane's run where it is.
    pub fn halt(&mut self, lane: usize) {
        self.running.0 &= !(1 << lane);
    }

    /// Changes the leading parameters of a lane.
    pub fn set_parameters(&mut self, lane: usize, parameters: &[f64]) {
        self.registers.parameters_mut().iter_mut().zip(parameters).for_each(|(slot, value)| slot.0[lane] = *value);
        self.changed = true;
    }

    #[inline(always)]
    pub fn running(&self) -> Mask {
        self.running
    }

    #[inline(always)]
    pub fn time(&self) -> Lanes {
        self.time
    }

    #[inline(always)]
    pub fn state(&self) -> &[Lanes] {
        &self.state
    }

    /// For changing the states of many lanes at once.
    #[inline(always)]
    pub fn state_mut(&mut self) -> &mut [Lanes] {
        self.changed = true;
        &mut self.state
    }

    /// A state's rate at the present point, after an attempt.
    #[inline(always)]
    pub fn rate(&self, index: usize) -> Lanes {
        self.slopes[index][0]
    }

    /// Attempts one step in every running lane.
    #[inline(never)]
    pub fn attempt(&mut self) -> Progress {
        vectorized(
            #[inline(always)]
            || self.step_all(),
        )
    }

    #[inline(always)]
    #[expect(
        clippy::redundant_closure,
        reason = "only a closure is sure to be inlined with the caller's instruction set"
    )]
    fn step_all(&mut self) -> Progress {
        if std::mem::take(&mut self.changed) {
            self.restart();
        }
        let left = self.stop - self.time;
        let lands = Mask::of(|lane| self.step.0[lane] * STRETCH >= left.0[lane]);
        let step = pick(lands, left, self.step);
        let end = pick(lands, self.stop, self.time + self.step);

        for (stage, node) in NODES.into_iter().enumerate() {
            match stage {
                0 => self.probe::<0>(step),
                1 => self.probe::<1>(step),
                2 => self.probe::<2>(step),
                3 => self.probe::<3>(step),
                4 => self.probe::<4>(step),
                _ => self.probe::<5>(step),
            }
            self.evaluate(if node < 1.0 { self.time + step * node } else { end }, stage + 1);
        }

        let mut error = Lanes::default();
        let reached = self.registers.states_mut();
        for (index, ErrorScale { floor, share }) in self.sizes.iter().enumerate() {
            let size = *floor + *share * self.state[index].abs().max(reached[index].abs());
            let relative = weighted(&ERROR, &self.slopes[index]) * step / (size * self.tolerance);
            error = error + relative * relative;
        }
        let error = error * (1.0 / self.sizes.len() as f64);
        let moved = Mask(Mask::of(|lane| error.0[lane] <= 1.0).0 & self.running.0);
        for (index, slopes) in self.slopes.iter_mut().enumerate() {
            self.state[index] = pick(moved, reached[index], self.state[index]);
            slopes[0] = pick(moved, slopes[6], slopes[0]);
        }
        self.time = pick(moved, end, self.time);

        let arrived = Mask(moved.0 & lands.0);
        let proposed = step
            * error.map(
                #[inline(always)]
                |square| growth(square),
            );
        // A step that was cut short by a stop says little about the next.
        self.step = pick(self.running, pick(arrived, proposed.max(self.step), proposed), self.step);
        self.attempts_left = pick(self.running, self.attempts_left - 1.0, self.attempts_left);
        let advances = Mask::of(|lane| self.time.0[lane] + self.step.0[lane] * 0.1 > self.time.0[lane]);
        let sound = Mask::of(|lane| self.attempts_left.0[lane] >= 0.0).0 & advances.0;
        let failed = Mask(self.running.0 & !arrived.0 & !sound);
        self.running.0 &= !(arrived.0 | failed.0);
        Progress { moved, arrived, failed }
    }

    /// Evaluates the present points anew. For lanes that were not changed, that gives what they had.
    #[inline(always)]
    fn restart(&mut self) {
        self.tape.prepare(&mut self.registers);
        self.registers.states_mut().copy_from_slice(&self.state);
        self.evaluate(self.time, 0);
        let mut speed = Lanes::default();
        for (index, ErrorScale { floor, share }) in self.sizes.iter().enumerate() {
            speed = speed + self.slopes[index][0].abs() / (*floor + *share * self.state[index].abs());
        }
        let first_step = (Lanes::splat(FIRST_CHANGE) / speed).min(self.stop - self.time);
        self.step = pick(Mask::of(|lane| self.step.0[lane] == 0.0), first_step, self.step);
    }

    #[inline(always)]
    fn probe<const STAGE: usize>(&mut self, step: Lanes) {
        let probes = self.registers.states_mut();
        for ((probe, state), slopes) in probes.iter_mut().zip(&self.state).zip(&self.slopes) {
            *probe = *state + step * weighted(STAGES[STAGE], slopes);
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, time: Lanes, stage: usize) {
        *self.registers.time_mut() = time;
        self.tape.run(&mut self.registers);
        for (index, slopes) in self.slopes.iter_mut().enumerate() {
            slopes[stage] = self.tape.output(&self.registers, index);
        }
    }
}

#[inline(always)]
fn weighted(weights: &[f64], slopes: &[Lanes; 7]) -> Lanes {
    // Iterator adapters are not always inlined into code for wider vectors, and then this loop is not unrolled.
    let mut sum = slopes[0] * weights[0];
    let mut stage = 1;
    while stage < weights.len() {
        if weights[stage] != 0.0 {
            sum = sum + slopes[stage] * weights[stage];
        }
        stage += 1;
    }
    sum
}

/// `inside` in the lanes of `mask`, and `outside` in the rest.
#[inline(always)]
pub fn pick(mask: Mask, inside: Lanes, outside: Lanes) -> Lanes {
    let mut picked = outside;
    for lane in 0..LANES {
        picked.0[lane] = if mask.has(lane) { inside.0[lane] } else { outside.0[lane] };
    }
    picked
}

/// The factor for the next step, about `0.85·square^(−1/10)`. A float's bits stand in for its logarithm.
#[inline(always)]
fn growth(square: f64) -> f64 {
    let bounded = if square < 1e7 { square.max(1e-9) } else { 1e7 };
    let tenth = |bits: u64| (bits >> 4) + (bits >> 5) + (bits >> 7);
    let one = 1f64.to_bits();
    0.85 * f64::from_bits(one + tenth(one) - tenth(bounded.to_bits()))
}
