//! Terms: expressions with every definition expanded, shared so that equal terms are one object.

use super::algorithm::Algorithm;
use super::contents::Contents;
use super::{Function, TermError};
use crate::limits;
use crate::number::{Rational, ratio, rational};
use internment::ArcIntern;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A quantity of an algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Average,
    Worst,
    /// The length of the part of the circle that is never searched.
    Unsearched,
    SearchTime,
    CatchTime,
    Cost,
}

impl Measure {
    /// Whether an exit follows the algorithm's arguments.
    pub fn takes_exit(self) -> bool {
        matches!(self, Self::SearchTime | Self::CatchTime | Self::Cost)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Number(Rational),
    Pi,
    Variable(Arc<str>),
    /// The variable of an enclosing binder, counted from the innermost, which is 0.
    Bound(u32),
    Sum,
    Product,
    Power(Rational),
    Function(Function),
    Min,
    Max,
    /// `[g, a, b]`: `a` where `g ≥ 0`, else `b`. The other one need not be defined.
    If,
    /// `[a, least, most]`: `a`, defined only where it lies between the two. A hint for enclosures.
    Within,
    /// `[from, to, body]`.
    Integral,
    /// `[from, to, body]`.
    Root,
    /// The algorithm's arguments, then the exit if the measure takes one.
    Measure(Measure, Arc<Algorithm>),
    /// `[from, to, body]`: the least value on the closed range.
    Minimum,
    /// `[from, to, body]`: over the integers of the range.
    Iterated(Iteration),
    /// `[f]`: `f`. As the body of a root, it is to be shown to increase.
    Rising,
    /// `[f, c]`: `f`. As the body of a root, `c` is to be shown to be its only zero.
    Only,
    /// It and its negative stand only as a limit of an integral or an end of a range.
    Infinity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Iteration {
    Sum,
    Product,
}

impl Iteration {
    /// Joins the values of the body. A product is balanced, so that it stays shallow.
    pub fn join(self, values: &[Term]) -> Term {
        match (self, values) {
            (_, [only]) => only.clone(),
            (Self::Sum, _) => Term::new(Op::Sum, values.to_vec()),
            (Self::Product, []) => Term::integer(1),
            (Self::Product, _) => {
                let (first, rest) = values.split_at(values.len() / 2);
                Term::new(Op::Product, vec![self.join(first), self.join(rest)])
            }
        }
    }
}

impl Op {
    /// Whether it binds a variable in its third argument.
    pub fn is_binder(&self) -> bool {
        matches!(self, Self::Integral | Self::Root | Self::Minimum | Self::Iterated(_))
    }
}

#[derive(Debug)]
struct Node {
    op: Op,
    args: Vec<Term>,
    /// A hash of the structure alone, so that the order of terms is the same in every run.
    fingerprint: u64,
    depth: u32,
    /// Stops at `u64::MAX`, which is past the limit.
    size: u64,
    /// How many enclosing binders the term refers to.
    open_binders: u32,
    contents: Contents,
    /// For messages only: what the variable of this integral or root was first called.
    bound_name: Option<Arc<str>>,
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.op == other.op && self.args == other.args
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(ArcIntern<Node>);

impl Ord for Term {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let key = |term: &Self| (term.0.size, term.0.fingerprint, std::ptr::from_ref::<Node>(&term.0));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

pub fn bits(value: &Rational) -> u64 {
    value.numer().bits() + value.denom().bits()
}

/// `base^exponent` for an integer exponent, if it is defined and of moderate size.
pub fn rational_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let n = exponent.is_integer().then(|| exponent.to_i32())??;
    let is_moderate = bits(base).checked_mul(n.unsigned_abs().into())? <= limits::RATIONAL_BITS;
    (is_moderate && (n >= 0 || !base.is_zero())).then(|| base.pow(n))
}

fn fingerprint(op: &Op) -> u64 {
    /// A rational hashes its continued fraction, which takes memory quadratic in its length.
    const LONG_BITS: u64 = 4_096;
    match op {
        Op::Number(value) if bits(value) > LONG_BITS => {
            FxBuildHasher.hash_one((value.numer(), value.denom()))
        }
        _ => FxBuildHasher.hash_one(op),
    }
}

/// The value of an operation on numbers alone.
fn fold(op: &Op, args: &[Term]) -> Option<Rational> {
    if !matches!(op, Op::Sum | Op::Product | Op::Power(_)) || args.iter().any(|arg| arg.as_number().is_none())
    {
        return None;
    }
    let numbers: Vec<_> = args.iter().filter_map(Term::as_number).collect();
    if numbers.iter().map(|number| bits(number)).sum::<u64>() > limits::RATIONAL_BITS {
        return None;
    }
    match op {
        Op::Sum => Some(numbers.into_iter().fold(Rational::zero(), |sum, next| rational::sum(&sum, next))),
        Op::Product => {
            Some(numbers.into_iter().fold(Rational::one(), |product, next| rational::product(&product, next)))
        }
        Op::Power(exponent) => rational_power(numbers[0], exponent),
        _ => None,
    }
}

impl Term {
    /// Applies `op`. Arithmetic on numbers is carried out and nothing else is simplified, so the
    /// term is defined exactly where the expression is.
    pub fn new(op: Op, args: Vec<Term>) -> Self {
        Self::named(op, args, None)
    }

    fn named(op: Op, args: Vec<Term>, bound_name: Option<Arc<str>>) -> Self {
        if let Some(value) = fold(&op, &args) {
            return Self::number(value);
        }
        let binds = |index: usize| u32::from(index == 2 && op.is_binder());
        let open_in_args =
            args.iter().enumerate().map(|(i, arg)| arg.0.open_binders.saturating_sub(binds(i)));
        Self(ArcIntern::new(Node {
            fingerprint: args
                .iter()
                .fold(fingerprint(&op), |hash, arg| FxBuildHasher.hash_one((hash, arg.0.fingerprint))),
            depth: 1 + args.iter().map(Self::depth).max().unwrap_or(0),
            size: args.iter().fold(1, |size: u64, arg| size.saturating_add(arg.size())),
            open_binders: if let Op::Bound(index) = op { index + 1 } else { open_in_args.max().unwrap_or(0) },
            contents: args.iter().fold(Contents::of(&op), |contents, arg| contents.with(arg.0.contents)),
            op,
            args,
            bound_name,
        }))
    }

    pub fn number(value: Rational) -> Self {
        match value.numer().to_i64().zip(value.denom().to_i64()) {
            Some((numerator, denominator)) => Self::fraction(numerator, denominator),
            None => Self::new(Op::Number(value), Vec::new()),
        }
    }

    pub fn integer(value: i64) -> Self {
        Self::fraction(value, 1)
    }

    /// The same few are needed again and again, and a rational is slow to hash.
    fn fraction(numerator: i64, denominator: i64) -> Self {
        const KEPT: usize = 10_000;
        thread_local! {
            static KNOWN: RefCell<FxHashMap<(i64, i64), Term>> = RefCell::default();
        }
        KNOWN.with_borrow_mut(|known| {
            if known.len() > KEPT {
                known.clear();
            }
            let made = || Self::named(Op::Number(ratio(numerator, denominator)), Vec::new(), None);
            known.entry((numerator, denominator)).or_insert_with(made).clone()
        })
    }

    pub fn pi() -> Self {
        Self::new(Op::Pi, Vec::new())
    }

    pub fn infinity() -> Self {
        Self::new(Op::Infinity, Vec::new())
    }

    /// 1 for `inf`, -1 for `-inf`, and `None` for a finite term.
    pub fn infinite_sign(&self) -> Option<i64> {
        match (self.op(), self.args()) {
            (Op::Infinity, _) => Some(1),
            (Op::Product, [factor, last]) if *last.op() == Op::Infinity => {
                (*factor == Self::integer(-1)).then_some(-1)
            }
            _ => None,
        }
    }

    /// `2π` times `count`.
    pub fn turns(count: i32) -> Self {
        Self::integer(2 * i64::from(count)) * Self::pi()
    }

    pub fn variable(name: &str) -> Self {
        Self::new(Op::Variable(name.into()), Vec::new())
    }

    pub fn apply(&self, function: Function) -> Self {
        Self::new(Op::Function(function), vec![self.clone()])
    }

    pub fn pow(&self, exponent: Rational) -> Self {
        Self::new(Op::Power(exponent), vec![self.clone()])
    }

    pub fn square(&self) -> Self {
        self.pow(ratio(2, 1))
    }

    pub fn recip(&self) -> Self {
        self.pow(ratio(-1, 1))
    }

    pub fn scaled(&self, factor: Rational) -> Self {
        Self::number(factor) * self
    }

    pub fn half(&self) -> Self {
        Self::fraction(1, 2) * self
    }

    pub fn twice(&self) -> Self {
        Self::integer(2) * self
    }

    /// `then` where `self ≥ 0`, else `otherwise`.
    pub fn choose(&self, then: Self, otherwise: Self) -> Self {
        Self::new(Op::If, vec![self.clone(), then, otherwise])
    }

    /// A binder of `body` in `variable`, which messages call `name`.
    pub fn binder(op: Op, name: &str, variable: &Self, [from, to]: [Self; 2], body: &Self) -> Self {
        let body = body.rewrite_under(
            0,
            &|term, binders| (term == variable).then(|| Self::new(Op::Bound(binders), Vec::new())),
            &mut FxHashMap::default(),
        );
        Self::named(op, vec![from, to, body], Some(name.into()))
    }

    pub fn bound_name(&self) -> Option<&Arc<str>> {
        self.0.bound_name.as_ref()
    }

    /// The body of this binder at `point`, without the mark that a root's may have.
    pub fn body_at(&self, point: &Self) -> Self {
        let at_point = |term: &Self, binders: u32| match term.op() {
            _ if term.0.open_binders <= binders => Some(term.clone()),
            Op::Bound(_) => Some(point.clone()),
            _ => None,
        };
        assert!(!self.is_under_binder() && !point.is_under_binder());
        let body = &self.args()[2];
        let is_marked = *self.op() == Op::Root && matches!(body.op(), Op::Rising | Op::Only);
        (if is_marked { &body.args()[0] } else { body }).rewrite_under(
            0,
            &at_point,
            &mut FxHashMap::default(),
        )
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Self] {
        &self.0.args
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// The number of nodes, counting a shared one each time it occurs.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn has_variable(&self) -> bool {
        self.0.contents.meets(Contents::VARIABLES)
    }

    /// A minimum counts as one: it too is enclosed piece by piece.
    pub fn has_integral(&self) -> bool {
        self.0.contents.meets(Contents::INTEGRAL)
    }

    pub fn has_root(&self) -> bool {
        self.0.contents.meets(Contents::ROOT)
    }

    pub fn has_measure(&self) -> bool {
        self.0.contents.meets(Contents::MEASURE)
    }

    /// Whether the term uses the variable of a binder around it.
    pub fn is_under_binder(&self) -> bool {
        self.0.open_binders > 0
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self.op() {
            Op::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Zero::is_zero)
    }

    pub fn check_limits(&self) -> Result<(), TermError> {
        let is_too_large = self.depth() > limits::TERM_DEPTH || self.size() > limits::TERM_SIZE;
        if is_too_large { Err(TermError::TooLarge) } else { Ok(()) }
    }

    /// Every distinct subterm, outer ones first, from left to right.
    pub fn subterms(&self) -> Vec<&Self> {
        self.reachable(Self::args)
    }

    /// The subterms that `children` leads to, in the same order.
    pub fn reachable(&self, children: impl Fn(&Self) -> &[Self]) -> Vec<&Self> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![self]);
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                found.push(term);
                pending.extend(children(term).iter().rev());
            }
        }
        found
    }

    /// The subterms that are evaluated wherever the term is, and so are defined there.
    pub fn unguarded(&self) -> Vec<&Self> {
        let reached = self.reachable(|term| match term.op() {
            Op::If => &term.args()[..1],
            Op::Iterated(_) => &term.args()[..2],
            _ => term.args(),
        });
        reached.into_iter().filter(|term| !term.is_under_binder()).collect()
    }

    /// Whether a part that `varies` may be discontinuous.
    pub fn may_jump(&self, varies: impl Fn(&Self) -> bool) -> bool {
        self.subterms().into_iter().any(|part| {
            let has_steps = match part.op() {
                Op::Function(function) => function.jumps(),
                op => matches!(op, Op::If | Op::Iterated(_) | Op::Measure(..)),
            };
            has_steps && varies(part)
        })
    }

    pub fn contains(&self, part: &Self) -> bool {
        let may_hold = |term: &&Self| term.depth() >= part.depth() && term.0.contents.covers(part.0.contents);
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(Some(self).filter(may_hold)));
        while let Some(term) = pending.pop() {
            if term == part {
                return true;
            }
            pending.extend(term.args().iter().filter(may_hold).filter(|arg| seen.insert(*arg)));
        }
        false
    }

    /// Replaces each outermost subterm for which `replacement` gives one.
    pub fn rewrite(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        self.rewrite_under(0, &|term, _| replacement(term), &mut FxHashMap::default())
    }

    /// Replaces each subterm for which `replacement` gives one, after doing so in its arguments.
    pub fn rewrite_upward(&self, replacement: &impl Fn(&Self) -> Option<Self>) -> Self {
        fn visit(
            term: &Term,
            replacement: &impl Fn(&Term) -> Option<Term>,
            done: &mut FxHashMap<Term, Term>,
        ) -> Term {
            if let Some(result) = done.get(term) {
                return result.clone();
            }
            let rebuilt =
                term.with_args(term.args().iter().map(|arg| visit(arg, replacement, done)).collect());
            done.entry(term.clone()).or_insert(replacement(&rebuilt).unwrap_or(rebuilt)).clone()
        }
        visit(self, replacement, &mut FxHashMap::default())
    }

    pub fn with_args(&self, args: Vec<Self>) -> Self {
        if args == self.args() {
            return self.clone();
        }
        Self::named(self.op().clone(), args, self.0.bound_name.clone())
    }

    /// Replaces variables, all at once.
    pub fn substitute(&self, values: &[(Self, Self)]) -> Self {
        self.rewrite(&|term| match values.iter().find(|(variable, _)| variable == term) {
            Some((_, value)) => Some(value.clone()),
            None => (!term.has_variable()).then(|| term.clone()),
        })
    }

    pub fn at(&self, variable: &Self, value: &Self) -> Self {
        self.substitute(&[(variable.clone(), value.clone())])
    }

    fn rewrite_under(
        &self,
        binders: u32,
        replacement: &impl Fn(&Self, u32) -> Option<Self>,
        done: &mut FxHashMap<(Self, u32), Self>,
    ) -> Self {
        if let Some(result) = done.get(&(self.clone(), binders)) {
            return result.clone();
        }
        let result = replacement(self, binders).unwrap_or_else(|| {
            let binds = |index: usize| u32::from(index == 2 && self.op().is_binder());
            let args = self.args().iter().enumerate();
            self.with_args(
                args.map(|(i, arg)| arg.rewrite_under(binders + binds(i), replacement, done)).collect(),
            )
        });
        done.insert((self.clone(), binders), result.clone());
        result
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::new(Op::Sum, vec![self.clone(), other.clone()]),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        let is_one = |term: &Self| term.as_number().is_some_and(One::is_one);
        if self.is_zero() || is_one(other) {
            self.clone()
        } else if other.is_zero() || is_one(self) {
            other.clone()
        } else {
            Self::new(Op::Product, vec![self.clone(), other.clone()])
        }
    }
}

/// The operators drop a factor of 0 or 1 and a summand of 0, so their result may be defined where
/// an operand is not. They build terms from terms already known to be defined.
macro_rules! operator {
    ($name:ident, $method:ident, $implementation:ident) => {
        impl<T: std::borrow::Borrow<Term>> std::ops::$name<T> for &Term {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                self.$implementation(other.borrow())
            }
        }
        impl<T: std::borrow::Borrow<Term>> std::ops::$name<T> for Term {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                self.$implementation(other.borrow())
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);

impl std::ops::Neg for &Term {
    type Output = Term;
    fn neg(self) -> Term {
        Term::integer(-1) * self
    }
}

impl std::ops::Neg for Term {
    type Output = Term;
    fn neg(self) -> Term {
        -&self
    }
}
