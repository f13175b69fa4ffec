//! A short stand-in for a computation's inputs, which tells whether a result at hand is still theirs.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
pub struct Fingerprint(pub u64);

impl Fingerprint {
    pub fn of(value: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        Self(hasher.finish())
    }

    /// For options with numbers in them, which cannot derive `Hash`. Whatever is saved of them counts.
    pub fn of_saved(value: impl Serialize) -> Self {
        let mut sink = Sink(DefaultHasher::new());
        // The sink takes everything, and options hold no map whose keys JSON refuses.
        let _ = serde_json::to_writer(&mut sink, &value);
        Self(sink.0.finish())
    }

    pub fn of_numbers(numbers: impl IntoIterator<Item = f64>) -> Self {
        let mut hasher = DefaultHasher::new();
        numbers.into_iter().for_each(|number| hasher.write_u64(number.to_bits()));
        Self(hasher.finish())
    }
}

struct Sink(DefaultHasher);

impl io::Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
