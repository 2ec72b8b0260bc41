"""The entry table of each template, and the headers by which labs name its columns.

Names are regular expressions over a header in lower case, with one space between words. A space in a
name may be left out.
"""

import re
from dataclasses import dataclass, replace
from typing import Literal

from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.filling import Rows

Kind = Literal["life", "stress", "length", "time", "force", "area", "plain", "status", "text", "date"]
NUMERIC = ("life", "stress", "length", "time", "force", "area", "plain")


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
    # Its name counts wherever it stands in a header, as in "wing root stress".
    anywhere: bool = False

    @property
    def title(self) -> Text:
        return Text(self.key, self.chinese)


@dataclass(frozen=True)
class Layout:
    # The first column names the row.
    columns: tuple[Column, ...]
    rows_are: Rows
    needs_load: bool = False
    # From --column: a header of the file, and the header that it stands for.
    told: tuple[tuple[str, str], ...] = ()


_SERIAL = "no|number|nr|#|index|item|row|序号|序"
_ID = Column(
    "id",
    "text",
    "试件编号",
    "(specimen|sample|coupon|test piece|spec)s?( (id|no|number|name|#))?|id|test (id|no|number)"
    "|(试件|试样|试验件|样品|样件)(编号|号|名称)?|编号|件号",
    f"{_SERIAL}|name|名称",
)
_LEVELS = {
    "max": ("max|maximum|peak|upper", "max", "最大|峰值|上限"),
    "min": ("min|minimum|valley|lower", "min", "最小|谷值|下限"),
    "mean": ("mean|average", "m|mean", "平均|均值"),
    "amplitude": ("amplitude|amp|alternating", "a|amp|alt", "幅值?|交变"),
    "range": ("range", "range", "范围|变程"),
}


def _level(level: str, kind: Kind) -> Column:
    """The maximum, minimum, mean, amplitude or range, of a stress or a force."""
    word, index, chinese = _LEVELS[level]
    what, letter, in_chinese = (
        ("stress|load", "s|σ|sigma", "应力|载荷") if kind == "stress" else ("load|force", "f|p", "载荷|力")
    )
    names = (
        f"({word}) ({what})|({what}) ({word})|({letter}) ({index})"
        f"|({chinese})(试验|循环|名义)?({in_chinese})|({in_chinese})({chinese})"
    )
    names += f"|(δ|delta) ({letter})" * (level == "range")
    order = -1 if level in ("amplitude", "range") else 1
    title = "".join([re.split(r"[|?]", chinese)[0], in_chinese.split("|")[0]][::order])
    key = f"{level} {'stress' if kind == 'stress' else 'force'}"
    return Column(key, kind, title, names, f"{word}|({chinese})值?", f"{what}|{letter}|{in_chinese}")


_RATIO = Column("R", "plain", "应力比", "(stress |load |r )?ratio|r( value)?|r 值|应力比|载荷比|循环特征")
_AREA = Column("area", "area", "截面积", "((net|gross|cross) )?(section(al)? )?area|[净毛横]?截?面积")
_STRESSES = {level: _level(level, "stress") for level in _LEVELS}
_STRESS = replace(
    _STRESSES["max"],
    names=f"{_STRESSES['max'].names}|(test |applied |nominal )?stress( level)?|(试验|名义)?应力(水平)?",
    weak_names=f"{_STRESSES['max'].weak_names}|s|σ|sigma|mpa|ksi",
    fillers="",
)
# Stresses come first, since "max load" is a stress unless it has a unit of force.
LOADS = (*_STRESSES.values(), _RATIO, *(_level(level, "force") for level in _LEVELS))
_CYCLE_COUNT = (
    "(number of |no of )?cycles|cycle( count)?|(kilo|k |mega)cycles|(循环|周)(次数|周次|数|次)|循环"
)
_REVERSALS = (
    "(number of )?(reversals|half cycles)( to (failure|fracture))?|(载荷|失效|破坏)?(反[向复]|半循环)次?数"
)
_LOG_OF = "(lg|ln|log)( 10)?"
_LIFE = Column(
    "cycles",
    "life",
    "循环次数",
    f"{_CYCLE_COUNT}|(fatigue |test )?(life|lives|lifetime)"
    "|cycles (to|at) (failure|fracture|crack|initiation)"
    f"|(total|test|failure|n) cycles|n f|{_REVERSALS}|({_LOG_OF} )?2 n( f)?|{_LOG_OF} n( f| i)?"
    "|(疲劳|试验|断裂|破坏|失效|循环|开裂|裂纹萌生|萌生)*(寿命|循环次数|循环数)",
    "n|n i|次数",
    f"{_LOG_OF}( of)?|对数",
    required=True,
    merges=False,
)
# Under these a yes means that the specimen failed; under the next, that it did not.
FAILED_FLAG = "failed|failure|broken|fractured|event|(是否)?(断裂|破坏|失效|开裂)(与否)?"
SURVIVED_FLAG = "run out|ro|censored|suspended|survived|(是否)?(越出|未断|删失|截尾|中止)"
# Labs use 1 both ways under these.
EITHER_FLAG = "cens|censor|censoring|(censoring|censor) indicator|delta|δ"
_STATUS = Column(
    "status",
    "status",
    "状态",
    f"(test |specimen )?(status|state)|(试验|试件|试样)?状态|(断裂|破坏)情况|stop reason|停[机止]原因"
    f"|{FAILED_FLAG}|{SURVIVED_FLAG}|{EITHER_FLAG}",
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
_SPECTRUM = (
    Column(
        "label",
        "text",
        "名称",
        "label|name|description|(load )?case|event|segment|(载荷)?工况(名称)?|(载荷)?名称|任务段|标签",
        f"{_SERIAL}|id|level|step|编号|级别|级数|载荷级",
    ),
    *LOADS,
    # The two ends of a cycle, in either order.
    Column("from", "stress", "起点应力", "from|start|起点|起始值?|始值", fillers="stress|load|level|应力"),
    Column("to", "stress", "终点应力", "to|end|终点|终止值?|终值", fillers="stress|load|level|应力"),
    _AREA,
    replace(
        _LIFE,
        names=f"{_CYCLE_COUNT}|{_REVERSALS}|counts?|occurrences|(出现|作用)?次数|频次|频数",
        weak_names="n|n i",
        fillers="per (block|flight)|block|flight|每?(块|谱块|次飞行|飞行|起落)",
    ),
)
_READINGS = (
    replace(_ID, key="specimen", weak_names="name|名称", required=True),
    replace(_STRESS, key="stress", chinese="应力"),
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
        "a|crack( (length|size|depth)s?)?|裂纹(长度|尺寸|深度)|裂长",
        "length|size|长度",
        required=True,
        merges=False,
    ),
)

_FACTORS = {letter: letter for letter in "abcdefu"} | {"eta": "η|eta", "r_c": "r c", "other": "other|其他"}
_DETAILS = (
    Column("detail", "text", "细节", "details?|name|location|细节(名称)?|名称|部位", f"{_SERIAL}|id|编号"),
    Column("scale", "plain", "应力系数", "(stress )?scale|应力(比例)?系数"),
    Column("base", "stress", "基准 DFR", "base( dfr)?|dfr( base)?|(dfr )?基[准本]值?( dfr)?", required=True),
    Column("cutoff", "stress", "截止值", "(dfr )?(cut off|截止值)"),
    *(
        Column(f"factor {key}", "plain", f"系数 {key}", f"(factor |系数 )?({names})( factor| 系数)?")
        for key, names in _FACTORS.items()
    ),
)
# Only --column gives these meanings.
_HOW_MANY = Column("specimens in the row", "plain", "每行件数", "specimens in the row|每行件数")
_SECOND_LIFE = replace(
    _LIFE, key="life 2", chinese="寿命2", names="life 2|寿命 2", weak_names="", required=False
)
_GROUP = Column("group", "text", "组别", "group|process|batch|lot|condition|treatment|工艺|组别?|批次|分组")

_SPECIMENS = (_ID, _STRESS, _LIFE, *LOADS[1:], _AREA, *_LOG, _HOW_MANY)
_COMPARED = tuple(replace(c, names=f"{c.names}|life 1|寿命 1") if c is _LIFE else c for c in _SPECIMENS)
SPECTRUM = Layout(_SPECTRUM, "spectrum", needs_load=True)
# A history is counted into a spectrum.
LOAD_HISTORY = Column(
    "history",
    "stress",
    "载荷历程",
    "history|stress(es)?|σ|sigma|[kmg]?pa|ksi|psi|(n|kgf?) mm( \\^)? 2|载荷历程|应力|兆帕",
    anywhere=True,
)
HISTORY = Layout((LOAD_HISTORY, Column("time", "date", "时间", "time|时间")), "spectrum")
# What a file for each template may hold.
LAYOUTS = {
    "dfr_single": (Layout(_SPECIMENS, "specimens"),),
    "dfr_two_point": (Layout(_SPECIMENS, "specimens", needs_load=True),),
    "dfr_compare": (Layout((*_COMPARED, _GROUP, _SECOND_LIFE), "specimens"),),
    "sn_curve": (Layout(_SPECIMENS, "specimens", needs_load=True),),
    "detail_life": (SPECTRUM, HISTORY),
    "detail_table": (Layout(_DETAILS, "details"), SPECTRUM, HISTORY),
    "dfr_strength": (Layout(_SPECIMENS, "specimens"),),
    "eifs": (Layout(_READINGS, "readings"),),
}
LOAD_KEYS = [column.key for column in LOADS]
