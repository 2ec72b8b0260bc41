"""The conclusion of eifs: what was shown with 95% confidence, and what was only estimated."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.units import TIME_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, Words, beside, judged

_FLAW = Text("allowed {goal} mm", "许用值 {goal} mm")
_LIFE = Text("design life {goal} {unit}", "设计寿命 {goal} {unit}")


def _figure(result: str, verdict: str, words: Text, goal: Text) -> list[Words]:
    """The result, if it is given, and whether it meets its goal."""
    value = f"out_{result}"
    limit, decimals = ("allowed", "4") if goal is _FLAW else ("design_life", f"IF({value}<100,2,0)")
    named = Say(goal, goal=limit, unit=TIME_UNIT)
    said = Say(words, value=beside(value, limit, decimals), unit=TIME_UNIT)
    outcomes = (
        Text(" ({goal}: met)", "（满足{goal}）"),
        Text(" ({goal}: not met)", "（不满足{goal}）"),
        Text(" ({goal}: no verdict yet)", "（{goal}：尚无结论）"),
    )
    return [
        Either(f"ISNUMBER({value})", said),
        judged(f"verdict_{verdict}", *(Say(outcome, goal=named) for outcome in outcomes)),
    ]


def eifs_conclusion() -> list[Words]:
    """Needs the two estimates and the two bounds, each with its verdict."""
    return [
        Either(
            "COUNT(out_eifs_95_95,out_life_bound)=0",
            Text("Nothing is shown with 95% confidence", "没有任何结果具有 95% 的置信度"),
            Text("With 95% confidence,", "在 95% 置信度下，"),
        ),
        *_figure(
            "eifs_95_95",
            "flaw_bound",
            Text(" 95% of the initial flaws are below {value} mm", "95% 的初始缺陷小于 {value} mm"),
            _FLAW,
        ),
        Either("COUNT(out_eifs_95_95,out_life_bound)=2", Text(", and", "，")),
        *_figure(
            "life_bound",
            "life_bound",
            Text(" the economic life is at least {value} {unit}", "经济寿命不短于 {value} {unit}"),
            _LIFE,
        ),
        Text("; with no confidence level,", "；以下仅为估计值，不含置信度："),
        *_figure(
            "eifs_95",
            "flaw",
            Text(" the flaw is only estimated at {value} mm", "缺陷 {value} mm"),
            _FLAW,
        ),
        *_figure("life", "life", Text(", and the life at {value} {unit}", "，寿命 {value} {unit}"), _LIFE),
    ]
