"""The ranges in which results hold, for Python's docstrings, the help page and the reference."""

from xl_fatigue.method import doubts
from xl_fatigue.text import Text, joined

KNOWN_SHAPE = Text(
    "The lives must be independent, and follow a Weibull distribution with the material's shape α. "
    "If the true α is smaller, the result is less safe than it says.",
    "各寿命须相互独立，并服从形状参数为材料 α 的威布尔分布。若真实的 α 更小，结果的安全程度低于名义值。",
)
FIXED_PLAN = joined(
    KNOWN_SHAPE,
    Text(
        "Decide before the test when it will stop. "
        "With fewer than {least:g} failures, the result carries a doubt.",
        "须在试验前确定何时停止。破坏少于 {least:g} 件时，结果带有疑点。",
    ).format(least=doubts.FEW_FAILURES.low),
)
FITTED_SHAPE = Text(
    "The lives must follow a Weibull distribution, with at least two different failures.",
    "寿命须服从威布尔分布，且至少有 2 个不同的破坏数据。",
)
MEAN_STRESS = Text(
    "The stress ratio must be below 1, and the mean stress below σm0.",
    "应力比须小于 1，平均应力须小于 σm0。",
)
LINE = joined(
    Text(
        "The S-N line holds for lives from {low:,.0f} to {high:,.0f} cycles.",
        "S-N 直线适用于 {low:,.0f} 至 {high:,.0f} 次循环的寿命。",
    ).format(low=doubts.OFF_THE_LINE.low, high=doubts.OFF_THE_LINE.high),
    MEAN_STRESS,
)
TESTED_DFR = joined(FIXED_PLAN, LINE)
SPECTRUM = joined(
    LINE,
    Text("Miner's rule ignores the order of the loads.", "Miner 法则不考虑载荷顺序的影响。"),
)
ONE_SCATTER = Text(
    "The bound assumes the same scatter at every stress. Real lives often scatter more at low stress, and "
    "the bound is then too high there. A small test seldom shows this.",
    "置信限假定各应力下的分散性相同。实际寿命常在低应力下更分散，此时该处的置信限偏高；"
    "试件较少时往往看不出来。",
)
FITTED_LINE = joined(
    Text(
        "The fit needs five failures, or two if α is known, at more than one stress. The line is straight "
        "on log axes, and holds only near the tested stresses. It does not describe the fatigue limit.",
        "拟合至少需要 5 个破坏数据（α 已知时 2 个），且不在同一应力下。"
        "该曲线在对数坐标下为直线，只适用于试验应力范围附近，不描述疲劳极限。",
    ),
    ONE_SCATTER,
)
CRACK_LAW = Text(
    "Dong's crack law holds for a from 0 to a0, with both sizes in mm.",
    "董登科的裂纹公式适用于 a 从 0 到 a0 的范围，两个尺寸均以 mm 计。",
)
SMALL_CRACKS = Text(
    "It holds for small cracks that grow exponentially, as da/dt = Q·a.",
    "适用于按指数规律 da/dt = Q·a 扩展的小裂纹。",
)
READINGS = joined(
    SMALL_CRACKS,
    Text(
        "Each specimen needs at least two readings, and its crack must not shrink.",
        "每个试件至少需要 2 个判读值，且裂纹不得变短。",
    ),
)
LEVELS = joined(
    READINGS,
    Text(
        "Each stress level needs at least three specimens. a_r should lie within the readings.",
        "每个应力水平至少需要 3 个试件。a_r 应在判读范围之内。",
    ),
)
BOUNDED_LEVELS = joined(
    LEVELS,
    Text(
        "x_u must be above the EIFS of every specimen, and not above a_r.",
        "x_u 须大于每个试件的 EIFS，且不大于 a_r。",
    ),
)
DISTRIBUTION = joined(
    SMALL_CRACKS,
    Text(
        "It takes x_u, α and Qβ as exact, so the result has no confidence level.",
        "x_u、α 和 Qβ 按准确值处理，因此结果不含置信度。",
    ),
)
POWER_LAW = Text(
    "Q must rise with the stress. The power law holds only between the tested stresses.",
    "Q 须随应力升高而增大。该幂律只适用于试验应力范围之内。",
)
