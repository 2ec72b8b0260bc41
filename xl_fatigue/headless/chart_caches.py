"""A chart keeps its own copy of the cells that it plots, from which previews draw."""

import re
from collections.abc import Callable

from xl_fatigue.formula.values import Scalar, to_text
from xl_fatigue.xlsx.splice import escaped

_REFERENCE = re.compile(
    rb"<(?P<prefix>\w+:)?(?P<kind>num|str)Ref><(?:\w+:)?f>(?P<cells>[^<]*)</(?:\w+:)?f>(?P<cache>.*?)</(?:\w+:)?(?P=kind)Ref>",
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
            b'<%spt idx="%d"><%sv>%s</%sv></%spt>'
            % (prefix, index, prefix, escaped(to_text(value)), prefix, prefix)
            for index, value in enumerate(values)
            if isinstance(value, wanted)
        ]
        style = _NUMBER_FORMAT.search(found["cache"])
        inside = (
            (style[0] if style else b"") + b'<%sptCount val="%d"/>' % (prefix, len(values)) + b"".join(points)
        )
        cache = b"<%s%sCache>%s</%s%sCache>" % (prefix, kind, inside, prefix, kind)
        return (
            found[0][: found.start("cache") - found.start()]
            + cache
            + found[0][found.end("cache") - found.start() :]
        )

    return _REFERENCE.sub(with_new_cache, chart)
