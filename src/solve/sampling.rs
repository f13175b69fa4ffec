//! Where to sample a model's rates, to learn what holds for all states.

/// A number in 0..1 from a sequence that fills any count of dimensions evenly.
pub fn scattered(index: usize, dimension: usize) -> f64 {
    let stride = (2.0 + dimension as f64 * 1.1).sqrt() * 0.876_543;
    (0.5 + (index + 1) as f64 * stride).fract()
}

/// A positive size for each state: its own, or else the greatest of the others, or else 1.
pub fn typical_sizes(state: &[f64]) -> Vec<f64> {
    let fallback =
        state.iter().map(|value| value.abs()).reduce(f64::max).filter(|size| size.is_normal()).unwrap_or(1.0);
    state.iter().map(|value| if value.is_normal() { value.abs() } else { fallback }).collect()
}
