"""The one function that xlwings' COM server calls for the add-in. Windows only."""

import xlwings

from xl_fatigue.hosts.excel.bridge import answering, wire


def answer(*request: object) -> wire.Reply:
    return answering.answer(str(request[0]), *request[1:])


# xlwings' own conversion would turn error cells into blanks and numbers.
xlwings.arg("*request", "raw")(answer)
xlwings.ret("raw")(answer)
