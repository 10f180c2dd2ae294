"""The benchmark. Every target is a ratio of times taken in this one run; `scripts/benchmark` starts it."""

import csv
import json
import math
import platform
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import integrals
import peers
import problems
import sampling

TARGET = Path(__file__).resolve().parents[2] / "target"
CERTIFY = TARGET / "release/certify"
# The same code for processors without AVX-512, and the code of the first release.
FOR_AVX2 = TARGET / "avx2/release/certify"
FIRST_RELEASE = TARGET / "first/release/certify"
DISK = ["--where", "bx^2 + by^2 <= 1"]

# A child's peak memory starts at its parent's, so a small parent does the measuring.
MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass
class Run:
    seconds: float
    megabytes: float


def certify(folder: Path, *arguments: str, repeats: int = 3, binary: Path = CERTIFY) -> Run:
    """The fastest of a few runs of the whole process, which must succeed."""
    runs = []
    for _ in range(repeats):
        command = [sys.executable, "-S", "-c", MEASURE, str(binary), *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"certify {' '.join(arguments)} failed:\n{done.stdout}{done.stderr}")
        seconds, peak = done.stderr.split()[-2:]
        runs.append(Run(float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)))
    return min(runs, key=lambda run: run.seconds)


def timed(work: Callable[[], object]) -> float:
    """The fastest of three runs."""
    return min(timeit.repeat(work, number=1, repeat=3))


def row(name: str, seconds: float, note: str = "") -> None:
    print(f"  {name:<70} {seconds * 1000:10.1f} ms  {note}", flush=True)


def ratio(name: str, value: float, target: float) -> None:
    print(f"  {name}: {value:.4g} times (target {target:g}: {'met' if value >= target else 'MISSED'})")


def prove(folder: Path, text: str, repeats: int = 3) -> Run:
    (folder / "claims.toml").write_text(text)
    return certify(folder, "claims.toml", repeats=repeats)


def frontier(folder: Path) -> None:
    """Theorem 2, against sampling 100 points of each family."""
    if abs(sampling.a1(1.3).pair()[0] - 4.8912757525) > 1e-5:
        raise RuntimeError("the baseline is wrong")
    baseline = timed(lambda: sampling.frontier(100))
    ours = certify(folder, "thm-efficient-frontier")
    row("SciPy, 300 points", baseline)
    row("certify, proved and checked", ours.seconds, f"{ours.megabytes:.0f} MB")
    row("certify, on one thread", certify(folder, "thm-efficient-frontier", "--jobs", "1").seconds)
    ratio("faster than sampling", baseline / ours.seconds, 20)
    row("certify thm-1-detour", certify(folder, "thm-1-detour").seconds)


def audit(folder: Path) -> None:
    """The audit of the paper, against that of the first release."""

    def verdicts(binary: Path) -> set[tuple[str, str]]:
        found = json.loads(subprocess.check_output([binary, "audit", "--json"], cwd=folder))
        return {(claim["id"], claim["verdict"]) for claim in found["claims"]}

    then, now = verdicts(FIRST_RELEASE), verdicts(CERTIFY)
    if not then <= now:
        raise RuntimeError(f"the audit no longer has {sorted(then - now)}")
    before, ours = certify(folder, "audit", binary=FIRST_RELEASE), certify(folder, "audit")
    row(f"the first release, {len(then)} claims", before.seconds, f"{before.megabytes:.0f} MB")
    row(f"this one, {len(now)} claims", ours.seconds, f"{ours.megabytes:.0f} MB")
    row("this one, on one thread", certify(folder, "audit", "--jobs", "1").seconds)
    ratio("faster than the first release", before.seconds / ours.seconds, 4)


def checking(folder: Path) -> None:
    """Checking Theorem 2's certificate, and one with each of its claims ten times."""
    certify(folder, "thm-efficient-frontier", repeats=1)
    path = folder / "certificates/thm-efficient-frontier.json"
    certificate = json.loads(path.read_text())
    claims = certificate["statement"]["claims"]
    certificate["statement"]["claims"] = [{**c, "id": f"{c['id']}-{n}"} for n in range(10) for c in claims]
    certificate["proof"]["claims"] *= 10
    (folder / "tenfold.json").write_text(json.dumps(certificate))
    once, tenfold = (certify(folder, "verify", str(file), "--jobs", "1") for file in (path, "tenfold.json"))
    row("usual size, on one thread", once.seconds, f"{once.megabytes:.0f} MB")
    row("ten times", tenfold.seconds, f"{tenfold.megabytes:.0f} MB, {tenfold.seconds / once.seconds:.1f} times")


def sweep_a0(folder: Path, count: int, binary: Path = CERTIFY) -> tuple[Run, list[dict[str, str]]]:
    table = Path(tempfile.mkdtemp(dir=folder)) / "sweep.csv"
    ranges = {"alpha": "0:pi", "bx": "-1:1", "by": "-1:1"}
    grid = [f"--grid={name}={ends}:{count}" for name, ends in ranges.items()]
    run = certify(folder, "sweep", "A0", *grid, *DISK, "--out", str(table), repeats=1, binary=binary)
    with table.open() as file:
        return run, list(csv.DictReader(line for line in file if not line.startswith("#")))


def sweep(folder: Path) -> None:
    """Pairs of A0 at width 1e-6, against SciPy on points drawn evenly from the largest grid."""
    for count in (11, 24, 51, 87):
        run, rows = sweep_a0(folder, count)
        row(f"{len(rows)} pairs", run.seconds, f"{run.seconds / len(rows) * 1e6:.1f} µs each, {run.megabytes:.0f} MB")
    some = rows[:: len(rows) // 200]
    points = [[float(entry[name]) for name in ("alpha", "bx", "by")] for entry in some]
    baseline = timed(lambda: [sampling.a0(*point).pair() for point in points]) / len(points)
    row("SciPy, one pair", baseline)
    ratio("faster than SciPy", baseline / (run.seconds / len(rows)), 3000)
    if FOR_AVX2.exists():
        run, rows = sweep_a0(folder, count, FOR_AVX2)
        row(f"{len(rows)} pairs, with AVX2 alone", run.seconds, f"{run.seconds / len(rows) * 1e6:.1f} µs each")
        ratio("faster than SciPy, with AVX2 alone", baseline / (run.seconds / len(rows)), 3000)


REFERENCES = [
    *("B1", "B1_wireless", "A1(1)", "A1(1.3)", "A1(2.5)", "A2(0.15)", "A2(pi - 2)", "A2(2)"),
    *("A2p(alpha_beta(0.01), 0.01)", "A2p(alpha_beta(beta_0), beta_0)"),
    *("A0(1, 0, 0)", "A0(2.62843, -0.524525, 0.14758)"),
    "TwoDetours(2.626665833, -0.541189310, 0.129457830, 2.973748445, -0.957167810, 0.002507623)",
]


def digits(folder: Path) -> None:
    """`certify eval`, as a whole process."""
    for count in ("12", "30"):
        for measure in ("avg", "wrs"):
            runs = [certify(folder, "eval", f"{measure}({name})", "--digits", count, repeats=1) for name in REFERENCES]
            times = sorted(run.seconds for run in runs)
            name = f"{measure} of {len(times)} algorithms to {count} digits, median"
            row(name, times[len(times) // 2], f"slowest {times[-1] * 1000:.0f} ms")
    for expression, counts in (("avg(A1(1.3))", (10, 20, 40, 80)), ("delta(1)", (1000, 10000))):
        for number in counts:
            run = certify(folder, "eval", expression, "--digits", str(number), repeats=1)
            row(f"{expression} to {number} digits", run.seconds)


def growth(folder: Path) -> None:
    """Cost against margin and against the number of moves."""
    for lowered, margin in (("0", "1e-3"), ("0.0012", "8e-5"), ("0.00127", "8e-6")):
        states = f"avg(A2(alpha)) <= u2(alpha) - {lowered}"
        run = prove(folder, f'[claim.c]\nforall = {{ alpha = ["0", "pi - 2"] }}\nstates = "{states}"\n', 1)
        row(f"the average of A2, with a margin of {margin}", run.seconds)
    for detours in (1, 2, 4, 8, 16):
        moves = [f"ccw(pi/{detours + 1})"]
        for index in range(1, detours + 1):
            angle = math.pi * index / (detours + 1)
            inside = f"line({0.8 * math.cos(angle):.3f}, {0.8 * math.sin(angle):.3f})"
            moves += [inside, f"chord({index}*pi/{detours + 1})", moves[0]]
        robots = f'robot1 = {{ start = "0", moves = {json.dumps(moves)} }}\nrobot2 = "mirror"\n'
        (folder / "moves.toml").write_text(f"[algorithm.R]\n{robots}")
        run = certify(folder, "eval", "avg(R) + wrs(R)", "--with", "moves.toml")
        row(f"avg and wrs to 10 digits, with {len(moves)} moves a robot", run.seconds)


def inequalities(folder: Path) -> None:
    """Whole processes of `certify`, against CoqInterval's tactic."""
    ours = theirs = 0.0
    for bound in peers.BOUNDS:
        seconds, coq = prove(folder, bound.claim_file()).seconds, peers.coq_seconds(bound, folder)
        row(bound.name, seconds, f"CoqInterval {coq * 1000:.0f} ms")
        ours, theirs = ours + seconds, theirs + coq
    ratio("faster than CoqInterval in total", theirs / ours, 30)
    row("start-up, which is part of each", certify(folder, "eval", "1").seconds)


def solved(folder: Path) -> None:
    """The share of other people's problems that get the right answer in a few seconds."""
    problems.print_shares(CERTIFY, folder)


SECTIONS = {
    "frontier": frontier,
    "audit": audit,
    "checking": checking,
    "sweep": sweep,
    "digits": digits,
    "growth": growth,
    "inequalities": inequalities,
    "integrals": integrals.compare,
    "problems": solved,
}


def instruction_sets() -> str:
    """The widest vector instructions of this processor, for which the build is tuned."""
    description = Path("/proc/cpuinfo")
    flags = description.read_text().split() if description.exists() else []
    return " ".join([platform.machine(), *(flag for flag in ("avx2", "avx512f") if flag in flags)])


def main(names: list[str]) -> None:
    if unknown := set(names) - set(SECTIONS):
        sys.exit(f"unknown sections {sorted(unknown)}; choose from {list(SECTIONS)}")
    print(f"instruction sets: {instruction_sets()}")
    for name in names or SECTIONS:
        print(f"{name}: {SECTIONS[name].__doc__}")
        with tempfile.TemporaryDirectory() as folder:
            SECTIONS[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
