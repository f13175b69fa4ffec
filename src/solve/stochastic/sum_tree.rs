//! The propensities of a large network in a tree of sums. An event changes few of them, so that keeping the total and
//! picking a reaction take a time that grows with the logarithm of their number.

use super::propensities::Propensities;

pub struct SumTree {
    /// Node n is the sum of nodes 2n and 2n + 1. The root is 1, and the second half are the reactions.
    nodes: Vec<f64>,
    /// For each slot, the reactions that read it.
    readers: Vec<Vec<usize>>,
}

impl SumTree {
    /// Whether a tree is faster for this network than sums in vector lanes. The two round differently, so the choice
    /// depends on the network alone.
    pub fn suits(propensities: &Propensities) -> bool {
        let reactions = propensities.products.len();
        reactions > 200 && propensities.rest.cost() < reactions / 8 && !propensities.depends_on_time
    }

    pub fn new(propensities: &Propensities, slots: usize) -> Self {
        let mut readers = vec![Vec::new(); slots];
        for (reaction, product) in propensities.products.iter().enumerate() {
            readers[product.first].push(reaction);
            readers[product.second].extend((product.second != product.first).then_some(reaction));
        }
        Self { nodes: vec![0.0; 2 * propensities.products.len().next_power_of_two()], readers }
    }

    /// Takes in a change of `slot`. `propensity` gives a reaction's new one.
    #[inline(always)]
    pub fn update(&mut self, slot: usize, propensity: impl Fn(usize) -> f64) {
        for &reaction in &self.readers[slot] {
            let mut node = self.nodes.len() / 2 + reaction;
            let value = propensity(reaction);
            // NaN reaches the total, where the fault is noticed.
            let mut sum = if value < 0.0 { f64::NAN } else { value + 0.0 };
            while node > 0 {
                self.nodes[node] = sum;
                sum += self.nodes[node ^ 1];
                node /= 2;
            }
        }
    }

    pub fn total(&self) -> f64 {
        self.nodes[1]
    }

    /// The reaction whose share of the total holds `target`. Rounding never leads to one that cannot fire.
    #[inline(always)]
    pub fn find(&self, mut target: f64) -> usize {
        let mut node = 1;
        let leaves = self.nodes.len() / 2;
        while node < leaves {
            let left = self.nodes[2 * node];
            let goes_right = (target >= left) & (self.nodes[2 * node + 1] > 0.0);
            target -= left * f64::from(u8::from(goes_right));
            node = 2 * node + usize::from(goes_right);
        }
        node - leaves
    }
}
