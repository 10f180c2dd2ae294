//! Input at and past the limits, and runs that are cut short, under a cap on memory and processor time.
#![cfg(target_os = "linux")]

mod common;

use common::Scratch;
use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Far more than any case needs, and far less than any would take if its limit were missing.
const CAPS: &str = "ulimit -v 1048576; ulimit -t 30";

const EASY: &str = "[claim.easy]\nstates = '1 < 2'\n";
/// True, but only on some 10^12 cells.
const ENDLESS: &str =
    "[claim.endless]\nforall = { x = [1, 2] }\nstates = 'abs(sin(1e12*x^2)) + abs(cos(1e12*x^2)) >= 0.99'\n";

impl Scratch {
    fn with(name: &str, text: &str) -> Self {
        let scratch = Self::new();
        scratch.write(name, text);
        scratch
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn capped(&self, caps: &str, arguments: &[&str]) -> Command {
        let (certify, mut shell) = (self.command(arguments), Command::new("sh"));
        shell.args(["-c", &format!("{caps}; exec \"$@\" --jobs 2"), "sh"]).current_dir(self.path(""));
        shell.arg(certify.get_program()).args(certify.get_args());
        shell
    }

    /// Requires the exit code, and `words` in the output, which it returns.
    #[track_caller]
    fn expect_under(&self, caps: &str, arguments: &[&str], exit: i32, words: &str) -> String {
        let output = self.capped(caps, arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let is_expected = output.status.code() == Some(exit) && text.contains(words);
        assert!(is_expected, "wanted exit {exit} and `{words}`, but got {}:\n{text:.1000}", output.status);
        text
    }

    #[track_caller]
    fn expect(&self, arguments: &[&str], exit: i32, words: &str) -> String {
        self.expect_under(CAPS, arguments, exit, words)
    }
}

#[track_caller]
fn prove(claims: &str, exit: i32, words: &str) {
    Scratch::with("c.toml", claims).expect(&["c.toml"], exit, words);
}

#[track_caller]
fn verify(certificate: &str, exit: i32, words: &str) {
    Scratch::with("c.json", certificate).expect(&["verify", "c.json"], exit, words);
}

fn stating(states: &str) -> String {
    format!("[claim.c]\nstates = '{states}'\n")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn nested(open: &str, depth: usize, inner: &str, close: &str) -> String {
    open.repeat(depth) + inner + &close.repeat(depth)
}

/// Each of `f1(x)` to `f{last}(x)` is `body`, where `f` is the one before.
fn chain(last: usize, body: &str) -> String {
    let definition =
        |index: usize| format!("'f{}(x)' = '{}'", index + 1, body.replace('f', &format!("f{index}")));
    format!("[define]\n'f0(x)' = 'sin(x)'\n{}", lines(last, definition))
}

const EVIDENT: &str = r#"{"by": "evident"}"#;

/// Of a claim about `x` from 0 to 1,000,000.
fn certificate(states: &str, precision: u64, step: &str) -> String {
    format!(
        r#"{{"format": {{"name": "evacert-certificate", "version": 1}}, "id": "c", "verdict": "proved",
        "statement": {{"definitions": [], "claims": [{{"id": "c", "states": ["{states}"],
            "forall": [{{"variable": "x", "from": "0", "to": "1000000"}}]}}]}},
        "proof": {{"claims": [{{"precision": {precision}, "goals": [{step}]}}]}}}}"#
    )
}

fn split(at: usize, below: &str, above: &str) -> String {
    format!(r#"{{"by": {{"split": {{"variable": "x", "at": "{at}"}}}}, "then": [{below}, {above}]}}"#)
}

#[test]
fn the_manual_gives_every_limit() {
    let manual = include_str!("../docs/limits.md").replace(',', "");
    let constants =
        include_str!("../src/limits.rs").lines().filter_map(|line| line.strip_prefix("pub const "));
    let mut count = 0;
    for constant in constants {
        let (name, value) = (constant.split(':').next().unwrap(), constant.split(" = ").last().unwrap());
        let number = |text: &str| text.replace(['_', ';'], "").parse::<u64>().unwrap();
        let value = value
            .split_once(" << ")
            .map_or_else(|| number(value), |(base, shift)| number(base) << number(shift));
        assert!(manual.contains(&format!("| {value} | `{name}` |")), "docs/limits.md lacks {name} = {value}");
        count += 1;
    }
    assert!(count > 20);
}

#[test]
fn a_huge_file_is_refused_without_being_read_whole() {
    let folder = Scratch::with("c.toml", "");
    for name in ["c.toml", "c.json"] {
        fs::File::create(folder.path(name)).unwrap().set_len(4 << 30).unwrap();
    }
    folder.expect(&["c.toml"], 2, "at most 4194304 bytes");
    folder.expect(&["verify", "c.json"], 4, "at most 67108864 bytes");
    prove(&stating(&("1+".repeat(1 << 19) + "1 > 0")), 2, "longer than 1048576 bytes");
}

#[test]
fn deep_nesting_is_refused() {
    for (open, close) in [("(", ")"), ("-", ""), ("sin(", ")"), ("1^", ""), ("2*", "")] {
        let states = nested(open, 100_000, "1", close) + " > 0";
        prove(&stating(&states), 2, "more than 200 deep");
        verify(&certificate(&states, 64, EVIDENT), 4, "more than 200 deep");
    }
    prove(&stating(&format!("max({}1) > 0", "pi, ".repeat(100_000))), 2, "1000 levels");
    prove(&format!("a = {}", "[".repeat(1_000_000)), 2, "not valid TOML");
    verify(&"[".repeat(1_000_000), 4, "at most 4000 deep");
    let parts = lines(5_000, |index| format!("[claim.c{index}]\nall = ['c{}']", index + 1));
    prove(&parts, 2, "nested too deeply");
    prove(&stating(&(nested("integral(t, 0, 1, ", 50, "t", ")") + " > 0")), 3, "nested too deeply");
}

#[test]
fn a_long_chain_of_definitions_is_refused_in_whichever_order_it_is_met() {
    let rising = lines(300, |index| format!("d{:03} = 'd{index:03}'", index + 1));
    let falling = lines(300, |index| format!("d{index:03} = 'd{:03}'", index + 1));
    prove(&format!("[define]\nd000 = 1\n{rising}{}", stating("d300 > 0")), 2, "more than 200 deep");
    prove(&format!("[define]\nd300 = 1\n{falling}{}", stating("d000 > 0")), 2, "more than 200 deep");
}

#[test]
fn the_deepest_input_allowed_fits_on_the_stack() {
    let folder =
        Scratch::with("c.toml", &(chain(5, &nested("sin(", 195, "f(x)", ")")) + &stating("f5(1) > 0.01")));
    folder.expect(&["c.toml", "--out", "."], 0, "proved");
    folder.expect(&["verify", "c.json"], 0, "valid");

    let spine = |depth: usize| (1..=depth).fold(EVIDENT.to_owned(), |below, at| split(at, &below, EVIDENT));
    verify(&certificate("x >= 0", 64, &spine(1_990)), 0, "valid");
    verify(&certificate("x >= 0", 64, &spine(2_000)), 4, "at most 4000 deep");
}

#[test]
fn definitions_that_explode_are_refused() {
    prove(&(chain(100, "f(x) + f(x + 1)") + EASY), 2, "more than 1000000 operations");
    prove(&(chain(100, "f(f(x))") + EASY), 2, "1000 levels");
}

#[test]
fn many_large_expansions_are_refused() {
    let uses = lines(3_000, |index| format!("g{index} = 'f14(pi + {index})'"));
    prove(&(chain(14, "f(x + 1) + f(2*x)") + &uses + EASY), 2, "more than 1000000 operations");
}

#[test]
fn claims_that_share_too_much_are_refused() {
    let parts = lines(3_000, |index| format!("[claim.part{index}]\nstates = '1 < 2'"));
    let ids = lines(3_000, |index| format!("'part{index}',"));
    let wholes = lines(20_000, |index| format!("[claim.whole{index}]\nall = ['all']"));
    prove(&format!("{parts}[claim.all]\nall = [{ids}]\n{wholes}"), 2, "more than 16777216 bytes");
}

#[test]
fn huge_numbers_are_refused() {
    prove(&stating(&format!("{} > 0", "9".repeat(10_000))), 0, "proved");
    prove(&stating(&format!("{} > 0", "9".repeat(10_001))), 2, "at most 10000 digits");
    prove(&stating(&"1E".repeat(500_000)), 2, "an operator is missing");
    for number in ["1e10001", "1e-99999999999999999999", "2^10001", "9^9^9^9"] {
        prove(&stating(&format!("{number} > 0")), 2, "at most 10000 in magnitude");
    }
    Scratch::with("c.toml", "").expect(&["eval", "pi", "--digits", "10001"], 2, "at most 10000 digits");
}

#[test]
fn values_too_large_to_write_out_are_not_attempted() {
    let folder = Scratch::with("c.toml", "");
    for expression in ["((9^9999)^9999)^9999", "exp(exp(exp(100)))", "sin(exp(exp(20)))"] {
        folder.expect(&["eval", expression], 3, "the width was not reached");
    }
}

#[test]
fn too_many_variables_or_moves_are_refused() {
    prove(
        &(stating("1 < 2") + &lines(33, |index| format!("forall.x{index} = [0, 1]"))),
        2,
        "more than 32 variables",
    );
    let moves = "'ccw(1)', ".repeat(201);
    prove(
        &format!("[algorithm.A]\nrobot1 = {{ start = 0, moves = [{moves}] }}\nrobot2 = 'mirror'"),
        2,
        "200 moves",
    );
}

#[test]
fn a_proof_cannot_ask_for_unbounded_effort() {
    verify(&certificate("x >= 0", 65_536, EVIDENT), 0, "valid");
    for precision in [63, 65_537, u32::MAX.into()] {
        verify(&certificate("x >= 0", precision, EVIDENT), 4, "from 64 to 65536 bits");
    }
    for effort in [r#""order": 201"#, r#""order": 1, "quadrature": {"pieces": 100001, "tolerance": "0"}"#] {
        verify(
            &certificate("x >= 0", 64, &format!(r#"{{"by": {{"taylor": {{{effort}}}}}}}"#)),
            4,
            "past its limit",
        );
    }
}

#[test]
fn small_certificates_stay_within_the_caps() {
    // Written out, the normal form of this condition is exponentially long.
    let doubling = (0..12).fold("x".to_owned(), |inner, _| format!("atan((x + pi + {inner})^4)"));
    verify(&certificate(&format!("sqrt({doubling} - 2) >= 0"), 64, EVIDENT), 4, "a long inequality");
    verify(&certificate("2^(8589934591/1000000) > 0", 64, EVIDENT), 0, "valid");
    let long_fractions = "(2/3)^8000 + (5/7)^8000 + (11/13)^8000 + (17/19)^8000 + (23/29)^8000 + x > 0";
    verify(
        &certificate(long_fractions, 64, &format!(r#"{{"by": "simplify", "then": [{EVIDENT}]}}"#)),
        0,
        "valid",
    );
    let summands: String = (1..=3_000).map(|k| format!(" + {k}*exp(x/1e6)")).collect();
    verify(
        &certificate(&format!("0{summands} > 0"), 65_536, r#"{"by": {"taylor": {"order": 200}}}"#),
        0,
        "valid",
    );
    let (facts, goals) = (vec!["0"; 4_000].join(" <= "), vec!["0"; 60_000].join(" <= "));
    let crowded =
        certificate(&goals, 64, "").replace(r#""states""#, &format!(r#""where": ["{facts}"], "states""#));
    verify(&crowded, 4, "0 proofs for 59999 goals");
}

#[test]
fn long_sums_and_series_at_the_highest_precision_stay_within_the_caps() {
    let current = |states: &str, step: &str| {
        certificate(states, 65_536, step).replace(r#""version": 1"#, r#""version": 2"#)
    };
    let integral = format!("integral(t, 0, 1, {})", vec!["t"; 20_000].join("+"));
    let pieces = r#""pieces": [{"nodes": 2, "ellipse": "1000"}], "within": ["9999", "10001"]"#;
    let step =
        format!(r#"{{"by": {{"gauss": {{"integral": "{integral}", {pieces}}}}}, "then": [{EVIDENT}]}}"#);
    verify(&current(&format!("{integral} > 0"), &step), 0, "valid");
    let step = r#"{"by": {"cases": {"on": "_sinc(x + 1/3) + 2"}}, "then": [
        {"by": {"subtract": {"fact": 2, "times": "1"}}, "then": [{"by": {"taylor": {"order": 2}}}]}, {"by": "evident"}]}"#;
    verify(&current("x > -5", step), 0, "valid");
}

#[test]
fn a_proof_of_fifty_thousand_cells_is_checked_within_the_caps() {
    fn tree(from: usize, to: usize) -> String {
        let middle = from.midpoint(to);
        if middle == from {
            EVIDENT.to_owned()
        } else {
            split(middle, &tree(from, middle), &tree(middle, to))
        }
    }
    verify(&certificate("x >= 0", 64, &tree(0, 50_000)), 0, "valid");
}

#[test]
fn a_timeout_ends_in_undecided() {
    let folder = Scratch::with("c.toml", ENDLESS);
    folder.expect(&["c.toml", "--out", ".", "--timeout", "0.3"], 3, "the time ran out");
    assert_eq!(folder.names(), ["c.toml"]);
    folder.expect(
        &["eval", "integral(t, 0, 1, exp(t^2))", "--digits", "9000", "--timeout", "0.3"],
        3,
        "time ran out",
    );
    let slow = r#"{"by": {"taylor": {"order": 200, "quadrature": {"pieces": 100000, "tolerance": "0"}}}}"#;
    folder.write("c.json", certificate("integral(t, 0, 1, exp(sin(t))) >= 0", 65_536, slow));
    folder.expect(&["verify", "c.json", "--timeout", "0.3"], 3, "the time ran out");
}

/// One normal form takes many seconds here, and does not look at the clock.
#[test]
fn a_timeout_also_ends_slow_exact_arithmetic() {
    let claim = ENDLESS.replace(">=", "+ 0*exp(-1e12*(x - 1.1234e678)^29) >=");
    Scratch::with("c.toml", &claim).expect(&["c.toml", "--timeout", "0.3"], 3, "undecided");
}

#[test]
fn an_interrupt_leaves_certificates_whole() {
    let folder = Scratch::with("c.toml", &format!("{EASY}{ENDLESS}"));
    folder.write("endless.json", "from an earlier run");
    let mut command = folder.capped(CAPS, &["c.toml", "--out", ".", "--timeout", "10"]);
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while !folder.path("easy.json").exists() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before writing a certificate");
        std::thread::sleep(Duration::from_millis(5));
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    assert!(!child.wait().unwrap().success());
    assert_eq!(folder.names(), ["c.toml", "easy.json", "endless.json"]);
    assert_eq!(folder.read("endless.json"), "from an earlier run");
    folder.expect(&["verify", "easy.json"], 0, "valid");
}

#[test]
fn a_full_disk_leaves_the_earlier_certificate_whole() {
    let folder = Scratch::with("c.toml", EASY);
    folder.expect(&["c.toml", "--out", "."], 0, "proved");
    let earlier = folder.read("easy.json");
    folder.write("c.toml", format!("{EASY}title = '{}'", "long ".repeat(1_000)));
    // With the signal ignored, a write past the first block fails as on a full disk.
    folder.expect_under("trap '' XFSZ; ulimit -f 1", &["c.toml", "--out", "."], 2, "cannot be written");
    assert_eq!(folder.read("easy.json"), earlier);
    assert_eq!(folder.names(), ["c.toml", "easy.json"]);
}

#[test]
fn an_id_cannot_write_outside_the_folder() {
    let folder = Scratch::with("c.toml", "");
    let absolute = folder.path("escaped").display().to_string();
    for id in
        ["../escaped", "a/../../escaped", "..", ".hidden", r"..\escaped", "", &absolute, &"a".repeat(101)]
    {
        for body in ["states = '1 < 2'", "all = ['easy']"] {
            folder.write("c.toml", format!("{EASY}[claim.'{id}']\n{body}"));
            folder.expect(&["c.toml", "--out", "out"], 2, "this cannot be an id");
            assert_eq!(folder.names(), ["c.toml"]);
        }
    }
}

#[test]
fn no_text_sends_control_codes_to_the_terminal() {
    // As escapes that TOML and JSON share: clear the screen, return, 8-bit CSI, bell, right to left.
    const CODES: &str = r"\u001b[2J\u000d\u009b\u0007\u202e";
    let folder = Scratch::with("c.toml", "");
    let shows_no_code = |arguments: &[&str], exit: i32| {
        for json in [&[][..], &["--json"]] {
            let text = folder.expect(&[arguments, json].concat(), exit, "");
            assert!(!text.contains(['\u{1b}', '\r', '\u{9b}', '\u{7}', '\u{202e}']), "{text:?}");
        }
    };
    for bad in [format!("\"{CODES}\" = 1"), format!("where = \"{CODES}\""), "\u{1b}[2J".to_owned()] {
        folder.write("c.toml", format!("{EASY}{bad}"));
        shows_no_code(&["c.toml"], 2);
    }
    folder.write("c.toml", format!("{EASY}title = \"{CODES}\"\nsource = \"{CODES}\""));
    shows_no_code(&["c.toml", "--out", "."], 0);
    shows_no_code(&["audit", "c.toml"], 0);
    shows_no_code(&["verify", "easy.json"], 0);
    let good = certificate("x >= 0", 64, &split(1, EVIDENT, EVIDENT));
    for text in ["x >= 0", "evident", "precision", "proved", "x", "1", "c"] {
        folder.write("c.json", good.replace(&format!("\"{text}\""), &format!("\"{CODES}\"")));
        shows_no_code(&["verify", "c.json"], 4);
    }
}
