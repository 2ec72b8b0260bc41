"""DFR in design."""

from xl_fatigue.cells.binding import beside_rows, bind
from xl_fatigue.cells.declaration import Example, Function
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
from xl_fatigue.text import Text

GROUP = Text("DFR in design", "DFR 设计分析")

_DFR = number("dfr", "Detail fatigue rating, MPa.", "细节疲劳额定值，MPa。", "stress")
_LIFE = in_fixed_unit(number("life", "N95/95, in cycles.", "N95/95（循环数）。", "life"))
_REFERENCE = (
    optional(
        in_fixed_unit(
            number(
                "n0",
                "Reference life of the rating. Default 100000.",
                "额定值的基准寿命，默认 100000。",
                "life",
            )
        )
    ),
    optional(
        number(
            "r0", "Reference stress ratio of the rating. Default 0.06.", "额定值的基准应力比，默认 0.06。"
        ),
        zero_is_legal=True,
    ),
)
_SLOPE = number("slope", "Slope B_r of the S-N line at constant R.", "应力比不变时 S-N 曲线的斜率 B_r。")
_CRACK_LAW = (
    in_fixed_unit(CRACK),
    in_fixed_unit(
        number(
            "a0",
            "Crack size at which the rating or life is known, mm.",
            "已知额定值或寿命所对应的裂纹尺寸，mm。",
            "length",
        )
    ),
    number("q", "Dong's constant Q, 1 or more.", "董登科公式中的常数 Q，不小于 1。"),
)
_KNOWN_LIMIT = (
    number("limit", "Fatigue limit, as a maximum stress, MPa.", "疲劳极限（最大应力），MPa。", "stress"),
    number("limit_ratio", "Stress ratio of that limit.", "该疲劳极限对应的应力比。"),
)
_SPECTRUM = (
    column("s_max", "Maximum stress of each row, MPa.", "各行的最大应力，MPa。", "stress"),
    column("s_min", "Minimum stress of each row, MPa.", "各行的最小应力，MPa。", "stress"),
    in_fixed_unit(
        column("cycles", "Cycles of each row, per block or flight.", "每个谱块（或每次飞行）中各行的循环数。")
    ),
    MATERIAL,
)
_LIMIT = optional(
    number(
        "limit",
        "Fatigue limit at R = 0.06, MPa. Cycles below it do no damage. By default all count.",
        "R = 0.06 时的疲劳极限，MPa。低于它的循环不计损伤；默认全部计入。",
        "stress",
    )
)
_BLOCKS = in_fixed_unit(
    number("blocks", "Required life, in blocks or flights.", "要求的寿命（谱块数或飞行次数）。", "life")
)
_SCALE = optional(
    number(
        "scale",
        "Multiplies every stress. Default 1. Use it, not range*cell, which is silently wrong in older Excel "
        "without Ctrl+Shift+Enter.",
        "各应力所乘的系数，默认 1。请用它而不要写 区域*单元格：旧版 Excel 中不按 Ctrl+Shift+Enter "
        "会算错且不报错。",
    )
)
_FRF = optional(
    number("frf", "Fatigue reliability factor, 1 (default) or more.", "疲劳可靠性系数，不小于 1，默认 1。")
)
_ROWS = rows_of("s_max", "s_min", "cycles")
_SYNTHETIC_FLIGHT = ([130, 100, 90], [-20, 60, 70], [1, 8, 60], "Al")
_SYNTHETIC = f"{DERIVED}, synthetic flight"

FUNCTIONS = [
    Function(
        "DFR_FROM_LIFE",
        GROUP,
        Text(
            "DFR from a known N95/95 at a stress; DFRS with another n0 and r0. MPa.",
            "由某应力下已知的 N95/95 求 DFR；给出 n0、r0 则为 DFRS。MPa。",
        ),
        (_LIFE, S_MAX, RATIO, MATERIAL, *_REFERENCE),
        Example((89799, 105, 0.06, "Al", 10000, 0), 169.31398, DERIVED),
        bind(stress_life.dfr_from_life, each=True),
    ),
    Function(
        "DFR_LIFE",
        GROUP,
        Text("N95/95 of a detail at constant amplitude, in cycles.", "细节在等幅载荷下的 N95/95（循环数）。"),
        (_DFR, S_MAX, RATIO, MATERIAL, *_REFERENCE),
        Example((149.7, 127.7, 0.06, "2024-T351"), 199738, "Fan 2015, table 2", 1e-4),
        bind(stress_life.dfr_life, each=True),
    ),
    Function(
        "DFR_STRESS",
        GROUP,
        Text("Maximum stress allowed for a life, MPa.", "给定寿命下的许用最大应力，MPa。"),
        (_DFR, _LIFE, RATIO, MATERIAL, *_REFERENCE),
        Example((149.7, 1000000, -1, "Al"), 47.2803793, DERIVED),
        bind(stress_life.dfr_stress, each=True),
    ),
    Function(
        "DFR_RATIO",
        GROUP,
        Text("Stress ratio at which a maximum stress gives a life.", "给定最大应力和寿命时的应力比。"),
        (_DFR, _LIFE, S_MAX, MATERIAL, *_REFERENCE),
        Example((149.7, 279977.1016, 140, "Al"), 0.3, DERIVED),
        bind(stress_life.dfr_ratio, each=True),
    ),
    Function(
        "DFR_DETAIL",
        GROUP,
        Text(
            "DFR of a detail: the base value times its correction factors, capped at the cutoff. MPa.",
            "细节的 DFR：基本值乘以各修正系数，且不超过截止值。MPa。",
        ),
        (
            number("base", "DFR_base from your handbook, MPa.", "手册中的 DFR 基本值，MPa。", "stress"),
            column("factors", "The correction factors A, B, C and so on.", "修正系数 A、B、C 等。"),
            optional(
                number("cutoff", "DFR_cutoff, MPa. None by default.", "DFR 截止值，MPa。默认不设。", "stress")
            ),
        ),
        Example((121, [0.95, 1, 1, 0.974, 1, 1.14, 1.17]), 149.333982, "the factors of Fan 2015, table 1"),
        bind(design.dfr_detail, list_of("factors")),
    ),
    Function(
        "DFR_AT_RELIABILITY",
        GROUP,
        Text(
            "DFRR, the rating at another reliability: by the model, or by a power law given a slope. MPa.",
            "其他可靠度下的额定值 DFRR：按模型换算；给出斜率则按幂律换算。MPa。",
        ),
        (_DFR, RELIABILITY, MATERIAL, optional(_SLOPE)),
        Example((100, 0.999, "Al"), 77.7663146, DERIVED),
        bind(design.dfr_at_reliability, each=True),
    ),
    Function(
        "DFR_AT_CRACK",
        GROUP,
        Text(
            "DFR at crack size a, from the DFR at a0. MPa.",
            "由裂纹尺寸 a0 时的 DFR 求裂纹尺寸 a 时的 DFR。MPa。",
        ),
        (_DFR, *_CRACK_LAW, _SLOPE),
        Example((100, 0.3, 0.7, 1.5, 3), 91, "Dong, table 2", 0.006),
        bind(design.dfr_at_crack, each=True),
    ),
    Function(
        "CRACK_LIFE",
        GROUP,
        Text("Life to crack size a, from the life to a0.", "由裂纹达到 a0 的寿命求达到 a 的寿命。"),
        (
            number("life_0", "Life to crack size a0.", "裂纹达到 a0 的寿命。", "life"),
            *_CRACK_LAW,
            optional(
                number(
                    "form",
                    '"offset" (default; Dong\'s eq. 32) or "origin" (eq. 30, no life at a = 0).',
                    '"offset"（默认，董登科式 32）或 "origin"（式 30，a = 0 时寿命为 0）。',
                    kind="word",
                )
            ),
        ),
        Example((100000, 0.2, 0.7, 1.5), 67000, "Dong, table 1", 0.008),
        bind(design.crack_life, each=True),
    ),
    Function(
        "DFR_LIMIT_STRESS",
        GROUP,
        Text(
            "Fatigue limit at another stress ratio, as a maximum stress. MPa.",
            "其他应力比下的疲劳极限（最大应力）。MPa。",
        ),
        (*_KNOWN_LIMIT, RATIO, MATERIAL),
        Example((50, -1, 0.06, "Al"), 90.0116144, "Dong, eq. 18"),
        bind(design.dfr_limit_stress, each=True),
    ),
    Function(
        "DFR_KNEE_LIFE",
        GROUP,
        Text("Life at which the S-N line meets the fatigue limit.", "S-N 直线与疲劳极限交点处的寿命。"),
        (_DFR, *_KNOWN_LIMIT, MATERIAL, *_REFERENCE),
        Example((120, 50, -1, "Al"), 319913.839, "Dong, eq. 20"),
        bind(design.dfr_knee_life, each=True),
    ),
    Function(
        "SPECTRUM_COUNT",
        GROUP,
        Text(
            "Rainflow count of a load history (ASTM E1049). Rows, largest range first: max, min, count.",
            "载荷历程的雨流计数（ASTM E1049）。按变程从大到小，每行：最大值、最小值、循环数。",
        ),
        (
            column(
                "history", "The loads in order, with no gap.", "按顺序排列的载荷，中间不得有空缺。", "stress"
            ),
            optional(
                number(
                    "mode",
                    '"repeat" (default) for a block that repeats; "once" leaves half cycles.',
                    '"repeat"（默认）用于重复施加的谱块；"once" 只计一遍，保留半循环。',
                    kind="word",
                )
            ),
        ),
        Example(([0, 5, 2, 4, 1], "once"), [[5, 0, 0.5], [5, 1, 0.5], [4, 2, 1]], "the rules of ASTM E1049"),
        bind(counting.spectrum_count, history),
    ),
    Function(
        "DFR_DAMAGE",
        GROUP,
        Text("Damage of each row of a spectrum, per block.", "载荷谱各行在一个谱块中的损伤。"),
        (_DFR, *_SPECTRUM, _LIMIT, _SCALE),
        Example((100, [100, 100], [6, 6], [1000, 500], "Al"), [[0.01], [0.005]], "the definition of DFR"),
        bind(spectrum.dfr_damage, _ROWS, shape=beside_rows),
    ),
    Function(
        "DFR_BLOCKS",
        GROUP,
        Text(
            "95/95 life under a spectrum, in blocks or flights (Miner's rule).",
            "载荷谱下的 95/95 寿命（谱块数或飞行次数，Miner 法则）。",
        ),
        (_DFR, *_SPECTRUM, _LIMIT, _SCALE),
        Example((149.7, *_SYNTHETIC_FLIGHT), 90702.6792, _SYNTHETIC),
        bind(spectrum.dfr_blocks, _ROWS, each=("scale",)),
    ),
    Function(
        "DFR_REQUIRED",
        GROUP,
        Text("DFR that a detail needs to last a number of blocks. MPa.", "达到给定谱块数所需的 DFR。MPa。"),
        (_BLOCKS, *_SPECTRUM, _FRF, _LIMIT, _SCALE),
        Example((60000, *_SYNTHETIC_FLIGHT, 1.5), 149.439375, _SYNTHETIC),
        bind(spectrum.dfr_required, _ROWS, each=("scale",)),
    ),
    Function(
        "DFR_MARGIN",
        GROUP,
        Text("Fatigue margin: DFR / required DFR − 1.", "疲劳裕度：DFR / 所需 DFR − 1。"),
        (_DFR, _BLOCKS, *_SPECTRUM, _FRF, _LIMIT, _SCALE),
        Example((149.7, 60000, *_SYNTHETIC_FLIGHT, 1.5), 0.00174402074, _SYNTHETIC),
        bind(spectrum.dfr_margin, _ROWS, each=("scale",)),
    ),
]
