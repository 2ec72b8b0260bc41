"""TEXT, for the usual number and date formats, and the calendar. Other formats are reported."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from xl_fatigue.formula.library.arithmetic import rounded
from xl_fatigue.formula.library.declaration import Builtin, require
from xl_fatigue.formula.values import VALUE, Failed, Scalar, as_shown, to_number, to_text, unsupported

_EPOCH = datetime(1899, 12, 30)
# Excel's calendar has a 29 February 1900, so it is the real one only from this day on.
_FIRST_TRUE_DAY = 61
_DAYS = 2_958_466

_LITERAL = r'"[^"]*"|\\.|[-+ ():$=<>]|(?![上下午])[^\x00-\x7f]'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>(?:{_LITERAL})*)(?P<whole>#*(?:#,#)?#*0*|#*,#*0+|0+,0+)(?:(?P<point>\.)(?P<fraction>0*#*))?"
    rf"(?:E(?P<sign>[+-])(?P<exponent>0+))?(?P<percent>%)?(?P<after>(?:{_LITERAL})*)"
)
_DATE_PIECE = re.compile(rf"y+|m+|d+|h+|s+|[/.,]|{_LITERAL}", re.IGNORECASE)


def _literal(pieces: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda match: match[2] or match[1], pieces)


def _text(value: Scalar, code: str) -> str:
    if code == "@" or code.lower() == "general":
        if code != "@" and isinstance(value, float) and len(to_text(value)) > 10:
            raise unsupported(f'TEXT({value},"{code}")')
        return to_text(0.0 if value is None and code != "@" else value)
    sections = re.findall(r'((?:"[^"]*"|\\.|[^;])*)(?:;|\Z)', code)[:-1] if ";" in code else [code]
    if len(code) > 255 or not 1 <= len(sections) <= 3 or "@" in code or code.endswith(";"):
        raise unsupported(f'TEXT(…,"{code[:40]}")')
    if isinstance(value, bool):
        return to_text(value)
    try:
        number = to_number(value)
    except Failed:
        return to_text(value)
    section = sections[0]
    if number < 0 and len(sections) > 1:
        number, section = -number, sections[1]
    elif number == 0 and len(sections) > 2:
        section = sections[2]
    layout = _NUMBER_FORMAT.fullmatch(section)
    if layout and (layout["whole"] or layout["fraction"]):
        return _number_text(number, layout)
    if number >= 0 and re.fullmatch(f"(?:{_LITERAL})*", section):
        return _literal(section)
    return _date_text(number, section)


def _number_text(number: float, layout: re.Match[str]) -> str:
    whole, fraction = layout["whole"], layout["fraction"] or ""
    size, power = abs(as_shown(number)) * (100 if layout["percent"] else 1), ""
    if layout["exponent"]:
        if whole != "0":
            raise unsupported(f'TEXT(…,"{layout[0]}")')
        exponent = rounded(size, len(fraction) - size.adjusted()).adjusted() if size else 0
        size = size.scaleb(-exponent)
        sign = "-" if exponent < 0 else layout["sign"].strip("-")
        power = f"E{sign}{abs(exponent):0{len(layout['exponent'])}d}"
    size = rounded(size, len(fraction))
    integer, _, decimals = f"{size:f}".partition(".")
    integer = integer.lstrip("0").zfill(whole.count("0"))
    if "," in whole:
        integer = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", ",", integer)
    decimals = decimals.rstrip("0").ljust(fraction.count("0"), "0")
    digits = f"{integer}{layout['point'] or ''}{decimals}{power}{layout['percent'] or ''}"
    minus = "-" if number < 0 and size != Decimal(0) else ""
    return minus + _literal(layout["before"]) + digits + _literal(layout["after"])


def _date_text(serial: float, code: str) -> str:
    pieces = _DATE_PIECE.findall(code)
    fields = [piece.lower() for piece in pieces if piece[0] in "ymdhsYMDHS"]
    if "".join(pieces) != code or not fields or any(len(field) > 2 and field != "yyyy" for field in fields):
        raise unsupported(f'TEXT(…,"{code[:40]}")')
    if not 0 <= serial < _DAYS - 1 / 86400:
        raise Failed(VALUE)
    moment = _EPOCH + timedelta(seconds=round(serial * 86400))
    letters = "-" + "".join(field[0] for field in fields) + "-"
    shown = []
    for before, field, after in zip(letters, fields, letters[2:], strict=False):
        unit = {"y": "year", "m": "month", "d": "day", "h": "hour", "s": "second"}[field[0]]
        if unit == "month" and (before == "h" or after == "s"):
            unit = "minute"
        elif unit in ("year", "month", "day"):
            _calendar_day(serial)
        number = getattr(moment, unit)
        shown.append(f"{number % 100:02d}" if field in ("y", "yy") else f"{number:0{len(field)}d}")
    return "".join(shown.pop(0) if piece[0] in "ymdhsYMDHS" else _literal(piece) for piece in pieces)


def _calendar_day(serial: float) -> datetime:
    require(0 <= serial < _DAYS)
    if serial < _FIRST_TRUE_DAY:
        raise unsupported(f"DAY({serial:g})")
    return _EPOCH + timedelta(days=int(serial))


def _serial(moment: datetime) -> float:
    return (moment - _EPOCH) / timedelta(days=1)


def _date(year: int, month: int, day: int) -> float:
    require(0 <= year <= 9999)
    year, month = divmod((year + 1900 if year < 1900 else year) * 12 + month - 1, 12)
    require(1900 <= year <= 9999)
    first = _serial(datetime(year, month + 1, 1))
    _calendar_day(first)
    return _serial(_calendar_day(first + day - 1))


FUNCTIONS = {
    "TEXT": Builtin("vt", _text, uses_dates=True),
    "DATE": Builtin("iii", _date, uses_dates=True),
    "YEAR": Builtin("n", lambda serial: _calendar_day(serial).year, uses_dates=True),
    "MONTH": Builtin("n", lambda serial: _calendar_day(serial).month, uses_dates=True),
    "DAY": Builtin("n", lambda serial: _calendar_day(serial).day, uses_dates=True),
    "TODAY": Builtin("", lambda: _serial(datetime.combine(date.today(), time())), uses_dates=True),
    "NOW": Builtin("", lambda: _serial(datetime.now()), uses_dates=True),
}
