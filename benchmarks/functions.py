"""Single calls, through `xl_fatigue.call`, with ranges as the lists of rows that hosts pass."""

from functools import partial
from importlib.util import find_spec

import numpy as np
import rainflow

from benchmarks.measuring import answered, best_times, heading, ms, python, row
from benchmarks.peers import PEERS
from tests.independent import synthetic_readings
from xl_fatigue import spectrum_count


def column(values: object) -> list[list[object]]:
    return [[value] for value in np.asarray(values).tolist()]


def details(count: int) -> tuple[object, ...]:
    random = np.random.default_rng(1)
    return column(random.uniform(90, 160, count)), column(random.uniform(80, 140, count)), 0.06, "Al"


def block(points: int) -> list[float]:
    """Peaks and valleys in turn, all different, so that no two cycles merge into one row."""
    swings = np.random.default_rng(1).uniform(1, 50, points)
    return (55 + swings * (-1) ** np.arange(points)).tolist()


def life_of_block(history: object) -> object:
    rows = answered("SPECTRUM_COUNT", history)
    return answered("DFR_BLOCKS", 150, *([cycle[index] for cycle in rows] for index in range(3)), "Al")


def _fits() -> None:
    peers = [peer for peer in PEERS if find_spec(peer.__name__)]
    heading("LIFE_FIT", "Ours", *(f"{peer.__name__} ÷ ours" for peer in peers))
    for count in (6, 1000):
        for censored in (False, True):
            lives = np.sort(2e5 * np.random.default_rng(count).weibull(4, count))
            broken = count * 2 // 3 if censored else count
            lives[broken:] = lives[broken - 1] * 1.01
            cells = [column(lives), column(1.0 * (np.arange(count) < broken))][: 1 + censored]
            works = [partial(peer, lives[:broken].tolist(), lives[broken:].tolist()) for peer in peers]
            ours, *theirs = best_times(partial(answered, "LIFE_FIT", *cells), *works, rounds=7)
            fit = answered("LIFE_FIT", *cells)[0]
            same = ["" if np.allclose(work(), fit, rtol=1e-3) else " (another answer)" for work in works]
            ratios = (f"{time / ours:.1f}{note}" for time, note in zip(theirs, same, strict=True))
            row(f"{count} lives, {'censored' if censored else 'complete'}", ms(ours), *ratios)


def _sn_curves() -> None:
    """On 26 synthetic specimens, 4 of them runouts."""
    import pandas
    from lifelines import WeibullAFTFitter

    stress = np.linspace(80, 145, 26)
    lives = 3e5 * (stress / 100) ** -6 * np.random.default_rng(1).weibull(2.5, 26)
    failed = lives <= np.sort(lives)[21]
    lives = np.minimum(lives, np.sort(lives)[21])
    table = pandas.DataFrame({"life": lives, "failed": failed, "log_stress": np.log(stress)})
    lives, stress, failed = map(column, (lives, stress, 1.0 * failed))
    fit = partial(answered, "SN_FIT", lives, stress, 0.06, None, failed)
    bound = partial(answered, "SN_DFR", lives, stress, 0.06, "Al", 1, failed)

    def peer() -> float:
        return WeibullAFTFitter().fit(table, "life", "failed").params_["lambda_", "log_stress"]

    if not np.isclose(peer(), fit()[0][1], rtol=1e-3):
        raise RuntimeError("lifelines finds another slope")
    theirs, *ours = best_times(peer, fit, bound)
    heading("26 specimens", "Ours", "lifelines' fit", "lifelines ÷ ours", "Target")
    for name, time, target in zip(("SN_FIT", "SN_DFR, with its bound"), ours, (100, 10), strict=True):
        row(name, ms(time), ms(theirs), f"{theirs / time:.0f}", f"≥ {target}")


def _by_pylife(loads: np.ndarray) -> object:
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    return FourPointDetector(recorder=LoopValueRecorder()).process(loads)


def run() -> None:
    heading("Case", "Ours", "Against", "Its time", "Ratio", "Target")

    def compare(case: str, ours: float, against: str, theirs: float, target: str) -> None:
        row(case, ms(ours), against, ms(theirs), f"{ours / theirs:.2f}", target)

    first = "import xl_fatigue; xl_fatigue.call('N95_95', [1e5, 2e5], 'Al') + 0"
    times = best_times(partial(python, first), partial(python, "import numpy, scipy.special"), rounds=15)
    compare("First result in a new process", times[0], "`import numpy, scipy.special`", times[1], "≤ 1.25")

    history = block(23160)
    times = best_times(
        partial(life_of_block, column(history)), partial(rainflow.count_cycles, history), rounds=25
    )
    compare("23,160 points counted, and a life", times[0], "`rainflow.count_cycles`", times[1], "≤ 1.5")

    if find_spec("pylife"):
        loads = np.random.default_rng(1).standard_normal(1_000_000)
        times = best_times(partial(spectrum_count, loads), partial(_by_pylife, loads))
        compare(
            "`spectrum_count` on a million points", times[0], "pyLife's four-point detector", times[1], "≤ 4"
        )

    timed = "from time import perf_counter as now; start = now(); import numpy; print(now() - start)"
    importing = min(float(python(timed)) for _ in range(9))
    [fitting] = best_times(partial(answered, "EIFS_FIT", *map(column, synthetic_readings(1))))
    compare("EIFS_FIT, optimising, 24 × 15 readings", fitting, "`import numpy`", importing, "< 1")

    [lives] = best_times(partial(answered, "DFR_LIFE", *details(10_000)))
    compare("DFR_LIFE on 10,000 details", lives, "the budget", 0.02, "≤ 1")
    _fits()
    if find_spec("lifelines"):
        _sn_curves()
