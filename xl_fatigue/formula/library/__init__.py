"""Excel's own functions. A function that is not here is reported, never approximated."""

from xl_fatigue.formula.library import (
    aggregates,
    arithmetic,
    arrays,
    criteria,
    distributions,
    formats,
    information,
    lookup,
    samples,
    strings,
)
from xl_fatigue.formula.library.declaration import Builtin

BUILTINS: dict[str, Builtin] = {
    name: builtin
    for module in (
        aggregates,
        arithmetic,
        arrays,
        criteria,
        distributions,
        formats,
        information,
        lookup,
        samples,
        strings,
    )
    for name, builtin in module.FUNCTIONS.items()
}
