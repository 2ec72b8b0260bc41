"""The doubts and notes of eifs."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import outside
from xl_fatigue.workbooks.kit.layout import (
    Check,
    Layout,
    Raised,
    raised,
)
from xl_fatigue.workbooks.kit.words import Say
from xl_fatigue.workbooks.parts.readings import (
    FROM_READINGS,
)

TIME_UNIT_BLANK = Doubt(
    "time_unit_blank",
    Text("No unit of time", "未选时间单位"),
    Text(
        "The unit of time is not stated. Choose it: readings and the design life must share it.",
        "未说明时间单位。请选择；判读时间与设计寿命须用同一单位。",
    ),
)
A_R_OPTIMISED = Doubt(
    "a_r_optimised",
    Text("a_r optimised", "参考尺寸由优化得到"),
    Text(
        "a_r is optimised on the same data, so the flaw's bound may have less than 95% confidence. Enter "
        "a_r.",
        "a_r 由同一组数据优化得到，缺陷上限的置信度可能低于 95%。请给定 a_r。",
    ),
)
_NOT_SHOWN = Text(
    "The estimate of the {what} passes, but its bound does not: the part may be good, yet these specimens do "
    "not show it with 95% confidence. Test more.",
    "{what}的估计值满足而置信限不满足：细节可能合格，但现有试件不足以在 95% 置信度下证明。请增加试件。",
)
_ONLY_BOUND = Text(
    "The bound on the {what} passes, but its estimate does not: the two models disagree. Check x_u and Q "
    "before you rely on either.",
    "{what}的置信限满足而估计值不满足：两种模型不一致。采信之前请核对 x_u 和 Q。",
)


def add_doubts(layout: Layout) -> None:
    sizes = ("readings_a", "a_r", "x_u", "repair_size", "allowed")
    by_addin = (doubts.NOT_EXPONENTIAL, doubts.EXTENDED_TTCI, doubts.REPEATS, doubts.X_U_ON_BOUND)
    layout.doubts += [
        raised(TIME_UNIT_BLANK, 'time_unit=""'),
        raised(A_R_OPTIMISED, 'a_r=""'),
        *(
            Raised(
                one.name,
                one.title,
                f'ISNUMBER(FIND("[{one.name}]",fit_doubts))',
                one.brief or one.words,
            )
            for one in by_addin
        ),
        raised(
            doubts.EXTRAPOLATED,
            f"AND(COUNT(economic_life,life_bound)>0,"
            f"{outside('MIN(level_stress)', 'MAX(level_stress)', 'design_stress')})",
            stress="design_stress",
        ),
        raised(
            doubts.LARGE_CRACK, outside(0, doubts.LARGE_CRACK.high, *sizes), size=f"MAX({','.join(sizes)})"
        ),
    ]
    for name, what in (("flaw", Text("flaw", "初始缺陷")), ("life", Text("life", "经济寿命"))):
        estimate, bound = f"verdict_{name}_tone", f"verdict_{name}_bound_tone"
        layout.notes += [
            Check(f'AND({estimate}<>"",{estimate}<>"bad",{bound}="bad")', Say(_NOT_SHOWN, what=what)),
            Check(f'AND({bound}<>"",{bound}<>"bad",{estimate}="bad")', Say(_ONLY_BOUND, what=what)),
        ]
    gaps = "(COUNT(readings_t)-COUNT(readings_a))"
    layout.notes += [
        Check(
            f'AND({FROM_READINGS},x_u="")',
            Text(
                "x_u is optimised on the same data, so the bound at x_u has less than 95% confidence.",
                "x_u 由同一组数据优化得到，给定 x_u 的上限的置信度低于 95%。",
            ),
        ),
        Check(
            f"AND({FROM_READINGS},{gaps}>0)",
            Say(
                Text(
                    "{n} rows have a time but no plain crack size.",
                    "有 {n} 行只有时间而没有纯数字的裂纹尺寸。",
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
            "AND(COUNT(design_stress,repair_size)=2,NOT(ISNUMBER(life_bound)))",
            Text(
                "The life's bound needs readings of five or more specimens, at two or more levels.",
                "寿命下限需要至少 2 个应力水平、5 个试件的判读数据。",
            ),
        ),
    ]
