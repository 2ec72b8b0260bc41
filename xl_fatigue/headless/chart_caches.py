"""A chart keeps its own copy of the cells that it plots, from which previews draw."""

import re
from collections.abc import Callable

from xl_fatigue.formula.values import Scalar, to_text
from xl_fatigue.xlsx.splice import escaped, tagged

_REFERENCE = re.compile(
    rb"(?P<before><(?P<prefix>\w+:)?(?P<kind>num|str)Ref><(?:\w+:)?f>(?P<cells>[^<]*)</(?:\w+:)?f>)"
    rb"(?P<cache>.*?)(?P<after></(?:\w+:)?(?P=kind)Ref>)",
    re.DOTALL,
)
_NUMBER_FORMAT = re.compile(rb"<(\w+:)?formatCode>.*?</(\w+:)?formatCode>")


def refreshed(chart: bytes, read: Callable[[bytes], list[Scalar] | None]) -> bytes:
    """`read` gives the values of a reference, or None to leave its cache alone."""

    def with_new_cache(found: re.Match[bytes]) -> bytes:
        values = read(found["cells"])
        if values is None or b"extLst" in found["cache"]:
            return found[0]
        prefix, kind = found["prefix"] or b"", found["kind"]
        wanted = float if kind == b"num" else float | str
        points = [
            tagged(prefix, b"pt", tagged(prefix, b"v", escaped(to_text(value))), f' idx="{index}"')
            for index, value in enumerate(values)
            if isinstance(value, wanted)
        ]
        style = _NUMBER_FORMAT.search(found["cache"])
        head = (style[0] if style else b"") + b'<%sptCount val="%d"/>' % (prefix, len(values))
        return found["before"] + tagged(prefix, kind + b"Cache", head + b"".join(points)) + found["after"]

    return _REFERENCE.sub(with_new_cache, chart)
