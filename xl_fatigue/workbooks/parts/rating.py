"""From N95/95 at a test load to the single-point DFR, and the verdict on a target."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.formulas import all_numbers, outside
from xl_fatigue.workbooks.kit.layout import (
    BELOW_ONE,
    FACTOR,
    FAIL,
    PASS,
    STRESS,
    Call,
    Check,
    Column,
    Layout,
    Outcome,
    Setting,
    Step,
    Table,
    Verdict,
)
from xl_fatigue.workbooks.kit.units import STRESS_UNIT
from xl_fatigue.workbooks.kit.words import Either, Say, beside, judged
from xl_fatigue.workbooks.parts.log import Log
from xl_fatigue.workbooks.parts.material import AMPLITUDE, amplitude, mean_check, stress
from xl_fatigue.workbooks.parts.reliable_life import add_reliable_life

TARGET = Setting("target", Text("Target DFR", "目标 DFR"), STRESS_UNIT)
DATA_MISSING = Outcome(Text("Data missing", "待补数据"), "open")

NO_ROW_AT_LOAD = Doubt(
    "no_row_at_load",
    Text("No specimen at the stated load", "没有试件处于设定载荷"),
    Text(
        "The settings state {stress:g} at R = {ratio:g}, but every specimen has another load in its row, "
        "and those loads are used. If they are right, enter one of them in the settings. Clear them only "
        "if they are left over from another test.",
        "设置中的载荷为 {stress:g}、R = {ratio:g}，但每个试件所在行都填了别的载荷，计算用的是后者。"
        "若表中的载荷无误，请把其中之一填入设置；只有当它们是其他试验遗留的，才应清除。",
    ),
)
_EXACT_ONLY = Text(
    "Specimens at different loads can be pooled only with exact S_C and S_R. Choose exact, on the More tab.",
    "载荷不一致时只能用精确的 S_C 和 S_R 合并。请在“更多”页选“精确”。",
)
_POOLED = Text(
    "The specimens' loads differ, so they are pooled: each life is converted to the test "
    "load along the S-N line.",
    "各试件的载荷不一致，已合并：各寿命沿 S-N 直线折算到试验载荷。",
)


def load_settings(log: Log, needed: str = "TRUE") -> list[Setting]:
    """The test stress, and the ratio unless that is fixed."""
    settings = [
        Setting(
            log.s_max,
            Text("Test stress σmax", "试验最大应力 σmax")
            if not log.suffix
            else log.label("σmax", "最大应力 σmax"),
            STRESS_UNIT,
            needed=needed,
            reported=needed,
        )
    ]
    if log.ratio.startswith("ratio"):
        settings.append(
            Setting(
                log.ratio,
                log.label("R" if log.suffix else "Stress ratio R", "应力比 R"),
                bounds=BELOW_ONE,
                needed=needed,
                initial=0.06,
                reported=needed,
            )
        )
    return settings


def _add_pooling(layout: Layout, log: Log, table: Table) -> None:
    table.columns += [
        Column(
            "own_amplitude",
            f'IF(AND(ready,[@stress]<>""),{amplitude("[@stress]", "[@ratio]")},"")',
            Text("Amplitude A", "当量幅值 A"),
            STRESS,
        ),
        Column(
            "factor",
            f'IF(OR([@own_amplitude]="",{log}_amplitude=""),"",([@own_amplitude]/{log}_amplitude)^exponent)',
            Text("Life factor to the test load", "折算系数"),
            FACTOR,
        ),
        Column("own_used", 'IF([@used]="","",[@used]/[@factor])'),
        Column("at_load", 'IF([@moved]="",0,IF(ABS([@factor]-1)<0.000000001,1,0))'),
    ]
    layout.steps += [
        Step(
            "mixed", outside(0.999999999, 1.000000001, f"{log}_factor"), Text("Loads are mixed", "载荷不一致")
        ),
        Step(f"{log}_lowest", f'IF({log}_count>0,{stress(f"MIN({log}_own_amplitude)")},"")'),
        Step(f"{log}_highest", f'IF({log}_count>0,{stress(f"MAX({log}_own_amplitude)")},"")'),
        Step(f"{log}_shortest", f"{log}_safe_life/MAX({log}_factor)"),
        Step(f"{log}_longest", f"{log}_safe_life/MIN({log}_factor)"),
    ]
    layout.late_faults.append(Check('AND(mixed=TRUE,OR(s_c<>"exact",s_r<>"exact"))', _EXACT_ONLY))
    layout.doubts.append(
        log.raised(NO_ROW_AT_LOAD, f"SUM({log}_at_load)=0", stress=log.s_max, ratio=log.ratio)
    )
    layout.notes.append(Check("mixed=TRUE", _POOLED))


def add_single_point(
    layout: Layout, log: Log, table: Table, *, sequential: str = "", more_planned: str = "FALSE"
) -> list[str]:
    """Needs the log's load, the material, and what `add_reliable_life` needs.

    Gives what that does, `<log>_amplitude` and `<log>_dfr`, and with own loads `mixed` and `[@factor]`.
    Returns the stresses, at R = 0.06, that should be usual ones.
    """
    load = f"{log}_amplitude"
    layout.faults.append(mean_check(log.s_max, load_settings(log)[0].label, log.ratio))
    layout.steps.append(
        Step(
            load,
            amplitude(log.s_max, log.ratio),
            log.label("Amplitude of the test", "试验的当量幅值"),
            AMPLITUDE,
            STRESS,
        )
    )
    if log.own_loads:
        _add_pooling(layout, log, table)
    add_reliable_life(layout, log, table, sequential=sequential, more_planned=more_planned)
    layout.steps += [
        Step(
            f"{log}_rated",
            f"{load}*({log}_safe_life/100000)^(1/exponent)",
            log.label("Amplitude for 1e5 cycles", "1e5 次的当量幅值"),
            "A_DFR = A·(N95/95 / 1e5)^lg S",
            STRESS,
        ),
        Step(
            f"{log}_dfr",
            stress(f"{log}_rated"),
            log.label("Single-point DFR", "单点法 DFR"),
            "2·A_DFR·σm0 / (0.94·σm0 + 1.06·A_DFR)",
            STRESS,
        ),
        Step(f"{log}_load", f'IF({log}_count>0,{stress(load)},"")'),
    ]
    lives = (f"{log}_shortest", f"{log}_longest") if log.own_loads else (f"{log}_safe_life",)
    line = doubts.OFF_THE_LINE
    layout.doubts.append(
        log.raised(
            line,
            outside(line.low, line.high, *lives),
            life=f"IF({lives[0]}<{line.low},{lives[0]},{lives[-1]})",
        )
    )
    tested = f"AND({log}_count>0,NOT({sequential or 'FALSE'}))"
    rest = f"material_constants,specimen_factor,{log}_failed"
    one_load = f"AND({tested},NOT(mixed))" if log.own_loads else tested
    layout.calls.append(
        Call(
            f"{log}_dfr_by_addin",
            "DFR_SINGLE",
            f"{log}_used,{log.s_max},{log.ratio},{rest},s_c,s_r",
            one_load,
            f"{log}_dfr",
        )
    )
    if log.own_loads:
        each = f"{log}_own_used,{log}_stress,{log}_ratio,{rest}"
        layout.calls.append(Call("pooled_by_addin", "DFR_POOLED", each, f"AND({tested},mixed)", f"{log}_dfr"))
        if sequential:
            layout.calls.append(
                Call(
                    "sequential_by_addin",
                    "DFR_SEQUENTIAL",
                    each,
                    f"AND({log}_count>0,{sequential})",
                    f"{log}_dfr",
                )
            )
    return [f"{log}_dfr", f"{log}_load", *([f"{log}_lowest", f"{log}_highest"] if log.own_loads else [])]


def add_target(
    layout: Layout, name: Text, *logs: Log, may_stop: str = "FALSE", more_planned: str = "FALSE"
) -> None:
    """The verdict and the conclusion. Needs `out_dfr`, which has this name, and `target`.

    Unless the lab `may_stop`, only a test that has ended can PASS.
    """
    awaited, running = (
        "+".join(f"{log}_{status}" for log in logs) + ">0" for status in ("awaited", "running")
    )
    running = f"OR({running},{more_planned})"
    cases = [
        (awaited, DATA_MISSING),
        (f"AND(out_dfr>=target,OR({may_stop},NOT({running})))", PASS),
        ("out_dfr>=target", Outcome(Text("Met so far", "目前达到"), "open")),
        (running, Outcome(Text("Not yet", "尚未达到"), "open")),
        ("TRUE", FAIL),
    ]
    label = Text("Verdict on the target", "是否达到目标")
    layout.verdicts.insert(0, Verdict("verdict", label, all_numbers("out_dfr", "target"), cases))
    dfr, target = beside("out_dfr", "target", "2"), "ROUND(target,6)"

    def said(en: str, zh: str) -> Say:
        return Say(Text(en, zh), name=name, dfr=dfr, target=target, unit=STRESS_UNIT)

    layout.conclusion = [
        Either(
            "ISNUMBER(out_dfr)",
            said("The {name} is {dfr} {unit}", "{name}为 {dfr} {unit}"),
            said("These data give no {name}", "由这些数据得不出 {name}"),
        ),
        judged(
            "verdict",
            said(", which meets the target of {target} {unit}", "，达到 {target} {unit} 的目标"),
            said(", which does not meet the target of {target} {unit}", "，未达到 {target} {unit} 的目标"),
            said(
                ", but there is no verdict yet on the target of {target} {unit}",
                "，但对 {target} {unit} 的目标尚无结论",
            ),
        ),
        Either(running, Text("; the test has not ended", "；试验尚未结束")),
    ]
