"""The ribbon tab. Its callbacks are in vba/XlfRibbon.bas."""

from xml.etree.ElementTree import Element, SubElement, tostring

from xl_fatigue.text import Text
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES

_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_MENUS = {
    "blank": (Text("New workbook", "新建工作簿"), "FileNew", "XlfOnNew"),
    "import": (Text("Import", "导入"), "ImportTextFile", "XlfOnImport"),
    "example": (Text("Examples", "示例"), "FileOpen", "XlfOnNew"),
}
_SELF_TEST_TITLE = Text("Self-test of this installation", "安装自检")
_BUTTONS = {
    "XlfOnUpgrade": (Text("Upgrade", "升级"), "FileSaveAs"),
    "XlfOnCopyForReviewer": (Text("Copy for reviewer", "送审副本"), "Copy"),
    "XlfOnExplain": (Text("Explain", "解释"), "ErrorChecking"),
    "XlfOnReconnect": (Text("Reconnect", "重新连接"), "Refresh"),
    "XlfOnHelp": (Text("Help", "帮助"), "Help"),
}


def ribbon_xml() -> bytes:
    root = Element("customUI", xmlns=_NAMESPACE)
    tabs = SubElement(SubElement(root, "ribbon"), "tabs")
    tab = SubElement(tabs, "tab", id="XlfTab", label=str(Text("Fatigue", "疲劳")))
    group = SubElement(tab, "group", id="XlfGroup", label="xl_fatigue")
    for kind, (label, image, action) in _MENUS.items():
        menu = SubElement(group, "menu", id=f"Xlf_{kind}", label=str(label), imageMso=image, size="large")
        titles = {name: template.title for name, template in TEMPLATES.items()}
        if kind == "example":
            titles[SELF_TEST] = _SELF_TEST_TITLE
        for name, title in titles.items():
            # A lone & marks a shortcut key.
            caption = str(title).replace("&", "&&")
            identity = f"Xlf_{kind}_{name}"
            SubElement(menu, "button", {"tag": f"{name} {kind}"}, id=identity, label=caption, onAction=action)
    for action, (label, image) in _BUTTONS.items():
        SubElement(
            group, "button", id=action, label=str(label), imageMso=image, size="large", onAction=action
        )
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))
