//! The side conditions of the evacuation rules. True values in comments are from simulation.

use super::*;
use crate::limits;
use serde_json::json;

/// The average is 5.117 and the worst case 5.739; wireless, the average is 3.844.
pub const HALVES: &str = "A := 0 then ccw(pi) | mirror";
/// Robot 2 stops early. The average is 5.788 and the worst case 6.653.
const SHORT: &str = "A := 0 then ccw(2*pi) | 0 then cw(2)";
/// The robots go together until robot 2 stops. The average is 4.154 and the worst case 7.848.
const TOGETHER: &str = "A := 0 then ccw(2*pi) | 0 then ccw(6)";
/// Robot 2 runs straight away from the exit at 0.
const FLEEING: &str = "A := 0 then ccw(2*pi) | 0 then chord(pi)";

pub fn finder(robot: u32, arc: u32, turns: i32) -> Value {
    json!({"robot": robot, "arc": arc, "turns": turns})
}

pub fn meeting(first_move: u32, turns: &[i32]) -> Value {
    json!({"first_move": first_move, "turns": turns})
}

/// A stretch of one piece.
pub fn stretch(from: &str, finder: Value, rivals: &[[i32; 2]], meeting: Value) -> Value {
    json!({"from": from, "finder": finder, "rivals": rivals, "meetings": [meeting]})
}

/// The stretches of `HALVES`, with `turns` in the lead on the first.
pub fn halves(turns: i32) -> Value {
    json!([
        stretch("0", finder(1, 1, 0), &[[0, 0], [1, 0]], meeting(1, &[turns])),
        stretch("pi", finder(2, 1, 1), &[[1, 0], [1, 1]], meeting(1, &[-1])),
    ])
}

/// One stretch, searched by robot 1's first move.
fn whole(rivals: &[[i32; 2]], cuts: &[&str], meetings: &[Value]) -> Value {
    json!([{"from": "0", "finder": finder(1, 1, 0), "rivals": rivals, "cuts": cuts, "meetings": meetings}])
}

pub fn average(stretches: Value) -> Value {
    json!({"average": {"term": "avg(A)", "stretches": stretches}})
}

pub fn every_exit(stretches: Value) -> Value {
    json!({"every-exit": {"term": "wrs(A)", "stretches": stretches}})
}

/// By robot 1's first move.
pub fn some_exit(rivals: &[[i32; 2]], [from, time, to]: [&str; 3], meeting: Value) -> Value {
    json!({"some-exit": {
        "term": "wrs(A)", "finder": finder(1, 1, 0), "rivals": rivals,
        "from": from, "time": time, "to": to, "meeting": meeting,
    }})
}

pub fn visit(term: &str, finder: Value, rivals: &[[i32; 2]], meeting: Value) -> Value {
    json!({"visit": {"term": term, "finder": finder, "rivals": rivals, "meeting": meeting}})
}

fn cover(stretches: &[(&str, Value)]) -> Value {
    let stretches: Vec<_> =
        stretches.iter().map(|(from, finder)| json!({"from": from, "finder": finder})).collect();
    json!({"cover": {"term": "_unsearched(A)", "stretches": stretches}})
}

fn in_two(at: &str) -> Value {
    cover(&[("0", finder(1, 1, 0)), (at, finder(2, 1, 1))])
}

#[test]
fn cover_needs_each_stretch_on_its_arc() {
    accepts(&format!("{HALVES}; _unsearched(A) == 0"), in_two("pi"));
    let claim = "A := 0 then ccw(3) | mirror; _unsearched(A) <= 0";
    lacks(claim, in_two("2.5"), &["2*pi - 3 <= 2.5"]);
    lacks(claim, in_two("3.5"), &["3.5 <= 3"]);
    lacks(claim, cover(&[("-3", finder(2, 1, 0)), ("0", finder(1, 1, 0))]), &["2*pi - 3 <= 3"]);
}

#[test]
fn cover_needs_defined_angles_in_order() {
    // The angle encloses to 3, and its normal form is 2π - 3.
    let claim = "A := 0 then ccw(3) | mirror; _unsearched(A) <= 0";
    lacks(claim, in_two("3 - (2*pi - 6)*sqrt(-1)^2"), &["-1 >= 0"]);
    refuses(claim, cover(&[]), "there is no stretch");
    // This claim is true.
    let backward = cover(&[("0", finder(1, 1, 0)), ("2", finder(1, 1, 0)), ("1", finder(1, 1, 0))]);
    lacks(&format!("{SHORT}; _unsearched(A) <= 0"), backward, &["2 <= 1"]);
}

#[test]
fn a_finder_is_an_arc() {
    let claim = "A := 0 then wait(7) | 0 then chord(7); _unsearched(A) <= 0";
    for (robot, arc) in [(1, 1), (2, 1), (1, 0), (1, 2), (0, 1), (3, 1)] {
        refuses(claim, cover(&[("0", finder(robot, arc, 0))]), "is not an arc");
    }
}

#[test]
fn turns_are_limited() {
    let claim = format!("{SHORT}; _unsearched(A) <= 0");
    for turns in [limits::TURNS, -limits::TURNS] {
        accepts(&claim, cover(&[(&format!("2*pi*{turns}"), finder(1, 1, turns))]));
        refuses(&claim, cover(&[("0", finder(1, 1, turns + turns.signum()))]), "turns may be at most");
    }
    let (claim, times) = (format!("{SHORT}; wrs(A) >= 9"), ["3", "4", "4"]);
    refuses(&claim, some_exit(&[[0, 0], [i32::MIN, 0]], times, meeting(2, &[0])), "turns may be at most");
    refuses(&claim, some_exit(&[[0, 0], [0, i32::MAX]], times, meeting(2, &[0])), "turns may be at most");
    refuses(&claim, some_exit(&[[0, 0], [1, 0]], times, meeting(1, &[i32::MAX])), "turns may be at most");
}

#[test]
fn a_rule_applies_to_its_own_measure() {
    let rule = |name: &str, term: &str| json!({name: {"term": term, "stretches": halves(0)}});
    const KIND: &str = "does not apply to this kind of term";
    refuses(&format!("{HALVES}; avg(A) <= 0"), rule("cover", "avg(A)"), KIND);
    refuses(&format!("{HALVES}; wrs(A) <= 5.2"), rule("average", "wrs(A)"), KIND);
    refuses(&format!("{HALVES}; cost(A, 1) <= 0"), rule("every-exit", "cost(A, 1)"), KIND);
    refuses("sin(1) <= 0", rule("cover", "sin(1)"), KIND);
    let at_exit = visit("avg(A)", finder(1, 1, 0), &[[0, 0], [1, 0]], meeting(1, &[0]));
    refuses(&format!("{HALVES}; avg(A) <= 2"), at_exit, KIND);
}

#[test]
fn every_copy_of_every_arc_is_missed_or_later() {
    let claim = format!("{SHORT}; wrs(A) >= 9");
    let late = |rivals: &[[i32; 2]]| some_exit(rivals, ["3", "6", "6"], meeting(2, &[0]));
    lacks(&claim, late(&[[0, 0], [2, 1]]), &["2*pi <= 3"]);
    lacks(&claim, late(&[[0, 0], [1, 0]]), &["6 <= 2*pi - 2"]);
    lacks(&claim, late(&[[0, 0], [1, 1]]), &["6 <= 2*pi - 6"]);
    refuses(&claim, late(&[[0, 0]]), "2 arcs but 1 entries");
    let clockwise = "A := 0 then cw(2*pi) | 0 then ccw(2); wrs(A) >= 9";
    lacks(clockwise, late(&[[0, 0], [-1, -1]]), &["6 <= 2*pi - 6"]);
    lacks(clockwise, late(&[[0, 0], [0, -1]]), &["2 - 2*pi <= -6"]);
}

#[test]
fn a_second_lap_is_not_first() {
    // The worst case is 8.653.
    let claim = "A := 0 then ccw(4*pi) | 0; wrs(A) >= 10";
    lacks(claim, some_exit(&[[-1, 1]], ["9", "10", "10"], meeting(1, &[0])), &["2*pi <= 0"]);
}

#[test]
fn the_finder_of_each_stretch_is_first_and_spans_it() {
    let stretches = whole(&[[0, 0], [1, 1]], &["2"], &[meeting(1, &[0, 0]), meeting(2, &[0])]);
    lacks(&format!("{SHORT}; avg(A) >= 6"), average(stretches), &["2*pi <= 0"]);
    // The exits past 1 are found 9 later than the first arc would reach them.
    let claim = "A := 0 then ccw(1) then wait(9) then ccw(2*pi - 1) | 0; wrs(A) <= 12";
    lacks(claim, every_exit(whole(&[[0, 0], [0, 0]], &[], &[meeting(1, &[0])])), &["2*pi <= 1"]);
}

#[test]
fn a_meeting_is_neither_before_nor_after_its_run() {
    let rivals = [[0, 0], [0, 0]];
    let too_early = some_exit(&rivals, ["4", "4", "6.2"], meeting(2, &[0]));
    lacks(&format!("{TOGETHER}; wrs(A) >= 8"), too_early, &["4 - 6 + 2*abs(sin(1)) >= 0"]);
    let too_late = every_exit(whole(&rivals, &[], &[meeting(1, &[0])]));
    lacks(&format!("{TOGETHER}; wrs(A) <= 7.5"), too_late, &["2*pi - 6 + 2*abs(sin(3)) <= 0"]);
}

#[test]
fn a_meeting_names_moves_of_the_partner() {
    for run in [meeting(0, &[0]), meeting(1, &[]), meeting(3, &[0]), meeting(2, &[0, 0])] {
        let rule = some_exit(&[[0, 0], [0, 0]], ["1", "2", "3"], run);
        refuses(&format!("{TOGETHER}; wrs(A) >= 8"), rule, "no such moves");
    }
}

#[test]
fn the_lead_is_within_one_turn_at_both_ends() {
    let claim = format!("{HALVES} | wireless; avg(A) <= 3");
    lacks(&claim, average(halves(1)), &["-pi >= 0"]);
    lacks(&claim, average(halves(-1)), &["2*pi <= pi"]);
}

#[test]
fn cuts_are_defined_and_in_order_with_a_meeting_for_each_piece() {
    let claim = format!("{TOGETHER}; avg(A) <= 4");
    let cut = |cuts: &[&str], meetings: &[Value]| average(whole(&[[0, 0], [0, 0]], cuts, meetings));
    let (either, at_rest) = (meeting(1, &[0, 0]), meeting(2, &[0]));
    lacks(&claim, cut(&["6.2", "4"], &[either.clone(), at_rest.clone(), either.clone()]), &["6.2 <= 4"]);
    refuses(&claim, cut(&["1"], &[meeting(1, &[0])]), "one more meeting than cuts");
    refuses(&claim, cut(&[], &[either.clone(), either]), "one more meeting than cuts");
    // This claim is true.
    let undefined = cut(&["6 + 0*ln(0)"], &[meeting(1, &[0]), at_rest]);
    lacks(&format!("{TOGETHER}; avg(A) <= 5"), undefined, &["0 > 0"]);
}

#[test]
fn every_exit_gives_an_upper_bound_on_every_piece() {
    let in_pieces = || every_exit(whole(&[[0, 0], [0, 0]], &["6"], &[meeting(1, &[0]), meeting(2, &[0])]));
    accepts(&format!("{TOGETHER}; wrs(A) <= 7.86"), in_pieces());
    lacks(
        &format!("{TOGETHER}; wrs(A) <= 7.5"),
        in_pieces(),
        &["6 <= _1 <= 2*pi => 1 + _1 + 4*abs(sin(_1/2 - 3)) <= 7.5"],
    );
    refuses(&format!("{TOGETHER}; wrs(A) >= 9"), in_pieces(), "from above");
    refuses(&format!("{TOGETHER}; wrs(A)^2 <= 1"), in_pieces(), "not a summand");
}

#[test]
fn every_exit_gives_no_strict_bound() {
    // Every exit costs less than `1 + 2π`, which is the supremum.
    const SIDE_BY_SIDE: &str = "A := 0 then ccw(2*pi) | 0 then ccw(2*pi)";
    let rule = || every_exit(whole(&[[0, 0], [0, 0]], &[], &[meeting(1, &[0])]));
    accepts(&format!("{SIDE_BY_SIDE}; wrs(A) <= 1 + 2*pi"), rule());
    refuses(&format!("{SIDE_BY_SIDE}; wrs(A) < 1 + 2*pi"), rule(), "a supremum can reach");
}

#[test]
fn some_exit_gives_a_lower_bound() {
    let rule = || some_exit(&[[0, 0], [1, 0]], ["3", "3", "4"], meeting(2, &[0]));
    accepts(&format!("{SHORT}; wrs(A) > 6"), rule());
    refuses(&format!("{SHORT}; wrs(A) <= 6.5"), rule(), "from below");
}

#[test]
fn some_exit_needs_a_time_within_a_piece_of_positive_length() {
    let (claim, at_rest) = (format!("{SHORT}; wrs(A) >= 9"), || meeting(2, &[0]));
    lacks(&claim, some_exit(&[[0, 0], [2, 1]], ["2*pi"; 3], at_rest()), &["0 > 0"]);
    lacks(&claim, some_exit(&[[0, 0], [1, 0]], ["3", "6", "4"], at_rest()), &["6 <= 4"]);
    let before = some_exit(&[[0, 0], [0, 0]], ["6", "4", "6.2"], at_rest());
    lacks(&format!("{TOGETHER}; wrs(A) >= 8"), before, &["6 <= 4"]);
    // The time encloses to 4, and its normal form is 6.
    lacks(&claim, some_exit(&[[0, 0], [1, 0]], ["3", "4 - 2*sqrt(-1)^2", "4"], at_rest()), &["-1 >= 0"]);
}

#[test]
fn some_exit_needs_its_piece_on_the_arc() {
    // The claim is true.
    let claim = "A := 0 then ccw(1) then wait(9) then ccw(2*pi - 1) | 0; wrs(A) >= 1";
    lacks(claim, some_exit(&[[0, 0], [0, 0]], ["0", "1", "2"], meeting(1, &[0])), &["2 <= 1"]);
    lacks(claim, some_exit(&[[0, 0], [-1, -1]], ["-1", "1", "1"], meeting(1, &[0])), &["0 <= -1"]);
}

/// Asks for the search time of `exit` by robot 1's first move, with the partner at rest.
fn search(exit: &str, rivals: &[[i32; 2]]) -> Value {
    visit(&format!("search_time(A, {exit})"), finder(1, 1, 0), rivals, meeting(1, &[0]))
}

#[test]
fn visit_needs_the_exit_on_an_arc_of_positive_length() {
    const PAUSE: &str = "A := 0 then ccw(1) then wait(9) then ccw(2*pi - 1) | 0";
    accepts(&format!("{PAUSE}; search_time(A, 0.5) == 0.5"), search("0.5", &[[0, 0], [0, -1]]));
    lacks(&format!("{PAUSE}; search_time(A, 2) <= 2"), search("2", &[[0, 0], [0, 0]]), &["2 <= 1"]);
    lacks(&format!("{PAUSE}; search_time(A, -1) <= 2"), search("-1", &[[0, 0], [-1, -1]]), &["0 <= -1"]);
    let claim = "A := 0 then ccw(0) then wait(9) then ccw(2*pi) | 0; search_time(A, 0) <= 0";
    lacks(claim, search("0", &[[0, 0], [-1, 0]]), &["0 > 0"]);
}

#[test]
fn visit_counts_the_ends_of_other_arcs() {
    let claim = "A := 0 then ccw(2*pi) | 0; search_time(A, 2*pi) >= 6";
    lacks(claim, search("2*pi", &[[0, 0]]), &["0 > 0"]);
    lacks(claim, search("2*pi", &[[0, 1]]), &["0 >= 0 & 2*pi >= 0 & 2*pi > 0 => 2*pi <= 0"]);
    let clockwise = "A := 0 then cw(2*pi) | 0; search_time(A, -2*pi) >= 6";
    lacks(clockwise, search("-2*pi", &[[0, 0]]), &["0 > 0"]);
}

#[test]
fn visit_compares_with_a_copy_only_where_that_searches_the_exit() {
    let claim = "A := 0 then ccw(2*pi) | 3 then ccw(2); x in 2..4; search_time(A, x) >= x";
    let rule = visit("search_time(A, x)", finder(1, 1, 0), &[[0, 0], [0, 0]], meeting(1, &[0, 0]));
    lacks(claim, rule, &["3 <= x <= 5 & 2 > 0 => x <= x - 3"]);
}

#[test]
fn a_tie_with_the_start_of_a_move_is_allowed_on_a_piece_but_not_at_one_exit() {
    // The exit at 0 is found with the partner on it. Just past it, the partner gets away.
    accepts(&format!("{FLEEING}; wrs(A) >= 5"), some_exit(&[[0, 0]], ["0", "0", "1"], meeting(2, &[0])));
    let at_zero =
        |first_move| visit("catch_time(A, 0)", finder(1, 1, 0), &[[-1, 0]], meeting(first_move, &[0]));
    lacks(&format!("{FLEEING}; catch_time(A, 0) >= 2"), at_zero(2), &["0 > 0"]);
    accepts(&format!("{FLEEING}; catch_time(A, 0) == 0"), at_zero(1));
}

fn excursion() -> Value {
    json!({"excursion": {"term": "avg(A)"}})
}

const EXCURSION: &str = "0 then ccw(1) then line(0, 0) then wait(1) then chord(1) then ccw(pi - 1)";

#[test]
fn excursion_bounds_the_average_by_that_of_going_straight_on() {
    accepts(&format!("A := {EXCURSION} | mirror; avg(A) > 5.117"), excursion());
    leaves(&format!("A := {EXCURSION} | mirror; 2*avg(A) > 3"), excursion(), &["2 + pi + 16/pi > 3"]);
    lacks(
        "A := 0 then ccw(1) then ccw(pi - 1) | mirror; avg(A) >= 5.2",
        excursion(),
        &["1 + pi/2 + 8/pi >= 5.2"],
    );
}

#[test]
fn excursion_needs_a_lower_bound_face_to_face() {
    refuses(&format!("A := {EXCURSION} | mirror; avg(A) <= 5.2"), excursion(), "from below");
    refuses(
        "A := 0 then ccw(1) then ccw(pi - 1) | mirror | wireless; avg(A) >= 5",
        excursion(),
        "face to face",
    );
}

#[test]
fn excursion_needs_the_shape_that_its_lemma_speaks_of() {
    // These claims may be true, but the lemma does not say so.
    for (robots, reason) in [
        (&*format!("{EXCURSION} | 0 then cw(pi)"), "mirror image"),
        ("0 then ccw(pi) | mirror", "too few moves"),
        ("0 then ccw(1) then cw(1) then chord(1) then ccw(pi - 1) | mirror", "the excursion searches"),
        ("0 then cw(1) then chord(1) then ccw(pi - 1) | mirror", "not counter-clockwise"),
        ("0 then ccw(1) then cw(pi - 1) | mirror", "not counter-clockwise"),
        ("0 then wait(1) then chord(1) then ccw(pi - 1) | mirror", "not counter-clockwise"),
        ("-1 then ccw(1) then chord(1) then ccw(pi - 1) | mirror", "end to end"),
        ("0 then ccw(2) then chord(1) then ccw(pi - 1) | mirror", "end to end"),
        ("0 then ccw(1) then ccw(pi) | mirror", "end to end"),
    ] {
        refuses(&format!("A := {robots}; avg(A) >= 5"), excursion(), reason);
    }
}
