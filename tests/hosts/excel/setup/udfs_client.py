"""Run under wine: xlwings' own importer and call path on `xl_fatigue.udfs`. Prints one line of JSON."""

import io
import json
from types import SimpleNamespace

from xlwings import udfs

from xl_fatigue.cells.registry import FUNCTIONS

MODULE = "xl_fatigue.udfs"
# How COM passes a skipped argument, and #DIV/0!.
MISSING, DIV0 = -2147352572, -2146826281


def as_from_excel(value):
    if isinstance(value, list):
        return tuple(tuple(map(as_from_excel, row if isinstance(row, list) else [row])) for row in value)
    return float(value) if type(value) is int else value


def call(name, *given):
    skipped = [None] * (len(FUNCTIONS[name].parameters) - len(given))
    return udfs.call_udf(MODULE, name, [MISSING if value is None else value for value in (*given, *skipped)])


wrappers = io.StringIO()
udfs.generate_vba_wrapper(MODULE, udfs.get_udf_module(MODULE, None), wrappers, SimpleNamespace(Name="a.xlsm"))
refused = call("LIFE_SR", "cheese")
print(
    json.dumps(
        {
            "vba": wrappers.getvalue(),
            "results": {
                name: call(name, *map(as_from_excel, f.example.arguments)) for name, f in FUNCTIONS.items()
            },
            "errors": [call("LIFE_BETA", ((first,), (1e5,)), "Al") for first in (DIV0, refused[0][0])],
        }
    )
)
