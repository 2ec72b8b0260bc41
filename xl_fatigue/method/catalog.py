"""Every doubt of the functions, by its name."""

from xl_fatigue.method import doubts
from xl_fatigue.method.doubts import Doubt
from xl_fatigue.method.eifs import doubts as of_readings

_DECLARED = [*vars(doubts).values(), *vars(of_readings).values()]
# A name is listed with its first declaration, since a later one only gives it other words.
DOUBTS = {doubt.name: doubt for doubt in reversed(_DECLARED) if isinstance(doubt, Doubt)}
