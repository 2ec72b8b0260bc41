"""DFR in design."""

from xl_fatigue.cells.binding import beside_rows, bind
from xl_fatigue.cells.declaration import Example, Function
from xl_fatigue.cells.functions import holds
from xl_fatigue.cells.functions.shared import (
    CRACK,
    DERIVED,
    MATERIAL,
    RATIO,
    RELIABILITY,
    S_MAX,
    column,
    in_fixed_unit,
    number,
    optional,
)
from xl_fatigue.cells.tables import history, list_of, rows_of
from xl_fatigue.method.dfr import counting, design, spectrum, stress_life
from xl_fatigue.text import Text, joined

GROUP = Text("DFR in design", "DFR 设计分析")

_DFR = number("dfr", "Detail fatigue rating (DFR), in MPa.", "细节疲劳额定值（DFR），MPa。", "stress")
_LIFE = in_fixed_unit(number("life", "The 95/95 life, in cycles.", "95/95 寿命（循环数）。", "life"))
_REFERENCE = (
    optional(
        in_fixed_unit(
            number(
                "n0",
                "The life at which the rating is defined, in cycles. The default is 100000.",
                "额定值的基准寿命（循环数），默认 100000。",
                "life",
            )
        )
    ),
    optional(
        number(
            "r0",
            "The stress ratio at which the rating is defined. The default is 0.06.",
            "额定值的基准应力比，默认 0.06。",
        ),
        zero_is_legal=True,
    ),
)
_SLOPE = number(
    "slope", "Slope B_r of the S-N line at a constant stress ratio.", "应力比不变时 S-N 曲线的斜率 B_r。"
)
_CRACK_LAW = (
    in_fixed_unit(CRACK),
    in_fixed_unit(
        number(
            "a0",
            "The crack size at which the rating or the life is known, in mm.",
            "已知额定值或寿命所对应的裂纹尺寸，mm。",
            "length",
        )
    ),
    number(
        "q",
        "The constant Q of Dong's crack law, 1 or more. It is not the crack growth rate.",
        "董登科裂纹公式中的常数 Q，不小于 1。它不是裂纹扩展参数。",
    ),
)
_KNOWN_LIMIT = (
    number(
        "limit",
        "The known fatigue limit, as a maximum stress, in MPa.",
        "已知的疲劳极限（最大应力），MPa。",
        "stress",
    ),
    number(
        "limit_ratio",
        "The stress ratio at which that fatigue limit was measured.",
        "该疲劳极限对应的应力比。",
    ),
)
_SPECTRUM = (
    column(
        "s_max",
        "Maximum stress of each row of the spectrum, in MPa.",
        "载荷谱各行的最大应力，MPa。",
        "stress",
    ),
    column(
        "s_min",
        "Minimum stress of each row of the spectrum, in MPa.",
        "载荷谱各行的最小应力，MPa。",
        "stress",
    ),
    in_fixed_unit(
        column(
            "cycles",
            "Cycles per block (or per flight) of each row of the spectrum.",
            "每个谱块（或每次飞行）中各行的循环数。",
        )
    ),
    MATERIAL,
)
_LIMIT = optional(
    number(
        "limit",
        "Fatigue limit, as a maximum stress at R = 0.06, in MPa. Cycles below it do no damage. "
        "By default every cycle does damage.",
        "R = 0.06 时的疲劳极限（最大应力），MPa。低于它的循环不计损伤；默认全部计入。",
        "stress",
    )
)
_BLOCKS = in_fixed_unit(
    number("blocks", "Required life, in blocks or flights.", "要求的寿命（谱块数或飞行次数）。", "life")
)
_SCALE = optional(
    number(
        "scale",
        "A factor that multiplies every stress of the spectrum. The default is 1. "
        "In a sheet, use this instead of range*cell: "
        "without Ctrl+Shift+Enter, older Excel calculates that wrongly and shows no error.",
        "载荷谱各应力所乘的系数，默认 1。"
        "在表格中，请用它而不要写 区域*单元格：旧版 Excel 中不按 Ctrl+Shift+Enter 会算错且不报错。",
    )
)
_FRF = optional(
    number(
        "frf",
        "Fatigue reliability factor (FRF), which multiplies the required life. "
        "It must be 1 or more. The default is 1.",
        "疲劳可靠性系数（FRF），与要求的寿命相乘。不小于 1，默认 1。",
    )
)
_ROWS = rows_of("s_max", "s_min", "cycles")
_SYNTHETIC_FLIGHT = ([130, 100, 90], [-20, 60, 70], [1, 8, 60], "Al")
_SYNTHETIC = f"{DERIVED}, synthetic flight"

FUNCTIONS = [
    Function(
        "DFR_FROM_LIFE",
        Text(
            "The DFR from a known N95/95 at a given stress, in MPa. "
            "With another n0 and r0, the result is the DFRS.",
            "由某应力下已知的 N95/95 求 DFR；给出 n0、r0 则为 DFRS。MPa。",
        ),
        (_LIFE, S_MAX, RATIO, MATERIAL, *_REFERENCE),
        Example((89799, 105, 0.06, "Al", 10000, 0), 169.31398, DERIVED),
        bind(stress_life.dfr_from_life, each=True),
        holds=holds.LINE,
    ),
    Function(
        "DFR_LIFE",
        Text(
            "The life N95/95 of a detail under constant-amplitude loading, in cycles.",
            "细节在等幅载荷下的 N95/95（循环数）。",
        ),
        (_DFR, S_MAX, RATIO, MATERIAL, *_REFERENCE),
        Example((149.7, 127.7, 0.06, "2024-T351"), 199738, "Fan 2015, table 2", 1e-4),
        bind(stress_life.dfr_life, each=True),
        holds=holds.LINE,
    ),
    Function(
        "DFR_STRESS",
        Text("The allowable maximum stress for a required life, in MPa.", "给定寿命下的许用最大应力，MPa。"),
        (_DFR, _LIFE, RATIO, MATERIAL, *_REFERENCE),
        Example((149.7, 1000000, -1, "Al"), 47.2803793, DERIVED),
        bind(stress_life.dfr_stress, each=True),
        holds=holds.LINE,
    ),
    Function(
        "DFR_RATIO",
        Text(
            "The stress ratio at which this maximum stress gives this life.", "给定最大应力和寿命时的应力比。"
        ),
        (_DFR, _LIFE, S_MAX, MATERIAL, *_REFERENCE),
        Example((149.7, 279977.1016, 140, "Al"), 0.3, DERIVED),
        bind(stress_life.dfr_ratio, each=True),
        holds=holds.LINE,
    ),
    Function(
        "DFR_DETAIL",
        Text(
            "The DFR of a detail, in MPa: "
            "the base value multiplied by the correction factors, but not more than the cutoff value.",
            "细节的 DFR：基本值乘以各修正系数，且不超过截止值。MPa。",
        ),
        (
            number(
                "base",
                "The base value DFR_base from your handbook, in MPa.",
                "手册中的基本值 DFR_base，MPa。",
                "stress",
            ),
            column(
                "factors",
                "The correction factors A, B, C and so on, from your handbook.",
                "手册中的修正系数 A、B、C 等。",
            ),
            optional(
                number(
                    "cutoff",
                    "The cutoff value DFR_cutoff, in MPa. By default there is no cutoff.",
                    "截止值 DFR_cutoff，MPa。默认不设。",
                    "stress",
                )
            ),
        ),
        Example((121, [0.95, 1, 1, 0.974, 1, 1.14, 1.17]), 149.333982, "the factors of Fan 2015, table 1"),
        bind(design.dfr_detail, list_of("factors")),
        holds=Text(
            "The base value and the factors must be greater than 0. "
            "Your handbook says for which details they hold.",
            "基本值和各系数须大于 0。其适用的细节以手册为准。",
        ),
    ),
    Function(
        "DFR_AT_RELIABILITY",
        Text(
            "The rating at another reliability (DFRR), in MPa. "
            "It follows the material's S-N line, or a power law if you give a slope.",
            "其他可靠度下的额定值（DFRR），MPa。按材料的 S-N 曲线换算；给出斜率则按幂律换算。",
        ),
        (_DFR, RELIABILITY, MATERIAL, optional(_SLOPE)),
        Example((100, 0.999, "Al"), 77.7663146, DERIVED),
        bind(design.dfr_at_reliability, each=True),
        holds=joined(holds.KNOWN_SHAPE, holds.LINE),
    ),
    Function(
        "DFR_AT_CRACK",
        Text(
            "The DFR at crack size a, in MPa, from the DFR at crack size a0.",
            "由裂纹尺寸 a0 时的 DFR 求裂纹尺寸 a 时的 DFR。MPa。",
        ),
        (_DFR, *_CRACK_LAW, _SLOPE),
        Example((100, 0.3, 0.7, 1.5, 3), 91, "Dong, table 2", 0.006),
        bind(design.dfr_at_crack, each=True),
        holds=holds.CRACK_LAW,
    ),
    Function(
        "CRACK_LIFE",
        Text(
            "The life to crack size a, from the life to crack size a0. It is in the same unit as life_0.",
            "由裂纹达到 a0 的寿命求达到 a 的寿命，单位与 life_0 相同。",
        ),
        (
            number(
                "life_0",
                "The life to crack size a0, in cycles or another unit.",
                "裂纹达到 a0 的寿命（循环数或其他单位）。",
                "life",
            ),
            *_CRACK_LAW,
            optional(
                number(
                    "form",
                    'The form of the crack law: "offset" (default, '
                    'Dong\'s equation 32) or "origin" (equation 30, in which the life is 0 at a = 0).',
                    '裂纹公式的形式："offset"（默认，董登科式 32）或 "origin"（式 30，a = 0 时寿命为 0）。',
                    kind="word",
                )
            ),
        ),
        Example((100000, 0.2, 0.7, 1.5), 67000, "Dong, table 1", 0.008),
        bind(design.crack_life, each=True),
        holds=holds.CRACK_LAW,
    ),
    Function(
        "DFR_LIMIT_STRESS",
        Text(
            "The fatigue limit at another stress ratio, as a maximum stress, in MPa.",
            "其他应力比下的疲劳极限（最大应力）。MPa。",
        ),
        (*_KNOWN_LIMIT, RATIO, MATERIAL),
        Example((50, -1, 0.06, "Al"), 90.0116144, "Dong, eq. 18"),
        bind(design.dfr_limit_stress, each=True),
        holds=holds.MEAN_STRESS,
    ),
    Function(
        "DFR_KNEE_LIFE",
        Text(
            "The life at which the S-N line meets the fatigue limit, in cycles.",
            "S-N 直线与疲劳极限交点处的寿命（循环数）。",
        ),
        (_DFR, *_KNOWN_LIMIT, MATERIAL, *_REFERENCE),
        Example((120, 50, -1, "Al"), 319913.839, "Dong, eq. 20"),
        bind(design.dfr_knee_life, each=True),
        holds=joined(
            holds.MEAN_STRESS,
            Text(
                "The fatigue limit must be below the fatigue strength at 100000 cycles.",
                "疲劳极限须低于 100000 次循环的疲劳强度。",
            ),
        ),
    ),
    Function(
        "SPECTRUM_COUNT",
        Text(
            "The rainflow count of a load history (ASTM E1049). Each row of the result holds the maximum, "
            "the minimum and the number of cycles. The largest range comes first.",
            "载荷历程的雨流计数（ASTM E1049）。按变程从大到小，每行：最大值、最小值、循环数。",
        ),
        (
            column(
                "history",
                "The loads in order of time, in MPa or another unit, with no gap.",
                "按时间顺序排列的载荷（MPa 或其他单位），中间不得有空缺。",
                "stress",
            ),
            optional(
                number(
                    "mode",
                    'How the history is applied: "repeat" (default) for a block that repeats, '
                    'or "once", which can leave half cycles.',
                    '历程的施加方式："repeat"（默认）用于重复施加的谱块；"once" 只计一遍，可能留有半循环。',
                    kind="word",
                )
            ),
        ),
        Example(([0, 5, 2, 4, 1], "once"), [[5, 0, 0.5], [5, 1, 0.5], [4, 2, 1]], "the rules of ASTM E1049"),
        bind(counting.spectrum_count, history),
        holds=Text(
            "The history needs at least two different loads. "
            "Small cycles are not filtered out, and the loads are not rounded into classes.",
            "历程至少需要 2 个不同的载荷值。不滤除小循环，也不对载荷分级。",
        ),
    ),
    Function(
        "DFR_DAMAGE",
        Text(
            "The damage per block that each row of a spectrum does. Miner's rule adds these up.",
            "载荷谱各行在一个谱块中的损伤。按 Miner 法则累加。",
        ),
        (_DFR, *_SPECTRUM, _LIMIT, _SCALE),
        Example((100, [100, 100], [6, 6], [1000, 500], "Al"), [[0.01], [0.005]], "the definition of DFR"),
        bind(spectrum.dfr_damage, _ROWS, shape=beside_rows),
        holds=holds.SPECTRUM,
    ),
    Function(
        "DFR_BLOCKS",
        Text(
            "The 95/95 life under a spectrum, in blocks or flights, by Miner's rule.",
            "载荷谱下的 95/95 寿命（谱块数或飞行次数，Miner 法则）。",
        ),
        (_DFR, *_SPECTRUM, _LIMIT, _SCALE),
        Example((149.7, *_SYNTHETIC_FLIGHT), 90702.6792, _SYNTHETIC),
        bind(spectrum.dfr_blocks, _ROWS, each=("scale",)),
        holds=holds.SPECTRUM,
    ),
    Function(
        "DFR_REQUIRED",
        Text(
            "The DFR that a detail needs for the required life under a spectrum, in MPa.",
            "细节在载荷谱下达到要求寿命所需的 DFR，MPa。",
        ),
        (_BLOCKS, *_SPECTRUM, _FRF, _LIMIT, _SCALE),
        Example((60000, *_SYNTHETIC_FLIGHT, 1.5), 149.439375, _SYNTHETIC),
        bind(spectrum.dfr_required, _ROWS, each=("scale",)),
        holds=holds.SPECTRUM,
    ),
    Function(
        "DFR_MARGIN",
        Text(
            "The fatigue margin under a spectrum: DFR / required DFR − 1. "
            "A negative margin means that the detail does not reach the required life.",
            "载荷谱下的疲劳裕度：DFR / 所需 DFR − 1。裕度为负表示细节达不到要求的寿命。",
        ),
        (_DFR, _BLOCKS, *_SPECTRUM, _FRF, _LIMIT, _SCALE),
        Example((149.7, 60000, *_SYNTHETIC_FLIGHT, 1.5), 0.00174402074, _SYNTHETIC),
        bind(spectrum.dfr_margin, _ROWS, each=("scale",)),
        holds=holds.SPECTRUM,
    ),
]
