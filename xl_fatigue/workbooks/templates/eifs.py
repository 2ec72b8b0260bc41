"""Initial fatigue quality by Zhou's method, beside bounds with confidence. Its fits need the add-in."""

import math
import random

from xl_fatigue.cells.functions.holds import ONE_SCATTER
from xl_fatigue.method.life.known_shape import LEVEL
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Entries, Filling
from xl_fatigue.workbooks.kit.formulas import all_numbers
from xl_fatigue.workbooks.kit.layout import (
    CYCLES,
    FACTOR,
    FAIL,
    PASS,
    PROBABILITY,
    SIZE,
    Check,
    Column,
    Layout,
    Listing,
    Printed,
    Setting,
    Tab,
    Table,
    Verdict,
    listing_of,
    whole_numbers,
)
from xl_fatigue.workbooks.kit.units import MM, NO_UNIT, STRESS_UNIT, TIME_UNIT, TIME_UNITS
from xl_fatigue.workbooks.kit.words import Either, Say, Words, number_of_things, sentence, symbol
from xl_fatigue.workbooks.parts.eifs_conclusion import eifs_conclusion
from xl_fatigue.workbooks.parts.eifs_doubts import add_doubts
from xl_fatigue.workbooks.parts.eifs_plots import distribution_plot, exceedance_plot, readings_plot
from xl_fatigue.workbooks.parts.eifs_steps import add_results, add_steps
from xl_fatigue.workbooks.parts.forces import area_setting
from xl_fatigue.workbooks.parts.log_report import range_of
from xl_fatigue.workbooks.parts.material import UNIT_OF_STRESS
from xl_fatigue.workbooks.parts.readings import (
    FITTED,
    FROM_READINGS,
    LEVELS,
    TRIALS,
    add_fits,
    levels_table,
    readings_table,
    specimens_entered,
    tabled,
)

_CONVENTIONS: list[Words] = [
    Text(
        "Cracks grow as da/dt = Q·a^b, with b = 1 unless stated. The EIFS has the distribution F(x) = "
        "exp(−(ln(x_u/x)/Qβ)^α), where α and Qβ are the means over the stress levels. The estimates follow "
        "Zhou 2018, with the measured Q = ξ·σ^γ, and have no confidence term. His table 6 takes each "
        "level's Q as Qβ/β instead; that life is given only for comparison.",
        "裂纹按 da/dt = Q·a^b 扩展，未注明时 b = 1。EIFS 的分布为 F(x) = exp(−(ln(x_u/x)/Qβ)^α)，"
        "α 和 Qβ 取各应力水平的平均值。估计值按周俊杰等（2018）、用实测的 Q = ξ·σ^γ 求得，不含置信度。"
        "周文表 6 改取各水平的 Q 为 Qβ/β，该寿命仅供对照。",
    ),
    Text(
        "The bounds have 95% confidence. That of the flaw takes x_u = a_r, and that of the life is "
        "the lower Weibull S-N curve of the times to the repair size. For N independent holes, each "
        "has the reliability R^(1/N).",
        "置信限的置信度为 95%。缺陷的置信上限取 x_u = a_r；"
        "寿命的置信下限取达到修理尺寸时间的威布尔 S-N 下限曲线。"
        "对 N 个相互独立的孔，每个孔的可靠度取 R^(1/N)。",
    ),
    ONE_SCATTER,
]
_HAS_LIFE = "COUNT(out_life,out_life_bound)>0"
_READINGS = Text("readings", "判读数据")
_OPTIMISED = Text(
    "With readings you may leave it blank, and it is then optimised.", "使用判读数据时可留空，由程序优化。"
)
_SETTINGS = [
    Setting("time_unit", Text("Unit of time", "时间单位"), bounds=None, choices=TIME_UNITS),
    UNIT_OF_STRESS,
    Setting(
        "a_r",
        Text("Reference crack a_r", "参考裂纹尺寸 a_r"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported="FALSE",
    ),
    Setting(
        "x_u",
        Text("Upper limit x_u", "分布上限 x_u"),
        MM,
        needed=f"NOT({FROM_READINGS})",
        hint=_OPTIMISED,
        reported="FALSE",
    ),
    Setting("allowed", Text("Allowed flaw", "许用初始缺陷"), MM, default=0.127, initial=0.127),
    Setting("design_stress", Text("Design stress", "设计应力水平"), STRESS_UNIT),
    Setting("repair_size", Text("Repair size", "经济修理尺寸"), MM),
    Setting("design_life", Text("Design life", "设计寿命"), TIME_UNIT),
    Setting(
        "reliability",
        Text("Reliability of the life", "寿命的可靠度"),
        bounds=PROBABILITY,
        default=0.95,
        initial=0.95,
        reported=_HAS_LIFE,
    ),
    Setting(
        "holes",
        Text("Number of like holes", "相同孔的个数"),
        bounds=whole_numbers(1_000_000),
        default=1,
        initial=1,
        reported=_HAS_LIFE,
        hint=Text(
            "The holes that have this stress. Both lives are then for the first of them to need repair.",
            "处于该应力的孔的个数。两个寿命均指其中第一个孔需要修理的时间。",
        ),
    ),
    Setting(
        "source",
        Text("Source of the data", "数据来源"),
        bounds=None,
        choices=(_READINGS, Text("levels", "分布参数")),
        default=_READINGS,
        initial=_READINGS,
        hint=Text(
            "Choose levels if you have no readings, and enter each level's TTCI "
            "distribution on the Levels tab.",
            "若没有判读数据，请选“分布参数”，并在该页直接填写各水平的 TTCI 分布。",
        ),
    ),
    area_setting(),
]
_VERDICTS = (
    Text("Flaw, as estimated", "缺陷（按估计值）"),
    Text("Flaw, with confidence", "缺陷（按置信限）"),
    Text("Life, as estimated", "寿命（按估计值）"),
    Text("Life, with confidence", "寿命（按置信限）"),
)


def _level_listings(levels: Table) -> list[Listing]:
    """The levels' distributions, and Zhou's check of one hole's predicted life against those tested."""
    fitted = listing_of(Text("Stress levels", "各应力水平"), "level_count", levels, LEVELS)
    *distribution, shortest, mean, predicted = fitted.columns
    verdicts = [
        Check('INDEX(level_shortest,{line})=""', NO_UNIT),
        Check("INDEX(level_life,{line})<=INDEX(level_shortest,{line})", Text("yes", "是")),
        Check("TRUE", Text("no", "否")),
    ]
    check = [distribution[0], predicted, shortest, mean, Printed(Text("Conservative", "是否保守"), verdicts)]
    return [
        fitted._replace(columns=distribution),
        Listing(
            Text("Check against tests", "与试验寿命对比"), "IF(shown,COUNT(level_life),0)", check, LEVELS
        ),
    ]


def _counted() -> Words:
    one, several = (
        Text(" at {low:g} {unit}", "，应力 {low:g} {unit}"),
        Text(" at {low:g} to {high:g} {unit}", "，应力 {low:g} 至 {high:g} {unit}"),
    )
    readings = Text("{n} specimens with {readings} readings, in ", "试件 {n} 件，判读值 {readings} 个，")
    sizes = Say(
        Text("; cracks of {low:g} to {high:g} mm", "；裂纹 {low:g} 至 {high:g} mm"),
        low="MIN(readings_a)",
        high="MAX(readings_a)",
    )
    return sentence(
        Either(FROM_READINGS, Say(readings, n="specimen_count", readings="COUNTA(readings_a)")),
        number_of_things("level_count", "{n} level", "{n} levels", "应力水平 {n} 个"),
        range_of("level_stress", one, several),
        Either(f"AND({FROM_READINGS},COUNT(readings_a)>0)", sizes),
        Text("; the lives are for ", "；寿命按"),
        number_of_things("holes", "{n} hole", "{n} holes", " {n} 个孔计"),
    )


def _add_sensitivity(layout: Layout) -> Listing:
    """Data fix x_u only weakly, so it is moved from near the largest EIFS up to a_r."""
    depth = "[@q_beta]*(-LN({}))^(1/[@alpha])"
    columns = [
        *(
            Column(name, f'IF({FITTED},{tabled("[@row]", column)},"")', label, style, unit=unit)
            for name, column, label, style, unit in (
                ("x_u", 2, symbol("x_u"), SIZE, MM),
                ("alpha", 3, symbol("α"), FACTOR, NO_UNIT),
                ("q_beta", 4, symbol("Qβ"), FACTOR, NO_UNIT),
                ("error", 5, Text("Squared error", "偏差平方和"), "0.0000", NO_UNIT),
            )
        ),
        Column("flaw", f'IFERROR([@x_u]*EXP(-{depth.format(LEVEL)}),"")', symbol("EIFS_95"), SIZE, unit=MM),
        Column(
            "life",
            f'IFERROR(MAX(0,({depth.format("hole_reliability")}+LN(repair_size/[@x_u]))/design_q),"")',
            Text("Life", "经济寿命"),
            CYCLES,
            unit=TIME_UNIT,
        ),
    ]
    layout.tables.append(Table("trial", TRIALS, columns))
    return listing_of(
        Text("Sensitivity to x_u", "对 x_u 的敏感性"), "COUNT(trial_x_u)", layout.tables[-1], TRIALS
    )


def layout(filling: Filling) -> Layout:
    layout, readings = Layout(conventions=_CONVENTIONS), readings_table(filling)
    levels, specimens = add_fits(layout, readings, filling)
    add_steps(layout, levels)
    add_doubts(layout)
    layout.charts = [distribution_plot(specimens), exceedance_plot()]
    layout.missing += [
        Check(f"AND({FROM_READINGS},COUNTA(readings_a)=0)", Text("the readings", "判读数据")),
        Check(
            f"AND({FROM_READINGS},COUNTA(readings_a)>0,COUNTA(readings_stress)=0)",
            Text(
                "the stress: enter it in the row of the first reading", "应力水平：请填在第一个判读值所在的行"
            ),
        ),
        Check(
            f"AND(NOT({FROM_READINGS}),COUNTA(given_typed_stress)=0)",
            Text("the levels, on their own tab", "分布参数（在其所在的页）"),
        ),
    ]
    add_results(layout)
    layout.tabs = [
        Tab(
            readings,
            _SETTINGS,
            readings_plot(readings),
            ["b", "b_lower", "b_upper", "eifs_95_95_at_b", "force_max"],
        ),
        Tab(levels_table(), [], layout.charts[0]),
    ]
    layout.main, layout.counted = ["life", "eifs_95"], _counted()
    layout.headline = [
        ("eifs_95", "verdict_flaw"),
        ("eifs_95_95", "verdict_flaw_bound"),
        ("life", "verdict_life"),
        ("life_bound", "verdict_life_bound"),
    ]
    for (name, verdict), label in zip(layout.headline, _VERDICTS, strict=True):
        goal, test = (
            ("design_life", f"out_{name}>=design_life")
            if "life" in name
            else ("allowed", f"out_{name}<=allowed")
        )
        layout.verdicts.append(
            Verdict(verdict, label, all_numbers(f"out_{name}", goal), [(test, PASS), ("TRUE", FAIL)])
        )
    layout.conclusion = eifs_conclusion()
    layout.listings = [
        *_level_listings(levels),
        _add_sensitivity(layout),
        listing_of(
            Text("Specimens", "试件"),
            "specimen_count",
            specimens,
            max(specimens_entered(filling), 30),
            readings.title,
        ),
    ]
    return layout


def _synthetic_readings() -> Entries:
    """Zhou prints no readings, so these are drawn from the paper's distribution and its fitted Q."""
    draw = random.Random(2018).random
    rows = []
    for prefix, stress, q in (("M", 134.676, 4.573e-4), ("H", 154.877, 6.434e-4), ("L", 121.208, 3.534e-4)):
        # Near the ranks k / (n + 1), so that so few specimens still resemble the distribution.
        shares = sorted(((k + 0.7 + 0.6 * draw()) / 9 for k in range(8)), key=lambda _: draw())
        for name, share in zip((f"{prefix}{number}" for number in range(1, 9)), shares, strict=True):
            eifs = 0.5 * math.exp(-6.739 * (-math.log(1 - share)) ** (1 / 2.84))
            # Read from the last marker backward, at every third block of 125 hours.
            last, first = (int(math.log(size / eifs) / q / 125) for size in (1.6, 0.3))
            for block in range(last, max(first, 0), -3):
                size = round(eifs * math.exp(q * 125 * block) * (0.98 + 0.04 * draw()), 3)
                rows.append(
                    (name if block == last else None, stress if block == last else None, 125 * block, size)
                )
    return dict(
        zip(("in_specimen", "in_stress", "in_t", "in_a"), map(list, zip(*rows, strict=True)), strict=True)
    )


def example() -> Entries:
    return _synthetic_readings() | {
        "in_test": Text("Example with SYNTHETIC readings", "示例（虚构数据）"),
        "in_detail": Text(
            "Fastener hole, 7475-T7351, after Zhou 2018", "紧固孔，7475-T7351，参照周俊杰等 2018"
        ),
        "in_time_unit": Text("hours", "小时"),
        "in_a_r": 0.9,
        "in_x_u": 0.5,
        "in_design_stress": 105.11,
        "in_repair_size": 0.8,
        "in_design_life": 10000,
        "in_level_stress": [134.676, 154.877, 121.208],
        "in_level_alpha": [4.2, 2.27, 2.04],
        "in_level_beta": [12024, 9593, 24812],
        "in_level_epsilon": [1089, 981, 1828],
        "in_note": Text(
            "The readings are SYNTHETIC, drawn from the parameters of Zhou and Wang 2018. Choose levels as "
            "the source to use its table 3. The EIFS is then 0.0468, where the paper prints 0.0355 against "
            "its own eq. 16. The economic life is about 11,370 h with the measured Q, which is the cautious "
            "reading. The paper's 15,826 h follows its own equations, with Q = Qβ/β.",
            "判读数据是按周俊杰等（2018）的参数随机生成的虚构数据。把数据来源选为“分布参数”即用论文的表 3。"
            "此时 EIFS 为 0.0468，论文印为 0.0355，与其式 16 不符。按实测的 Q，经济寿命约为 11,370 h，"
            "这是偏保守的取法。论文的 15,826 h 符合其自身的公式，取 Q = Qβ/β。",
        ),
    }
