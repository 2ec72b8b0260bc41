"""The status of each specimen: from its column, from a life such as >500000, and from nowhere else."""

import re
from collections.abc import Iterator

from xl_fatigue.cells.numbers import is_blank, word_key
from xl_fatigue.cells.status import NOT_A_FAILURE, Status, status_word
from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.entries.rows import Body
from xl_fatigue.importing.grids.grid import Row, is_number, lines_of, shown
from xl_fatigue.importing.tables.table import Table
from xl_fatigue.importing.vocabulary.headers import TOLD
from xl_fatigue.importing.vocabulary.layouts import EITHER_FLAG, FAILED_FLAG, SURVIVED_FLAG
from xl_fatigue.importing.vocabulary.told import own_statuses
from xl_fatigue.method.checks import Unreadable
from xl_fatigue.text import Text

_ANSWERS = dict.fromkeys(("1", "true", "yes", "y", "是", "√", "✓"), True) | dict.fromkeys(
    ("0", "false", "no", "n", "否"), False
)
_LEGEND = re.compile(r"(?<!\d)([01]) ?(?:=|为|表示)? ?([a-z]+|[\u4e00-\u9fff]+)")
_FAILED = re.compile("fail|fractur|broke|crack|ruptur|断|裂|破坏|失效")
_BLANK = Text("blank", "空白")
_MOST_CODES = 5

# Each follows 'The value "…" in column B'.
_CODES = Text(
    'is a code, and its header does not say what it means. If 1 or "yes" means that the specimen failed, add '
    '--column "{name}=failed". If it means that it did not, add --column "{name}=runout".',
    '是代码，而表头未表明其含义。若 1 或“是”表示试件已破坏，请加上 --column "{name}=破坏"；'
    '若表示未断，请加上 --column "{name}=越出"。',
)
_SAY = Text(
    'Add --column "{name}=status ({pairs})", with failed, runout, running or invalid in place of each '
    "question mark.",
    '请加上 --column "{name}=状态({pairs})"，并把每个问号换成 破坏、越出、进行中 或 无效。',
)
_BLANK_ANSWER = Text(
    "is blank, which here may mean that the specimen did not fail. {say}", "为空，在此可能表示试件未断。{say}"
)
_UNKNOWN = Text(
    "is not a status that we know. {say} If the column does not say whether the specimens failed, give it "
    "another header.",
    "不是已知的状态。{say}若该列并不表示试件是否破坏，请给它换一个表头。",
)
_MEASURED = Text(
    "is not a status, and the column holds many different numbers. If they do not say whether the specimens "
    'failed, add --column "{name}=ignore".',
    '不是状态，且该列含有许多不同的数。若它们并不表示试件是否破坏，请加上 --column "{name}=忽略"。',
)
_CONTRADICTION = Text(
    "The life is marked as a runout's, but the status says that the specimen failed. Correct one of them.",
    "寿命带有越出标记，但状态表示试件已破坏。请改正其中之一。",
)
_REMARKED = Text(
    "These rows of the file have no status, so they count as failed: {rows}. But they have remarks such as "
    '"{value}" in column {column}. If a specimen did not fail, change its status.',
    "文件中以下各行没有状态，因此按已破坏计：{rows}。但它们带有备注，如 {column}中的“{value}”。"
    "若试件并未破坏，请修改其状态。",
)
_AS_RUNOUT = Text('In column {column}, "{word}" was read as a runout.', "{column}中的“{word}”已按越出导入。")


def _quotable(cell: object) -> str:
    """As it can stand in an option."""
    return shown(re.sub('["“”=＝]', " ", str(cell)))


def _key(cell: object) -> str:
    """A cell as it is compared with the words for a status."""
    if is_blank(cell):
        return _BLANK.en
    key = word_key(_quotable(cell)).rstrip(".")
    return _BLANK.en if key == _BLANK.zh else re.sub(r"(?<=\d)[.,]0+$", "", key)


class StatusReader:
    """Under a header such as "Runout", a 1 means the opposite of the usual."""

    def __init__(self, table: Table, index: int, cells: list[object]) -> None:
        header = table.headers[index]
        self.name, self.column = table.name(index), table.column(index)
        self.written = {_key(cell): _quotable(cell) for cell in cells if not is_blank(cell)}
        self.told = own_statuses(header.text) if header.certainty == TOLD else {}
        self.told = {_key(word): status for word, status in self.told.items()}
        self.text = header.text
        # "=status" says which column it is, and leaves the question that its own header asks.
        if self.told or (header.certainty == TOLD and words(header.text) in ("status", "状态")):
            own = re.split("[(（]", table.whole_title(index))[0]
            self.text = own if self.told or re.search(pattern(SURVIVED_FLAG), words(own)) else self.text
        asked = words(re.split("[(（]", self.text)[0])
        self.asks_survived, self.asks_failed, self.asks_either = (
            bool(re.search(pattern(flag), asked)) for flag in (SURVIVED_FLAG, FAILED_FLAG, EITHER_FLAG)
        )
        stated = {self.told.get(key) or status_word(key) for key in self.written}
        self.some_survive = bool(stated - {None, "failed"}) or False in map(_ANSWERS.get, self.written)
        # C is for "censored", unless it may be for "cracked": beside runouts, or with no failure beside it.
        c_fits = "runout" not in stated and ("failed" in stated or self.asks_survived)
        signs = {">", "≥", "c"} if c_fits else {">", "≥"}
        self.signs = (signs & self.written.keys()) - self.told.keys()

    def notes(self) -> Iterator[Text]:
        return (_AS_RUNOUT.format(column=self.column, word=self.written[key]) for key in sorted(self.signs))

    def _say(self, *more: Text) -> Text:
        """The option names every word that is not certain, so that it is needed only once."""
        own = [
            Text(word, word) for key, word in self.written.items() if key in self.told or not status_word(key)
        ]
        pairs = Text(*(", ".join(f"{word}=?" for word in side) for side in zip(*own, *more, strict=True)))
        return _SAY.format(name=self.name, pairs=pairs)

    def read(self, cell: object, is_tested: bool) -> Status | None:
        key = _key(cell)
        if key == _BLANK.en and not is_tested:
            return None
        if status := self.told.get(key) or status_word(key) or ("runout" if key in self.signs else None):
            return status
        if is_blank(cell):
            marks_failures = (self.asks_failed and not self.asks_survived) or "failed" in self.told.values()
            if marks_failures and not (self.some_survive or self.signs):
                raise Unreadable(_BLANK_ANSWER.format(say=self._say(_BLANK)))
            return None
        if sum(map(is_number, self.written)) > _MOST_CODES and key not in _ANSWERS:
            raise Unreadable(_MEASURED.format(name=self.name))
        if key not in _ANSWERS or (self.told and not (self.asks_failed or self.asks_survived)):
            raise Unreadable(_UNKNOWN.format(say=self._say()))
        legend = {(digit, status_word(word) == "failed") for digit, word in _LEGEND.findall(words(self.text))}
        one_is_failed = not self.asks_survived
        confirmed = bool(legend) and legend <= {("1", one_is_failed), ("0", not one_is_failed)}
        is_code = self.asks_failed or self.asks_survived or key[0] in "01tf"
        is_open = (re.search(r"\d", self.text) or self.asks_either) and not confirmed
        if is_open or (self.asks_failed and self.asks_survived) or not is_code:
            raise Unreadable(_CODES.format(name=self.name))
        return "failed" if _ANSWERS[key] == one_is_failed else "runout"


def _denies_failure(text: str) -> bool:
    return any(part in f" {text} " for part in NOT_A_FAILURE)


def _telling_cell(body: Body, row: Row) -> int | None:
    """Where a row says that its specimen may not have failed, unless the workbook will see that itself."""
    texts = {i: str(cell) for i, cell in row.cells.items() if not is_blank(cell)}
    remarks, location = body.at.get("remarks", -1), body.at.get("location", -1)
    if _denies_failure(f"{texts.get(remarks, '')} {texts.get(location, '')}".lower()):
        return None
    ignored = body.table.told - body.table.headers.keys()
    for index in sorted(texts.keys() - {*body.numeric, body.name_at, body.at.get("status"), *ignored}):
        # No list of words is complete, so any remark but "it broke" may.
        if _denies_failure(words(texts[index])) or (
            index == remarks and not _FAILED.search(words(texts[index]))
        ):
            return index
    return None


def settle_statuses(body: Body, columns: dict[str, list[object]], survivors: set[int]) -> None:
    """`survivors` holds the lines whose life is marked, as >500000 is. A row with no status has failed."""
    remarked = []
    statuses = columns.get("status", [None] * len(body.entries))
    for position, row in enumerate(body.entries):
        if row.line in survivors:
            if statuses[position] == "failed":
                raise row.refusal(_CONTRADICTION)
            statuses[position] = statuses[position] or "runout"
            columns["status"] = statuses
        elif not statuses[position] and (index := _telling_cell(body, row)) is not None:
            remarked.append((row, index))
    for row, index in remarked[:1]:
        body.doubted.add(index)
        first = {"value": shown(row.cells[index]), "column": body.table.column(index)}
        body.doubts.append(_REMARKED.format(rows=lines_of([row for row, _ in remarked]), **first))
