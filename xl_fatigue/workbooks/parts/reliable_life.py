"""From a specimen log to N95/95 and the single-point DFR: settings, steps, calls and warnings."""

from xl_fatigue.method.life.known_shape import HANDBOOK_S_C, HANDBOOK_S_R
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import both, first_of, quoted, say
from xl_fatigue.workbooks.kit.layout import (
    BELOW_ONE,
    CYCLES,
    FACTOR,
    ONE_OR_MORE,
    STRESS,
    Call,
    Check,
    Field,
    Layout,
    Paragraph,
    Step,
)
from xl_fatigue.workbooks.kit.working import called
from xl_fatigue.workbooks.parts.material import (
    ENOUGH_FAILURES,
    MATERIAL,
    OUTLIER_LEVEL,
    STRAIGHT_LINE,
    amplitude,
    mean_check,
    stress,
)
from xl_fatigue.workbooks.parts.specimens import ROWS, Log

WEIBULL = Text(
    "Lives are Weibull with known α; N95/95 = β/(S_T·S_C·S_R). Exact S_C uses χ² with ν = 2r, or 2r + 2 if "
    "any specimen survived.",
    "寿命服从形状参数已知的威布尔分布；有未破坏试件时精确 S_C 的自由度取 2r + 2。",
)
PRINTED_S_R = first_of((f"w_alpha={alpha:g}", str(factor)) for alpha, factor in HANDBOOK_S_R.items())
PRINTED_S_C = first_of(
    (f"AND(w_alpha={alpha:g},w_failures~={failures})", str(factor))
    for alpha, table in HANDBOOK_S_C.items()
    for failures, factor in table.items()
)

_S_T_HINT = Text(
    "1 for full-scale articles and standard coupons; 1.3 for element tests.",
    "全尺寸件和标准试样取 1；元件试验取 1.3。",
)
_FACTOR_HINT = Text(
    "exact; handbook, to match an earlier report; or your own number.",
    "exact 为精确值；handbook 为手册值（用于核对旧报告）；也可直接填数。",
)
_TEST_STRESS = Text("Test stress σmax", "试验最大应力")
_HANDBOOK = ("exact", "handbook")


def add_factor_fields(layout: Layout) -> None:
    layout.fields += [
        Field("s_t", Text("Specimen factor S_T", "试件系数"), bounds=ONE_OR_MORE, default=1, hint=_S_T_HINT),
        *(
            Field(name, label, bounds=ONE_OR_MORE, default="exact", choices=_HANDBOOK, hint=_FACTOR_HINT)
            for name, label in (
                ("s_c", Text("Confidence factor S_C", "置信度系数")),
                ("s_r", Text("Reliability factor S_R", "可靠度系数")),
            )
        ),
    ]
    formula = first_of(
        [('v_s_r="exact"', "(-LN(0.95))^(-1/w_alpha)"), ('v_s_r="handbook"', PRINTED_S_R)], "v_s_r"
    )
    layout.steps.append(
        Step("w_s_r", Text("Reliability factor", "可靠度系数"), formula, "S_R = (−ln 0.95)^(−1/α)", FACTOR)
    )
    words = say("There is no handbook S_R for this α. Choose exact.", "该 α 没有手册 S_R。请选 exact。")
    layout.checks.append(Check("late", "AND(w_ready,NOT(ISNUMBER(w_s_r)))", words))


def _steps(log: Log) -> list[Step]:
    s_c = first_of(
        [('v_s_c="exact"', "(w_chi~/(2*w_failures~))^(1/w_alpha)"), ('v_s_c="handbook"', PRINTED_S_C)],
        "v_s_c",
    )
    bound = 'IF(v_s_c="exact",100000*(2*w_sum~/w_chi~)^(1/w_alpha),w_beta~/w_s_c~)'
    lines = [
        ("count", "Specimens with a life", "有寿命的试件数", "SUM(w_entered~)", "n", "0"),
        ("failures", "Failures", "破坏数", "SUM(w_broke~)", "r", "0"),
        ("sum", "Sum of powers", "寿命的幂之和", "SUM(w_power~)", "Σ (N/1e5)^α", FACTOR),
        (
            "beta",
            "Characteristic life",
            "特征寿命",
            "100000*(w_sum~/w_failures~)^(1/w_alpha)",
            "β = (Σ N^α / r)^(1/α)",
            CYCLES,
        ),
        (
            "chi",
            "Chi-squared",
            "卡方分位数",
            "CHIINV(0.05,2*w_failures~+IF(w_count~>w_failures~,2,0))",
            "χ²(0.95; ν), ν = 2r, or 2r + 2 with survivors",
            FACTOR,
        ),
        ("s_c", "Confidence factor", "置信度系数", s_c, "S_C = (χ² / 2r)^(1/α)", FACTOR),
        (
            "n95",
            "Reliable life",
            "可靠寿命",
            f'IF(w_count~>0,{bound}/(v_s_t*w_s_r),"")',
            "N95/95 = β / (S_T·S_C·S_R) = (2 Σ N^α / χ²)^(1/α) / (S_T·S_R)",
            CYCLES,
        ),
    ]
    level = log.tag.replace("_", " ")
    return [
        Step(log(f"w_{name}~"), Text(en + level, zh), log(formula), equation, style, always=name == "count")
        for name, en, zh, formula, equation, style in lines
    ]


def _warnings(log: Log, *, in_cycles: bool) -> list[Check]:
    """Those of LIFE_CHECK that formulas can make stand in for it while the add-in is not running."""
    low, high = STRAIGHT_LINE
    others = "w_failures~-INDEX(w_broke~,MATCH(MAX(w_power~),w_power~,0))"
    stray = f"IF({others}<2,FALSE,w_count~*(1-MAX(w_power~)/w_sum~)^({others})<{OUTLIER_LEVEL})"
    alone = [
        (
            f"w_failures~<{ENOUGH_FAILURES}",
            say(
                f"Fewer than {ENOUGH_FAILURES} failures: test on before you report.",
                f"破坏不足 {ENOUGH_FAILURES} 件，请继续试验后再出报告。",
            ),
        ),
        (
            stray,
            say("The longest life does not belong with the rest. Check it.", "最长的寿命明显异常，请核对。"),
        ),
    ]
    if in_cycles:
        words = say(
            "N95/95 is outside 3500 to 3500000 cycles, where the S-N line holds.",
            "N95/95 超出 S-N 直线适用的寿命范围。",
        )
        alone.append((f"OR(w_n95~<{low:.0f},w_n95~>{high:.0f})", words))
    unchecked = say(
        "Scatter and short lives are checked only by the add-in.", "分散性和过短寿命须由插件检查。"
    )
    checks = [
        ('AND(x_check~<>"",x_check~<>"OK")', "x_check~"),
        *((f'IF(AND(x_check~="",ISNUMBER(w_n95~)),{test},FALSE)', words) for test, words in alone),
        ('AND(x_check~="",ISNUMBER(w_n95~))', unchecked),
    ]
    for test, en, zh in (
        (
            "SUM(w_runs~)",
            "{n} still running: results are those shown so far.",
            "{n} 件仍在进行中，结果为目前的值。",
        ),
        ("SUM(w_awaited~)", "{n} listed with no life and no status.", "{n} 件已列出但没有寿命和状态。"),
        (
            'SUMPRODUCT(--(w_state~="invalid"))',
            "{n} marked invalid and left out.",
            "{n} 件标为无效，未计入。",
        ),
    ):
        checks.append((f"{test}>0", say(en, zh, n=test)))
    where = f"{quoted(both(log.title) + ': ')}&" if log.tag else ""
    return [Check("warn", log(test), where + log(words)) for test, words in checks]


def add_reliable_life(layout: Layout, log: Log, *, in_cycles: bool = True) -> None:
    """Gives w_n95~ and the steps before it."""
    layout.steps += _steps(log)
    words = say(
        "There is no such S_C for this α and this number of failures. Choose exact.",
        "该 α 和破坏数下没有可用的 S_C。请选 exact。",
    )
    no_factor = 'AND(w_ready,w_count~>0,v_s_c<>"exact",NOT(AND(ISNUMBER(w_s_c~),ISNUMBER(w_beta~))))'
    layout.checks += [Check("late", log(no_factor), words), *_warnings(log, in_cycles=in_cycles)]
    pooled = Call("LIFE_CHECK", f"w_moved,{MATERIAL},in_s_t,w_broke", "AND(w_mixed,w_ready)")
    own = Call(
        "LIFE_CHECK", log(f"in_lives~,{MATERIAL},in_s_t,in_failed~"), "NOT(w_mixed)" if log.pooled else "TRUE"
    )
    label = Text("Warnings of LIFE_CHECK" + log.tag.replace("_", " "), "插件的警告")
    layout.addin_steps.append(
        Step(log("x_check~"), label, called((pooled, own) if log.pooled else (own,)), style="@")
    )
    title = Text(f"{log.title.en} (> survived, × invalid)", f"{log.title.zh}（> 未破坏，× 无效）")
    layout.paragraphs.append(Paragraph(title, log(f"INDEX(w_listed~,{ROWS})"), 7 if log.pooled else 4))


def n95_call(log: Log, when: str) -> Call:
    return Call("N95_95", log(f"in_lives~,{MATERIAL},in_s_t,in_failed~,in_s_c,in_s_r"), log(when))


def single_point_steps(log: Log, s_max: str, ratio: str) -> list[Step]:
    level = log.tag.replace("_", " ")
    rated = f"{amplitude(s_max, ratio)}*(w_n95~/100000)^LOG10(w_s)"
    return [
        Step(
            log("w_tested_rated~"),
            Text(f"Amplitude for 1e5 cycles{level}", "1e5 次循环的当量幅值"),
            log(rated),
            "A_DFR = σa·σm0 / (σm0 − σm) · (N95/95 / 1e5)^lg S",
            STRESS,
        ),
        Step(
            log("w_single~"),
            Text(f"Single-point DFR{level}", "单点法 DFR"),
            log(stress("w_tested_rated~")),
            "DFR = 2·A_DFR·σm0 / (0.94·σm0 + 1.06·A_DFR)",
            STRESS,
        ),
    ]


def add_tested_dfr(layout: Layout, log: Log, needed: str = "TRUE") -> tuple[Call, Call]:
    """Gives w_single from a pooled log, and returns the add-in's calls for the same."""
    layout.fields += [
        Field("s_max", _TEST_STRESS, "MPa", needed=needed),
        Field(
            "ratio", Text("Test stress ratio R", "试验应力比"), bounds=BELOW_ONE, needed=needed, initial=0.06
        ),
    ]
    layout.steps.append(
        Step("w_mixed", Text("Stresses are mixed", "应力不一致"), "SUM(w_differs)>0", always=True)
    )
    add_factor_fields(layout)
    layout.checks += [
        mean_check("v_s_max", _TEST_STRESS, "v_ratio"),
        Check(
            "stop",
            'AND(w_mixed,OR(v_s_c<>"exact",v_s_r<>"exact"))',
            say(
                "Mixed stresses are pooled only with exact S_C and S_R. Choose exact.",
                "应力不一致时只能用精确系数合并。请把 S_C 和 S_R 选为 exact。",
            ),
        ),
        Check(
            "warn",
            "w_mixed",
            say(
                "Mixed stresses are pooled: each life is moved to the test stress along the S-N line.",
                "应力不一致，已合并：各寿命沿 S-N 直线折算到试验应力。",
            ),
        ),
    ]
    add_reliable_life(layout, log)
    layout.steps += single_point_steps(log, "v_s_max", "v_ratio")
    return (
        Call(
            "DFR_POOLED", f"in_lives,w_stress,in_ratio,{MATERIAL},in_s_t,in_failed", "AND(w_count>0,w_mixed)"
        ),
        Call(
            "DFR_SINGLE", f"in_lives,in_s_max,in_ratio,{MATERIAL},in_s_t,in_failed,in_s_c,in_s_r", "w_count>0"
        ),
    )
