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
MATERIAL = number(
    "material",
    "Al, Ti, an alloy's name, or three cells with α, S and σm0.",
    "Al（铝合金）、Ti（钛合金）、合金牌号，或 α、S、σm0 三个单元格。",
    kind="material",
)
SHAPE = replace(
    MATERIAL,
    help=Text(
        "Al, Ti, an alloy's name, or the Weibull shape α.",
        "Al（铝合金）、Ti（钛合金）、合金牌号，或形状参数 α。",
    ),
)
S_T = optional(
    number(
        "s_t",
        "Specimen factor: 1 (default) for full-scale articles and standard coupons, 1.3 for elements.",
        "试件系数：全尺寸件和标准试样为 1（默认），元件试验为 1.3。",
    )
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
CRACK = number("a", "Crack size, mm.", "裂纹尺寸，mm。", "length")

# Expected values from this source are the docs' equations, worked by a separate program.
DERIVED = "independent calculation"
CHEN_LAP_JOINT = [229846, 340122, 267432, 195697, 342748, 191576]
FAN_PANEL = [240465, 276790, 180772, 172956, 222721, 370022]
FAN_FAILED = [1, 0, 1, 1, 1, 1]
YAO_500_MPA = [29898, 36202, 17956, 15620, 14636, 11689]
YAO_370_MPA = [214969, 411161, 274221, 209280, 258086, 476715]
