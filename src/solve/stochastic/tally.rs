//! How often each value occurred, in bounded memory.
//!
//! A tally is exact until it has more distinct values than room. Then it drops as few of their last bits as make them
//! fit, which depends on the values alone and not on their order.

#[derive(Clone, Default)]
pub struct Tally {
    /// The bits of a float that is not negative, which sort as it does, and how often it occurred.
    bins: Vec<(u64, u64)>,
    dropped_bits: u32,
}

impl Tally {
    /// Adds whole numbers, which are counted without sorting where they lie close together.
    pub fn add_counts(&mut self, counts: &[i64], room: usize) {
        let (least, most) =
            counts.iter().fold((i64::MAX, 0), |(least, most), count| (least.min(*count), most.max(*count)));
        if counts.is_empty() || (most - least) as usize > 8 * counts.len() {
            return self.add(counts.iter().map(|count| *count as f64), room);
        }
        let mut seen = vec![0u32; (most - least) as usize + 1];
        counts.iter().for_each(|count| seen[(count - least) as usize] += 1);
        let occurring = (least..).zip(seen).filter(|(_, times)| *times > 0);
        self.merge(occurring.map(|(count, times)| ((count as f64).to_bits(), times.into())), room);
    }

    pub fn add(&mut self, values: impl Iterator<Item = f64>, room: usize) {
        let mut keys: Vec<u64> = values.map(f64::to_bits).collect();
        keys.sort_unstable();
        self.merge(keys.into_iter().map(|key| (key, 1)), room);
    }

    fn merge(&mut self, rising: impl Iterator<Item = (u64, u64)>, room: usize) {
        let mut merged = Vec::with_capacity(self.bins.len() + 16);
        let mut old = self.bins.iter().copied().peekable();
        for (key, times) in rising {
            let key = key >> self.dropped_bits << self.dropped_bits;
            merged.extend(std::iter::from_fn(|| old.next_if(|(known, _)| *known <= key)));
            match merged.last_mut() {
                Some((last, earlier)) if *last == key => *earlier += times,
                _ => merged.push((key, times)),
            }
        }
        merged.extend(old);
        while merged.len() > room {
            self.dropped_bits += 1;
            merged.iter_mut().for_each(|(key, _)| *key = *key >> self.dropped_bits << self.dropped_bits);
            merged.dedup_by(|later, earlier| {
                let same = later.0 == earlier.0;
                earlier.1 += if same { later.1 } else { 0 };
                same
            });
        }
        merged.shrink_to_fit();
        self.bins = merged;
    }

    pub fn is_exact(&self) -> bool {
        self.dropped_bits == 0
    }

    /// Each bin's least value, and how many values it holds.
    pub fn bins(&self) -> impl DoubleEndedIterator<Item = (f64, u64)> + Clone {
        self.bins.iter().map(|(key, times)| (f64::from_bits(*key), *times))
    }

    /// Quantiles of `total` whole numbers, at rising `shares`, interpolated as R and NumPy do by default.
    pub fn quantiles<const N: usize>(&self, total: u64, shares: [f64; N]) -> [f64; N] {
        let middle = |bin: usize| {
            let key = self.bins[bin].0;
            let least = f64::from_bits(key);
            let next = f64::from_bits(key + (1 << self.dropped_bits));
            least + (next - least - 1.0).max(0.0) / 2.0
        };
        let mut bin = 0;
        let mut below = 0;
        shares.map(|share| {
            let place = share * (total - 1) as f64;
            let rank = place as u64;
            while below + self.bins[bin].1 <= rank {
                below += self.bins[bin].1;
                bin += 1;
            }
            let is_last_in_bin = rank + 1 == below + self.bins[bin].1 && rank + 1 < total;
            // Rounded, so that 0.05 of 999 gives 0.95 and not 0.9500000000000028.
            let part = (place.fract() * 1e6).round();
            (middle(bin) * 1e6 + part * (middle(bin + usize::from(is_last_in_bin)) - middle(bin))) / 1e6
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_those_of_numpy() {
        let mut tally = Tally::default();
        tally.add_counts(&[7, 0, 3, 3], 256);
        tally.add_counts(&[1000, 12], 256);
        assert_eq!(tally.quantiles(6, [0.05, 0.5, 0.95]), [0.75, 5.0, 753.0]);
    }

    #[test]
    fn a_full_tally_stays_close_and_ignores_the_order() {
        let counts: Vec<i64> = (0..20_001).collect();
        let mut whole = Tally::default();
        let mut backwards = Tally::default();
        whole.add_counts(&counts, 1000);
        counts.rchunks(37).for_each(|part| backwards.add_counts(part, 1000));
        assert!(!whole.is_exact() && whole.bins == backwards.bins && whole.bins.len() <= 1000);
        for (found, exact) in whole.quantiles(20_001, [0.05, 0.5, 0.95]).into_iter().zip([1000.0, 10_000.0, 19_000.0]) {
            assert!((found / exact - 1.0).abs() < 0.01, "{found}");
        }
    }
}
