//! Taylor models. A model of a term holds at each point of the cell where the term is defined.

use super::bernstein;
use super::polynomial::{self, Polynomial};
use super::series::Smooth;
use super::tape::Modelled;
use crate::number::Interval;
use std::borrow::Cow;

pub type Space<I> = polynomial::Space<<I as Modelled>::Polynomial>;

/// The value lies in `polynomial + remainder`, at the same point.
#[derive(Clone, Debug)]
pub struct Expansion<I: Modelled> {
    pub polynomial: I::Polynomial,
    pub remainder: I,
    /// Encloses the values of `polynomial`.
    bound: I,
}

#[derive(Clone, Debug)]
pub struct Model<I: Modelled> {
    /// The value lies in this interval.
    pub range: I,
    /// Kept only while it says more than the range. Without it the model is *flat*.
    pub expansion: Option<Expansion<I>>,
}

impl<I: Modelled> Model<I> {
    pub fn flat(range: I) -> Self {
        Self { range, expansion: None }
    }

    /// Combines two things known about one value.
    fn new(range: I, polynomial: I::Polynomial, remainder: I, space: &Space<I>) -> Self {
        let bound = polynomial.bound(space);
        let range = range.meet(&bound.add(&remainder));
        let is_useful = !polynomial.is_constant() && remainder.width() < range.width();
        Self { range, expansion: is_useful.then_some(Expansion { polynomial, remainder, bound }) }
    }

    /// The variable numbered `index`, as it runs over `range`.
    pub fn variable(space: &Space<I>, index: usize, range: I) -> Self {
        match range.ends().filter(|_| space.shape.order > 0) {
            Some((lower, upper)) => Self::between(space, index, &lower, &upper),
            None => Self::flat(range),
        }
    }

    /// The same from one number to a greater, each known up to rounding.
    pub fn between(space: &Space<I>, index: usize, lower: &I, upper: &I) -> Self {
        let range = lower.hull(upper);
        let expansion = (space.shape.order > 0 && range.width() > 0.0).then(|| {
            let polynomial =
                I::Polynomial::linear(space, index, lower.add(upper).half(), upper.sub(lower).half());
            Expansion { bound: polynomial.bound(space), polynomial, remainder: I::integer(0) }
        });
        Self { range, expansion }
    }

    /// The expansion; for a flat model, its midpoint and the deviation from it.
    pub fn expanded(&self) -> Cow<'_, Expansion<I>> {
        self.expansion.as_ref().map(Cow::Borrowed).unwrap_or_else(|| {
            let middle = self.range.midpoint().unwrap_or_else(|| I::integer(0));
            Cow::Owned(Expansion {
                remainder: self.range.sub(&middle),
                polynomial: I::Polynomial::constant(middle.clone()),
                bound: middle,
            })
        })
    }

    /// How far the value at one point is uncertain.
    pub fn error(&self) -> f64 {
        self.expansion.as_ref().map_or(&self.range, |expansion| &expansion.remainder).width()
    }

    /// Both expansions, unless both models are flat.
    fn expansions<'a>(&'a self, other: &'a Self) -> Option<[Cow<'a, Expansion<I>>; 2]> {
        (self.expansion.is_some() || other.expansion.is_some()).then(|| [self.expanded(), other.expanded()])
    }

    /// Uses that the value also lies in `range`.
    pub fn narrowed(&self, range: &I) -> Self {
        let range = self.range.meet(range);
        Self {
            expansion: self.expansion.clone().filter(|expansion| expansion.remainder.width() < range.width()),
            range,
        }
    }

    pub fn add(&self, other: &Self, space: &Space<I>) -> Self {
        let range = self.range.add(&other.range);
        match self.expansions(other) {
            Some([a, b]) => {
                Self::new(range, a.polynomial.add(&b.polynomial), a.remainder.add(&b.remainder), space)
            }
            None => Self::flat(range),
        }
    }

    pub fn sub(&self, other: &Self, space: &Space<I>) -> Self {
        self.add(&other.scaled(&I::integer(-1)), space)
    }

    /// The product with a constant that is known up to rounding.
    pub fn scaled(&self, factor: &I) -> Self {
        let scale = |a: &Expansion<I>| Expansion {
            polynomial: a.polynomial.scaled(factor),
            remainder: a.remainder.mul(factor),
            bound: a.bound.mul(factor),
        };
        Self { range: self.range.mul(factor), expansion: self.expansion.as_ref().map(scale) }
    }

    pub fn mul(&self, other: &Self, space: &Space<I>) -> Self {
        let range = self.range.mul(&other.range);
        let Some([a, b]) = self.expansions(other) else {
            return Self::flat(range);
        };
        // a·b = P_a·P_b + P_a·(b - P_b) + (a - P_a)·b.
        let (polynomial, mut remainder) = a.polynomial.mul(&b.polynomial, space, space.shape.order);
        remainder.add_product(&a.bound, &b.remainder);
        remainder.add_product(&a.remainder, &other.range);
        Self::new(range, polynomial, remainder, space)
    }

    /// The quotient, if both have expansions and the divisor is clear of 0. Unlike a product with the reciprocal,
    /// it stays tight where the two shrink together.
    pub fn div(&self, divisor: &Self, space: &Space<I>) -> Option<Self> {
        let (a, b) = (self.expansion.as_ref()?, divisor.expansion.as_ref()?);
        let inverse = (!divisor.range.contains_zero()).then(|| divisor.range.recip())?;
        // a/b = Q + (P_a - Q·P_b + (a - P_a) - Q·(b - P_b))/b.
        let (quotient, residue) = a.polynomial.div(&b.polynomial, space)?;
        let rest = residue.add(&a.remainder).sub(&quotient.bound(space).mul(&b.remainder));
        Some(Self::new(self.range.mul(&inverse), quotient, rest.mul(&inverse), space))
    }

    /// With its range narrowed in the Bernstein basis, where that can be done.
    pub fn sharpened(&self, space: &Space<I>) -> Cow<'_, Self> {
        let narrowed = |Expansion { polynomial, remainder, .. }: &Expansion<I>| {
            Some(self.narrowed(&bernstein::bound(polynomial.terms(space), space.shape)?.add(remainder)))
        };
        self.expansion
            .as_ref()
            .filter(|_| space.is_sharp)
            .and_then(narrowed)
            .map_or(Cow::Borrowed(self), Cow::Owned)
    }

    /// Sharpened if its sign is open.
    pub fn as_test(&self, space: &Space<I>) -> Cow<'_, Self> {
        let has_sign = self.range.is_nonnegative() || self.range.is_nonpositive();
        if has_sign { Cow::Borrowed(self) } else { self.sharpened(space) }
    }

    /// Sharpened unless it is further from 0 than it is wide.
    pub fn as_divisor(&self, space: &Space<I>) -> Cow<'_, Self> {
        let is_clear = self.expansion.is_none() || self.range.abs().lower_f64() > self.range.width();
        if is_clear { Cow::Borrowed(self) } else { self.sharpened(space) }
    }

    pub fn abs(&self) -> Self {
        match () {
            () if self.range.is_nonnegative() => self.clone(),
            () if self.range.is_nonpositive() => self.scaled(&I::integer(-1)),
            () => Self::flat(self.range.abs()),
        }
    }

    pub fn max(&self, other: &Self, space: &Space<I>) -> Self {
        let gap = self.sub(other, space);
        let gap = gap.as_test(space);
        let larger = match () {
            () if gap.range.is_nonnegative() => self.clone(),
            () if gap.range.is_nonpositive() => other.clone(),
            () => self.add(other, space).add(&gap.abs(), space).scaled(&I::from_f64(0.5)),
        };
        larger.narrowed(&self.range.max(&other.range))
    }

    pub fn min(&self, other: &Self, space: &Space<I>) -> Self {
        let minus = I::integer(-1);
        self.scaled(&minus).max(&other.scaled(&minus), space).scaled(&minus)
    }

    /// A model of whatever equals one of the two, or lies between them. It reads the polynomials
    /// alone, because at a given point only one of the two terms need be defined.
    pub fn either(&self, other: &Self, space: &Space<I>) -> Self {
        let range = self.range.hull(&other.range);
        let Some([a, b]) = self.expansions(other) else {
            return Self::flat(range);
        };
        let (half_a, half) = (a.polynomial.scaled(&I::from_f64(0.5)), I::from_f64(0.5));
        let gap = half_a.add(&b.polynomial.scaled(&half.neg())).bound(space);
        Self::new(
            range,
            half_a.add(&b.polynomial.scaled(&half)),
            a.remainder.add(&gap).hull(&b.remainder.sub(&gap)),
            space,
        )
    }

    /// The mean over one variable of the space.
    pub fn mean(&self, space: &Space<I>, variable: usize) -> Self {
        match &self.expansion {
            Some(a) => {
                Self::new(self.range.clone(), a.polynomial.mean(space, variable), a.remainder.clone(), space)
            }
            None => self.clone(),
        }
    }

    /// `function(self)`, by Taylor's theorem about the middle of the constant term.
    pub fn compose(&self, function: Smooth, space: &Space<I>) -> Self {
        self.expand(function, space).unwrap_or_else(|| Self::flat(function.range(&self.range)))
    }

    fn expand(&self, function: Smooth, space: &Space<I>) -> Option<Self> {
        let Expansion { polynomial: mut step, remainder, .. } = self.expansion.clone()?;
        let constant = step.take_constant();
        let centre = constant.midpoint()?;
        let step_remainder = remainder.add(&constant.sub(&centre));
        let arguments = function.analytic_part(&self.range, &centre)?;
        let steps = arguments.sub(&centre);
        let order = space.shape.order as usize;
        let (series, everywhere) = (function.series(&centre, order), function.series(&arguments, order + 1));
        if !series.iter().all(I::is_bounded) {
            return None;
        }

        let mut truncation = everywhere[order + 1].mul(&steps.powi(i64::from(space.shape.order) + 1));
        let keeps_sign = everywhere[order + 1].is_nonnegative() || everywhere[order + 1].is_nonpositive();
        if let Some((lower, upper)) =
            arguments.ends().filter(|_| keeps_sign && !function.oscillates() && !truncation.is_zero())
        {
            // The next derivative keeps its sign, so the error is monotone on each side of the centre.
            let error_at = |end: &I| {
                let x = function.nearest_defined(end);
                let step = x.sub(&centre);
                function.range(&x).sub(&horner(&series, &step))
            };
            truncation = truncation.meet(&error_at(&lower).hull(&error_at(&upper)).hull(&I::integer(0)));
        }

        if truncation.width() >= everywhere[0].width() {
            // The expansion would be dropped.
            return Some(Self::flat(everywhere[0].clone()));
        }

        // The usual argument is linear up to rounding, and needs no products of polynomials.
        if let Some(polynomial) =
            step.substituted_into(&series, space).filter(|_| step_remainder.width() < 1e-12 * steps.width())
        {
            let reach = steps.hull(&step.bound(space));
            let derivative = (1..).zip(&series[1..]).map(|(k, coefficient)| coefficient.mul(&I::integer(k)));
            let slope = horner(&derivative.collect::<Vec<_>>(), &reach);
            return Some(Self::new(
                everywhere[0].clone(),
                polynomial,
                slope.mul(&step_remainder).add(&truncation),
                space,
            ));
        }

        // Horner's rule. What is multiplied by the step k more times needs degree `order - k` only.
        let (mut polynomial, mut remainder) = (I::Polynomial::constant(I::integer(0)), I::integer(0));
        for (degree, coefficient) in (0..).zip(series.iter().rev()) {
            remainder = remainder.mul(&steps);
            remainder.add_product(&polynomial.bound(space), &step_remainder);
            let (product, dropped) = polynomial.mul(&step, space, degree);
            (polynomial, remainder) = (product, remainder.add(&dropped));
            if !coefficient.is_zero() {
                polynomial.add_constant(coefficient);
            }
        }
        Some(Self::new(everywhere[0].clone(), polynomial, remainder.add(&truncation), space))
    }
}

fn horner<I: Interval>(coefficients: &[I], x: &I) -> I {
    coefficients.iter().rev().fold(I::integer(0), |sum, coefficient| sum.mul(x).add(coefficient))
}
