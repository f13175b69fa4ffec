//! Small operations on points and directions.

/// The greatest absolute value.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |largest, value| largest.max(value.abs()))
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `vector` at length one, on the side of `like`.
pub fn unit_along(mut vector: Vec<f64>, like: &[f64]) -> Vec<f64> {
    let length = dot(&vector, &vector).sqrt().copysign(dot(&vector, like));
    vector.iter_mut().for_each(|part| *part /= length);
    vector
}

/// The point at `share` of the way from `a` to `b`.
pub fn between(a: &[f64], b: &[f64], share: f64) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| if share == 1.0 { *b } else { a + share * (b - a) }).collect()
}

/// Whether each coordinate agrees to a relative `tolerance`.
pub fn agree(a: &[f64], b: &[f64], tolerance: f64) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= tolerance * a.abs().max(b.abs()))
}
