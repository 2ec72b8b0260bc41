"""Today's package returns what each release returned. `python -m tools.record_release` makes a record."""

import inspect
import json

import pytest

import xl_fatigue
from tools.record_release import RECORDS, outcome, parameters_of, public_functions
from tools.release_cases import CASES

RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in sorted(RECORDS.glob("*.json"))}
FUNCTIONS = public_functions(xl_fatigue)
every_record = pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release, record in RELEASES.items() for name in record]
)


def three(case, argument):
    return {(case, f"{form} {argument}") for form in ("list3", "tuple3", "array3")}


def every_call(release, name):
    cases = enumerate(RELEASES[release][name]["cases"])
    return {(case, one) for case, entry in cases for _, *variants in entry["results"] for one in variants}


# Results that were corrected on purpose, as (case, variant). docs/upgrading.md tells users of them.
DFRS_PAIRED_WITH_ROWS = three(0, "dfr") | {(2, "array2 dfr"), (2, "ints2 dfr")}
LIMITS_PAIRED_WITH_ROWS = three(2, "limit")
LIMIT_ABOVE_THE_STRENGTH = three(1, "dfr")
CORRECTED = {
    ("1.0.0", "dfr_damage"): DFRS_PAIRED_WITH_ROWS | LIMITS_PAIRED_WITH_ROWS,
    ("1.0.0", "dfr_blocks"): DFRS_PAIRED_WITH_ROWS | LIMITS_PAIRED_WITH_ROWS,
    ("1.0.0", "dfr_required"): LIMITS_PAIRED_WITH_ROWS,
    ("1.0.0", "dfr_margin"): LIMITS_PAIRED_WITH_ROWS | {(2, "array3 dfr limit")},
    ("1.0.0", "dfr_knee_life"): LIMIT_ABOVE_THE_STRENGTH,
    # Its cases have two readings of each crack, so it now says that b was assumed.
    **{(release, "eifs_check"): every_call(release, "eifs_check") for release in ("1.0.0", "1.1.0", "1.2.0")},
}


def near(recorded):
    if isinstance(recorded, dict):
        return {name: near(value) for name, value in recorded.items()}
    if isinstance(recorded, list):
        return [near(value) for value in recorded]
    return pytest.approx(recorded, rel=1e-6, abs=0) if isinstance(recorded, float) else recorded


def today(name, case, variant):
    try:
        return outcome(FUNCTIONS[name], case, variant)
    except Exception as error:
        return repr(error)


def test_this_version_has_a_record():
    assert xl_fatigue.__version__ in RELEASES, "python -m tools.record_release"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_cases_for_the_next_record(name):
    """A published record is never changed, so a new function is first recorded by the next release."""
    given = {argument for case in CASES.get(name, []) for argument in case}
    assert given >= inspect.signature(FUNCTIONS[name]).parameters.keys(), "see tools/release_cases.py"
    assert None not in [outcome(FUNCTIONS[name], case, "") for case in CASES[name]]


@every_record
def test_arguments_keep_their_names_order_and_defaults(release, name):
    then, now = RELEASES[release][name]["parameters"], parameters_of(FUNCTIONS[name])
    assert now[: len(then)] == then
    assert all("=" in added for added in now[len(then) :])


@every_record
def test_results_are_the_releases(release, name):
    changed = {
        (number, variant): f"{recorded} is now {now}"
        for number, entry in enumerate(RELEASES[release][name]["cases"])
        for recorded, *variants in entry["results"]
        for variant in variants
        if (now := today(name, entry["case"], variant)) != near(recorded)
    }
    corrected = CORRECTED.get((release, name), set())
    assert not changed.keys() - corrected, "\n".join(
        f"{key}: {changed[key]}" for key in changed.keys() - corrected
    )
    assert corrected <= changed.keys(), "an exception is no longer needed"
