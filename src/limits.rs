//! Bounds on input, far above real use. `docs/limits.md` lists them.

use std::time::{Duration, Instant};

pub const CLAIM_FILE_BYTES: usize = 4 << 20;
/// All the statements of one claim file, where a shared definition or part counts each time.
pub const STATEMENT_BYTES: usize = 16 << 20;
pub const CERTIFICATE_BYTES: usize = 64 << 20;
/// Nesting of JSON arrays and objects. A proof step takes two levels.
pub const JSON_DEPTH: usize = 4_000;
pub const EXPRESSION_BYTES: usize = 1 << 20;
/// Nesting of an expression as written, and of definitions that use one another.
pub const NESTING: usize = 200;
/// Depth and size of an expression once its definitions are expanded.
pub const TERM_DEPTH: u32 = 1_000;
pub const TERM_SIZE: u64 = 1_000_000;
/// Operations that all the uses of definitions with parameters copy, in one file or statement.
pub const EXPANSION: u64 = 1_000_000;
pub const LITERAL_DIGITS: usize = 10_000;
/// Magnitude of a decimal exponent, and of the exponent of a power.
pub const EXPONENT: u32 = 10_000;
/// A power whose exponent has a larger denominator is read through `exp` and `ln`.
pub const ROOT_DEGREE: u32 = 1_000_000;
/// Exact arithmetic leaves a result of more bits than this unevaluated.
pub const RATIONAL_BITS: u64 = 100_000;
/// The normal form leaves a product with more terms than this unexpanded.
pub const PRODUCT_TERMS: usize = 2_500;
/// Nor does it expand a product into a monomial with more atoms, or a larger exponent, than these.
pub const MONOMIAL_ATOMS: usize = 500;
pub const MONOMIAL_POWER: i64 = 1_000_000_000;
pub const EVAL_DIGITS: u32 = 10_000;
pub const PRECISION_BITS: u32 = 65_536;
pub const VARIABLES: usize = 32;
/// Conditions of one step or of one claim's definedness.
pub const CONDITIONS: usize = 10_000;
/// Side conditions of one list of stretches.
pub const ITINERARY_CONDITIONS: usize = 1_000_000;
pub const MOVES: usize = 200;
/// Full turns between a copy of an arc and the arc itself.
pub const TURNS: i32 = 100;
pub const TAYLOR_ORDER: u32 = 200;
/// Bound on `(order + 1)^variables`.
pub const TAYLOR_SLOTS: usize = 1 << 18;
/// A polynomial with a larger Bernstein basis is not bounded by it.
pub const BERNSTEIN_BASIS: usize = 256;
/// Bound on the precision times the distinct subterms of one enclosure.
pub const ENCLOSURE_BITS: usize = 1 << 29;
/// Bound on the memory of the coefficients of one enclosure's models, in bits of one end.
pub const MODEL_BITS: usize = 1 << 31;
pub const QUADRATURE_PIECES: u32 = 100_000;
/// Nodes of one Gauss–Legendre rule, and of all the pieces of one step.
pub const GAUSS_NODES: u32 = 1_000;
pub const GAUSS_VALUES: u64 = 10_000_000;
/// Steps of the recurrence that continue Γ to the left of 0.
pub const GAMMA_SHIFTS: u32 = 200;
/// A sum or product over more integers than this is not written out, nor enclosed term by term.
pub const WRITTEN_OUT: i64 = 1_000;
pub const ITERATIONS: i64 = 1_000_000;
/// The precision of Γ and its logarithmic derivative, and of their Taylor coefficients. The time grows
/// like its cube, and no deadline interrupts it.
pub const GAMMA_BITS: u32 = 8_192;
pub const GAMMA_SERIES_BITS: u32 = 1_024;
/// The series of sinc starts at most this many degrees too high, which is enough for 1,500 bits up to π.
pub const SINC_DEGREES: usize = 300;
/// Stack of every working thread; enough for the depths above.
pub const STACK_BYTES: usize = 64 << 20;

/// The moment at which long work gives up.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub const NEVER: Self = Self(None);

    pub fn after(timeout: Duration) -> Self {
        Self(Instant::now().checked_add(timeout))
    }

    pub fn has_passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }
}
