"""Parameters and published data that several groups of functions use."""

from dataclasses import replace

from xl_fatigue.cells.parameters import Kind, Parameter, Quantity
from xl_fatigue.text import Text, joined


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


def with_more_help(parameter: Parameter, more: Text) -> Parameter:
    return replace(parameter, help=joined(parameter.help, more))


def by_default_95(parameter: Parameter) -> Parameter:
    return optional(with_more_help(parameter, Text("The default is 0.95.", "默认 0.95。")))


LIVES = column(
    "lives",
    "The life of each specimen, in cycles. In a sheet, a runout may be written as >500000.",
    "各试件的寿命（循环数）。在表格中，越出的试件可写作 >500000。",
    "life",
)
FAILED = optional(
    column(
        "failed",
        "The status of each specimen: 1 if it failed, 0 if it ran out or is still running. By "
        "default all failed. In a sheet, you may also write failed, runout, running or invalid, "
        "and a blank cell means failed.",
        "各试件的状态：破坏为 1，越出或进行中为 0。默认全部破坏。在表格中，"
        "也可填 破坏、越出、进行中 或 无效，空单元格表示破坏。",
    ),
    zero_is_legal=True,
)
MATERIAL = in_fixed_unit(
    number(
        "material",
        "The material: Al, Ti, the name of an alloy, or the three constants α, "
        "S and σm0 (MPa) from your handbook.",
        "材料：Al（铝合金）、Ti（钛合金）、合金牌号，或手册中的 3 个常数 α、S、σm0（MPa）。",
        kind="material",
    )
)
SHAPE = replace(
    MATERIAL,
    fixes_unit=False,
    help=Text(
        "The material: Al, Ti, the name of an alloy, or the Weibull shape α as a number.",
        "材料：Al（铝合金）、Ti（钛合金）、合金牌号，或威布尔形状参数 α 的数值。",
    ),
)
S_T_ADVICE = Text(
    "Use 1 for full-scale articles and 1.3 for elements. For standard coupons, HB 7110-1994 uses 1, and HB "
    "7110-2023 appears to require 1.3.",
    "全尺寸件取 1，元件取 1.3。标准试样：HB 7110-1994 取 1；HB 7110-2023 似已改为 1.3。",
)
S_T = optional(
    with_more_help(
        number(
            "s_t",
            "Specimen factor S_T, which divides the life. The default is 1.",
            "试件系数 S_T，寿命除以该系数。默认 1。",
        ),
        S_T_ADVICE,
    )
)
S_C = optional(
    number(
        "s_c",
        "Confidence factor S_C. By default it is calculated exactly. "
        'Enter "handbook" for the printed value, or your own number of 1 or more.',
        '置信度系数 S_C，默认取精确值。也可填 "handbook"（手册值），或不小于 1 的数。',
        kind="factor",
    )
)
S_R = optional(
    number(
        "s_r",
        "Reliability factor S_R. By default it is calculated exactly. "
        'Enter "handbook" for the printed value, or your own number of 1 or more.',
        '可靠度系数 S_R，默认取精确值。也可填 "handbook"（手册值），或不小于 1 的数。',
        kind="factor",
    )
)
RELIABILITY = number(
    "reliability",
    "Reliability (the probability of survival), between 0 and 1.",
    "可靠度（存活概率），介于 0 与 1 之间。",
)
CONFIDENCE = number("confidence", "Confidence level, between 0 and 1.", "置信度，介于 0 与 1 之间。")
S_MAX = number("s_max", "Maximum stress of the load cycle, in MPa.", "载荷循环的最大应力，MPa。", "stress")
RATIO = number(
    "ratio",
    "Stress ratio R: the minimum stress divided by the maximum stress.",
    "应力比 R：最小应力与最大应力之比。",
)
STRESSES = column(
    "s_max",
    "The maximum stress of each specimen, in MPa, or one value for all.",
    "各试件的最大应力（MPa），或一个共用值。",
    "stress",
)
RATIOS = column(
    "ratio", "The stress ratio of each specimen, or one value for all.", "各试件的应力比，或一个共用值。"
)
CYCLES = in_fixed_unit(LIVES)
INTERVAL = optional(
    number(
        "confidence",
        "Two-sided confidence level. The default is 0.90, so that each limit is a "
        "one-sided 95% confidence bound.",
        "双侧置信度，默认 0.90，即上下限各为 95% 的单侧限。",
    )
)
STAMP = optional(
    number(
        "stamp",
        "Any number. The table repeats it, so that a template can see that the table is up to date. "
        "The table then also holds the further figures that its template shows.",
        "任意一个数。表格会原样返回它，供模板判断表格是否为最新。此时表格还会给出其模板所显示的其他数值。",
    )
)
GROUP_WORD = Text("Group", "组")
CRACK = number("a", "Crack size, in mm.", "裂纹尺寸，mm。", "length")

# Expected values from this source are the docs' equations, worked by a separate program.
DERIVED = "independent calculation"
BY_R = "a separate calculation in R"
CHEN_FILLED_HOLE = [258716, 195880, 259830, 267926, 257103, 328136]
CHEN_LAP_JOINT = [229846, 340122, 267432, 195697, 342748, 191576]
FAN_PANEL = [240465, 276790, 180772, 172956, 222721, 370022]
FAN_FAILED = [1, 0, 1, 1, 1, 1]
YAO_500_MPA = [29898, 36202, 17956, 15620, 14636, 11689]
YAO_370_MPA = [214969, 411161, 274221, 209280, 258086, 476715]
