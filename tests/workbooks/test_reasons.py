"""A doubt is accepted by a pick and a reason, and only for the entries as they then were."""

from itertools import combinations

import pytest

from tests.workbooks.clean import CLEAN, LIVES
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

single = pytest.mark.xdist_group("dfr_single")
# By tests.independent their DFR is 107.4546.
FOUR = CLEAN["dfr_single"] | {"lives": LIVES[:4]}
WHY = "Agreed with the customer"


def offered(template, entries, lang="en"):
    sheet = Typed(template, entries, lang)
    return [pick for [pick] in sheet.named("doubt_offered") if pick]


def accepted(template, entries, lang="en"):
    picks = offered(template, entries, lang)
    return entries | {"log_picks": picks, "log_reasons": [WHY] * len(picks)}


def log_states(sheet):
    return [row[0] for row in sheet.printed("Doubts") if isinstance(row[0], str) and row[1:2] in ([1], [2])]


@single
@pytest.mark.parametrize("lang", ["en", "both"])
def test_a_pick_and_a_reason_accept_a_doubt(lang):
    [pick] = offered("dfr_single", FOUR, lang)
    assert "Accept: Too few failures (" in pick
    sheet = Typed("dfr_single", accepted("dfr_single", FOUR, lang), lang)
    assert sheet["verdict"].endswith("PASS") and "has been accepted" in sheet["status"]


@single
@pytest.mark.parametrize(
    ("pick", "reason", "state"),
    [
        ("{}", None, "No reason is given"),
        ("{}", " - ", "No reason is given"),
        ("{}", "\u00a0\n", "No reason is given"),
        (None, WHY, "No doubt is picked"),
        ("yes", WHY, "No doubt is picked"),
        ("Do not {}", WHY, "No doubt is picked"),
        ("{} no", WHY, "Lapsed"),
    ],
)
def test_half_an_acceptance_is_none(pick, reason, state):
    [whole] = offered("dfr_single", FOUR)
    sheet = Typed("dfr_single", FOUR | {"log_picks": [pick and pick.format(whole)], "log_reasons": [reason]})
    assert (sheet["verdict"], log_states(sheet)) == ("REVIEW", [state])


@single
def test_an_acceptance_lapses_though_the_rounded_result_stays_and_can_be_given_again():
    changed = accepted("dfr_single", FOUR) | {"lives": [LIVES[0] + 1, *LIVES[1:4]]}
    sheet = Typed("dfr_single", changed)
    assert (round(sheet["dfr"], 2), sheet["verdict"], log_states(sheet)) == (107.45, "REVIEW", ["Lapsed"])
    assert "has lapsed" in sheet["status"]
    again = {
        "log_picks": changed["log_picks"] + offered("dfr_single", changed),
        "log_reasons": [WHY, "Again"],
    }
    sheet = Typed("dfr_single", changed | again)
    assert (sheet["verdict"], log_states(sheet)) == ("PASS", ["Lapsed", "Accepted"])
    assert "Accepted, for this reason: Again" in sheet.named("report_messages")
    assert f"Too few failures\n→ Lapsed: {WHY}" in sheet.named("report_messages")


@single
def test_a_reason_stays_with_its_doubt_when_another_is_raised_above_it():
    sheet = Typed("dfr_single", accepted("dfr_single", FOUR) | {"ids": list("ABCC")})
    assert sheet.doubts == {"repeated_name"}
    states = {row[1].split("\n")[1].split()[0]: row[0] for row in sheet.printed("Doubts")[2:4]}
    assert states == {"Two": "Open", "The": "Accepted"}


@single
def test_the_report_keeps_a_reason_whose_doubt_has_gone():
    sheet = Typed("dfr_single", accepted("dfr_single", FOUR) | {"lives": LIVES})
    assert sheet["verdict"] == "PASS"
    assert f"Too few failures\\n→ No longer raised: {WHY}" in str(sheet.printed("Report"))


@single
def test_the_doubts_tab_shows_only_what_was_raised_and_all_of_that():
    assert "failures" not in str(Typed("dfr_single", CLEAN["dfr_single"]).printed("Doubts"))
    slips = {"s_t": None, "ids": list("AAB"), "ratio": 0.9, "remarks": ["grip"]}
    sheet = Typed("dfr_single", FOUR | slips)
    cells = [cell for row in sheet.printed("Doubts") for cell in row if isinstance(cell, str)]
    raised = [words for [words] in sheet.named("doubt_words") if words]
    assert len(raised) > 3 and [sum(words in cell for cell in cells) for words in raised] == [1] * len(raised)


@pytest.mark.parametrize("template", TEMPLATES)
def test_each_doubt_has_a_pick_of_its_own(template):
    titles = [stem for [stem] in Typed(template, {}).named("doubt_stem")]
    assert not [pair for pair in combinations(sorted(titles), 2) if pair[1].startswith(pair[0])]


def mark_of(template, entries):
    """As if a doubt were raised: an entry that stops the results must change the mark too."""
    sheet = Typed(template, entries)
    area = sheet.area("doubts_raised")
    area.sheet.put(area.top, area.left, 1.0)
    return sheet.named("data_mark")


def other_values(setting_or_entry, present):
    choices = [choice.en for choice in setting_or_entry.choices if choice.en != present]
    return choices[-1:] or [present * (1 + 1e-6) if present and not isinstance(present, str) else 0.5]


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_a_change_to_any_entry_that_counts_changes_the_mark(template):
    layout, entries = TEMPLATES[template].layout(Filling()), CLEAN[template]
    changes = [
        {setting.name: value}
        for setting in layout.settings
        if setting.counts and not setting.is_text
        for value in other_values(setting, entries.get(setting.name, setting.initial))
    ]
    for entry in (one for tab in layout.tabs for one in tab.table.entries if one.counts):
        cells = entries.get(entry.name, [None])
        changes += [{entry.name: [value]} for value in other_values(entry, cells[0])]
        changes += [{entry.name: cells[1::-1]}] * (len(set(cells[:2])) == 2)
    marks = [mark_of(template, entries)]
    for change in changes:
        [(name, value)] = change.items()
        kept = value + entries.get(name, [])[len(value) :] if isinstance(value, list) else value
        marks.append(mark_of(template, entries | {name: kept}))
    assert len(changes) > 10 and len(set(marks)) == len(marks)
    assert all(100_000 <= mark <= 999_999 for mark in marks)


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_a_swap_of_two_settings_changes_the_mark(template):
    layout = TEMPLATES[template].layout(Filling())
    numbers = [one.name for one in layout.settings if one.bounds and one.counts]
    entries = CLEAN[template] | {name: 2 + number for number, name in enumerate(numbers)}
    swaps = [{a: entries[b], b: entries[a]} for a, b in zip(numbers, numbers[1:] + numbers[:1], strict=True)]
    assert mark_of(template, entries) not in [mark_of(template, entries | swap) for swap in swaps]


@pytest.mark.xdist_group("eifs")
def test_a_reading_that_is_text_or_goes_to_another_specimen_changes_the_mark():
    entries = CLEAN["eifs"]
    changes = [{}, *({"a": [size, *entries["a"][1:]]} for size in ("0.31 mm", "0.32 mm"))]
    changes += [{"specimen": [name, *entries["specimen"][1:]]} for name in ("A", "B")]
    assert len({mark_of("eifs", entries | change) for change in changes}) == len(changes)


@single
def test_an_acceptance_does_not_cover_a_remark_that_is_typed_later():
    entries = accepted("dfr_single", CLEAN["dfr_single"] | {"remarks": ["grip"]})
    later = entries | {"remarks": ["grip", "did not fail"]}
    assert [Typed("dfr_single", one)["verdict"] for one in (entries, later)] == ["PASS", "REVIEW"]


@single
def test_what_does_not_count_leaves_an_acceptance_alone():
    idle = {"area": 60, "expected": 110, "remarks": ["Photographed"], "dates": [46000], "test": "T-1"}
    assert Typed("dfr_single", accepted("dfr_single", FOUR) | idle)["verdict"] == "PASS"


# A slip of each template, the result for which a program gives its reasons with its decimals, and a change.
TIED = {
    "dfr_single": ({"s_t": None}, "dfr", 2, {"s_max": 121}),
    "dfr_two_point": ({"s_t": None}, "dfr", 2, {"s_max_2": 106}),
    "dfr_compare": ({"s_t": None}, "ratio", 3, {"s_max_2": 106}),
    "sn_curve": ({"s_t": None}, "dfr", 2, {"ratio": 0.1}),
    "detail_life": ({"frf": None}, "margin", 3, {"blocks": 41000}),
    "detail_table": ({"frf": None}, "margin", 3, {"blocks": 41000}),
    "dfr_strength": ({"a": 0.8}, "dfrs", 2, {"dfr": 121}),
    "eifs": ({"design_stress": 90}, "life", 0, {"design_stress": 89}),
}


@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_acceptances_hold_and_lapse_in_every_template(template):
    slip, result, decimals, change = TIED[template]
    entries = CLEAN[template] | slip
    sheet = Typed(template, entries)
    [doubt], main = sheet.doubts, sheet["main_result"]
    assert main == round(sheet[result], decimals)
    for given in (accepted(template, entries), entries | {f"reason_{doubt}": WHY, "reasons_for": main}):
        assert Typed(template, given).doubts == set()
        assert Typed(template, given | change).doubts == {doubt}


@single
@pytest.mark.parametrize(
    ("given_for", "verdict"),
    [
        (None, "REVIEW"),
        (107.45, "PASS"),
        ("107.45", "PASS"),
        (107.4451, "PASS"),
        (107.44, "REVIEW"),
        (107.46, "REVIEW"),
    ],
)
def test_a_programs_reason_counts_for_the_result_as_it_is_displayed(given_for, verdict):
    sheet = Typed("dfr_single", FOUR | {"reason_few_failures": WHY, "reasons_for": given_for})
    said = "Accepted by a program, for 107.45" if verdict == "PASS" else "This hidden reason does not count"
    assert sheet["verdict"] == verdict and f"{said}: {WHY}" in sheet.named("report_messages")


@single
@pytest.mark.parametrize("lives", [LIVES[:4], LIVES])
def test_the_screen_and_the_report_say_that_a_hidden_cell_is_in_use(lives):
    sheet = Typed("dfr_single", FOUR | {"lives": lives, "accept_few_failures": WHY})
    assert sheet["verdict"] == "PASS" and "For programs" in sheet.named("open_warnings")
    for tab in ("Report", "Doubts"):
        assert "For programs" in str(sheet.printed(tab)) and WHY in str(sheet.printed(tab))


@single
@pytest.mark.parametrize("cell", ["reason", "accept"])
def test_in_a_programs_cell_no_is_no_reason(cell):
    for word in ("no", "No.", 0, "0", False, " - ", "否", "not accepted", "No, do not accept"):
        entries = FOUR | {f"{cell}_few_failures": word, "reasons_for": 107.45}
        assert Typed("dfr_single", entries)["doubts"] == 1
