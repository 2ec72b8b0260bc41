"""The doubts that only crack readings can raise. method/doubts.py has the others."""

from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text, joined

# The share of specimens that bend one way; and the median of their later rate over their earlier one.
NOT_EXPONENTIAL = Doubt(
    "not_exponential",
    Text("Growth that is not exponential", "扩展不按指数规律"),
    Text(
        "The growth is not exponential, or not as the given b assumes: Q in the later readings is "
        "{times:.2g} times that in the earlier ones. Fit b, or leave out the largest sizes. "
        "Keep the smallest.",
        "裂纹不按指数规律（或给定的 b）扩展：后段的 Q 是前段的 {times:.2g} 倍。"
        "请拟合 b，或去掉最大的那些尺寸；最小的尺寸应予保留。",
    ),
    low=0.8,
    high=1.3,
    brief=Text(
        "The growth is not exponential. Look at the bound at the fitted b, or leave out the largest sizes "
        "until the plot is straight. Keep the smallest.",
        "裂纹不按指数规律扩展。请查看按拟合的 b 求得的置信上限，或去掉最大的那些尺寸，使图线变直；"
        "最小的尺寸应予保留。",
    ),
)
# How many times as large the bound on the flaw becomes.
GROWTH_EXPONENT = Doubt(
    "growth_exponent",
    Text("A growth exponent above the one assumed", "扩展指数大于假定值"),
    Text(
        "The readings give a growth exponent b = {b:.2f}, above the {assumed:g} that is assumed. With it "
        "the 95/95 flaw is {larger:.0%} larger, at {size:.4g} mm. Use the bound at the fitted b.",
        "判读数据给出扩展指数 b = {b:.2f}，大于假定的 {assumed:g}。按此计算，"
        "95/95 缺陷尺寸增大 {larger:.0%}，为 {size:.4g} mm。请采用按拟合的 b 求得的置信上限。",
    ),
    high=1.1,
)
B_ASSUMED = Doubt(
    "b_assumed",
    Text("A growth exponent that was assumed", "扩展指数为假定值"),
    Text(
        "b = 1 was assumed, and the readings are too few to check it. If b is larger, so is the flaw. Take "
        "three or more readings of each crack.",
        "已假定 b = 1，而判读值太少，无法验证。若 b 更大，缺陷也更大。请对每条裂纹判读至少 3 次。",
    ),
)
_MORE_READINGS = Text(
    "Add readings near that size. You may choose another a_r, but keep the true repair size.",
    "请在该尺寸附近补充判读。a_r 可以另选，但修理尺寸应保持实际值。",
)
EXTENDED_TTCI = Doubt(
    "extended_ttci",
    Text("A size beyond the readings", "尺寸超出判读范围"),
    joined(
        Text(
            "{size:.4g} mm is beyond the readings of {count} of {total} specimens ({names}), so their time "
            "to that size is extrapolated.",
            "{size:.4g} mm 超出 {total} 个试件中 {count} 个（{names}）的判读范围，"
            "它们达到该尺寸的时间是外推的。",
        ),
        _MORE_READINGS,
    ),
    brief=joined(
        Text(
            "a_r or the repair size is beyond the readings of some specimens, so their time to that size is "
            "extrapolated.",
            "a_r 或修理尺寸超出部分试件的判读范围，它们达到该尺寸的时间是外推的。",
        ),
        _MORE_READINGS,
    ),
)
X_U_ON_BOUND = Doubt(
    "x_u_on_bound",
    Text("x_u at the end of its range", "x_u 落在边界上"),
    Text(
        "The search for x_u ended at the largest EIFS, so the data do not determine it, and the estimates "
        "may be unsafe. Enter a larger x_u: the cautious choice is a_r.",
        "x_u 的搜索止于最大的 EIFS，数据不能确定它，估计值可能偏危险。请给定更大的 x_u，取 a_r 偏保守。",
    ),
)
