//! Why a rule does not apply to a goal.

use crate::evacuation::ItineraryError;
use crate::language::TermError;
use crate::language::syntax::TextError;
use crate::limits;

#[derive(Clone, Debug, thiserror::Error)]
pub enum RuleError {
    // What a rule is given.
    #[error("in `{text:.200}`: {error}")]
    Unreadable { text: String, error: TextError },
    #[error("{0}")]
    NotADecimal(String),
    #[error("there is no fact {0}")]
    NoSuchFact(u32),
    #[error("there is no variable `{0:.100}`")]
    NoSuchVariable(String),
    #[error("`{0:.200}` does not occur in the goal")]
    Absent(String),
    #[error("the rule does not apply to this kind of term; it needs {0}")]
    WrongKind(&'static str),
    #[error("the term is not a summand of the goal's normal form")]
    NotLinear,
    #[error(transparent)]
    Term(#[from] TermError),

    // Closing and dividing.
    #[error("the goal is only known to lie in about [{lower:.3e}, {upper:.3e}]")]
    NotShown { lower: f64, upper: f64 },
    #[error("the order or the number of pieces is past its limit")]
    TooMuchEffort,
    #[error("a list may have at most {} cuts or brackets", limits::QUADRATURE_PIECES)]
    TooManyFractions,
    #[error("cuts and brackets must increase strictly from 0 to 1")]
    FractionsOutOfOrder,
    #[error("`{0}` belongs to another version of the format")]
    OtherVersion(&'static str),
    #[error("a rule belongs to another version of the format")]
    LaterRule,
    #[error("the point is not inside the variable's range")]
    SplitOutside,

    // Algebra and calculus.
    #[error("the multiple is not a positive number")]
    MultipleNotPositive,
    #[error("this is not the reciprocal of a sum")]
    NotAReciprocal,
    #[error("the reciprocal is not a factor in the goal's normal form")]
    NotAFactor,
    #[error("the derivative is not the integrand")]
    NotAnAntiderivative,
    #[error("the rule of signs does not show the goal")]
    SignsUnknown,
    #[error("{0} is not seen to be 0")]
    DoesNotVanish(&'static str),
    #[error("{0} must be from 1 to {1}")]
    OutOfRange(&'static str, u32),
    #[error("the term's normal form is not a multiple of an atom")]
    NotAnAtom,
    #[error("an exponent is 0, is not a number, or is past the limits")]
    BadExponent,
    #[error("the bounds are not in order")]
    BoundsOutOfOrder,
    #[error("`{0:.100}` is not an integer")]
    NotAnInteger(String),
    #[error("a point is given exactly where the goal bounds the minimum from above")]
    PointMisplaced,
    #[error("the bound on the error may jump")]
    ErrorMayJump,

    // Quadrature.
    #[error("each piece but the last has a `to`, and each has `nodes` and `ellipse` or else `order`")]
    BadGaussPiece,
    #[error("`nodes` must be even, and `ellipse` larger than 1")]
    BadGaussRule,
    #[error("a step may have at most {} nodes", limits::GAUSS_VALUES)]
    TooManyNodes,
    #[error("a binder or measure in the integrand uses its variable")]
    NestedBinder,
    #[error("the integrand is not seen to keep to one branch on piece {0}")]
    MayBranch(usize),
    #[error("the integrand is not seen to be analytic on the ellipse of piece {0}")]
    NotAnalytic(usize),
    #[error("the integral is only known to lie in about [{lower:e}, {upper:e}]")]
    NotWithin { lower: f64, upper: f64 },

    // Hints and other claims.
    #[error("each piece but the last has a `to`, and the end that it does not tend to is finite")]
    BadPiece,
    #[error("there is no claim `{0:.100}` under `uses` with that many variables")]
    NoSuchClaim(String),
    #[error("the time is up")]
    OutOfTime,

    // Algorithms.
    #[error(transparent)]
    Itinerary(#[from] ItineraryError),
    #[error("the goal does not bound the {measure} from {side}")]
    WrongSide { measure: &'static str, side: &'static str },
    #[error("a supremum can reach a bound that every exit stays below")]
    StrictSupremum,
    #[error(transparent)]
    Excursion(#[from] NotAnExcursion),
}

/// The hypothesis of the excursion lemma that an algorithm fails.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum NotAnExcursion {
    #[error("the robots do not meet face to face")]
    Wireless,
    #[error("robot 2 is not declared to be the mirror image of robot 1")]
    NotMirrored,
    #[error("robot 1 has too few moves")]
    TooFewMoves,
    #[error("the excursion searches")]
    Searches,
    #[error("the first and last moves are not counter-clockwise arcs")]
    NotArcs,
    #[error("the two arcs do not run from 0 to pi, end to end")]
    NotEndToEnd,
}
