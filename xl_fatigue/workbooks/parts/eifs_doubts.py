"""The doubts and notes of eifs."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.method.eifs.doubts import (
    B_ASSUMED,
    EXTENDED_TTCI,
    GROWTH_EXPONENT,
    NOT_EXPONENTIAL,
    X_U_ON_BOUND,
)
from xl_fatigue.method.life.likelihood import SPARE_FAILURES
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.addin import addin_found
from xl_fatigue.workbooks.kit.layout import Check, Layout, Step, raised
from xl_fatigue.workbooks.kit.words import Say
from xl_fatigue.workbooks.parts.readings import FROM_READINGS
from xl_fatigue.workbooks.parts.slips import add_extrapolation, by_addin, large_crack

TIME_UNIT_BLANK = Doubt(
    "time_unit_blank",
    Text("No unit of time", "未选时间单位"),
    Text(
        "The unit of time has not been stated. Choose it, and check that the readings and the "
        "design life are both in it.",
        "未说明时间单位。请选择，并核对判读时间与设计寿命是否都用该单位。",
    ),
)
A_R_OPTIMISED = Doubt(
    "a_r_optimised",
    Text("An optimised a_r", "a_r 由优化得到"),
    Text(
        "a_r was optimised on the same data, so the flaw's bound may have less than "
        "95% confidence. Enter the a_r of your test plan, and not the optimised one.",
        "a_r 由同一组数据优化得到，缺陷置信上限的置信度可能低于 95%。请填写试验方案规定的 a_r，"
        "而不是优化所得的值。",
    ),
)
LOW_RELIABILITY = Doubt(
    "low_reliability",
    Text("A low reliability", "可靠度偏低"),
    Text(
        "The reliability of the life is below {low:g}. Enter the probability of survival, such as 0.95, "
        "and not that of failure.",
        "寿命的可靠度低于 {low:g}。请填写存活概率（如 0.95），而不是破坏概率。",
    ),
    low=0.9,
)
FAILS_AT_B = Doubt(
    "fails_at_fitted_b",
    Text("A flaw that passes only with b = 1", "缺陷仅在 b = 1 时满足"),
    Text(
        "The flaw's bound passes with b = 1, but with the fitted b = {b:.2f} it is {size:.4f} mm, above the "
        "allowed flaw. Check whether the growth is exponential.",
        "b = 1 时缺陷的置信上限满足要求，但按拟合的 b = {b:.2f} 为 {size:.4f} mm，超过许用值。"
        "请核对裂纹是否按指数规律扩展。",
    ),
)
X_U_OPTIMISED = Doubt(
    "x_u_optimised",
    Text("An optimised x_u, with many holes", "多孔时 x_u 由优化得到"),
    Text(
        "With many holes, x_u decides the estimate of the life, and an optimised x_u can double it. Enter "
        "the repair size as x_u, or a_r if that is smaller.",
        "孔数较多时，寿命的估计值取决于 x_u，优化得到的 x_u 可能使它成倍偏高。"
        "请把修理尺寸填作 x_u；若 a_r 更小，则填 a_r。",
    ),
)
ALLOWED_ABOVE_A_R = Doubt(
    "allowed_above_a_r",
    Text("An allowed flaw that cannot be exceeded", "许用缺陷不可能被超过"),
    Text(
        "The allowed flaw is not below a_r. No flaw can exceed a_r, so this verdict cannot fail. Check that "
        "the allowed flaw is in mm, and not in µm.",
        "许用初始缺陷不小于 a_r，而缺陷不可能超过 a_r，故该结论不可能不通过。请核对其单位是 mm 而不是 µm。",
    ),
)
_CRACKED_AT_0 = Text(
    "There is no estimate of the life: by the fitted distribution, too many holes have a flaw of the repair "
    "size at time 0. Check the repair size, and whether x_u should be above it.",
    "没有寿命的估计值：按拟合的分布，0 时刻已有过多的孔的缺陷达到修理尺寸。"
    "请核对修理尺寸，以及 x_u 是否应大于它。",
)
_X_U_AT_A_R = Text(
    "The search for x_u ended at a_r, which is the cautious end of its range.",
    "x_u 的搜索止于 a_r，即其范围内偏保守的一端。",
)
_NOT_SHOWN = Text(
    "The estimate of the {what} passes, but its bound does not. The part may be good, but these specimens "
    "are too few to show it with 95% confidence.",
    "{what}的估计值满足而置信限不满足。细节可能合格，但现有试件不足以在 95% 置信度下证明。",
)
_ONLY_BOUND = Text(
    "The bound on the {what} passes, but its estimate does not, so the two models disagree. Check x_u and Q "
    "before you rely on either.",
    "{what}的置信限满足而估计值不满足，两种模型不一致。采信之前请核对 x_u 和 Q。",
)
_FLAWS, _LIVES = ("verdict_flaw", "verdict_flaw_bound"), ("verdict_life", "verdict_life_bound")
# The bound on the life rests on the times to the repair size alone.
_BY_THE_FIT = (*_FLAWS, _LIVES[0])


def add_doubts(layout: Layout) -> None:
    """Needs the settings, the steps and the verdicts of eifs, and what `add_fits` gives."""
    extended = {
        **dict.fromkeys(_BY_THE_FIT, addin_found(EXTENDED_TTCI, "fit_doubts")),
        _LIVES[1]: addin_found(EXTENDED_TTCI, "fit_life_doubts"),
    }
    layout.steps.append(Step("life_stress", 'IF(COUNT(economic_life,lowest_life)>0,design_stress,"")'))
    optimised = f'AND({FROM_READINGS},x_u="")'
    at_b = {"b": "fit_b", "size": "fit_bound_at_b"}
    layout.doubts += [
        raised(TIME_UNIT_BLANK, 'time_unit=""').only(*_LIVES),
        raised(A_R_OPTIMISED, 'a_r=""').only(*_BY_THE_FIT),
        by_addin(NOT_EXPONENTIAL, "fit_doubts").only(*_BY_THE_FIT),
        by_addin(GROWTH_EXPONENT, "fit_doubts", assumed=1, larger="fit_bound_at_b/flaw_bound-1", **at_b).only(
            *_BY_THE_FIT
        ),
        raised(FAILS_AT_B, "AND(N(flaw_bound)<=allowed,N(fit_bound_at_b)>allowed)", **at_b).only(*_FLAWS),
        by_addin(EXTENDED_TTCI, "fit_doubts&fit_life_doubts")._replace(bears_on=extended),
        by_addin(doubts.REPEATS, "fit_doubts"),
        by_addin(X_U_ON_BOUND, "fit_doubts").only(_FLAWS[0], _LIVES[0]),
        add_extrapolation(layout, "MIN(level_stress)", "MAX(level_stress)", "life_stress").only(*_LIVES),
        raised(LOW_RELIABILITY, f"reliability<{LOW_RELIABILITY.low}").only(*_LIVES),
        large_crack("readings_a", "a_r", "x_u", "repair_size", "allowed"),
        by_addin(B_ASSUMED, "fit_doubts").only(*_FLAWS),
        raised(ALLOWED_ABOVE_A_R, "allowed>=used_a_r").only(*_FLAWS),
        raised(X_U_OPTIMISED, f"AND({optimised},holes>1,ISNUMBER(economic_life))").only(_LIVES[0]),
        by_addin(doubts.GROWING_SCATTER, "fit_life_doubts").only(_LIVES[1]),
    ]
    for name, what in (("flaw", Text("flaw", "初始缺陷")), ("life", Text("life", "经济寿命"))):
        estimate, bound = f"verdict_{name}_tone", f"verdict_{name}_bound_tone"
        layout.notes += [
            Check(f'AND({estimate}<>"",{estimate}<>"bad",{bound}="bad")', Say(_NOT_SHOWN, what=what)),
            Check(f'AND({bound}<>"",{bound}<>"bad",{estimate}="bad")', Say(_ONLY_BOUND, what=what)),
        ]
    gaps = "(COUNT(readings_t)-COUNT(readings_a))"
    layout.notes += [
        Check("N(growth)<0", _CRACKED_AT_0),
        Check(f"NOT({FROM_READINGS})", Text("b = 1 was assumed.", "已假定 b = 1。")),
        Check(f"AND({optimised},used_x_u>used_a_r*0.9999)", _X_U_AT_A_R),
        Check(
            "holes>1",
            Say(
                Text(
                    "Both lives are those of the first of {holes} like holes to need repair.",
                    "两个寿命均指 {holes} 个相同的孔中第一个需要修理的时间。",
                ),
                holes="holes",
            ),
        ),
        Check(
            optimised,
            Text(
                "x_u was optimised on the same data, so the bound at x_u has less than 95% confidence.",
                "x_u 由同一组数据优化得到，按该 x_u 的置信上限的置信度低于 95%。",
            ),
        ),
        Check(
            f"AND({FROM_READINGS},{gaps}>0)",
            Say(
                Text(
                    "In {n} of the rows the crack size is blank or is text. A row with a "
                    "blank size is not counted.",
                    "有 {n} 行的裂纹尺寸为空或为文本。尺寸为空的行不计入。",
                ),
                n=gaps,
            ),
        ),
        Check(
            "COUNT(design_stress,repair_size,design_life)<3",
            Text(
                "The verdicts on life need the design stress, the repair size and the design life.",
                "寿命结论需要设计应力、经济修理尺寸和设计寿命。",
            ),
        ),
        Check(
            "AND(ISNUMBER(design_stress),NOT(ISNUMBER(design_q)))",
            Text(
                "Q at the design stress needs three levels, or a level tested at that stress.",
                "求设计应力下的 Q 需要 3 个应力水平，或恰在该应力下做过试验。",
            ),
        ),
        Check(
            "AND(COUNT(design_stress,repair_size)=2,NOT(ISNUMBER(lowest_life)))",
            Say(
                Text(
                    "The bound on the life needs readings of {least} or more specimens, "
                    "at two or more stresses.",
                    "寿命的置信下限需要至少 2 个应力水平、{least} 个试件的判读数据。",
                ),
                least=2 + SPARE_FAILURES,
            ),
        ),
    ]
