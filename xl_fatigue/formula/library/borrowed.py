"""Distributions and rarer statistics, from the `formulas` package, which is imported only if one is used.

It is handed plain numbers only, because it reads text, blanks and booleans in ranges unlike Excel. Each
function here is compared with LibreOffice by the tests.
"""

import warnings
from collections.abc import Callable
from functools import partial

from xl_fatigue.formula.library.aggregates import numbers, pairs
from xl_fatigue.formula.library.declaration import Builtin
from xl_fatigue.formula.sheet import Operand
from xl_fatigue.formula.values import DIV0, NUM, Scalar, unsupported

_OF_NUMBERS = {
    "n": "NORMSDIST NORMSINV NORM.S.INV GAMMALN",
    "nb": "NORM.S.DIST",
    "nn": "ATAN2 TINV T.INV T.INV.2T T.DIST.RT T.DIST.2T CHIDIST CHISQ.DIST.RT CHISQ.INV",
    "nnb": "T.DIST CHISQ.DIST EXPON.DIST",
    "nnn": "BETAINV BETA.INV NORMINV NORM.INV LOGINV LOGNORM.INV LOGNORMDIST "
    "GAMMAINV GAMMA.INV FINV F.INV F.INV.RT",
    "nnnb": "NORMDIST NORM.DIST LOGNORM.DIST WEIBULL WEIBULL.DIST GAMMADIST GAMMA.DIST BINOMDIST BINOM.DIST",
}
_OF_A_SAMPLE = "MEDIAN GEOMEAN HARMEAN DEVSQ AVEDEV"
_QUANTILES = "PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC"
_OF_PAIRS = "CORREL PEARSON RSQ STEYX"


def _borrow(name: str, *arguments: object) -> Scalar:
    import formulas
    import numpy as np

    cells = [np.array([value], dtype=object).T if isinstance(value, list) else value for value in arguments]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = np.ravel(np.asarray(formulas.get_functions()[name](*cells), dtype=object))[0]
    if result is formulas.NUM or result is formulas.DIV:
        return NUM if result is formulas.NUM else DIV0
    # It turns any exception of its own into #VALUE!, which IFERROR would then hide.
    if isinstance(result, str) or not np.isfinite(float(result)):
        raise unsupported(f"{name}(…)")
    return float(result)


def _of_a_sample(name: str, *operands: Operand) -> Scalar:
    sample = numbers(operands)
    return _borrow(name, sample) if sample else NUM


def _quantile(name: str, operand: Operand, level: float) -> Scalar:
    sample = numbers([operand])
    return _borrow(name, sample, level) if sample else NUM


def _of_pairs(name: str, first: Operand, second: Operand) -> Scalar:
    ys, xs = pairs(first, second)
    return _borrow(name, ys, xs) if len(set(xs)) > 1 else DIV0


def _declare(names: str, signature: str, compute: Callable[..., Scalar]) -> dict[str, Builtin]:
    return {name: Builtin(signature, partial(compute, name)) for name in names.split()}


FUNCTIONS = {
    **_declare(_OF_A_SAMPLE, "r*r", _of_a_sample),
    **_declare(_QUANTILES, "rn", _quantile),
    **_declare(_OF_PAIRS, "aa", _of_pairs),
}
for _signature, _names in _OF_NUMBERS.items():
    FUNCTIONS |= _declare(_names, _signature, _borrow)
