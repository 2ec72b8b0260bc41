import pytest

from xl_fatigue.hosts.libreoffice.zeros import calls_in, meaning


@pytest.mark.parametrize(
    ("formula", "calls"),
    [
        ("=F(1;;0)", [["1", "", "0"]]),
        ('=IF(A1;f( "a;)" ; {1;2|3;4};G(1;2););MY_F(9))', [['"a;)"', "{1;2|3;4}", "G(1;2)", ""]]),
        ("=F(F(;1);$'a;(b'.A1)", [["F(;1)", "$'a;(b'.A1"], ["", "1"]]),
        ('="F(1;)"', []),
    ],
)
def test_calls_are_split_at_their_own_separators(formula, calls):
    assert list(calls_in(formula, "F")) == calls


@pytest.mark.parametrize(
    ("last_arguments", "expected"),
    [
        (["0"], "zero"),
        ([""], "skipped"),
        (["", "0"], "unknown"),
        (["", "B1-B2"], "unknown"),
        (["", "a_name"], "unknown"),
        (["", "B1", "$S.$B$1:$B$9", "0.06", '"0"'], "skipped"),
        ([], "unknown"),
    ],
)
def test_only_calls_that_could_give_a_bare_zero_have_a_say(last_arguments, expected):
    calls = [["A1", last] for last in last_arguments] + [["A1", "0", "5"], ["", "0"]]
    assert meaning(calls, 1, [False, True]) == expected
