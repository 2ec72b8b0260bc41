"""Each doubt's stable name, its thresholds, and what to check. Those of crack readings are in eifs/.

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
    # Its words in a template, if those differ: a template may know only that it was raised.
    brief: Text | None = None

    def __call__(self, **fields: object) -> DoubtWarning:
        return DoubtWarning(self.name, self.words.format(low=self.low, high=self.high, **fields))


NOT_CHECKED = Doubt(
    "not_checked",
    Text("A check that could not be made", "有检查未能完成"),
    Text(
        "One of the checks for doubts could not be made on these arguments. Check the entries yourself.",
        "有一项疑点检查无法用于这些参数。请自行核对输入。",
    ),
)

# Lives.
FEW_FAILURES = Doubt(
    "few_failures",
    Text("Too few failures", "破坏数不足"),
    Text(
        "The method asks for at least {low:g} failures, and these data have {failures}. Check that every "
        "specimen has been entered.",
        "本方法要求至少 {low:g} 件破坏，而这些数据中只有 {failures} 件。请核对是否已输入全部试件。",
    ),
    low=5,
)
FEW_SPECIMENS = Doubt(
    "few_specimens",
    Text("Too few specimens", "试件数不足"),
    Text(
        "With fewer than {low:g} specimens, no life can be checked against the others. Check that every "
        "specimen has been entered.",
        "试件少于 {low:g} 件，各寿命无法相互校核。请核对是否已输入全部试件。",
    ),
    low=3,
)
# The level of a one-sided test; and the share of α above which a fitted α is not tested.
WIDE_SCATTER = Doubt(
    "wide_scatter",
    Text("Wide scatter", "分散性过大"),
    Text(
        "The lives scatter more than α = {alpha:g} allows (fitted α = {fitted:.2f}), so the result may be "
        "too high. Look for mixed failure sites or batches, but do not drop a life to narrow the scatter.",
        "寿命的分散性大于 α = {alpha:g} 所允许（拟合 α = {fitted:.2f}），结果可能偏高。"
        "请检查破坏部位或批次是否混杂，但不要为减小分散性而剔除数据。",
    ),
    low=0.05,
    high=0.9,
)
WIDE_LOG_SCATTER = Doubt(
    "wide_log_scatter",
    WIDE_SCATTER.title,
    Text(
        "The failures scatter more than σ = {sigma:g} allows: their own σ is {fitted:.3f}. Leave sigma "
        "blank, so that it is estimated.",
        "破坏寿命的分散性大于 σ = {sigma:g} 所允许：其自身的 σ 为 {fitted:.3f}。"
        "请把 sigma 留空，改由数据估计。",
    ),
    low=WIDE_SCATTER.low,
)
# The level, which is divided by the number of specimens; and the least failures that a life is judged by.
LONG_LIFE = Doubt(
    "long_life",
    Text("A life that is too long", "寿命过长"),
    Text(
        "The life {life:.8g} is too long to belong with the others, and it raises the result. Check "
        "that entry and its load. If both are right, keep it.",
        "寿命 {life:.8g} 明显长于其余试件，会抬高结果。请核对该数据及其载荷；若都无误，应予保留。",
    ),
    low=0.01,
    high=2,
)
# The level.
SHORT_LIFE = Doubt(
    "short_life",
    Text("A life that is too short", "寿命过短"),
    Text(
        "The life {life:.8g} is too short to belong with the others. Check that entry "
        "and the fracture surface. Keep it unless its test was at fault.",
        "寿命 {life:.8g} 明显短于其余试件。请核对该数据并检查断口；除非该试验本身有误，否则应予保留。",
    ),
    low=LONG_LIFE.low,
)
# In a cell, a DFR from tests is refused for this one.
REFUTING_LIFE = Doubt(
    "refuting_life",
    Text("A life that contradicts α", "寿命与 α 矛盾"),
    Text(
        "The life {life:.8g} is so long that it refutes the known α, and it would inflate the DFR. "
        "Correct it if it is a typing error. A true runout can be entered in a template, which limits "
        "the life that it counts for.",
        "寿命 {life:.8g} 过长，与已知的 α 矛盾，会使 DFR 虚高。若是笔误请改正。若确为越出，可在模板中输入，"
        "模板会限制其计入的寿命。",
    ),
    low=1e-9,
    brief=Text(
        "The life {life:.8g} is so long that it refutes the known α, and it would inflate the DFR. Check "
        "that entry and its load. If that specimen did not fail, set its status to runout.",
        "寿命 {life:.8g} 过长，与已知的 α 矛盾，会使 DFR 虚高。请核对该数据及其载荷。"
        "若该试件并未破坏，请把状态设为“越出”。",
    ),
)
# Lives that are multiples of this agree with one another, or with a mean, by chance.
ROUND_LIFE = 100
# The share of failures that repeat another; and the most failures among which one exact repeat is odd.
REPEATS = Doubt(
    "repeats",
    Text("Repeated data", "数据重复"),
    Text(
        "The same result occurs again in {count} of the specimens. Check that no row was pasted twice.",
        "有 {count} 个试件的结果与其他试件完全相同。请检查是否重复粘贴。",
    ),
    low=0.25,
    high=20,
    brief=Text(
        "Two specimens have the same readings. Check that none was pasted twice.",
        "有两个试件的判读数据完全相同。请检查是否重复粘贴。",
    ),
)
# The share of the smaller group's failures that stand in the other group too.
SHARED_LIVES = REPEATS._replace(
    title=Text("The same lives in both groups", "两组寿命相同"),
    words=Text(
        "{count} lives stand in both groups. Check that one group was not pasted into the other.",
        "有 {count} 个寿命同时出现在两组中。请检查是否把一组粘贴到了另一组。",
    ),
    low=0.5,
    brief=None,
)
# How close to the mean, as a share; and the most specimens among which that is no accident.
MEAN_AS_LIFE = Doubt(
    "mean_as_life",
    Text("A mean among the lives", "平均值混入寿命"),
    Text(
        "One row may be the mean or the median of the others, but it is counted as a specimen. If it is no "
        "specimen, clear that row.",
        "有一行可能是其余各行的平均值或中位数，却被计为试件。若它不是试件，请清除该行。",
    ),
    low=5e-5,
    high=30,
)
# The fewest lives that a mean below them is recognised from.
LEAST_FOR_A_MEAN = 3
HANDBOOK_SURVIVORS = Doubt(
    "handbook_survivors",
    Text("Handbook S_C with survivors", "有未破坏试件时用手册的 S_C"),
    Text(
        "The handbook's S_C makes no allowance for specimens that did not fail, so the confidence is below "
        "95%. Use the exact factor.",
        "手册的 S_C 未考虑未破坏的试件，置信度低于 95%。请改用精确系数。",
    ),
)
# The share of the exact factor.
LOW_FACTOR = Doubt(
    "low_factor",
    Text("S_C or S_R is too low", "S_C 或 S_R 偏低"),
    Text(
        "S_C or S_R is below its exact value, so this is not a 95/95 result. Check both, "
        "or use the exact factors.",
        "S_C 或 S_R 低于精确值，结果不是 95/95。请核对这两个系数，或改用精确系数。",
    ),
    low=0.98,
)
ODD_FACTOR = Doubt(
    "odd_factor",
    Text("An unusual factor", "系数异常"),
    Text(
        "The specimen factor or a correction factor is outside {low:g} to {high:g}. Check its decimal point.",
        "试件系数或某个修正系数不在 {low:g} 至 {high:g} 之间。请核对小数点。",
    ),
    low=0.5,
    high=2,
)

# Stress and life. The line's ends are from Fan 2015, section 1.1.
OFF_THE_LINE = Doubt(
    "off_the_line",
    Text("A life beyond the S-N line", "寿命超出 S-N 直线的范围"),
    Text(
        "A life of {life:.8g} cycles is outside {low:.0f} to {high:.0f}, where the straight S-N line holds. "
        "Check the stress and the units.",
        "寿命 {life:.8g} 次不在 S-N 直线适用的 {low:.0f} 至 {high:.0f} 次循环内。请核对应力和单位。",
    ),
    low=3.5e3,
    high=3.5e6,
)
# The share of the damage from lives below the line; and that from lives above it, which earns a note. To
# extend the line upward is cautious, so that is a doubt only if no cycle is on the line, as with ksi.
DAMAGE_OFF_THE_LINE = Doubt(
    "damage_off_the_line",
    Text("Damage beyond the S-N line", "损伤超出 S-N 直线的范围"),
    Text(
        "{share:.0%} of the damage comes from lives beyond the ends of the straight S-N line. Check the "
        "unit of the spectrum's stresses. If they are right, keep every load case.",
        "{share:.0%} 的损伤来自 S-N 直线适用范围以外的寿命。"
        "请核对载荷谱应力的单位；若无误，应保留全部载荷情况。",
    ),
    low=0.1,
    high=0.5,
)
# A rating, or a load carried to R = 0.06, as a share of σm0.
ODD_STRESS = Doubt(
    "odd_stress",
    Text("An unusual stress", "应力异常"),
    Text(
        "A stress or a DFR is far outside the usual range for this material. Check "
        "whether it is in MPa or in ksi.",
        "有应力或 DFR 远离该材料的常见范围。请核对单位是 MPa 还是 ksi。",
    ),
    low=0.15,
    high=1.5,
)
ODD_MATERIAL = Doubt(
    "odd_material",
    Text("Unusual material constants", "材料常数异常"),
    Text(
        "The material constants are far from those of any metal. Check their values "
        "and their order: α, S, σm0.",
        "材料常数远离常见金属的范围。请核对数值及其顺序：α、S、σm0。",
    ),
)
# Its thresholds for α, S and σm0. The last spans ksi and MPa.
USUAL_CONSTANTS = ((2, 6), (1.3, 2.6), (25, 2500))
# The lowest ratio; and in a spectrum, the share of the damage from rows below it.
COMPRESSION = Doubt(
    "compression",
    Text("A load mainly in compression", "载荷以受压为主"),
    Text(
        "The result rests on a stress ratio below {low:g}, where the model has not been "
        "tested. Check the ratio.",
        "结果依赖于小于 {low:g} 的应力比，模型在此未经验证。请核对应力比。",
    ),
    low=-1,
    high=0.5,
)
LIMIT_ABOVE_REQUIRED = Doubt(
    "limit_above_required",
    Text("A fatigue limit above the required DFR", "疲劳极限高于所需的 DFR"),
    Text(
        "The fatigue limit is above the required DFR, so the result depends on the cycles that the limit "
        "leaves out. Check the limit.",
        "疲劳极限高于所需的 DFR，结果取决于被疲劳极限略去的循环。请核对疲劳极限。",
    ),
)

# Lines through test points. How far 1e5 lies beyond them, as a share of their distance in ln N.
NOT_BRACKETED = Doubt(
    "not_bracketed",
    Text("Both points on one side of 1e5 cycles", "两点位于 1e5 次的同侧"),
    Text(
        "The two N95/95 do not bracket 1e5 cycles, so the result is extrapolated. Check the stresses: the "
        "method needs a level on each side.",
        "两个 N95/95 未分居 1e5 次循环两侧，结果是外推得到的。请核对应力：本方法要求两侧各有一个应力水平。",
    ),
    high=0.15,
)
# The power of the stress with which life falls.
ODD_SLOPE = Doubt(
    "odd_slope",
    Text("An unusual slope", "斜率异常"),
    Text(
        "Life falls with stress to the power {power:.1f}, outside the usual {low:g} to "
        "{high:g}. Check the stresses.",
        "寿命随应力的 {power:.1f} 次方下降，不在常见的 {low:g} 至 {high:g} 之间。请核对应力。",
    ),
    low=1.5,
    high=20,
)
LINEAR_AXES = Doubt(
    "linear_axes",
    Text("Linear axes", "线性坐标"),
    Text(
        "Linear axes give too high a stress between the two points. Use log-log axes, unless you "
        "must match an old report.",
        "线性坐标在两点之间给出的应力偏高。除核对旧报告外，请用双对数坐标。",
    ),
)
# Stresses that differ by less than this share are one stress, rounded in two ways.
SAME_STRESS = 0.001
# The shares of the lowest and of the highest tested stress.
EXTRAPOLATED = Doubt(
    "extrapolated",
    Text("Extrapolation", "外推"),
    Text(
        "The stress {stress:.4g} is far outside the stresses that were tested, so the result is "
        "extrapolated. Check that stress, and whether the trend holds that far.",
        "应力 {stress:.4g} 远在试验应力范围之外，结果是外推得到的。请核对该应力，并判断规律能否延伸至此。",
    ),
    low=0.85,
    high=1.15,
)
# The lowest part of the range of log loads, and the share of runouts in it.
NEAR_THE_LIMIT = Doubt(
    "near_the_limit",
    Text("Runouts near the fatigue limit", "接近疲劳极限"),
    Text(
        "Half or more of the specimens at the lowest stresses are runouts. Near a fatigue limit the curve "
        "bends, but this fit is straight. Compare a fit without those stresses, and use the lower result.",
        "最低应力处半数以上的试件越出。接近疲劳极限时曲线会弯折，而本拟合是直线。"
        "请与去掉这些应力后的拟合比较，取较低的结果。",
    ),
    low=0.2,
    high=0.5,
)
# The level of the test.
NOT_STRAIGHT = Doubt(
    "not_straight",
    Text("An S-N line that is not straight", "S-N 曲线不是直线"),
    Text(
        "The lives do not follow a straight S-N line, so the result may be too high at some stresses. Fit "
        "a narrower range of stress, which includes the stress that you need.",
        "寿命不符合 S-N 直线，结果在某些应力下可能偏高。请缩小拟合的应力范围，但须包含所需的应力。",
    ),
    low=0.005,
)
# The fewest failures, since with fewer the test mostly raises false alarms; and the test's signed root.
GROWING_SCATTER = Doubt(
    "growing_scatter",
    Text("Scatter that grows at low stress", "低应力下分散性增大"),
    Text(
        "The scatter grows as the stress falls, but the bound takes it as constant, so it may be too high "
        "at low stress. Find the lowest level's own bound with LIFE_FIT_BOUND, and use the lesser there.",
        "分散性随应力降低而增大，而置信限假定它不变，故在低应力下可能偏高。"
        "请用 LIFE_FIT_BOUND 求最低应力水平自身的置信限，在该处取两者中的较小值。",
    ),
    low=10,
    high=1.96,
)

# Cracks.
BEYOND_A0 = Doubt(
    "beyond_a0",
    Text("A crack larger than a0", "裂纹大于 a0"),
    Text(
        "The crack size a exceeds a0. Such cracks need fracture mechanics, not this "
        "method. Check both sizes.",
        "裂纹尺寸 a 大于 a0。这样的裂纹应按断裂力学分析，本方法不适用。请核对这两个尺寸。",
    ),
)
LARGE_CRACK = Doubt(
    "large_crack",
    Text("A large crack", "裂纹尺寸过大"),
    Text(
        "A size of {size:g} mm is too large for a small crack. Check whether it was entered in µm.",
        "尺寸 {size:g} mm 已不是小裂纹。请核对是否误按 µm 输入。",
    ),
    high=50,
)
