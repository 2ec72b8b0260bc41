"""Parameters and published data that several groups of functions use."""

from dataclasses import replace

from xl_fatigue.cells.parameters import Kind, Parameter, Quantity
from xl_fatigue.text import Text


def number(name: str, en: str, zh: str, quantity: Quantity = "plain", kind: Kind = "number") -> Parameter:
    return Parameter(name, Text(en, zh), quantity, kind=kind)


def column(name: str, en: str, zh: str, quantity: Quantity = "plain") -> Parameter:
    return number(name, en, zh, quantity, "table")


def optional(parameter: Parameter, *, zero_is_legal: bool = False) -> Parameter:
    return replace(parameter, optional=True, zero_is_legal=zero_is_legal)


def in_fixed_unit(parameter: Parameter) -> Parameter:
    return replace(parameter, fixes_unit=True)


def numbered(parameter: Parameter, number: int, of: Text) -> Parameter:
    words = Text(f"{of.en} {number}. {parameter.help.en}", f"{of.zh} {number}：{parameter.help.zh}")
    return replace(parameter, name=f"{parameter.name}_{number}", help=words)


def by_default_95(parameter: Parameter) -> Parameter:
    words = Text(f"{parameter.help.en} Default 0.95.", f"{parameter.help.zh}默认 0.95。")
    return optional(replace(parameter, help=words))


LIVES = column(
    "lives",
    "Lives in cycles. Mark a survivor as >500000.",
    "寿命（循环数）。未破坏的试件可写作 >500000。",
    "life",
)
FAILED = optional(
    column(
        "failed",
        "Status beside each life: failed (or blank, 1), runout (or 0), running, invalid.",
        "各寿命对应的状态：断裂（或留空、1）、越出（或 0）、进行中、无效。",
    ),
    zero_is_legal=True,
)
MATERIAL = in_fixed_unit(
    number(
        "material",
        "Al, Ti, an alloy's name, or three cells with α, S and σm0.",
        "Al（铝合金）、Ti（钛合金）、合金牌号，或 α、S、σm0 三个单元格。",
        kind="material",
    )
)
SHAPE = replace(
    MATERIAL,
    fixes_unit=False,
    help=Text(
        "Al, Ti, an alloy's name, or the Weibull shape α.",
        "Al（铝合金）、Ti（钛合金）、合金牌号，或形状参数 α。",
    ),
)
S_T_ADVICE = Text(
    "1 for full-scale articles, 1.3 for elements. Standard coupons: 1 by HB 7110-1994; HB 7110-2023 appears "
    "to ask 1.3.",
    "全尺寸件取 1，元件取 1.3。标准试样：HB 7110-1994 取 1；HB 7110-2023 似已改为 1.3。",
)
S_T = optional(
    number("s_t", f"Specimen factor, 1 by default. {S_T_ADVICE.en}", f"试件系数，默认 1。{S_T_ADVICE.zh}")
)
S_C = optional(
    number(
        "s_c",
        'Confidence factor: exact by default; or "handbook", or a number of 1 or more.',
        '置信度系数：默认取精确值；也可填 "handbook"（手册值）或不小于 1 的数。',
        kind="factor",
    )
)
S_R = optional(
    number(
        "s_r",
        'Reliability factor: exact by default; or "handbook", or a number of 1 or more.',
        '可靠度系数：默认取精确值；也可填 "handbook"（手册值）或不小于 1 的数。',
        kind="factor",
    )
)
RELIABILITY = number("reliability", "Reliability, between 0 and 1.", "可靠度，介于 0 与 1 之间。")
CONFIDENCE = number("confidence", "Confidence, between 0 and 1.", "置信度，介于 0 与 1 之间。")
S_MAX = number("s_max", "Maximum stress, MPa.", "最大应力，MPa。", "stress")
RATIO = number("ratio", "Stress ratio R: minimum over maximum.", "应力比 R：最小应力与最大应力之比。")
STRESSES = column("s_max", "Maximum stress beside each life, MPa.", "各寿命对应的最大应力，MPa。", "stress")
RATIOS = column(
    "ratio", "Stress ratio beside each life, or one for all.", "各寿命对应的应力比，或一个共用值。"
)
CYCLES = in_fixed_unit(LIVES)
INTERVAL = optional(
    number(
        "confidence",
        "Two-sided confidence. Default 0.90, so that each limit is a 95% bound.",
        "双侧置信度，默认 0.90，即上下限各为 95% 的单侧限。",
    )
)
GROUP_WORD = Text("Group", "组")
CRACK = number("a", "Crack size, mm.", "裂纹尺寸，mm。", "length")

# Expected values from this source are the docs' equations, worked by a separate program.
DERIVED = "independent calculation"
BY_R = "a separate calculation in R"
CHEN_FILLED_HOLE = [258716, 195880, 259830, 267926, 257103, 328136]
CHEN_LAP_JOINT = [229846, 340122, 267432, 195697, 342748, 191576]
FAN_PANEL = [240465, 276790, 180772, 172956, 222721, 370022]
FAN_FAILED = [1, 0, 1, 1, 1, 1]
YAO_500_MPA = [29898, 36202, 17956, 15620, 14636, 11689]
YAO_370_MPA = [214969, 411161, 274221, 209280, 258086, 476715]
