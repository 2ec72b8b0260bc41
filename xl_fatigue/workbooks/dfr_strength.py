"""Dong's fatigue strength of a detail: DFRS, other reliabilities, the fatigue limit, and crack size."""

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import all_numbers, say, typed_or_default
from xl_fatigue.workbooks.kit.layout import (
    BELOW_ONE,
    CYCLES,
    FACTOR,
    NOT_NEGATIVE,
    ONE_OR_MORE,
    PROBABILITY,
    STRESS,
    Bounds,
    Call,
    Check,
    Field,
    Layout,
    Result,
    Step,
)
from xl_fatigue.workbooks.parts.material import (
    AMPLITUDE,
    MATERIAL,
    MODEL,
    STRAIGHT_LINE,
    add_material,
    amplitude,
    amplitude_at,
    life_at,
    mean_check,
    stress,
)
from xl_fatigue.workbooks.parts.reliable_life import WEIBULL, add_tested_dfr
from xl_fatigue.workbooks.parts.specimens import Log, log_table
from xl_fatigue.workbooks.parts.strength_curves import add_charts, add_tables, life_factor, life_share

LOG = Log(Text("Specimens", "试件"), pooled=True)

_DONG = Text(
    "At reliability Rs, life scales by k = (ln Rs / ln 0.95)^(1/α). With crack size it scales by "
    "lg(a + Q)/lg(a0 + Q) (Dong, eq. 32).",
    "其他可靠度下寿命按 k 缩放；寿命与裂纹尺寸的关系按董登科式 32。",
)
_KNOWN = Text("Known DFR", "已知的 DFR")
_LIMIT = Text("Fatigue limit σmax (optional)", "疲劳极限")
_CRACKED = 'v_a0&v_a&v_q<>""'
_REFERENCE = f"{typed_or_default('n0')},{typed_or_default('r0')}"


def _add_fields(layout: Layout) -> tuple[Call, Call]:
    add_material(layout)
    hint = Text(
        "Or leave it blank, and enter lives on the Specimens tab.", "也可留空，改在“试件”页填写寿命。"
    )
    layout.fields.append(Field("dfr", _KNOWN, "MPa", needed="FALSE", hint=hint))
    calls = add_tested_dfr(layout, LOG, needed="w_count>0")
    layout.fields += [
        Field("n0", Text("Reference life n0", "基准寿命"), "次 cycles", default=100000),
        Field(
            "r0",
            Text("Reference ratio r0", "基准应力比"),
            bounds=Bounds("AND({x}>=-1,{x}<1)", "−1 – 1"),
            default=0.06,
        ),
        Field("reliability", Text("Other reliability Rs", "其他可靠度"), bounds=PROBABILITY, default=0.999),
        Field("slope", Text("Slope B_r at constant R", "S-N 曲线斜率"), needed=_CRACKED),
        Field("limit", _LIMIT, "MPa", needed="FALSE"),
        Field(
            "limit_ratio",
            Text("Ratio of that limit", "疲劳极限的应力比"),
            bounds=BELOW_ONE,
            needed='v_limit<>""',
        ),
        Field("a0", Text("Crack size of the DFR, a0", "基准裂纹尺寸"), "mm", needed=_CRACKED),
        Field("q", Text("Crack constant Q", "裂纹常数"), bounds=ONE_OR_MORE, needed=_CRACKED),
        Field("a", Text("Crack size wanted, a", "所求的裂纹尺寸"), "mm", NOT_NEGATIVE, needed="FALSE"),
    ]
    layout.missing.append(
        ('AND(v_dfr="",w_count=0)', "已知的 DFR 或试件寿命 A known DFR, or lives on the Specimens tab")
    )
    return calls


def _steps() -> list[Step]:
    def step(name: str, en: str, zh: str, formula: str, equation: str, style: str = STRESS) -> Step:
        return Step(f"w_{name}", Text(en, zh), formula, equation, style)

    inverse = "σ(A, R) = 2·A·σm0 / ((1 − R)·σm0 + (1 + R)·A)"
    return [
        step("dfr", "DFR", "DFR", 'IF(v_dfr="",w_single,v_dfr)', "known, or from the specimens"),
        step(
            "rated",
            "Amplitude for 1e5 cycles",
            "1e5 次循环的当量幅值",
            amplitude("w_dfr"),
            f"{AMPLITUDE}, at DFR and R = 0.06",
        ),
        step(
            "at_n0",
            "Amplitude for n0",
            "n0 次循环的当量幅值",
            amplitude_at("v_n0"),
            "A_n0 = A_DFR·(1e5 / n0)^lg S",
        ),
        step("dfrs", "DFRS", "DFRS", stress("w_at_n0", "v_r0"), inverse),
        step(
            "k",
            "Life factor for Rs",
            "可靠度对应的寿命系数",
            life_factor("v_reliability"),
            "k = (ln Rs / ln 0.95)^(1/α)",
            FACTOR,
        ),
        step("dfrr", "DFRR", "DFRR", stress("(w_rated*w_k^LOG10(w_s))"), "σ(A_DFR·k^lg S, 0.06)"),
        step("dfrsr", "DFRSR", "DFRSR", stress("(w_at_n0*w_k^LOG10(w_s))", "v_r0"), "σ(A_n0·k^lg S, r0)"),
        step(
            "dfrr_power", "DFRR by the power law", "按幂律的 DFRR", "w_dfr*w_k^(1/v_slope)", "DFR·k^(1/B_r)"
        ),
        step(
            "floor",
            "Amplitude of the limit",
            "疲劳极限的当量幅值",
            amplitude("v_limit", "v_limit_ratio"),
            AMPLITUDE,
        ),
        step("limit", "Limit at R = 0.06", "R = 0.06 的疲劳极限", stress("w_floor"), "σ(A_limit, 0.06)"),
        step("limit_r0", "Limit at r0", "r0 下的疲劳极限", stress("w_floor", "v_r0"), "σ(A_limit, r0)"),
        step(
            "knee",
            "Life at the knee",
            "拐点寿命",
            life_at("w_floor"),
            "1e5·(A_DFR / A_limit)^(1/lg S)",
            CYCLES,
        ),
        step(
            "crack_share",
            "Life share at a",
            "裂纹 a 的寿命比",
            life_share("v_a"),
            "lg(a + Q) / lg(a0 + Q)",
            FACTOR,
        ),
        step("at_crack", "DFR at a", "裂纹 a 的 DFR", "w_dfr*w_crack_share^(1/v_slope)", "DFR·share^(1/B_r)"),
    ]


def layout() -> Layout:
    layout = Layout(conventions=[MODEL, _DONG, WEIBULL], entry_tables=[log_table(LOG)])
    tested = _add_fields(layout)
    layout.steps += _steps()
    low, high = STRAIGHT_LINE
    layout.checks += [
        Check(
            "stop",
            'AND(v_dfr<>"",w_count>0)',
            say(
                "A known DFR and specimen lives are both entered. Clear one.",
                "同时填写了已知的 DFR 和试件寿命。请清除其一。",
            ),
        ),
        mean_check("v_dfr", _KNOWN),
        mean_check("v_limit", _LIMIT, "v_limit_ratio"),
        Check(
            "warn",
            f"AND(ISNUMBER(v_n0),OR(N(v_n0)<{low:.0f},N(v_n0)>{high:.0f}))",
            say(
                "n0 is outside 3500 to 3500000 cycles, where the S-N line holds.",
                "n0 超出 S-N 直线适用的寿命范围。",
            ),
        ),
        Check(
            "warn",
            "AND(ISNUMBER(out_knee),N(out_knee)<MAX(100000,N(v_n0)))",
            say(
                "The fatigue limit lies above the rating. Check the limit and its ratio.",
                "疲劳极限高于额定值。请核对疲劳极限及其应力比。",
            ),
        ),
        Check(
            "warn",
            f"AND({all_numbers('v_a', 'v_a0')},N(v_a)>N(v_a0))",
            say(
                "a exceeds a0: Dong leaves such cracks to fracture mechanics.",
                "a 大于 a0，此时属于断裂力学的范畴。",
            ),
        ),
    ]
    limited, cracked = 'v_limit<>""', 'v_a<>""'
    known = Call("DFR_DETAIL", "in_dfr,1", 'v_dfr<>""')
    limit, crack = "in_limit,in_limit_ratio", "in_a,in_a0,in_q"

    def result(name: str, en: str, zh: str, *calls: Call, unit: str = "MPa", style: str = STRESS) -> Result:
        return Result(name, Text(en, zh), f"w_{name}", calls, unit, style, main=name == "dfrs")

    layout.results = [
        result("dfr", "DFR", "细节疲劳额定值", known, *tested),
        result(
            "dfrs",
            "DFRS at n0 and r0",
            "细节疲劳特征强度",
            Call("DFR_STRESS", f"x_dfr,{_REFERENCE},{MATERIAL}"),
        ),
        result(
            "dfrr",
            "DFRR at Rs",
            "可靠度 Rs 下的 DFR",
            Call("DFR_AT_RELIABILITY", f"x_dfr,{typed_or_default('reliability')},{MATERIAL}"),
        ),
        result(
            "dfrr_power",
            "DFRR by power law",
            "按幂律的 DFRR",
            Call(
                "DFR_AT_RELIABILITY",
                f"x_dfr,{typed_or_default('reliability')},{MATERIAL},in_slope",
                'v_slope<>""',
            ),
        ),
        result(
            "dfrsr",
            "DFRSR at Rs",
            "可靠度 Rs 下的 DFRS",
            Call("DFR_STRESS", f"x_dfrr,{_REFERENCE},{MATERIAL}"),
        ),
        result(
            "limit",
            "Limit at R = 0.06",
            "疲劳极限",
            Call("DFR_LIMIT_STRESS", f"{limit},0.06,{MATERIAL}", limited),
        ),
        result(
            "limit_r0",
            "Limit at r0",
            "疲劳极限",
            Call("DFR_LIMIT_STRESS", f"{limit},{typed_or_default('r0')},{MATERIAL}", limited),
        ),
        result(
            "knee",
            "Life at the knee",
            "拐点寿命",
            Call("DFR_KNEE_LIFE", f"x_dfr,{limit},{MATERIAL}", limited),
            unit="次 cycles",
            style=CYCLES,
        ),
        result(
            "crack_share",
            "Life to a / life to a0",
            "寿命比",
            Call("CRACK_LIFE", f"1,{crack}", cracked),
            unit="",
            style=FACTOR,
        ),
        result(
            "at_crack",
            "DFR at a",
            "裂纹尺寸 a 时的 DFR",
            Call("DFR_AT_CRACK", f"x_dfr,{crack},in_slope", cracked),
        ),
    ]
    add_tables(layout)
    add_charts(layout)
    return layout
