//! The rules of a proof, with their parameters.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Rule {
    /// Plain interval arithmetic shows the goal, or it is a fact.
    Evident,
    /// A Taylor model shows the goal.
    Taylor {
        order: u32,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        cuts: Vec<CutsText>,
        /// Further fractions at which each root is tested.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        brackets: Vec<String>,
        /// In version 1 only.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        quadrature: Option<Quadrature>,
    },
    /// Cuts the range of a variable in two.
    Split { variable: String, at: String },
    /// Either `on ≥ 0` or `on < 0`.
    Cases { on: String },
    /// A fact is false, so there is no point to consider.
    Empty { fact: u32 },
    /// Takes a multiple of a fact off the goal.
    Subtract { fact: u32, times: String },
    /// Passes to the normal form.
    Simplify,
    /// Passes to the normal form in one subterm.
    Normalise { term: String },
    /// Multiplies by an even power of a denominator.
    Clear { reciprocal: String },
    /// The goal holds where `variable` is `from`, and improves from there.
    Monotone { variable: String, from: String, direction: Direction, strictly: bool },
    /// Compares δ or a root with a value by the sign of its equation.
    Invert { term: String },
    /// Adds the facts that define a root.
    Zero { root: String },
    /// Evaluates an integral.
    Antiderivative { integral: String, is: String },
    /// The goal repeats itself in a variable, so one period is enough.
    Periodic { variable: String, period: String },
    /// The rule of signs shows the goal.
    Signs,
    /// The goal is a product of terms that each satisfy it.
    Product { of: Vec<String> },
    /// Multiplies the goal by a positive term.
    Multiply { by: String },
    /// Applies an increasing function to both sides.
    Compare { left: String, right: String, through: Through },
    /// Takes factors out of a logarithm, a power or an exponential.
    Distribute { term: String, over: Vec<Factor> },
    /// Rewrites one function's value.
    Identity { term: String, name: Identity },
    /// Changes a variable: the old one is `by` of the new, and the new one `inverse` of the old.
    Substitute { variable: String, by: String, inverse: String },
    /// Taylor's theorem, with an unknown for the remainder.
    Remainder { term: String, at: String, order: u32, within: [String; 2] },
    /// The same for an expansion at infinity.
    Asymptotic { term: String, order: u32 },
    /// A whole variable is at most `at`, or at least the next integer.
    Integers { variable: String, at: String },
    /// Adds the facts that define a floor, or replaces it by its value.
    Floor {
        term: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        is: Option<String>,
    },
    /// The goal holds where `variable` is `from`, and passes from each integer to the next.
    Induction { variable: String, from: String },
    /// Takes the last term out of a sum or product, or writes it out.
    Peel { term: String },
    /// Bounds a minimum by all the values, or by one.
    Minimum {
        term: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<String>,
    },
    /// Compares integrals over one range by their integrands.
    Pointwise { integral: String },
    /// Rewrites an integrand.
    Integrand { integral: String, is: String },
    /// Evaluates an integral whose antiderivative has only a limit at the lower end.
    Improper { integral: String, is: String, limit: String, error: String },
    /// Encloses an integral piece by piece, and puts an unknown in its place.
    Gauss { integral: String, pieces: Vec<GaussPiece>, within: [String; 2] },
    /// Adds what another claim says at a point.
    Use { claim: String, at: Vec<String> },
    /// An algorithm searches the whole circle.
    Cover { term: String, stretches: Vec<Stretch> },
    /// Replaces an average by its formula.
    Average {
        term: String,
        stretches: Vec<Stretch>,
        /// The pieces at whose end the finder and its partner arrive at one place.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        together: Vec<u32>,
    },
    /// The same by a formula that has a derivative.
    SmoothAverage {
        term: String,
        stretches: Vec<Stretch>,
        /// The pieces at whose end the finder and its partner arrive at one place.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        together: Vec<u32>,
    },
    /// Bounds a worst case from above.
    EveryExit { term: String, stretches: Vec<Stretch> },
    /// Bounds a worst case from below, by the exit found at `time`.
    SomeExit {
        term: String,
        finder: Finder,
        rivals: Vec<[i32; 2]>,
        from: String,
        to: String,
        meeting: Meeting,
        time: String,
    },
    /// Replaces a search time, catch time or cost by its formula.
    Visit { term: String, finder: Finder, rivals: Vec<[i32; 2]>, meeting: Meeting },
    /// Bounds an average from below by the excursion lemma, which is proved on paper.
    Excursion { term: String },
}

impl Rule {
    pub fn is_of_version_1(&self) -> bool {
        use Rule::*;
        matches!(self, Evident | Taylor { .. } | Split { .. } | Cases { .. } | Empty { .. } | Subtract { .. })
            || matches!(self, Simplify | Clear { .. } | Monotone { .. } | Invert { .. } | Zero { .. })
            || matches!(self, Antiderivative { .. } | Cover { .. } | EveryExit { .. })
            || matches!(self, Average { together, .. } if together.is_empty())
            || matches!(self, SomeExit { .. } | Visit { .. } | Excursion { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Through {
    Exp,
    Ln,
    Square,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Factor {
    pub base: String,
    pub power: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Identity {
    Reciprocal,
    HalfAngle,
    Reflection,
    Recurrence,
}

/// Fractions of their range at which to cut the integrals with these limits, or else all the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CutsText {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub limits: Option<[String; 2]>,
    pub at: Vec<String>,
}

/// A part of the range of an integral. It has `nodes` and `ellipse`, or else `order`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GaussPiece {
    /// The fraction of the range at which it ends, unless it is the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nodes: Option<u32>,
    /// The sum of the half axes of an ellipse with foci ±1, on which the integrand is analytic.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ellipse: Option<String>,
    /// Of a Taylor model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub order: Option<u32>,
}

/// How far the checker is to halve the pieces of an integral by itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Quadrature {
    pub pieces: u32,
    pub tolerance: String,
}

/// The side of `from` on which the variable lies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Up,
    Down,
}

/// A copy of an arc: the robot, the number of its move from 1, and the turns added to its angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Finder {
    pub robot: u32,
    pub arc: u32,
    pub turns: i32,
}

/// The exits from the angle `from` to the start of the next stretch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Stretch {
    pub from: String,
    pub finder: Finder,
    /// For each arc, the first and last turn of the copies that may overlap the stretch.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rivals: Vec<[i32; 2]>,
    /// The search times at which the stretch is cut into pieces.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<String>,
    /// One for each piece.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub meetings: Vec<Meeting>,
}

/// A run of the partner's moves, on one of which it learns of the exit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Meeting {
    pub first_move: u32,
    /// For each move of the run, the whole turns in the partner's lead; 0 unless it is an arc.
    pub turns: Vec<i32>,
}
