//! Equilibria, stability, cycles, continuation and regime maps.
