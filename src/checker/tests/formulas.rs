//! The values that the evacuation rules put in place of a measure. The decimals come from a
//! simulation that finds each meeting by bisection.

use super::itineraries::*;
use super::*;
use crate::language::domain::Domain;
use serde_json::json;

/// Robot 2 makes every kind of move, and robot 1 finds every exit.
const TOUR: &str = "A := 0.5 then wait(0.25) then ccw(2*pi) | 1 then wait(1) then line(0.2, -0.3) \
    then line(-0.5, 0.4) then chord(1) then chord(2) then cw(1)";

/// Each exit has its cost, whether the meeting names the partner's one move or a longer run.
#[track_caller]
fn assert_costs(algorithm: &str, exits: &[(&str, u32, &str)]) {
    for (exit, leg, cost) in exits {
        let term = format!("cost(A, {exit})");
        let partner_copies = if exit.parse::<f64>().unwrap() > 2.0 { [1, 0] } else { [0, 0] };
        // The sixth move is the arc, whose lead would be out of range at the early exits.
        let longer = meeting(1, &[0; 7][..if *leg < 6 { 5 } else { 7 }]);
        for run in [meeting(*leg, &[0]), longer] {
            let rule = visit(&term, finder(1, 2, 0), &[[0, 0], partner_copies], run);
            accepts(&format!("{algorithm}; {term} ~= {cost}"), rule);
        }
        // The rule takes its formula to be defined, so the hints in it must be true.
        let goal = goal(&format!("{algorithm}; {term} >= 0"));
        let rule = visit(&term, finder(1, 2, 0), &[[0, 0], partner_copies], meeting(*leg, &[0]));
        let formula = rules::apply(&typed(&rule), &goal).unwrap().goals.remove(0).shows.term;
        replay::discharge(&goal.context, &Domain::of(0, [&formula]).unwrap(), &[], "lemmas").unwrap();
    }
}

#[test]
fn face_to_face_the_partner_is_caught_on_each_kind_of_move() {
    assert_costs(
        TOUR,
        &[
            ("0.6", 1, "2.1446773"),
            ("1.3", 3, "4.4827171"),
            ("2.5", 3, "4.5384528"),
            ("3", 5, "7.0023670"),
            ("4.5", 6, "9.2008597"),
            ("5.5", 7, "9.3622928"),
        ],
    );
}

#[test]
fn wireless_the_partner_is_told_on_each_kind_of_move() {
    assert_costs(
        &format!("{TOUR} | wireless"),
        &[
            ("0.6", 1, "1.7473387"),
            ("1.6", 2, "3.0311704"),
            ("2.5", 3, "4.5363993"),
            ("4", 4, "6.2864312"),
            ("5", 5, "7.5903686"),
            ("6", 6, "8.3186431"),
            ("6.7", 7, "8.0249560"),
        ],
    );
}

#[test]
fn visit_gives_each_of_the_three_measures() {
    for (term, value) in [("search_time", "1"), ("catch_time", "delta(1)"), ("cost", "2 + 2*delta(1)")] {
        for (exit, finder, rivals, turns) in
            [("1", finder(1, 1, 0), [[0, 0], [1, 0]], 0), ("2*pi - 1", finder(2, 1, 1), [[1, 0], [1, 1]], -1)]
        {
            let term = format!("{term}(A, {exit})");
            accepts(
                &format!("{HALVES}; {term} == {value}"),
                visit(&term, finder, &rivals, meeting(1, &[turns])),
            );
        }
    }
}

#[test]
fn a_chord_has_its_length_whichever_way_it_goes() {
    let rule = |exit: &str| {
        visit(&format!("search_time(A(x), {exit})"), finder(1, 2, 0), &[[0, 0]], meeting(1, &[0]))
    };
    for (range, length) in [("1..2", "2*sin(x/2)"), ("-2..-1", "-2*sin(x/2)"), ("-1..1", "2*abs(sin(x/2))")] {
        let claim = format!(
            "A(a) := 0 then chord(a) then ccw(2*pi) | 0; x in {range}; search_time(A(x), x + 1) >= 0"
        );
        leaves(&claim, rule("x + 1"), &[&format!("1 + {length} >= 0")]);
    }
}

#[test]
fn a_mirror_image_reflects_every_move() {
    let algorithm =
        "A := 1 then line(0.6, -0.8) then line(0, 0) then wait(2) then chord(2) then ccw(2*pi) | mirror";
    let time = "sqrt((0.6 - cos(1))^2 + (0.8 + sin(1))^2) + 4.5";
    let rule = visit("search_time(A, -2.5)", finder(2, 5, 0), &[[-1, -1], [0, 0]], meeting(5, &[0]));
    leaves(&format!("{algorithm}; search_time(A, -2.5) >= 0"), rule, &[&format!("{time} >= 0")]);
}

#[test]
fn a_move_of_length_zero_divides_by_nothing() {
    for model in ["face-to-face", "wireless"] {
        let claim = format!("A := 0 then ccw(2*pi) | 0 then chord(0) | {model}; cost(A, 0) == 1");
        accepts(&claim, visit("cost(A, 0)", finder(1, 1, 0), &[[-1, 0]], meeting(1, &[0])));
    }
}

#[test]
fn the_average_has_a_closed_form_on_one_arc() {
    accepts(&format!("{HALVES}; avg(A) == 1 + pi/2 + 8/pi"), average(halves(0)));
    accepts(&format!("{HALVES} | wireless; avg(A) == 1 + pi/2 + 4/pi"), average(halves(0)));
    let mut cut = halves(0);
    (cut[0]["cuts"], cut[0]["meetings"]) = (json!(["1"]), json!([meeting(1, &[0]), meeting(1, &[0])]));
    accepts(&format!("{HALVES}; avg(A) == 1 + pi/2 + 8/pi"), average(cut));
}

#[test]
fn the_catch_time_is_constant_behind_a_partner_going_the_same_way() {
    let stretches = json!([
        stretch("1", finder(1, 2, 0), &[[0, 0], [-1, 0]], meeting(2, &[0])),
        stretch("1 + pi", finder(2, 2, 0), &[[0, 1], [0, 0]], meeting(2, &[-1])),
    ]);
    let algorithm = "A := 1 then wait(1) then ccw(2*pi) | 1 + pi then wait(1) then ccw(2*pi)";
    let claim = format!("{algorithm}; avg(A) >= 0");
    leaves(&claim, average(stretches), &["2 + pi/2 + 2*delta(pi/2) >= 0"]);
}

#[test]
fn the_average_is_an_integral_on_other_runs() {
    // Only the formula is looked at here; the side conditions do not hold.
    let one = |run: Value| average(json!([stretch("0", finder(1, 1, 0), &[[0, 0], [0, 0]], run)]));
    let mean = |catch_time: &str| format!("1 + pi + integral(s, 0, 2*pi, {catch_time})/pi >= 0");
    let (ahead, against) = ("1 then ccw(2)", "1 then cw(2)");
    let claim = |partner: &str| format!("A := 0 then ccw(2*pi) | {partner}; avg(A) >= 0");
    leaves(&claim(ahead), one(meeting(2, &[0])), &[&mean("2*abs(sin((s - 3)/2))")]);
    let rest = "2*abs(sin((s - 3)/2))";
    leaves(
        &claim(ahead),
        one(meeting(1, &[0, 0])),
        &[&mean(&format!("_if(2 - s - {rest}, delta(1/2), {rest})"))],
    );
    let rest = "2*abs(sin((s + 1)/2))";
    leaves(
        &claim(against),
        one(meeting(1, &[0, 0])),
        &[&mean(&format!("_if(2 - s - {rest}, delta(s - 1/2), {rest})"))],
    );
}

#[test]
fn a_worst_case_is_compared_through_the_cost() {
    let claim = |relation: &str| format!("{HALVES}; x in 0..1; 3*wrs(A) {relation} x");
    leaves(&claim("<="), every_exit(halves(0)), &["0 <= _2 <= pi => 3*(1 + _2 + 2*delta(_2)) <= x"]);
    let exit = some_exit(&[[0, 0], [1, 0]], ["0", "2", "pi"], meeting(1, &[0]));
    leaves(&claim(">"), exit, &["3*(3 + 2*delta(2)) > x"]);
}

#[test]
fn turns_are_counted_from_the_arc_itself() {
    let goal = goal(&format!("{HALVES}; avg(A) >= 0"));
    let trajectories = goal.context.trajectories(&goal.shows.term);
    let copy = trajectories.pass(typed(&finder(1, 1, 3))).unwrap().turned(1);
    assert_eq!((copy.finder.turns, copy.low().simplified()), (1, Term::turns(1)));
}

#[test]
fn the_closed_form_holds_on_part_of_an_arc() {
    let goal = goal(&format!("{HALVES}; avg(A) >= 0"));
    let trajectories = goal.context.trajectories(&goal.shows.term);
    let pass = trajectories.pass(typed(&finder(1, 1, 0))).unwrap();
    let pursuit = trajectories.pursuit(&pass, &typed(&meeting(1, &[0]))).unwrap();
    let total = pursuit.total_cost(&Term::integer(0), &Term::integer(1));
    let wanted = goal.context.read("3/2 + 2*(1 - cos(1 + delta(1)/2))^2").unwrap();
    assert_eq!(total.simplified(), wanted.simplified());
}
