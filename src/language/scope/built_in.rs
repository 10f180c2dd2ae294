//! The built-in names: which are reserved, which yield to a statement's own, and what they are read as.

use super::relations::choice;
use super::{Reader, Scope, exactly, wrong_count};
use crate::language::syntax::{self, Expression, TextError};
use crate::language::{Function, Iteration, Measure, Op, Term};
use crate::number::ratio;

pub const MEASURES: [(&str, Measure); 6] = [
    ("avg", Measure::Average),
    ("wrs", Measure::Worst),
    ("_unsearched", Measure::Unsearched),
    ("search_time", Measure::SearchTime),
    ("catch_time", Measure::CatchTime),
    ("cost", Measure::Cost),
];

/// Their first argument names a variable, which is bound in the fourth.
pub const BINDERS: [&str; 6] = ["integral", "root", "minimum", "maximum", "sum", "product"];

const OTHER_RESERVED: [&str; 7] = ["pi", "sqrt", "tan", "min", "max", "root", "integral"];
const OTHER_YIELDING: [&str; 6] = ["inf", "if", "minimum", "maximum", "sum", "product"];
const OTHERS_OF_PROOFS: [&str; 4] = ["_if", "_within", "_rising", "_only"];
/// A function that only proofs may name, with `_` in front.
const FOR_PROOFS: [&str; 2] = ["digamma", "sinc"];

/// Yielding names for what others define, as texts of a proof in the argument `a`.
const CONSTANTS: [(&str, &str); 2] = [("e", "exp(1)"), ("euler_gamma", "-_digamma(1)")];
const DERIVED: [(&str, &str); 20] = [
    ("sinh", "(exp(a) - exp(-a))/2"),
    ("cosh", "(exp(a) + exp(-a))/2"),
    ("csch", "2/(exp(a) - exp(-a))"),
    ("sech", "2/(exp(a) + exp(-a))"),
    ("tanh", "1 - 2/(exp(2*a) + 1)"),
    ("coth", "1 + 2/(exp(2*a) - 1)"),
    ("asinh", "ln(a + sqrt(a^2 + 1))"),
    ("acosh", "ln(a + sqrt(a^2 - 1))"),
    ("atanh", "ln((1 + a)/(1 - a))/2"),
    ("sec", "1/cos(a)"),
    ("csc", "1/sin(a)"),
    ("cot", "cos(a)/sin(a)"),
    ("arcsin", "asin(a)"),
    ("arccos", "acos(a)"),
    ("arctan", "atan(a)"),
    ("log2", "ln(a)/ln(2)"),
    ("log10", "ln(a)/ln(10)"),
    ("ceil", "-_floor(-a)"),
    ("erf", "1 - _erfc(a)"),
    ("factorial", "_gamma(a + 1)"),
];

/// `a^b` for an integer `b` and any sign of `a`.
pub(super) const WHOLE_POWER: &str =
    "_if(-a, _if(a, _if(-abs(b), 1, 0*b^(1/2)), cos(pi*b)*exp(b*ln(-a))), exp(b*ln(a)))";

fn functions(yielding: bool) -> impl Iterator<Item = &'static str> {
    let chosen = Function::ALL.iter().filter(move |function| function.yields() == yielding);
    chosen.map(|function| function.name()).filter(|name| !FOR_PROOFS.contains(name))
}

fn reserved() -> impl Iterator<Item = &'static str> {
    functions(false).chain(MEASURES.iter().map(|(name, _)| *name)).chain(OTHER_RESERVED)
}

fn yielding() -> impl Iterator<Item = &'static str> {
    functions(true).chain(CONSTANTS.iter().chain(&DERIVED).map(|(name, _)| *name)).chain(OTHER_YIELDING)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    reserved().chain(yielding())
}

/// Whether a statement may not give `name` a meaning. Names with a leading `_` belong to proofs.
pub fn is_reserved(name: &str) -> bool {
    name.starts_with('_') || reserved().any(|known| known == name)
}

/// Whether `name` is built in only where a statement gives it no meaning.
pub fn yields(name: &str) -> bool {
    yielding().any(|known| known == name)
}

/// Whether `name`, where it is built in, takes arguments.
pub fn is_function(name: &str) -> bool {
    !matches!(name, "pi" | "inf") && text_of(&CONSTANTS, name).is_none() && names().any(|known| known == name)
}

fn text_of(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// What `expression` stands for: `text`, with `arguments` for `a` and `b`.
pub(super) fn expand(expression: &Expression, text: &str, arguments: Vec<Term>) -> Result<Term, TextError> {
    let locals: Vec<_> = ["a", "b"].map(str::to_owned).into_iter().zip(arguments).collect();
    let reader = Reader { scope: &Scope::default(), locals: &locals, in_proof: true };
    reader
        .term(&syntax::expression(text)?)
        .map_err(|error| TextError { span: expression.span.clone(), ..error })
}

impl Reader<'_> {
    /// The built-in name that `name` means here, if any.
    pub(super) fn built_in_name<'n>(&self, name: &'n str) -> Option<&'n str> {
        if self.local(name).is_some()
            || self.scope.names.contains_key(name)
            || self.scope.taken.contains(name)
        {
            return None;
        }
        match name.strip_prefix('_') {
            Some(_) if !self.in_proof => None,
            Some(_) if OTHERS_OF_PROOFS.contains(&name) => Some(name),
            Some(plain) if yields(plain) || FOR_PROOFS.contains(&plain) => Some(plain),
            _ => names().any(|known| known == name).then_some(name),
        }
    }

    pub(super) fn built_in_constant<'e>(&self, expression: &'e Expression) -> Option<&'e str> {
        self.built_in_name(expression.as_name()?)
    }

    pub(super) fn built_in(
        &self,
        expression: &Expression,
        name: &str,
        arguments: &[Expression],
    ) -> Result<Term, TextError> {
        let none = || exactly::<0>(expression, name, arguments);
        let only = || self.term(&exactly::<1>(expression, name, arguments)?[0]);
        let three = || exactly::<3>(expression, name, arguments);
        let four = || exactly::<4>(expression, name, arguments);
        if arguments.is_empty() && yields(name) && is_function(name) {
            let constant = if name == "gamma" { "; Euler's constant is `euler_gamma`" } else { "" };
            let fix = format!(
                "give its arguments in parentheses; to make it a value, define it, or give it a range under `forall`{constant}"
            );
            return Err(TextError::new(&expression.span, format!("`{name}` is not known as a value"), fix));
        }
        if let Some(function) = Function::named(name) {
            return Ok(only()?.apply(function));
        }
        if let Some((_, measure)) = MEASURES.iter().find(|(known, _)| *known == name) {
            return self.measure(expression, name, *measure, arguments);
        }
        if let Some(text) = text_of(&CONSTANTS, name) {
            return none().and_then(|_| expand(expression, text, Vec::new()));
        }
        if let Some(text) = text_of(&DERIVED, name) {
            return expand(expression, text, vec![only()?]);
        }
        match name {
            "pi" => none().map(|_| Term::pi()),
            "sqrt" => Ok(only()?.pow(ratio(1, 2))),
            "tan" => expand(expression, "sin(a)/cos(a)", vec![only()?]),
            "min" | "max" if arguments.len() < 2 => Err(wrong_count(expression, name, 2, arguments.len())),
            "min" => self.extreme(Op::Min, arguments),
            "max" => self.extreme(Op::Max, arguments),
            "integral" => self.binder(Op::Integral, four()?),
            "root" => self.binder(Op::Root, four()?),
            "minimum" => self.binder(Op::Minimum, four()?),
            "maximum" => self.maximum(four()?),
            "sum" => self.binder(Op::Iterated(Iteration::Sum), four()?),
            "product" => self.binder(Op::Iterated(Iteration::Product), four()?),
            "if" => {
                let [test, then, otherwise] = three()?;
                Ok(choice(&self.single_inequality(test)?, self.term(then)?, self.term(otherwise)?))
            }
            "_if" => Ok(Term::new(Op::If, self.terms(three()?)?)),
            "_within" => Ok(Term::new(Op::Within, self.terms(three()?)?)),
            "inf" => Err(TextError::new(
                &expression.span,
                "`inf` is not a number",
                "it stands only as a whole end of a range or limit of an integral; a sum needs finite limits",
            )),
            _ => Err(TextError::new(
                &expression.span,
                format!("`{name}` is misplaced"),
                "make it the whole body of a root",
            )),
        }
    }

    fn extreme(&self, op: Op, arguments: &[Expression]) -> Result<Term, TextError> {
        arguments[1..].iter().try_fold(self.term(&arguments[0])?, |best, next| {
            best.check_limits()
                .map_err(|error| TextError::new(&next.span, error.to_string(), "use fewer arguments"))?;
            Ok(Term::new(op.clone(), vec![best, self.term(next)?]))
        })
    }
}
