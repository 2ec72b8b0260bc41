"""Record what a release's public Python functions return, for tests/test_records.py to hold later ones to.

python -m tools.record_release [CHECKOUT]

CHECKOUT is the folder of the release whose own code is run; by default, this one. Each case of
`release_cases` is called as it stands, with each argument in each of the `FORMS`, and with all the arguments
that took a form together. Only the calls that returned are recorded.
"""

import inspect
import json
import sys
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np

from tools.release_cases import CASES

ROOT = Path(__file__).parents[1]
RECORDS = ROOT / "tests" / "records"


def _three(number):
    """As many as the cases' spectrum has rows, so that a pairing with the rows shows."""
    return [number, number * 0.9, number * 0.8]


def _whole(number):
    return int(number) if number == int(number) else None


# By the type of the case's value. Records refer to these by name, so a form is never changed or removed.
FORMS = {
    float: {
        "int": _whole,
        "numpy": np.float64,
        "0d": np.array,
        "list1": lambda number: [number],
        "array1": lambda number: np.array([number]),
        "array2": lambda number: np.array(_three(number)[:2]),
        "list3": _three,
        "tuple3": lambda number: tuple(_three(number)),
        "array3": lambda number: np.array(_three(number)),
        "ints2": lambda number: _whole(number) and np.array([int(number), int(number) + 1]),
        "column2": lambda number: np.array(_three(number)[:2]).reshape(-1, 1),
    },
    list: {
        "tuple": tuple,
        "array": np.array,
        "floats": lambda values: np.array(values, dtype=float),
        "flags": lambda values: np.array(values, dtype=bool) if set(values) <= {0, 1} else None,
        "rows": lambda values: [[value] for value in values],
        "column": lambda values: np.array(values).reshape(-1, 1),
    },
}


def public_functions(package):
    return {name: thing for name in package.__all__ if inspect.isfunction(thing := getattr(package, name))}


def parameters_of(function):
    """Each name in order, with its default if it has one."""
    return [
        one.name if one.default is one.empty else f"{one.name}={one.default!r}"
        for one in inspect.signature(function).parameters.values()
    ]


def arguments_of(case, variant):
    """`variant` is empty, or a form and the arguments that take it, as in "array3 dfr s_max"."""
    form, *names = variant.split(" ")
    return case | {name: FORMS[type(case[name])][form](case[name]) for name in names}


def plain(result):
    """As JSON holds it. Words may be improved, so only the presence of a message is kept."""
    if hasattr(result, "code"):
        return {"error": result.code}
    if hasattr(result, "zh"):
        return "a message"
    if hasattr(result, "_asdict"):
        return {name: plain(value) for name, value in result._asdict().items()}
    if isinstance(result, np.ndarray):
        return {"array": plain(result.tolist())}
    if isinstance(result, list):
        return [plain(value) for value in result]
    if isinstance(result, float):
        return float(f"{result:.11g}") if np.isfinite(result) else str(result)
    return result


def outcome(function, case, variant):
    arguments = arguments_of(case, variant)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        # What numpy has deprecated works only by its version.
        warnings.simplefilter("error", DeprecationWarning)
        # A review of doubts that fails is a fault, though the result stands.
        warnings.filterwarnings("error", "One of the checks for doubts")
        if "cells" in case:
            return plain(function(arguments.pop("name"), *arguments.values()))
        return plain(function(**arguments))


def _record_case(function, case):
    """Each distinct result, with the variants that gave it."""
    results = {json.dumps(outcome(function, case, "")): [""]}

    def works(form, *names):
        variant = " ".join([form, *names])
        try:
            if any(arguments_of(case, variant)[name] is None for name in names):
                return False
            results.setdefault(json.dumps(outcome(function, case, variant)), []).append(variant)
        except Exception:
            return False
        return True

    for kind, forms in FORMS.items():
        for form in forms:
            took = [name for name, value in case.items() if type(value) is kind and works(form, name)]
            if len(took) > 1:
                works(form, *took)
    return {
        "case": case,
        "results": [[json.loads(result), *variants] for result, variants in results.items()],
    }


def _fits(case, function):
    return "cells" in case or case.keys() <= inspect.signature(function).parameters.keys()


def record(package):
    records = {}
    for name, function in public_functions(package).items():
        cases = [case for case in CASES.get(name, []) if _fits(case, function)]
        given = {argument for case in cases for argument in case}
        if untried := [one for one in inspect.signature(function).parameters if one not in given]:
            sys.exit(f"Add a case of {name} with {', '.join(untried)} to tools/release_cases.py.")
        records[name] = {
            "parameters": parameters_of(function),
            "cases": [_record_case(function, case) for case in cases],
        }
    return records


def main():
    checkout = Path(sys.argv[1] if sys.argv[1:] else ROOT).resolve()
    sys.path.insert(0, str(checkout))
    package = import_module("xl_fatigue")
    if not Path(package.__file__).is_relative_to(checkout):
        sys.exit(f"There is no xl_fatigue in {checkout}.")
    path = RECORDS / f"{package.__version__}.json"
    if path.exists():
        sys.exit(f"{path} exists. A published release is recorded once; before then, delete the file first.")
    lines = (
        f'"{name}":{json.dumps(entry, ensure_ascii=False, separators=(",", ":"))}'
        for name, entry in record(package).items()
    )
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8", newline="\n")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main()
