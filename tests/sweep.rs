//! `certify sweep`, as a user runs it.

mod common;

use common::{Ran, Scratch};
use std::fs;
use std::process::Stdio;

const DISK: &str = "A0 --grid alpha=0:pi:5 --grid bx=-1:1:11 --grid by=-1:1:11 --where bx^2+by^2<=1";
/// Lattice points within 5 of the origin, those on the circle included, for each `alpha`.
const DISK_ROWS: usize = 81 * 5;

fn split(words: &str) -> Vec<&str> {
    words.split(' ').collect()
}

fn certify(folder: &Scratch, words: &str) -> Ran {
    folder.run(&split(words))
}

/// The table of a sweep that must succeed.
#[track_caller]
fn swept(folder: &Scratch, words: &str, out: &str) -> String {
    assert_eq!(certify(folder, &format!("sweep {words} --out {out}")).exits(0).stderr, "", "{words}");
    folder.read(out)
}

fn rows(table: &str) -> Vec<Vec<f64>> {
    table.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect()
}

#[test]
fn rows_are_in_grid_order_within_the_width_and_the_same_on_any_threads() {
    let folder = Scratch::new();
    let table = swept(&folder, &format!("{DISK} --jobs 1"), "one.csv");
    assert_eq!(table, swept(&folder, &format!("{DISK} --jobs 5"), "new/five.csv"));
    assert!(table.starts_with("alpha,bx,by,avg_lower,avg_upper,wrs_lower,wrs_upper\n0,-1,0,"));
    let rows = rows(&table);
    assert_eq!(rows.len(), DISK_ROWS);
    assert!(rows.is_sorted_by(|a, b| a[..3] < b[..3]));
    assert!(
        rows.iter()
            .all(|row| [row[4] - row[3], row[6] - row[5]].iter().all(|gap| (0.0..=1e-6).contains(gap)))
    );
    // At alpha = pi the detour comes after the search, and with B = (-1, 0) there is none.
    assert!(table.contains("\n3.1415926535897932,-1,0,5.11727541,5.11727542,5.73906036,5.73906037\n"));
}

#[test]
fn a_row_holds_the_value_at_the_exact_grid_point() {
    let folder = Scratch::new();
    for width in ["1e-3", "1e-8"] {
        let table =
            swept(&folder, &format!("A2p(alpha_beta(b),b) --grid b=0:beta_0:4 --width {width}"), width);
        let row = &rows(&table)[1];
        for (measure, bounds) in [("avg", &row[1..3]), ("wrs", &row[3..])] {
            let value = certify(
                &folder,
                &format!("eval {measure}(A2p(alpha_beta(beta_0/3),beta_0/3)) --digits 14 --json"),
            )
            .json();
            let value: f64 = value["lower"].as_str().unwrap().parse().unwrap();
            assert!(
                bounds[0] <= value && value <= bounds[1] && bounds[1] - bounds[0] <= width.parse().unwrap()
            );
        }
    }
}

#[test]
fn a_width_beyond_doubles_goes_to_the_general_engine() {
    let folder = Scratch::new();
    let run = certify(&folder, "sweep A0(a,1,0) --grid a=0:0:1 --width 1e-20 --out t.csv --json");
    assert_eq!((run.code, &run.json()["general_engine"]), (0, &1.into()));
    // 1 + pi/2 + 8/pi = 5.11727541626522199153346...
    assert!(folder.read("t.csv").contains("\n0,5.1172754162652219915334,5.1172754162652219915335,"));
}

#[test]
fn an_interrupted_file_is_finished_wherever_it_was_cut() {
    let folder = Scratch::new();
    let whole = swept(&folder, DISK, "t.csv");
    let line_end = whole[..5_000].rfind('\n').unwrap() + 1;
    for length in [0, 7, line_end - 3, line_end - 1, line_end, line_end + 2, whole.len() - 1, whole.len()] {
        // The copy has no manifest beside it.
        for name in ["t.csv".to_owned(), format!("copy-{length}.csv")] {
            folder.write(&name, &whole[..length]);
            let run = certify(&folder, &format!("sweep {DISK} --out {name} --json"));
            assert_eq!((run.code, folder.read(&name)), (0, whole.clone()), "cut at {length}");
            assert_eq!(run.json()["resumed"], whole[..length].matches('\n').count().saturating_sub(1));
            assert_eq!(run.json()["rows"], DISK_ROWS);
        }
    }
    folder.write("t.csv", format!("{}\0\0\0", &whole[..line_end]));
    assert_eq!(swept(&folder, DISK, "t.csv"), whole);
}

#[test]
fn a_killed_sweep_keeps_its_rows_and_its_file_is_locked_until_then() {
    let (folder, words) = (Scratch::new(), "sweep A1 --grid alpha=0:1:1000000000 --out t.csv --jobs 2");
    let mut child = folder.command(&split(words)).stdout(Stdio::null()).spawn().unwrap();
    while fs::metadata(folder.path("t.csv")).map_or(0, |file| file.len()) < 2_000 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let second = certify(&folder, &format!("{words} --timeout 0"));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(second.code == 2 && second.stderr.contains("another sweep is writing"), "{}", second.stderr);

    let before = folder.read("t.csv");
    let run = certify(&folder, &format!("{words} --timeout 0.2 --json"));
    assert_eq!((run.code, &run.json()["complete"]), (3, &false.into()));
    assert_eq!(run.json()["resumed"], before.matches('\n').count() - 1);
    assert!(folder.read("t.csv").starts_with(&before[..=before.rfind('\n').unwrap()]));
}

#[test]
fn another_sweeps_file_is_left_alone() {
    let folder = Scratch::new();
    let own = |length: &str| {
        let text = format!(
            "[algorithm.Own]\nparameters = ['a']\nrobot1 = {{ start = '0', moves = ['wait(a)', 'ccw({length})'] }}\nrobot2 = 'mirror'"
        );
        folder.write("own.toml", &text);
    };
    let refuses = |words: &str, name: &str, cause: &str| {
        let before = folder.read(name);
        let run = certify(&folder, &format!("sweep {words} --with own.toml --out {name}"));
        assert!(run.code == 2 && run.stderr.contains(cause), "{words}: {}", run.stderr);
        assert_eq!(folder.read(name), before);
    };
    own("pi");
    let words = "Own --grid a=0:1:4";
    let table = swept(&folder, &format!("{words} --with own.toml"), "t.csv");
    refuses("A1(a) --grid a=0:1:4", "t.csv", "`algorithm`");
    refuses("Own --grid a=0:2:7", "t.csv", "`grid`");
    refuses(&format!("{words} --width 2e-6"), "t.csv", "`width`");
    refuses(&format!("{words} --where a<2"), "t.csv", "`where`");
    refuses(&format!("{words} --shard 1/2"), "t.csv", "`shard`");

    let last_row = table.lines().last().unwrap();
    let other = swept(&folder, "A1(a) --grid a=0:1:4", "other.csv");
    for (text, line) in [("notes", 1), (&format!("{table}{last_row}\n"), 6), (&other, 2)] {
        for name in ["t.csv", "bare.csv"] {
            folder.write(name, text);
            refuses(words, name, &format!("{name}:{line}:"));
        }
    }
    folder.write("t.csv", &table);
    own("4");
    refuses(words, "t.csv", "`definitions`");
}

#[test]
fn a_row_that_was_rounded_differently_is_kept_only_if_it_is_true() {
    let (folder, words) = (Scratch::new(), "A1 --grid alpha=0:1:3");
    let table = swept(&folder, words, "t.csv");
    // The average of A1(0) is 1 + π.
    let rows = [("4.14159260,4.14159270", 0), ("4.14159266,4.14159270", 2), ("4.14159260,4.14159265", 2)];
    for (bounds, code) in rows {
        let changed = table.replace("4.14159265,4.14159266", bounds);
        assert_ne!(changed, table);
        for name in ["t.csv".to_owned(), format!("bare-{bounds}.csv")] {
            folder.write(&name, &changed);
            let run = certify(&folder, &format!("sweep {words} --out {name}"));
            assert_eq!((run.code, folder.read(&name)), (code, changed.clone()), "{bounds}");
        }
    }
}

#[test]
fn shards_add_up_to_the_whole() {
    let folder = Scratch::new();
    for (name, words, count) in [("disk", DISK, 7), ("few", "A1 --grid alpha=0:1:2", 3)] {
        let shard = |number: usize| {
            let table =
                swept(&folder, &format!("{words} --shard {number}/{count}"), &format!("{name}-{number}.csv"));
            table.split_inclusive('\n').skip(usize::from(number > 1)).collect::<String>()
        };
        assert_eq!((1..=count).map(shard).collect::<String>(), swept(&folder, words, name));
    }
}

#[test]
fn undefined_points_have_empty_bounds_and_are_reported_on_every_run() {
    let folder = Scratch::new();
    let words = "sweep A0(a,0,sqrt(y)) --grid a=pi:4:2 y=-1:0:2 --out t.csv";
    let run = certify(&folder, words);
    assert_eq!((run.code, run.stdout.as_str()), (2, "t.csv: 4 rows, 3 undefined, 0 wider than 1e-6\n"));
    assert!(
        run.stderr.contains("a = pi, y = -1") && run.stderr.contains("root of a negative"),
        "{}",
        run.stderr
    );
    assert!(folder.read("t.csv").ends_with("\n4,-1,,,,\n4,0,,,,\n"));
    let again = certify(&folder, &format!("{words} --json"));
    assert_eq!((again.code, &again.json()["undefined"]), (2, &3.into()));

    // A gap far too small for doubles to see.
    folder.write("own.toml", "[algorithm.Short]\nparameters = ['e']\nrobot1 = { start = '0', moves = ['ccw(pi - e)'] }\nrobot2 = 'mirror'");
    let run =
        certify(&folder, "sweep Short --with own.toml --grid e=0:1e-25:2 --out short.csv --json").json();
    assert_eq!((&run["rows"], &run["undefined"]), (&2.into(), &1.into()));
    assert!(run["first_undefined"]["cause"].as_str().unwrap().contains("unsearched"));
}

#[test]
fn a_point_that_cannot_be_settled_is_too_wide() {
    let folder = Scratch::new();
    // The radicand is 0, which no rule shows.
    let run = certify(
        &folder,
        "sweep A1(a+sqrt(gamma(a/5)*gamma(4*a/5)-pi/sin(pi/5))) --grid a=1:1:1 --out t.csv --json",
    );
    assert_eq!((run.code, &run.json()["too_wide"]), (3, &1.into()));
    assert!(folder.read("t.csv").ends_with("\n1,-inf,inf,-inf,inf\n"));
}

#[test]
fn conditions_are_decided_exactly() {
    let folder = Scratch::new();
    let cases = [
        ("a<0.3", vec![0.0, 0.1, 0.2]),
        ("0.1<a<=0.3 --where a^2>0.04", vec![0.3]),
        ("a==0.3", vec![0.3]),
        ("0*sqrt(0.1-a)<=1", vec![0.0, 0.1]),
        ("integral(x,0,a,x)>0.03", vec![0.3, 0.4]),
    ];
    for (number, (condition, kept)) in cases.into_iter().enumerate() {
        let table =
            swept(&folder, &format!("A1(a) --grid a=0:0.4:5 --where {condition}"), &number.to_string());
        assert_eq!(rows(&table).iter().map(|row| row[0]).collect::<Vec<_>>(), kept, "{condition}");
    }
}

#[test]
fn bad_input_is_explained_and_writes_nothing() {
    let folder = Scratch::new();
    let cases = [
        ("A1 --grid alpha=0:1", "NAME=FROM:TO:COUNT"),
        ("A1 --grid alpha=0:1:0", "COUNT"),
        ("A1 --grid alpha=0:1:1", "two ends"),
        ("A1 --grid alpha=1:1:2", "only one value"),
        ("A1 --grid alpha=0:1/0:2", "divides by zero"),
        ("A1 --grid pi=0:1:2", "reserved"),
        ("A1 --grid beta=0:1:2", "`alpha` of `A1` has no range"),
        ("A1 --grid alpha=0:1:2 --grid beta=0:1:2", "does not depend on `beta`"),
        ("A1 --grid alpha=0:1:2 --grid alpha=0:1:2", "two columns"),
        ("A0 --grid alpha=0:1:1000000 bx=0:1:1000000 by=0:1:1000000", "more than"),
        ("A11 --grid alpha=0:1:2", "did you mean"),
        ("A1 --grid alpha=0:1:2 --where alpha", "states nothing"),
        ("A1 --grid alpha=0:1:2 --width 0", "at least"),
        ("A1 --grid alpha=0:1:2 --shard 0/2", "from 1 to N"),
    ];
    for (words, cause) in cases {
        let run = certify(&folder, &format!("sweep {words} --out t.csv"));
        assert!(run.code == 2 && run.stderr.contains(cause), "{words}: {}", run.stderr);
    }
    assert!(certify(&folder, "sweep A1 --grid alpha=0:1:2 --out .").stderr.contains("not an ordinary file"));
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 0);
}
