//! The rule `smooth-average`, and `together` in `average`: their formulas have the values of the usual ones, and each condition is needed.

use super::itineraries::*;
use super::*;
use crate::enclosure::{Effort, enclose};
use crate::language::domain::Condition;
use crate::number::{Big, Interval};
use serde_json::json;

/// Robot 2 reaches the end of its chord at time 2 if `wait` is `2 - 2*sin(1)`, and so does robot 1 if `chord` is 2.
fn claim(arc: &str, wait: &str, chord: &str) -> String {
    format!("A := 0 then {arc}(2*pi) | 0 then wait({wait}) then chord({chord}); avg(A) >= 0")
}

const RULES: [&str; 2] = ["average", "smooth-average"];
const ON_TIME: &str = "2 - 2*sin(1)";

/// Its second piece is on the chord, from time 1 to 2.
fn rule(name: &str, together: &[u32]) -> Value {
    let meetings = [meeting(1, &[0, 0]), meeting(2, &[0]), meeting(3, &[0])];
    let stretch = json!({"from": "0", "finder": finder(1, 1, 0), "rivals": [[0, 0]], "cuts": ["1", "2"], "meetings": meetings});
    json!({name: {"term": "avg(A)", "stretches": [stretch], "together": together}})
}

fn conditions(claim: &str, name: &str, together: &[u32]) -> Vec<Condition> {
    rules::apply(&typed(&rule(name, together)), &goal(claim)).unwrap().conditions
}

#[test]
fn all_formulas_have_the_value_of_the_usual_one() {
    for (arc, chord, end, together) in
        [("ccw", "2", "2", true), ("cw", "-2", "2", true), ("ccw", "2", "1.5", false)]
    {
        let goal = goal(&claim(arc, ON_TIME, chord));
        let trajectories = goal.context.trajectories(&goal.shows.term.simplified());
        let pass = trajectories.pass(typed(&finder(1, 1, 0))).unwrap();
        let pursuit = trajectories.pursuit(&pass, &typed(&meeting(2, &[0]))).unwrap();
        let (start, end) = (Term::integer(1), goal.context.read(end).unwrap());
        let formulas = match together {
            true => {
                [true, false].map(|is_smooth| pursuit.catching_together(&start, &end, is_smooth)).to_vec()
            }
            false => vec![pursuit.smooth_catching(&start, &end)],
        };
        let effort =
            Effort { order: 6, pieces: 200, tolerance: 1e-8, ..Effort::plain(64, goal.context.deadline) };
        for formula in formulas {
            let gap = pursuit.total(&start, &end, formula.unwrap()) - pursuit.total_cost(&start, &end);
            let gap = enclose::<Big>(&gap, &[], effort).range;
            assert!(gap.contains_zero() && gap.width() < 1e-6, "{arc}, {together}: {gap:?}");
        }
    }
}

#[test]
fn robots_that_are_said_to_arrive_together_must() {
    let failing = |name: &str, wait: &str, chord: &str| {
        let claim = claim("ccw", wait, chord);
        let context = goal(&claim).context;
        let mut conditions = conditions(&claim, name, &[1]);
        conditions.retain(|condition| condition.failure.contains("together"));
        conditions.iter().filter(|condition| context.goal_for(condition).evident_margin().is_none()).count()
    };
    for name in RULES {
        assert_eq!(failing(name, ON_TIME, "2"), 0);
        // Too late, too early, and on time at another place.
        for (wait, chord) in [("2.001 - 2*sin(1)", "2"), ("1.999 - 2*sin(1)", "2"), (ON_TIME, "-2")] {
            assert_eq!(failing(name, wait, chord), 1, "{wait}, {chord}");
        }
    }
}

#[test]
fn the_first_formula_is_not_defined_where_they_do() {
    let claim = claim("ccw", ON_TIME, "2");
    let vanishes_at_the_end = |condition: &Condition| {
        let there = condition.shows.term.at(&Term::variable("_1"), &Term::integer(2));
        condition.failure.contains("divides by zero") && goal(&claim).context.range_of(&there).contains_zero()
    };
    assert!(conditions(&claim, "smooth-average", &[]).iter().any(vanishes_at_the_end));
}

#[test]
fn only_pieces_on_one_straight_move_are_listed_and_in_order() {
    for name in RULES {
        for together in [&[0][..], &[2], &[3], &[1, 1]] {
            refuses(&claim("ccw", ON_TIME, "2"), rule(name, together), "`together`");
        }
        refuses(&claim("ccw", ON_TIME, "2").replace(';', " | wireless;"), rule(name, &[1]), "`together`");
    }
}
