"""Every doubt about a result: its stable name, its thresholds, and what to check.

A doubt leaves the number as the method gives it. Python and the templates' formulas both read these
declarations. The thresholds are our own judgement unless a source is named; none is a handbook's constant.
"""

from typing import NamedTuple

from xl_fatigue.text import Text


class DoubtWarning(UserWarning):
    """A doubt about one result. `name` is stable, and `text` holds its words in both languages."""

    def __init__(self, name: str, text: Text) -> None:
        super().__init__(name, text)
        self.name = name
        self.text = text

    def __str__(self) -> str:
        return str(self.text)


class Doubt(NamedTuple):
    """`low` and `high` are its thresholds, which its words may quote. Calling it fills in the rest."""

    name: str
    title: Text
    words: Text
    low: float = 0.0
    high: float = 0.0
    # Its words without figures, for a template that knows only that it was raised.
    brief: Text | None = None

    def __call__(self, **fields: object) -> DoubtWarning:
        return DoubtWarning(self.name, self.words.format(low=self.low, high=self.high, **fields))


# Lives.
FEW_FAILURES = Doubt(
    "few_failures",
    Text("Too few failures", "破坏数不足"),
    Text(
        "Failures so far: {failures}. The method asks for {low:g}: test on before you report.",
        "目前破坏 {failures} 件，方法要求至少 {low:g} 件：请继续试验后再出报告。",
    ),
    low=5,
)
FEW_SPECIMENS = Doubt(
    "few_specimens",
    Text("Too few specimens", "试件数不足"),
    Text(
        "With fewer than {low:g} specimens, no life can be checked against the others. Add specimens.",
        "试件少于 {low:g} 件，各寿命无法相互校核。请增加试件。",
    ),
    low=3,
)
# The level of a one-sided test.
WIDE_SCATTER = Doubt(
    "wide_scatter",
    Text("Wide scatter", "分散性过大"),
    Text(
        "Scatter is wider than α = {alpha:g} allows (fitted α = {fitted:.2f}), so the result may be too "
        "high. "
        "Look for mixed failure sites or batches.",
        "分散性大于 α = {alpha:g} 所允许（拟合 α = {fitted:.2f}），结果可能偏高。"
        "请检查破坏部位或批次是否混杂。",
    ),
    low=0.05,
)
WIDE_LOG_SCATTER = Doubt(
    "wide_log_scatter",
    Text("Wide scatter", "分散性过大"),
    Text(
        "The failures scatter more than σ = {sigma:g} allows (theirs is {fitted:.3f}). Leave sigma blank.",
        "破坏寿命的分散性大于 σ = {sigma:g} 所允许（实测 {fitted:.3f}）。请把 sigma 留空。",
    ),
    low=WIDE_SCATTER.low,
)
# The level on each side, which is divided by the number of specimens.
LONG_LIFE = Doubt(
    "long_life",
    Text("A life too long", "寿命过长"),
    Text(
        "The life {life:.8g} is too long to belong with the rest, and raises the result. Check it and its "
        "load.",
        "寿命 {life:.8g} 明显长于其余试件，会抬高结果。请核对该数据及其载荷。",
    ),
    low=0.01,
)
SHORT_LIFE = Doubt(
    "short_life",
    Text("A life too short", "寿命过短"),
    Text(
        "The life {life:.8g} is too short to belong with the rest. Check the entry and the fracture surface.",
        "寿命 {life:.8g} 明显短于其余试件。请核对该数据并检查断口。",
    ),
    low=LONG_LIFE.low,
)
# In a cell, a DFR from tests is refused for this one.
REFUTING_LIFE = Doubt(
    "refuting_life",
    Text("A life that refutes α", "寿命与 α 矛盾"),
    Text(
        "The life {life:.8g} is so long that it refutes the known α, and would inflate the DFR. Correct it "
        "if "
        "it is a slip. Enter a true runout as a runout at the longest of the other lives, which is safe.",
        "寿命 {life:.8g} 过长，与已知的 α 矛盾，会使 DFR 虚高。若是笔误请改正；"
        "若确为越出，请按其余试件中最长的寿命填为越出，这样偏于安全。",
    ),
    low=1e-9,
)
# The share of failures that repeat another; and the most failures among which one exact repeat is odd.
REPEATS = Doubt(
    "repeats",
    Text("Repeated data", "数据重复"),
    Text(
        "Lives that repeat another: {count}. Check that no row was pasted twice.",
        "有 {count} 个寿命与其他试件完全相同。请检查是否重复粘贴。",
    ),
    low=0.25,
    high=20,
    brief=Text(
        "Two specimens are the same. Check that none was pasted twice.",
        "有两个试件的数据完全相同。请检查是否重复粘贴。",
    ),
)
# How close to the mean, as a share; and the most specimens among which that is no accident.
MEAN_AS_LIFE = Doubt(
    "mean_as_life",
    Text("A mean among the lives", "平均值混入寿命"),
    Text(
        "One row may be the mean of the others, and is counted as a specimen. If it is, take it out.",
        "有一行可能是其余各行的平均值，却被计为试件。若是，请将其删去。",
    ),
    low=5e-5,
    high=30,
)
HANDBOOK_SURVIVORS = Doubt(
    "handbook_survivors",
    Text("Handbook S_C with survivors", "有未破坏试件时用手册系数"),
    Text(
        "The handbook's S_C makes no allowance for survivors, and gives less than 95% confidence. Use exact.",
        "手册的 S_C 未考虑未破坏的试件，置信度低于 95%。请改用精确值。",
    ),
)
# The share of the exact factor.
LOW_FACTOR = Doubt(
    "low_factor",
    Text("S_C or S_R too low", "系数偏低"),
    Text(
        "S_C or S_R is below its exact value, so this is no 95/95 result. Check them, or use exact.",
        "S_C 或 S_R 低于精确值，结果不是 95/95。请核对，或改用精确值。",
    ),
    low=0.98,
)
ODD_FACTOR = Doubt(
    "odd_factor",
    Text("An unusual factor", "系数异常"),
    Text(
        "A factor lies outside {low:g} to {high:g}. Check its decimal point.",
        "有系数不在 {low:g} 至 {high:g} 之间。请核对小数点。",
    ),
    low=0.5,
    high=2,
)

# Stress and life. The line's ends are from Fan 2015, section 1.1.
OFF_THE_LINE = Doubt(
    "off_the_line",
    Text("A life off the S-N line", "寿命超出直线范围"),
    Text(
        "A life of {life:.8g} cycles is outside {low:.0f} to {high:.0f}, where the straight S-N line holds. "
        "Check the stress and the units.",
        "寿命 {life:.8g} 次不在 S-N 直线适用的 {low:.0f} 至 {high:.0f} 次循环内。请核对应力和单位。",
    ),
    low=3.5e3,
    high=3.5e6,
)
# The shares of the damage from lives below the line, and above it.
DAMAGE_OFF_THE_LINE = Doubt(
    "damage_off_the_line",
    Text("Damage off the S-N line", "损伤超出直线范围"),
    Text(
        "{share:.0%} of the damage comes from lives beyond the ends of the straight S-N line. "
        "Check the spectrum's unit.",
        "{share:.0%} 的损伤来自 S-N 直线适用范围以外的寿命。请核对载荷谱的单位。",
    ),
    low=0.1,
    high=0.5,
)
# A rating, or a load carried to R = 0.06, as a share of σm0.
ODD_STRESS = Doubt(
    "odd_stress",
    Text("An unusual stress", "应力异常"),
    Text(
        "A stress or DFR is far from any usual for this material. Check its unit: MPa or ksi.",
        "有应力或 DFR 远离该材料的常见范围。请核对单位是 MPa 还是 ksi。",
    ),
    low=0.15,
    high=1.5,
)
ODD_MATERIAL = Doubt(
    "odd_material",
    Text("Unusual constants", "材料常数异常"),
    Text(
        "The constants are far from any metal's. Check them, and their order: α, S, σm0.",
        "材料常数远离常见金属的范围。请核对数值及其顺序：α、S、σm0。",
    ),
)
# Its thresholds for α, S and σm0. The last spans ksi and MPa.
USUAL_CONSTANTS = ((2, 6), (1.3, 2.6), (25, 2500))
# The lowest ratio; and in a spectrum, the share of the damage from rows below it.
COMPRESSION = Doubt(
    "compression",
    Text("Credit for compression", "应力比过低"),
    Text(
        "The result rests on a stress ratio below {low:g}, where the model is untested. Check the ratio.",
        "结果依赖于小于 {low:g} 的应力比，模型在此未经验证。请核对应力比。",
    ),
    low=-1,
    high=0.5,
)
LIMIT_ABOVE_REQUIRED = Doubt(
    "limit_above_required",
    Text("A limit above the required DFR", "疲劳极限高于所需值"),
    Text(
        "The fatigue limit is above the required DFR, so this holds only for a detail rated above that "
        "limit.",
        "疲劳极限高于所需的 DFR，该结果只适用于 DFR 高于此极限的细节。",
    ),
)

# Lines through test points.
NOT_BRACKETED = Doubt(
    "not_bracketed",
    Text("Points on one side of 1e5", "两点位于同侧"),
    Text(
        "The two N95/95 do not bracket 1e5 cycles, so the result is extrapolated. Test a level on the other "
        "side.",
        "两个 N95/95 未分居 1e5 次循环两侧，结果是外推得到的。请在另一侧补做应力水平。",
    ),
)
# The power of the stress with which life falls.
ODD_SLOPE = Doubt(
    "odd_slope",
    Text("An unusual slope", "斜率异常"),
    Text(
        "Life falls as stress to the power {power:.1f}, outside the usual {low:g} to {high:g}. Check the "
        "stresses.",
        "寿命随应力的 {power:.1f} 次方下降，不在常见的 {low:g} 至 {high:g} 之间。请核对应力。",
    ),
    low=1.5,
    high=20,
)
LINEAR_AXES = Doubt(
    "linear_axes",
    Text("Linear axes", "线性坐标"),
    Text(
        "Linear axes read too high between the two points. Use log-log axes, unless you match an old report.",
        "线性坐标在两点之间的读数偏高。除核对旧报告外，请用双对数坐标。",
    ),
)
EXTRAPOLATED = Doubt(
    "extrapolated",
    Text("Extrapolation", "外推"),
    Text(
        "The stress {stress:.4g} is outside those tested, so the result is extrapolated. Test nearer to it.",
        "应力 {stress:.4g} 在试验应力范围之外，结果是外推得到的。请在更接近的应力下试验。",
    ),
)
# The lowest part of the range of log loads, and the share of runouts in it.
NEAR_THE_LIMIT = Doubt(
    "near_the_limit",
    Text("Runouts near the fatigue limit", "接近疲劳极限"),
    Text(
        "Half or more of the specimens at the lowest stresses ran out. Near a fatigue limit the line bends, "
        "and this fit has no knee. Compare a fit without them.",
        "最低应力处半数以上的试件越出。接近疲劳极限时曲线会弯折，而本拟合没有拐点。请与去掉它们后的拟合比较。",
    ),
    low=0.2,
    high=0.5,
)

# Cracks.
BEYOND_A0 = Doubt(
    "beyond_a0",
    Text("A crack beyond a0", "裂纹大于基准尺寸"),
    Text(
        "a exceeds a0: Dong leaves such cracks to fracture mechanics. Check both sizes.",
        "a 大于 a0，此时属于断裂力学的范畴。请核对这两个尺寸。",
    ),
)
LARGE_CRACK = Doubt(
    "large_crack",
    Text("A large crack", "裂纹尺寸过大"),
    Text(
        "A size of {size:g} mm is no small crack. Check its unit: mm or µm.",
        "尺寸 {size:g} mm 已不是小裂纹。请核对单位是 mm 还是 µm。",
    ),
    high=50,
)
# The share of specimens that bend one way; and the median of their later rate over their earlier one.
NOT_EXPONENTIAL = Doubt(
    "not_exponential",
    Text("Growth that is not exponential", "扩展不按指数规律"),
    Text(
        "Growth is not exponential: Q in the later readings is {times:.2g} times that in the earlier ones. "
        "Keep to the sizes in which ln a is straight.",
        "裂纹不按指数规律扩展：后段的 Q 是前段的 {times:.2g} 倍。请只用 ln a 呈直线的尺寸范围。",
    ),
    low=0.8,
    high=1.3,
    brief=Text(
        "Growth is not exponential. Keep to the sizes in which ln a is straight.",
        "裂纹不按指数规律扩展。请只用 ln a 呈直线的尺寸范围。",
    ),
)
EXTENDED_TTCI = Doubt(
    "extended_ttci",
    Text("A size beyond the readings", "尺寸超出判读范围"),
    Text(
        "{size:.4g} mm is beyond the readings of {count} of {total} specimens ({names}); "
        "their time to it is extended along their own slope. Choose a size inside the readings.",
        "{size:.4g} mm 超出 {total} 个试件中 {count} 个的判读范围（{names}），其时间按各自斜率外推。"
        "请选判读范围内的尺寸。",
    ),
    brief=Text(
        "a_r or the repair size is beyond some specimens' readings, so their time to it is extended. Choose "
        "a size inside the readings.",
        "a_r 或修理尺寸超出部分试件的判读范围，其时间是外推的。请选判读范围内的尺寸。",
    ),
)
X_U_ON_BOUND = Doubt(
    "x_u_on_bound",
    Text("x_u on its bound", "上界落在边界上"),
    Text(
        "x_u ended on its bound, {bound}: the data do not fix it. "
        "Enter x_u yourself, and see how the result moves.",
        "x_u 落在边界（{bound}）上，数据不能确定它。请自行给定 x_u，并查看结果如何变化。",
    ),
    brief=Text(
        "x_u ended on its bound: the data do not fix it. Enter x_u yourself.",
        "x_u 落在边界上，数据不能确定它。请自行给定 x_u。",
    ),
)

DOUBTS = {doubt.name: doubt for doubt in list(globals().values()) if isinstance(doubt, Doubt)}
