//! How each language spells formulas, and which names it allows.
//!
//! In a template, a sign and a digit stand for an operand: `#0` as it is, `$0` in brackets unless it is a sum or
//! tighter, `@0` in brackets unless it is one piece, `?0` as a condition, and `%0` as a condition in brackets. A leading
//! `~` says that the result needs brackets to be an operand itself.

use crate::model::language::syntax::Function::{self, *};
use crate::model::language::syntax::Operator::{self, *};

pub struct Dialect {
    pub time: &'static str,
    pub pi: &'static str,
    pub power: &'static str,
    pub after_whole_number: &'static str,
    /// What precedes the name of a function that is not `special`.
    pub library: &'static str,
    pub special: &'static [(Function, &'static str)],
    /// Comparisons and connectives that are not written as in popdyn.
    pub logic: &'static [(Operator, &'static str)],
    /// A condition as 1 or 0.
    pub truth: &'static str,
    /// A number as a condition.
    pub test: &'static str,
    /// Words that no name may be, between spaces.
    pub reserved: &'static str,
    pub alphabet: Alphabet,
    pub ignores_case: bool,
    pub longest_name: usize,
    /// A formula with more parts is split.
    pub largest_formula: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    Latin,
    /// Greek and Cyrillic too.
    European,
    Any,
}

pub const POPDYN: Dialect = Dialect {
    time: "t",
    pi: "pi",
    power: "^",
    after_whole_number: "",
    library: "",
    special: &[],
    logic: &[],
    truth: "~?0",
    test: "#0",
    reserved: "t pi",
    alphabet: Alphabet::Any,
    ignores_case: false,
    longest_name: usize::MAX,
    largest_formula: 300,
};

pub const PYTHON: Dialect = Dialect {
    pi: "np.pi",
    power: "**",
    library: "np.",
    special: &[
        (Ln, "np.log(#0)"),
        (Asin, "np.arcsin(#0)"),
        (Acos, "np.arccos(#0)"),
        (Atan, "np.arctan(#0)"),
        (Atan2, "np.arctan2(#0, #1)"),
        (Heav, "np.heaviside(#0, 1)"),
        (Min, "min(#0, #1)"),
        (Max, "max(#0, #1)"),
        (If, "~$1 if ?0 else #2"),
    ],
    logic: &[(And, "%0 and %1"), (Or, "%0 or %1")],
    truth: "float(?0)",
    test: "$0 != 0",
    reserved: "False None True and as assert async await break class continue def del elif else except finally for \
               from global if import in is lambda nonlocal not or pass raise return try while with yield \
               t pi np solve_ivp rates state start times solution row float min max print zip SystemExit \
               LSODA Solver super",
    alphabet: Alphabet::European,
    ..POPDYN
};

pub const JULIA: Dialect = Dialect {
    after_whole_number: ".0",
    special: &[(Ln, "log(#0)"), (Atan2, "atan(#0, #1)"), (Heav, "Float64($0 >= 0)"), (If, "~%0 ? $1 : #2")],
    truth: "Float64(?0)",
    test: "$0 != 0",
    reserved: "baremodule begin break catch ccall cglobal const continue do else elseif end export false finally for \
               function global if import in isa let local macro module public quote return struct true try using \
               where while t pi du state parameters nothing Float64 exp log log10 sqrt abs sin cos tan asin acos atan \
               sinh cosh tanh sign floor ceil mod min max",
    alphabet: Alphabet::European,
    ..POPDYN
};

pub const MODELICA: Dialect = Dialect {
    time: "time",
    pi: "Modelica.Constants.pi",
    special: &[(Ln, "log(#0)"), (Heav, "~if $0 >= 0 then 1 else 0"), (If, "~if ?0 then $1 else #2")],
    // Modelica allows no test of real numbers for equality.
    logic: &[(Equal, "abs($0 - @1) <= 0"), (NotEqual, "abs($0 - @1) > 0"), (And, "%0 and %1"), (Or, "%0 or %1")],
    truth: "~if ?0 then 1 else 0",
    test: "abs(#0) > 0",
    reserved: "algorithm and annotation block break class connect connector constant constrainedby der discrete each \
               else elseif elsewhen encapsulated end enumeration equation expandable extends external false final \
               flow for function if import impure in initial inner input loop model not operator or outer output \
               package parameter partial protected public pure record redeclare replaceable return stream then true \
               type when while within t pi time Real Integer Boolean String Modelica exp log log10 sqrt abs sin cos \
               tan asin acos atan atan2 sinh cosh tanh sign floor ceil mod min max",
    alphabet: Alphabet::Latin,
    ..POPDYN
};

/// XPPAUT's own `mod` is another function where the divisor is negative.
pub const XPPAUT_MOD: &str = "floormod(a,b)=a - b*flr(a/b)";

pub const XPPAUT: Dialect = Dialect {
    special: &[(Floor, "flr(#0)"), (Ceil, "~-flr(-@0)"), (Mod, "floormod(#0, #1)"), (If, "~if(?0)then(#1)else(#2)")],
    // Its comparisons bind as tightly as a power.
    logic: &[
        (Less, "@0 < @1"),
        (LessOrEqual, "@0 <= @1"),
        (Greater, "@0 > @1"),
        (GreaterOrEqual, "@0 >= @1"),
        (Equal, "@0 == @1"),
        (NotEqual, "not(@0 == @1)"),
        (And, "%0 & %1"),
        (Or, "%0 | %1"),
    ],
    reserved: "t pi sin cos tan asin acos atan atan2 sinh cosh tanh exp ln log log10 sqrt abs heav sign mod flr ran \
               max min normal poisson besselj bessely besseli erf erfc lgamma delay shift ishift del_shft hom_bcs if \
               then else not int sum of set start end nxxqq mouse_x mouse_y mouse_vx mouse_vy floormod arg1 arg2 arg3 \
               arg4 arg5 arg6 arg7 arg8 arg9 arg10 arg11 arg12 arg13 arg14 arg15 arg16 arg17 arg18 arg19 arg20",
    alphabet: Alphabet::Latin,
    ignores_case: true,
    longest_name: 10,
    // Its lines end at 1,024 characters.
    largest_formula: 60,
    ..POPDYN
};
