"""Settings of Office and Windows that stop the add-in. They are read, and never changed."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from xl_fatigue.hosts.excel import layout
from xl_fatigue.hosts.excel.setup import windows, wps
from xl_fatigue.text import Text, joined

_CALCULATE = Text(
    "To recalculate a workbook without the add-in, type in Command Prompt: {command} calc book.xlsx",
    "若要不用加载项而重新计算工作簿，请在命令提示符中输入：{command} calc book.xlsx",
).format(command=layout.COMMAND)
_NO_EXCEL = joined(Text("Neither Excel nor WPS was found.", "未找到 Excel 或 WPS。"), _CALCULATE)
_STORE_EXCEL = Text(
    "This Excel comes from the Microsoft Store, and cannot connect to Python. "
    "Install Office from office.com.",
    "此 Excel 来自 Microsoft Store，无法与 Python 通信。请改从 office.com 安装 Office。",
)
_CHILD_PROCESSES = Text(
    "Microsoft Defender blocks Office from creating child processes. Ask IT to exempt {path}.",
    "Microsoft Defender 禁止 Office 创建子进程。请联系 IT 人员将 {path} 从该规则中排除。",
)
_WIN32_CALLS = Text(
    "Microsoft Defender blocks Win32 API calls from Office macros. Ask IT to exempt {path}.",
    "Microsoft Defender 禁止 Office 宏调用 Win32 API。请联系 IT 人员将 {path} 从该规则中排除。",
)
_DISABLED_ITEM = Text(
    "Excel has disabled the add-in. Enable it under File > Options > Add-ins > Manage: Disabled Items.",
    "Excel 已禁用此加载项。请在“文件 > 选项 > 加载项 > 管理：禁用项目”中重新启用。",
)
_VBA_OFF = joined(
    Text("VBA is switched off for Office on this PC. Ask IT.", "本机已禁用 Office 的 VBA。请联系 IT 人员。"),
    _CALCULATE,
)
_TRUST_CENTER = Text(
    "In Excel's Trust Center, '{setting}' is turned on, which can stop the add-in. "
    "Ask IT whether it may be turned off.",
    "Excel 信任中心启用了“{setting}”，可能阻止加载项运行。请咨询 IT 人员能否取消该设置。",
)
_TRUST_SETTINGS = {
    ("", "disablealladdins"): Text("Disable all Application Add-ins", "禁用所有应用程序加载项"),
    ("", "requireaddinsig"): Text("Require Application Add-ins to be signed", "要求受信任的发布者签署加载项"),
    ("\\Trusted Locations", "alllocationsdisabled"): Text(
        "Disable all Trusted Locations", "禁用所有受信任位置"
    ),
}

# 16.0 is every Office from 2016 to 365.
_OFFICE = r"Microsoft\Office\16.0"
_STORE_PACKAGE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"
_DEFENDER = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
_INTUNE = r"Software\Policies\Microsoft\Windows Defender\Policy Manager"
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_WIN32_CALL_RULE = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_POLICY_THEN_OWN = ("Software\\Policies", "Software")


def office_problems() -> list[Text]:
    return [*_edition(), *_defender(), *_excel_security()]


def _edition() -> Iterator[Text]:
    for_user = windows.registry_values("user", wps.EXCEL_PROGRAM)
    program = str((windows.registry_values("machine", wps.EXCEL_PROGRAM) or for_user).get("", "")).lower()
    store_data = Path(os.environ["LOCALAPPDATA"], "Packages", _STORE_PACKAGE)
    if "\\windowsapps\\" in program or (not program and store_data.exists()):
        yield _STORE_EXCEL
    elif "excel.exe" not in program and not wps.is_present():
        yield _NO_EXCEL


def _defender() -> Iterator[Text]:
    rules: dict[str, object] = {}
    excluded: list[str] = []
    for root in reversed(_POLICY_THEN_OWN):
        rules |= windows.registry_values("machine", f"{root}\\{_DEFENDER}\\Rules")
        excluded += windows.registry_values("machine", f"{root}\\{_DEFENDER}\\ASROnlyExclusions")
    intune = {name: str(text).lower() for name, text in windows.registry_values("machine", _INTUNE).items()}
    rules |= dict(re.findall(r"([0-9a-f-]{36})\s*=\s*(\d)", intune.get("asrrules", "")))
    excluded += intune.get("asronlyexclusions", "").split("|")
    for rule, path, problem in (
        (_CHILD_PROCESS_RULE, layout.runtime(), _CHILD_PROCESSES),
        (_WIN32_CALL_RULE, layout.addin(), _WIN32_CALLS),
    ):
        allowed = any(str(path).lower().startswith(entry.rstrip("\\*")) for entry in excluded if entry)
        if str(rules.get(rule)) == "1" and not allowed:
            yield problem.format(path=path)


def _excel_security() -> Iterator[Text]:
    disabled = windows.registry_values("user", rf"Software\{_OFFICE}\Excel\Resiliency\DisabledItems")
    ours = layout.ADDIN_NAME.encode("utf-16-le")
    if any(isinstance(item, bytes) and ours in item.lower() for item in disabled.values()):
        yield _DISABLED_ITEM
    if _is_on("Common", "vbaoff"):
        yield _VBA_OFF
    for (subkey, name), setting in _TRUST_SETTINGS.items():
        if _is_on(f"Excel\\Security{subkey}", name):
            yield _TRUST_CENTER.format(setting=setting)


def _is_on(key: str, name: str) -> bool:
    for root in _POLICY_THEN_OWN:
        path = f"{root}\\{_OFFICE}\\{key}"
        values = windows.registry_values("user", path) | windows.registry_values("machine", path)
        if name in values:
            return values[name] == 1
    return False
