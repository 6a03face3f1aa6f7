"""The cone chapter's experiment in full, a minimal surface, and SOCP files.

python -m benchmarks.conic [PROBLEMS], where PROBLEMS holds socp/*.json and expected.csv.
"""

import argparse
import csv
import json
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import clarabel
import cvxopt
import numpy as np
from scipy import sparse
from tqdm import tqdm

import optviz as ov
from benchmarks.timing import report
from optviz.methods.conic.experiment import TOL, attempt, contest, slsqp
from optviz.problems.convert import smooth

SIZES = range(2, 13, 2)


def problems(seeds: int) -> Iterator[tuple[str, int, Callable[[], ov.SOCP]]]:
    for seed in range(seeds):
        for n in SIZES:
            yield from (("QCQP", seed, partial(ov.examples.random_qcqp, n, m, seed)) for m in SIZES)
        for size in range(4, 33):
            yield "array", seed, partial(ov.examples.random_array, size, seed)
            yield "grasp", seed, partial(ov.examples.random_grasp, size, seed)


# A peer gets its data in its own format before the clock starts.
def cvxopt_for(problem: ov.SOCP) -> Callable[..., SimpleNamespace]:
    cones = problem._cones
    order = np.argsort(cones.sizes[cones.owner] > 1, kind="stable")
    dims = {"l": int((cones.sizes == 1).sum()), "q": cones.sizes[cones.sizes > 1].tolist(), "s": []}
    data = problem.c, -problem._A[order], problem._b[order], problem.A_eq, problem.b_eq
    c, G, h, A, b = (cvxopt.matrix(np.array(part)) for part in data)

    def solve(*_: object, tol: float) -> SimpleNamespace:
        options = {"show_progress": False, "abstol": tol, "reltol": tol, "feastol": tol}
        result = cvxopt.solvers.conelp(c, G, h, dims, A, b, options=options)
        return SimpleNamespace(x=np.ravel(result["x"]), nit=result["iterations"])

    return solve


def clarabel_for(problem: ov.SOCP) -> Callable[..., SimpleNamespace]:
    n, b = len(problem.c), np.append(problem.b_eq, problem._b)
    A = sparse.vstack([sparse.csc_array(problem.A_eq), sparse.csc_array(-problem._A)], "csc")
    cones = [clarabel.ZeroConeT(len(problem.b_eq))] + [
        clarabel.SecondOrderConeT(size) if size > 1 else clarabel.NonnegativeConeT(1)
        for size in problem._cones.sizes.tolist()
    ]
    flat = sparse.csc_array((n, n))

    def solve(*_: object, tol: float) -> SimpleNamespace:
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.tol_feas = settings.tol_gap_abs = settings.tol_gap_rel = tol
        result = clarabel.DefaultSolver(flat, problem.c, A, b, cones, settings).solve()
        return SimpleNamespace(x=np.array(result.x), nit=result.iterations)

    return solve


def experiment(seeds: int, general_seeds: int) -> None:
    results = defaultdict(lambda: defaultdict(list))
    for family, seed, make in tqdm(list(problems(seeds)), unit="problem", mininterval=1):
        model = make()
        peers = {"CVXOPT": cvxopt_for(model), "Clarabel": clarabel_for(model)}
        least = model.f(peers["Clarabel"](tol=TOL / 100).x)
        solvers = {"Nesterov-Todd": ov.nesterov_todd, **peers}
        attempts = {name: attempt(solve, model, None, least) for name, solve in solvers.items()}
        if seed < general_seeds:
            attempts |= {name: one for name, one in contest(model).items() if name not in attempts}
            aside = np.full(len(model.c), 0.01)  # Zero is the tip of an array's or a grasp's cones.
            attempts["general, cone form, from 0.01"] = attempt(slsqp, smooth(model), aside, least)
        if seed == 0 and len(model.c) <= 40:  # Beyond that, its failures are very slow.
            interior = partial(ov.nonlinear_primal_dual, max_iter=100)
            for name, outcome in contest(model, interior).items():
                if name.startswith("general"):
                    attempts[name.replace("general", "nonlinear primal-dual")] = outcome
        for name, outcome in attempts.items():
            results[family][name].append(outcome)

    print(f"The general solver is SLSQP, on the first {general_seeds} of {seeds} seeds.")
    for family, by_solver in results.items():
        columns = {name: np.array(outcomes).T for name, outcomes in by_solver.items()}
        rows = [
            {
                family: name,
                "solved": f"{solved.sum():.0f} of {len(solved)}",
                "median iterations": np.median(nit[solved > 0]),
                "most": nit[solved > 0].max(),
                "mean ms": round(1e3 * seconds.mean(), 1),
            }
            for name, (solved, nit, seconds) in columns.items()
        ]
        print(ov.Table(rows))
    ours, peer = (
        np.vstack([by_solver[name] for by_solver in results.values()]).T
        for name in ("Nesterov-Todd", "CVXOPT")
    )
    print(f"Iterations less CVXOPT's, at the median: {np.median(ours[1] - peer[1]):+g}, at most 1")
    report("mean time of all the problems, against CVXOPT", ours[2].mean(), peer[2].mean(), 1)


def surface() -> None:
    heights, side = np.full((31, 31), np.nan), np.linspace(0, 1, 31)
    heights[0], heights[-1] = np.sin(2 * np.pi * side) / 3, abs(side - 0.5)
    model = ov.models.minimal_surface(heights)
    solvers = partial(ov.nesterov_todd, model), clarabel_for(model)
    ours, peer = (model.solution(solve(tol=1e-8)).fun for solve in solvers)
    assert abs(ours - peer) < 1e-7
    times = np.median([[_seconds(solve) for solve in solvers] for _ in range(7)], axis=0)
    report("30 × 30 minimal surface, against Clarabel", *times, at_most=10)


def _seconds(solve: Callable[..., object]) -> float:
    began = time.process_time()
    solve(tol=1e-8)
    return time.process_time() - began


def files(folder: Path) -> None:
    with (folder / "expected.csv").open() as table:
        expected = {row[0]: row[2] for row in csv.reader(table)}
    for path in sorted(folder.glob("socp/*.json")):
        trace = ov.nesterov_todd(ov.SOCP(**json.loads(path.read_text())))
        least = float(expected[f"socp/{path.name}"])
        error = abs(trace.fun - least) / max(1, abs(least))
        print(f"{path.stem:<40}{trace.status} after {trace.nit} iterations, error {error:.0e}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="?", type=Path)
    parser.add_argument("--seeds", type=int, default=30)
    parser.add_argument("--general-seeds", type=int, default=5)
    given = parser.parse_args()
    if given.problems:
        files(given.problems)
    surface()
    experiment(given.seeds, given.general_seeds)


if __name__ == "__main__":
    main()
