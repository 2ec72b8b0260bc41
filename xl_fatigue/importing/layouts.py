"""The entry table of each template, and the headers by which labs name its columns.

Names are regular expressions over a header in lower case, with one space between words. A space in a
name may be left out.
"""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["life", "stress", "length", "time", "status", "text", "date"]
NUMERIC = ("life", "stress", "length", "time")


@dataclass(frozen=True)
class Column:
    key: str
    kind: Kind
    chinese: str
    names: str
    # Names that may mean something else. They count only if no column has a plainer one.
    weak_names: str = ""
    # Words that may stand beside a name, but are none themselves.
    fillers: str = ""
    required: bool = False
    # A merged cell stands for every row that it covers. Not so for a measurement.
    merges: bool = True


@dataclass(frozen=True)
class Layout:
    # The first column names the row.
    columns: tuple[Column, ...]
    most_rows: int
    rows_are: Literal["specimens", "loads", "readings"]


_SERIAL = "no|number|nr|#|index|item|row|序号|序"
_ID = Column(
    "id",
    "text",
    "试件编号",
    "(specimen|sample|coupon|test piece|spec)s?( (id|no|number|name|#))?|id|test (id|no|number)"
    "|(试件|试样|试验件|样品|样件)(编号|号|名称)?|编号|件号",
    f"{_SERIAL}|name|名称",
)
_MAXIMUM = (
    "(max|maximum|peak) stress|stress (max|maximum)|(s|σ|sigma) max"
    "|最大(试验|循环|名义)?应力|峰值应力|应力峰值"
)
_STRESS = Column(
    "stress",
    "stress",
    "最大应力",
    f"{_MAXIMUM}|(test |applied |nominal )?stress( level)?|(试验|名义)?应力(水平)?",
    "s|σ|sigma",
    "max|maximum|最大|最大值",
)
_CYCLE_COUNT = (
    "(number of |no of )?cycles|cycle( count)?|(kilo|k |mega)cycles|(循环|周)(次数|周次|数|次)|循环"
)
_LIFE = Column(
    "cycles",
    "life",
    "循环次数",
    f"{_CYCLE_COUNT}|(fatigue |test )?(life|lives|lifetime)"
    "|cycles (to|at) (failure|fracture|crack|initiation)"
    "|(total|test|failure) cycles|n f"
    "|(疲劳|试验|断裂|破坏|失效|循环|开裂|裂纹萌生|萌生)*(寿命|循环次数|循环数)",
    "n|n i|次数",
    required=True,
    merges=False,
)
# Under these a yes means that the specimen failed; under the next, that it did not.
FAILED_FLAG = "failed|failure|broken|fractured|event|(是否)?(断裂|破坏|失效|开裂)(与否)?"
SURVIVED_FLAG = "run out|censored|suspended|survived|(是否)?(越出|未断|删失|截尾|中止)"
_STATUS = Column(
    "status",
    "status",
    "状态",
    f"(test |specimen )?(status|state)|(试验|试件|试样)?状态|(断裂|破坏)情况|{FAILED_FLAG}|{SURVIVED_FLAG}",
    "(test )?(result|outcome)|(试验)?结果",
)
_LOG = (
    _STATUS,
    Column(
        "location",
        "text",
        "破坏位置",
        "((failure|fracture|crack) )?(location|position|site|origin)"
        "|(破坏|断裂|失效|开裂|裂纹|断口|起裂)?(位置|部位)",
    ),
    Column("date", "date", "日期", "(test )?date|date of test|date tested|(试验|测试|完成)?日期"),
    Column("remarks", "text", "备注", "remarks?|notes?|comments?|备注|说明|注"),
)
_ANY_STRESS = "stress|应力|s|σ"
_SPECTRUM = (
    Column(
        "label",
        "text",
        "名称",
        "label|name|description|(load )?case|event|segment|(载荷)?工况(名称)?|(载荷)?名称|任务段|标签",
        f"{_SERIAL}|id|level|step|编号|级别|级数|载荷级",
    ),
    Column("s_max", "stress", "最大应力", _MAXIMUM, "max|maximum|peak|最大值?|峰值", _ANY_STRESS, True),
    Column(
        "s_min",
        "stress",
        "最小应力",
        "(min|minimum|valley) stress|stress (min|minimum)|(s|σ|sigma) min"
        "|最小(循环|名义)?应力|谷值应力|应力谷值",
        "min|minimum|valley|最小值?|谷值",
        _ANY_STRESS,
        True,
    ),
    replace(
        _LIFE,
        names=f"{_CYCLE_COUNT}|counts?|occurrences|(出现|作用)?次数|频次|频数",
        weak_names="n|n i",
        fillers="per (block|flight)|block|flight|每?(块|谱块|次飞行|飞行|起落)",
    ),
)
_READINGS = (
    replace(_ID, key="specimen", weak_names="name|名称", required=True),
    replace(_STRESS, required=True),
    Column(
        "t",
        "time",
        "时间",
        f"t|time|(flight )?hours|flights|life|{_CYCLE_COUNT}"
        "|(飞行|试验)?(时间|小时数?)|(飞行|起落)(次数|数)|寿命",
        "n",
        required=True,
        merges=False,
    ),
    Column(
        "a",
        "length",
        "裂纹长度",
        "a|crack( (length|size|depth))?|裂纹(长度|尺寸|深度)|裂长",
        "length|size|长度",
        required=True,
        merges=False,
    ),
)

_SPECIMEN_LOG = Layout((_ID, _STRESS, _LIFE, *_LOG), 60, "specimens")
LAYOUTS = {
    "dfr_single": _SPECIMEN_LOG,
    "dfr_two_point": replace(_SPECIMEN_LOG, columns=(_ID, replace(_STRESS, required=True), _LIFE, *_LOG)),
    "dfr_strength": _SPECIMEN_LOG,
    "detail_life": Layout(_SPECTRUM, 500, "loads"),
    "eifs": Layout(_READINGS, 1000, "readings"),
}
