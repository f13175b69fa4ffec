//! Names before a bracket that are more likely functions than factors. Read as a product, each would be quietly wrong.

use super::syntax::Function;
use crate::model::fault::FunctionMend::{self, Floor, Meant, NoDelays, Power, Reactions, Write, WriteOut};

/// Functions of other programs and other countries.
const FOREIGN_FUNCTIONS: &[(&[&str], FunctionMend)] = &[
    (&["lg"], Write("log10(x)")),
    (&["log2"], Write("ln(x)/ln(2)")),
    (&["tg"], Write("tan(x)")),
    (&["ctg", "cot"], Write("1/tan(x)")),
    (&["arctg", "arctan"], Write("atan(x)")),
    (&["arcsin"], Write("asin(x)")),
    (&["arccos"], Write("acos(x)")),
    (&["sh"], Write("sinh(x)")),
    (&["ch"], Write("cosh(x)")),
    (&["th"], Write("tanh(x)")),
    (&["sgn"], Write("sign(x)")),
    (&["heaviside", "step"], Write("heav(x)")),
    (&["pow", "power", "sqr", "cbrt"], Power),
    (&["round", "int", "trunc"], Floor),
    (&["delay", "lag"], NoDelays),
    (&["rand", "ran", "random", "normal"], Reactions),
    (&["erf", "erfc", "sec", "csc", "sech", "coth", "expm1", "log1p", "sum", "der", "diff"], WriteOut),
];

pub fn unknown_function(name: &str) -> Option<FunctionMend> {
    let lower = name.to_lowercase();
    if let Some((_, mend)) = FOREIGN_FUNCTIONS.iter().find(|(names, _)| names.contains(&lower.as_str())) {
        return Some(*mend);
    }
    let resembles = |known: &str| known == lower || known.len() > 2 && lower.len() > 2 && one_slip(known, &lower);
    Function::NAMES.iter().find(|(known, _)| resembles(known)).map(|(meant, _)| Meant(meant))
}

fn one_slip(a: &str, b: &str) -> bool {
    a.len().abs_diff(b.len()) <= 1 && strsim::osa_distance(a, b) == 1
}
