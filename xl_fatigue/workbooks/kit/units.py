"""The units that the templates show. Three of them follow a setting: of stress, of life, and of time."""

from xl_fatigue.cells.parameters import Quantity
from xl_fatigue.text import Text
from xl_fatigue.workbooks.kit.words import Words, first_words, symbol, value_of

NO_UNIT, MM = symbol(""), symbol("mm")
IN_CYCLES, IN_BLOCKS = Text("cycles", "次"), Text("blocks", "块")
STRESS_UNIT, LIFE_UNIT = value_of("stress_unit"), value_of("life_unit_words")
IN_HOURS, IN_FLIGHTS = Text("hours", "小时"), Text("flights", "起落")
TIME_UNITS = (IN_HOURS, IN_FLIGHTS, IN_CYCLES)
TIME_UNIT = first_words([(f'time_unit="{unit.en}"', unit) for unit in TIME_UNITS], symbol("?"))
# The units in which lives may be typed, with the cycles in each.
LIFE_UNITS = {IN_CYCLES: 1, Text("thousands", "千"): 1000, Text("10000s", "万"): 10_000}

_QUANTITIES: dict[Words, Quantity] = {
    STRESS_UNIT: "stress",
    MM: "length",
    TIME_UNIT: "time",
    **dict.fromkeys((IN_CYCLES, IN_BLOCKS, LIFE_UNIT), "life"),
}


def quantity_of(unit: Words) -> Quantity:
    return _QUANTITIES.get(unit, "plain")
