//! Models from courses that several tests share.

/// In days, with troughs far below the least float.
pub const SEIR: &str = "S' = mu - b*S*I - mu*S; E' = b*S*I - (1/8 + mu)*E; I' = E/8 - (g + mu)*I; \
    mu = 1/25550; b = 0.6; g = 0.5; S(0) = 0.1; E(0) = 1e-4; I(0) = 1e-4";
/// The susceptible are what the others leave.
pub const SEIR_WITHOUT_S: &str = "E' = b*(1 - E - I - R)*I - (1/8 + mu)*E; I' = E/8 - (0.2 + mu)*I; \
    R' = 0.2*I - mu*R; mu = 4e-5; b = 1.2; E(0) = 0; I(0) = 1e-5; R(0) = 0";
pub const ROSS: &str = "x' = b*y*(1 - x) - x; y' = x*(1 - y) - y";
pub const VIRUS: &str = "T' = 10 - 0.1*T - b*T*V; I' = b*T*V - 0.5*I; V' = 100*I - 5*V";
pub const NPZ: &str = "N' = 0.1*P + 0.3*G + m*Z - U; P' = U - G - 0.1*P; Z' = 0.7*G - m*Z; \
    U = 2*N*P/(1 + N); G = 1.5*Z*(1 - exp(-P)); m = 0.2; N(0) = 1.6; P(0) = 0.3; Z(0) = 0.1";
pub const CHEMOSTAT: &str = "S' = D*(10 - S) - x*f - y*g; x' = x*(f - D); y' = y*(g - D); \
    f = S/(0.5 + S); g = 1.5*S/(2 + S); D = 0.3; S(0) = 10; x(0) = 0.1; y(0) = 0.1";
pub const ARMSTRONG_MCGEHEE: &str = "R' = R*(1 - R) - x*f - y*R; x' = x*(f - 0.3); y' = y*(R - d); \
    f = R/(0.3 + R); d = 0.2; R(0) = 0.5; x(0) = 0.1; y(0) = 0.1";
/// Without start values, which are then off the simplex. `c` is a cost that all pay.
pub const HAWK_DOVE: &str = "x' = x*(h - m); y' = y*(d - m); h = x*(V - 4)/2 + y*V - c; d = y*V/2 - c; \
    m = x*h + y*d; V = 2; c = 0";
pub const PRISONERS: &str = "c' = c*(fc - m); d' = d*(fd - m); fc = -c - 3*d; fd = -2*d; m = c*fc + d*fd; \
    c(0) = 0.9; d(0) = 0.1";
pub const ROCK_PAPER_SCISSORS: &str = "x' = x*(fx - m); y' = y*(fy - m); z' = z*(fz - m); \
    fx = a*z - y - c; fy = a*x - z - c; fz = a*y - x - c; m = x*fx + y*fy + z*fz; \
    a = 1; c = 0; x(0) = 0.5; y(0) = 0.3; z(0) = 0.2";
pub const LORENZ: &str = "x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z; r = 28";
