//! The public functions of the library.

use crate::claims::{InputError, Library, Source};
use crate::decision::{Decision, Memory, Unverified};
use crate::language::suggestion::suggestion;
use crate::limits;
use crate::options::{Options, with_deep_stack};
use crate::prover::{Undecided, value};
use std::path::Path;
use std::sync::Arc;

/// Why a call gave no result. The messages are for people and may change.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A claim file, id or expression is malformed, or is undefined somewhere in its domain.
    #[error("{0}")]
    Input(String),
    /// A certificate does not establish its verdict.
    #[error("{0}")]
    Rejected(String),
    /// The time ran out before a certificate was checked.
    #[error("{}", Unverified::OutOfTime)]
    OutOfTime,
}

fn input(error: InputError) -> Error {
    Error::Input(error.to_string())
}

/// The claims and names of one claim file.
#[derive(Clone, Debug)]
pub struct Claims(Arc<Library>);

impl Claims {
    /// The claims that `certify list` shows.
    ///
    /// ```
    /// assert!(evacert::Claims::built_in().ids().any(|id| id == "thm-efficient-frontier"));
    /// ```
    pub fn built_in() -> Self {
        Self(Library::built_in().clone().into())
    }

    /// Reads the text of a claim file.
    ///
    /// ```
    /// let error = evacert::Claims::parse("[claim.c]\nstates = '2pi > 6'").unwrap_err();
    /// assert!(error.to_string().contains("2*pi"));
    /// ```
    pub fn parse(text: &str) -> Result<Self, Error> {
        with_deep_stack(|| Source::decode("<text>", text.as_bytes()).and_then(Library::read))
            .map(|library| Self(library.into()))
            .map_err(input)
    }

    /// Reads a claim file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let source = Source::read_claim_file(path.as_ref());
        with_deep_stack(|| source.and_then(Library::read)).map(|library| Self(library.into())).map_err(input)
    }

    /// The ids of the claims, in the order of the file.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.0.ids()
    }
}

/// Proves or refutes the claim called `id`, or leaves it undecided.
///
/// ```
/// use evacert::{Claims, Options, Verdict};
///
/// let decision = evacert::prove(&Claims::built_in(), "const-alpha-bar", &Options::default())?;
/// assert_eq!(decision.verdict(), Verdict::Refuted);
/// # Ok::<(), evacert::Error>(())
/// ```
pub fn prove(claims: &Claims, id: &str, options: &Options) -> Result<Decision, Error> {
    with_deep_stack(|| {
        let claim = claims.0.claim(id).ok_or_else(|| {
            InputError::new(id, "there is no such claim", suggestion(id, claims.ids(), "see `Claims::ids`"))
        })?;
        Decision::search(&claim, &Memory::default(), options)
    })
    .map_err(input)
}

/// Checks a certificate, with no search.
///
/// ```
/// assert!(matches!(evacert::verify("{}", &Default::default()), Err(evacert::Error::Rejected(_))));
/// ```
pub fn verify(certificate: &str, options: &Options) -> Result<Decision, Error> {
    Decision::verify(certificate.into(), options).map_err(|unverified| match unverified {
        Unverified::Rejected(reason) => Error::Rejected(reason),
        Unverified::OutOfTime => Error::OutOfTime,
    })
}

/// Decimal bounds on a value, rounded outward.
#[derive(Clone, Debug)]
pub struct Enclosure {
    lower: String,
    upper: String,
    pub(crate) shortfall: Option<Undecided>,
}

impl Enclosure {
    /// A decimal that is at most the value, or `-inf`.
    pub fn lower(&self) -> &str {
        &self.lower
    }

    /// A decimal that is at least the value, or `inf`.
    pub fn upper(&self) -> &str {
        &self.upper
    }

    /// Whether the bounds are as close as was asked.
    pub fn is_within_digits(&self) -> bool {
        self.shortfall.is_none()
    }

    pub(crate) fn of(
        expression: &str,
        library: Arc<Library>,
        digits: u32,
        options: &Options,
    ) -> Result<Self, InputError> {
        if digits > limits::EVAL_DIGITS {
            return Err(InputError::new(
                "digits",
                format!("at most {} digits can be asked for", limits::EVAL_DIGITS),
                "ask for fewer",
            ));
        }
        let typed = expression.to_owned();
        let found = options.run(move |deadline| {
            let (scope, term) = library.typed_term("expression", &typed)?;
            value::enclose(&scope, &term, digits, deadline).map_err(|undefined| {
                InputError::new(
                    "expression",
                    format!("`{typed:.200}` is not defined: {}", undefined.cause),
                    "change the expression or its arguments",
                )
            })
        });
        let out_of_time =
            value::Value { lower: None, upper: None, shortfall: Some(Undecided::out_of_time()) };
        let found = found.unwrap_or(Ok(out_of_time))?;
        Ok(Self {
            lower: found.lower.map_or("-inf".to_owned(), |end| end.to_string()),
            upper: found.upper.map_or("inf".to_owned(), |end| end.to_string()),
            shortfall: found.shortfall,
        })
    }
}

/// Encloses `expression`, which may use the names of `claims`, aiming for a width of at most
/// `10^-digits · max(1, |value|)`.
///
/// ```
/// let average = evacert::enclose("avg(B1)", &evacert::Claims::built_in(), 10, &Default::default())?;
/// assert_eq!((average.lower(), average.upper()), ("5.1172754162", "5.1172754163"));
/// # Ok::<(), evacert::Error>(())
/// ```
pub fn enclose(
    expression: &str,
    claims: &Claims,
    digits: u32,
    options: &Options,
) -> Result<Enclosure, Error> {
    Enclosure::of(expression, claims.0.clone(), digits, options).map_err(input)
}
