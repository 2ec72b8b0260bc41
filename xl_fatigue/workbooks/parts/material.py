"""The material and the unit of stress, and the stress-life model as formula text."""

from xl_fatigue.cells.units import KSI
from xl_fatigue.method import doubts
from xl_fatigue.method.materials import ALUMINIUM, SHAPE_RANGE, TITANIUM
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import UNREAD, among, first_of, outside
from xl_fatigue.workbooks.kit.layout import (
    FACTOR,
    Bounds,
    Check,
    Column,
    Layout,
    Raised,
    Result,
    Setting,
    Step,
    Table,
    raised,
)
from xl_fatigue.workbooks.kit.units import NO_UNIT, STRESS_UNIT
from xl_fatigue.workbooks.kit.words import about, first_words, symbol

UNIT_OF_STRESS = Setting(
    "stress_unit",
    Text("Unit of stress", "应力单位"),
    bounds=None,
    choices=(symbol("MPa"), symbol("ksi")),
    default=symbol("MPa"),
    initial=symbol("MPa"),
    reported="FALSE",
)
MODEL = Text(
    "The DFR is the σmax at R = 0.06 that gives 1e5 cycles, with 95% reliability and 95% confidence. Life "
    "follows N = 1e5·(A/A_DFR)^(−1/lg S), with the equivalent amplitude A = σa·σm0/(σm0 − σm).",
    "DFR 是在 95% 可靠度和 95% 置信度下、R = 0.06 时寿命为 1e5 次循环的 σmax。"
    "寿命按 N = 1e5·(A/A_DFR)^(−1/lg S) 计算，其中当量幅值 A = σa·σm0/(σm0 − σm)。",
)
AMPLITUDE = "A = σa·σm0 / (σm0 − σm)"
MEAN_TOO_HIGH = Text(
    "The mean stress reaches σm0, where the model ends. Check the stress, its unit and the material.",
    "平均应力达到 σm0，超出模型范围。请核对应力、单位和材料。",
)

# The names that the formulas know beside the choices, and beside alloys such as 7050-T7451.
ALUMINIUM_NAMES = (
    "aluminium",
    "aluminum",
    "铝",
    "铝锂合金",
    "al-li",
    "al-li-s4",
    "ly12",
    "ly12cz",
    "lc4",
    "2a12",
    "7a04",
)
TITANIUM_NAMES = ("titanium", "钛", "tc4", "tc4-dt", "tc18", "tc21", "ta15", "ti-6al-4v", "ti6al4v")
_ALLOY = (
    'AND(ISNUMBER(FIND(LEFT({word},1),"2567")),MID({word},5,2)="-t",'
    'IFERROR(VALUE(LEFT({word},4))&""=LEFT({word},4),FALSE))'
)
_OTHER_NAMES = first_of(
    [(among("{word}", ALUMINIUM_NAMES), '"Al"'), (among("{word}", TITANIUM_NAMES), '"Ti"'), (_ALLOY, '"Al"')],
    UNREAD,
)
_OWN = Text(
    "For any other material choose custom, and enter α, S and σm0 from your handbook on the More tab.",
    "其他材料请选“自定义”，并在“更多”页填写手册中的 α、S、σm0。",
)
_CUSTOM_ONLY = Text(
    "Take it from your handbook. Enter it only if the material is custom.",
    "取自手册。仅当材料为“自定义”时填写。",
)
_BOTH = Text(
    "A named material and custom constants are both entered. Choose custom, or clear the constants on the "
    "More tab.",
    "同时填写了材料名和自定义常数。请把材料选为“自定义”，或清除“更多”页的常数。",
)
_OF_AL = Text(
    "α, S and σm0 are those of aluminium in Chen et al. 2016.", "α、S、σm0 取陈安等（2016）给出的铝合金值。"
)
_OF_TI = Text(
    "α, S and σm0 are those of titanium in Yao et al. 2009.", "α、S、σm0 取要玉宏等（2009）给出的钛合金值。"
)
_OF_THE_USER = Text(
    "α, S and σm0 were entered by the author of this report, who answers for their source.",
    "α、S、σm0 由本报告的编制人输入，其来源由编制人说明。",
)
_LOW, _HIGH = SHAPE_RANGE


def amplitude(s_max: str, ratio: str = "0.06") -> str:
    return f"{s_max}*(1-{ratio})/2*s_m0/(s_m0-{s_max}*(1+{ratio})/2)"


def stress(equivalent: str, ratio: str = "0.06") -> str:
    """The σmax that has this equivalent amplitude."""
    return f"2*{equivalent}*s_m0/(s_m0*(1-{ratio})+{equivalent}*(1+{ratio}))"


def life_at(equivalent: str, rated: str = "rated_amplitude") -> str:
    return f"100000*({rated}/{equivalent})^exponent"


def amplitude_at(life: str) -> str:
    return f"rated_amplitude*(100000/{life})^(1/exponent)"


def rated_step(formula: str, style: str) -> Step:
    label = Text("Amplitude for 1e5 cycles", "1e5 次的当量幅值")
    return Step("rated_amplitude", formula, label, f"{AMPLITUDE}; σmax = DFR, R = 0.06", style)


def limit_step(formula: str, style: str) -> Step:
    label = Text("Amplitude of the limit", "疲劳极限的当量幅值")
    return Step("limit_amplitude", formula, label, AMPLITUDE, style)


def mean_too_high(s_max: str, ratio: str = "0.06") -> str:
    return f"AND(ISNUMBER(s_m0),ISNUMBER({ratio}),N({s_max})*(1+N({ratio}))/2>=N(s_m0))"


def mean_check(s_max: str, label: Text, ratio: str = "0.06") -> Check:
    return Check(mean_too_high(s_max, ratio), about(label, MEAN_TOO_HIGH))


def odd_stress(*ratings: str) -> Raised:
    """`ratings` are stresses at R = 0.06."""
    doubt = doubts.ODD_STRESS
    return raised(
        doubt, f"IF(ISNUMBER(s_m0),{outside(f'{doubt.low}*s_m0', f'{doubt.high}*s_m0', *ratings)},FALSE)"
    )


def add_material(layout: Layout, needed: str = "TRUE") -> Setting:
    """Needs `stress_unit`. Gives `alpha`, `s_factor`, `s_m0`, `exponent` and `material_constants`.

    Returns the setting `material`.
    """
    custom = 'material="custom"'
    own = (
        (
            "alpha",
            "alpha",
            "α",
            Text("Weibull shape α", "形状参数 α"),
            Bounds(f"AND({{x}}>={_LOW},{{x}}<={_HIGH})", f"{_LOW:g} – {_HIGH:g}"),
        ),
        ("s", "s_factor", "S", Text("Slope parameter S", "斜率参数 S"), Bounds("{x}>1", "> 1")),
        (
            "s_m0",
            "s_m0",
            "σm0",
            Text("Intercept σm0", "等寿命线交点 σm0"),
            Bounds("{x}>N(own_s_factor)", "> S"),
        ),
    )
    for (name, step, letter, label, bounds), of_al, of_ti in zip(own, ALUMINIUM, TITANIUM, strict=True):
        unit = STRESS_UNIT if name == "s_m0" else NO_UNIT
        layout.rare_settings.append(
            Setting(
                name,
                Text(f"Custom {letter}", f"自定义{label.zh}"),
                unit,
                bounds,
                needed=custom,
                hint=_CUSTOM_ONLY,
                read_as=f"own_{step}",
                reported="FALSE",
            )
        )
        in_unit = f'/IF(stress_unit="ksi",{KSI:.12f},1)' * (name == "s_m0")
        known = first_of(
            [
                (custom, f"own_{step}"),
                ('material="Al"', f"{of_al:g}{in_unit}"),
                ('material="Ti"', f"{of_ti:g}{in_unit}"),
            ]
        )
        layout.steps.append(
            Step(step, known, label, f"Al {of_al:g}, Ti {of_ti:g}" + " MPa" * bool(in_unit), always=True)
        )
        layout.constants.append(Result(step, label, step, unit, "0.00"))
    layout.steps.append(
        Step(
            "exponent",
            "1/LOG10(s_factor)",
            Text("Exponent of the S-N line", "S-N 直线的指数"),
            "1 / lg S",
            FACTOR,
            always=True,
        )
    )
    sources = [('material="Al"', _OF_AL), ('material="Ti"', _OF_TI), (custom, _OF_THE_USER)]
    layout.conventions.append(first_words(sources))
    layout.tables.append(Table("material", 3, [Column("constants", "CHOOSE([@row],alpha,s_factor,s_m0)")]))
    layout.faults.append(Check('AND(material<>"custom",own_alpha&own_s_factor&own_s_m0<>"")', _BOTH))
    odd = (
        outside(*usual, name)
        for usual, name in zip(doubts.USUAL_CONSTANTS, ("alpha", "s_factor", "s_m0"), strict=True)
    )
    layout.doubts.append(raised(doubts.ODD_MATERIAL, f"OR({','.join(odd)})"))
    choices = (Text("Al", "铝合金"), Text("Ti", "钛合金"), Text("custom", "自定义"))
    return Setting(
        "material",
        Text("Material", "材料"),
        bounds=None,
        choices=choices,
        needed=needed,
        hint=_OWN,
        other_words=_OTHER_NAMES,
    )
