"""Parameters and example data that the functions of initial fatigue quality share."""

from collections.abc import Sequence

from xl_fatigue.cells.functions.shared import DERIVED, by_default_95, column, number

X_U = number(
    "x_u",
    "Upper limit of the equivalent initial flaw size (EIFS), in mm.",
    "当量初始缺陷尺寸（EIFS）的上限，mm。",
    "length",
)
A_R = number(
    "a_r",
    "Reference crack size, in mm. The time to reach it is the time to crack initiation (TTCI).",
    "参考裂纹尺寸，mm。达到该尺寸的时间即裂纹形成时间（TTCI）。",
    "length",
)
DISTRIBUTION = (
    X_U,
    number("alpha", "Shape α of the general EIFS distribution.", "通用 EIFS 分布的形状参数 α。"),
    number("q_beta", "Scale Qβ of the general EIFS distribution.", "通用 EIFS 分布的尺度参数 Qβ。"),
)
PROBABILITY = by_default_95(
    number(
        "probability",
        "The fraction of details whose flaw is not larger than the result.",
        "缺陷尺寸不超过所求结果的细节所占比例。",
    )
)
Q = number(
    "q",
    "Crack growth rate Q at the service stress, per unit of time.",
    "使用应力下的裂纹扩展参数 Q（每单位时间）。",
)
CURVE = (
    column(
        "t",
        "The time of each reading, in hours, flights or cycles. Use one unit throughout.",
        "各判读值的时间（小时、飞行次数或循环数），单位须统一。",
        "time",
    ),
    column("a", "The crack size of each reading, in mm.", "各判读值的裂纹尺寸，mm。", "length"),
)
READINGS = (
    column(
        "specimen",
        "The name of the specimen, for each reading. In a sheet, a blank cell repeats the name above it.",
        "各判读值的试件编号。在表格中，留空表示同上。",
    ),
    column(
        "stress",
        "The stress level of each reading, in MPa. In a sheet, a blank cell repeats the stress above it.",
        "各判读值的应力水平，MPa。在表格中，留空表示同上。",
        "stress",
    ),
    *CURVE,
)
SERVICE = (
    number(
        "a_repair",
        "The largest crack that is economical to repair, in mm.",
        "经济修理尺寸，即可经济修理的最大裂纹尺寸，mm。",
        "length",
    ),
    number("design_stress", "The design stress level, in MPa.", "设计应力水平，MPa。", "stress"),
)
RATES = (
    column("stresses", "Three or more stress levels, in MPa.", "至少 3 个应力水平，MPa。", "stress"),
    column(
        "qs",
        "The crack growth rate Q at each stress level, per unit of time.",
        "各应力水平的裂纹扩展参数 Q（每单位时间）。",
    ),
)

ZHOU = (0.5, 2.84, 6.739)


def _doubling_twice(
    stresses: list[float], times: Sequence[float], size: float, doubling: float
) -> tuple[object, ...]:
    """Synthetic readings of cracks that each reach `size` at one of the times."""
    rows = [
        (chr(ord("A") + number), stress, time + side * doubling, size * 2**side)
        for number, (stress, time) in enumerate(zip(stresses, times, strict=True))
        for side in (-1, 0, 1)
    ]
    return tuple(map(list, zip(*rows, strict=True)))


THREE_CRACKS = _doubling_twice([120] * 3, [3000, 4000, 6000], 1, 1000)
NINE_CRACKS = _doubling_twice(
    [120] * 9, [3100, 4400, 5000, 5900, 6300, 7200, 7700, 8500, 9600], 0.9, 693.1472
)
THREE_LEVELS = _doubling_twice(
    [134.676] * 8 + [154.877] * 8 + [121.208] * 8,
    [
        *(19125, 18125, 16125, 13750, 21875, 18500, 14625, 17500),
        *(18375, 15125, 15750, 9125, 9625, 14500, 11625, 11875),
        *(24750, 30000, 25125, 24625, 32875, 39250, 53000, 26125),
    ],
    0.8,
    1000,
)
DOUBLING = 0.000693147181
SYNTHETIC = f"{DERIVED}, synthetic readings"
FIT: list[float | str] = [1, 0.5, 1.70090825, 2.77097224, 0.00227818727]
LEVEL: list[float | str] = [120, 3, DOUBLING, 1.70090825, 3997.6679, 1000]
SPECIMENS: list[list[float | str]] = [
    ["A", 120, DOUBLING, 3000, 1 / 8],
    ["B", 120, DOUBLING, 4000, 1 / 16],
    ["C", 120, DOUBLING, 6000, 1 / 64],
]
