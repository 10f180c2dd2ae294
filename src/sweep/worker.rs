//! The row of one point: by the compiled program where that is enough, else by the general engine.

use super::plan::{PATIENCE, Sweep};
use super::point::Point;
use super::row::{Bounds, Row};
use crate::fast::{Costs, Failure, Workspace};
use crate::language::scope::Relation;
use crate::language::{Measure, Term};
use crate::limits::Deadline;
use crate::number::Double;
use crate::number::decimal::{self, Decimal};
use crate::prover::{Undefined, value};
use std::time::{Duration, Instant};

/// Digits beyond those of the width, so that an enclosure very seldom straddles a printed bound.
const CONFIRMING_DIGITS: u32 = 8;

pub struct Worker<'a> {
    sweep: &'a Sweep,
    /// When the whole sweep is to stop.
    stop: Option<Instant>,
    point: Point<'a>,
    workspace: Workspace,
    values: Vec<Double>,
    /// How many points have needed the general engine.
    pub slow_points: u64,
}

impl<'a> Worker<'a> {
    pub fn new(sweep: &'a Sweep, stop: Option<Instant>) -> Self {
        let point = Point::new(&sweep.scope, &sweep.grid);
        Self { sweep, stop, point, workspace: Workspace::default(), values: Vec::new(), slow_points: 0 }
    }

    fn deadline(&self) -> Deadline {
        let left = self.stop.map_or(Duration::MAX, |stop| stop.saturating_duration_since(Instant::now()));
        Deadline::after(left.min(PATIENCE))
    }

    /// Moves to `point`, and tells whether it has a row: it does unless `--where` is shown to fail.
    pub fn visit(&mut self, point: u64) -> bool {
        self.point.move_to(point);
        if let Some(filter) = &self.sweep.filter {
            return filter.admits(&mut self.point, &mut self.values) != Some(false);
        }
        let (values, deadline) = (self.point.exact(), self.deadline());
        self.sweep.relations.iter().all(|relation| {
            let relation = relation.substitute(&values);
            match self.sweep.compile_filter(std::slice::from_ref(&relation), deadline) {
                Some(filter) => filter.admits(&mut self.point, &mut self.values) != Some(false),
                None => !self.is_undefined(&relation, deadline),
            }
        })
    }

    fn is_undefined(&self, relation: &Relation, deadline: Deadline) -> bool {
        [&relation.left, &relation.right]
            .iter()
            .any(|side| value::enclose(&self.sweep.scope, side, 1, deadline).is_err())
    }

    /// Appends the columns that name the point.
    pub fn write_point(&mut self, text: &mut String) {
        self.point.write(text);
    }

    pub fn row(&mut self) -> Row {
        let width = &self.sweep.width;
        let quick = match self.quick_costs() {
            Ok(costs) => [costs.average, costs.worst].map(|range| width.round(range)),
            Err(Failure::Undefined) => return None,
            Err(Failure::Unsure) => Default::default(),
        };
        if quick.iter().all(|bounds| width.is_met_by(bounds)) {
            return Some(quick);
        }
        self.slow_points += 1;
        let ([average, worst], deadline) = (quick, self.deadline());
        let narrowed = |measure, bounds| self.narrowed(measure, bounds, deadline).ok();
        Some([narrowed(Measure::Average, average)?, narrowed(Measure::Worst, worst)?])
    }

    /// Whether a row that was read back is true and within the width. Another build may have
    /// written it, and rounded differently.
    pub fn confirms(&self, row: &Row) -> bool {
        let (width, deadline) = (&self.sweep.width, self.deadline());
        let holds = |(bounds, measure): (&Bounds, Measure)| {
            let found = self.general(measure, width.first_place() + CONFIRMING_DIGITS, deadline);
            found.is_ok_and(|found| bounds.contains(&self.rounded(found)))
        };
        !width.is_missed_by(row)
            && row.as_ref().is_some_and(|both| both.iter().zip([Measure::Average, Measure::Worst]).all(holds))
    }

    pub(super) fn quick_costs(&mut self) -> Result<Costs<Double>, Failure> {
        // Doubles cannot do better, and trying would only use up the kernel's budget.
        let (sweep, width) = (self.sweep, self.sweep.width.approximate().max(1e-13));
        if let Some(program) = &sweep.program {
            return program.costs(&mut self.point, &mut self.workspace, width);
        }
        let call = self.exact(Measure::Average);
        let program = sweep.compile(call.args(), self.deadline());
        program.ok_or(Failure::Unsure)?.costs(&mut self.point, &mut Workspace::default(), width)
    }

    pub(super) fn exact(&self, measure: Measure) -> Term {
        self.sweep.measure(measure).substitute(&self.point.exact())
    }

    /// Narrows `bounds` to the width, if they are wider and the general engine can.
    fn narrowed(
        &self,
        measure: Measure,
        mut bounds: Bounds,
        deadline: Deadline,
    ) -> Result<Bounds, Undefined> {
        let width = &self.sweep.width;
        // The engine's digits are relative to the value, which may turn out to be 10 or more.
        let (mut asked, mut magnitude) = (None, 0);
        while !width.is_met_by(&bounds) && asked < Some(magnitude) {
            let found = self.general(measure, width.first_place() + 2 + magnitude, deadline)?;
            asked = Some(magnitude);
            magnitude =
                found.upper.as_ref().map_or(0, |upper| decimal::first_place(&upper.value).max(0) as u32);
            bounds = bounds.meet(self.rounded(found));
        }
        Ok(bounds)
    }

    fn general(&self, measure: Measure, digits: u32, deadline: Deadline) -> Result<value::Value, Undefined> {
        value::enclose(&self.sweep.scope, &self.exact(measure), digits, deadline)
    }

    fn rounded(&self, found: value::Value) -> Bounds {
        let exact = |end: Option<Decimal>| end.map(|end| end.value);
        self.sweep.width.round_exact(exact(found.lower), exact(found.upper))
    }

    /// The exact values of the variables, as text.
    pub fn place(&self) -> String {
        let values = self.point.exact().into_iter().map(|(variable, value)| format!("{variable} = {value}"));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Why the algorithm is undefined here, if the general engine can say.
    pub fn why_undefined(&self) -> Option<String> {
        self.general(Measure::Average, 1, self.deadline()).err().map(|undefined| undefined.cause)
    }
}
