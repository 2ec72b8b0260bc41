"""Runs under wine in the place of Excel: makes VBA's calls to the DLL, with variants built by hand.

One JSON request a line in, one JSON answer a line out.
"""

import ctypes
import json
import sys
from ctypes import POINTER, byref, c_int, c_uint, c_ushort, c_void_p

EMPTY, I4, R8, DATE, BSTR, ERROR, BOOL, VARIANT, ARRAY = 0, 3, 5, 7, 8, 10, 11, 12, 0x2000
METHOD_OR_PROPERTY = 3


class Content(ctypes.Union):
    _fields_ = (("double", ctypes.c_double), ("long", c_int), ("pointer", c_void_p), ("record", c_void_p * 2))


class Variant(ctypes.Structure):
    _fields_ = (("kind", c_ushort), ("content", Content))


class Parameters(ctypes.Structure):
    _fields_ = (("values", POINTER(Variant)), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


def variant(value):
    if value is None:
        return Variant(EMPTY)
    if isinstance(value, bool):
        return Variant(BOOL, Content(long=-value))
    if isinstance(value, float):
        return Variant(R8, Content(double=value))
    if isinstance(value, str):
        return Variant(BSTR, Content(pointer=automation.SysAllocString(value)))
    if "date" in value:
        return Variant(DATE, Content(double=value["date"]))
    if "error" in value:
        return Variant(ERROR, Content(long=0x800A0000 + value["error"] - 2**32))
    limits = [number for lower, upper in value["bounds"] for number in (upper - lower + 1, lower)]
    array = c_void_p(
        automation.SafeArrayCreate(VARIANT, len(value["bounds"]), (c_int * len(limits))(*limits))
    )
    for subscripts, item in value["items"]:
        assert automation.SafeArrayPutElement(array, (c_int * 2)(*subscripts), byref(variant(item))) == 0
    return Variant(ARRAY | VARIANT, Content(pointer=array.value))


def flat_list(result):
    """The reply must be what the VBA reads: one dimension from 0, of Long, Double and String."""
    array, lower, upper = c_void_p(result.content.pointer), c_int(), c_int()
    assert result.kind == ARRAY | VARIANT and automation.SafeArrayGetDim(array) == 1
    automation.SafeArrayGetLBound(array, 1, byref(lower))
    automation.SafeArrayGetUBound(array, 1, byref(upper))
    assert lower.value == 0
    for position in range(upper.value + 1):
        item = Variant()
        automation.SafeArrayGetElement(array, byref(c_int(position)), byref(item))
        if item.kind == BSTR:
            yield ctypes.wstring_at(item.content.pointer)
        else:
            yield {I4: item.content.long, R8: item.content.double}[item.kind]


class Client:
    def code_page(self):
        return ctypes.windll.kernel32.GetACP()

    def load(self, path):
        self.name = path.rpartition("\\")[2]
        return bool(ctypes.windll.kernel32.LoadLibraryA(path.encode("mbcs", "replace")))

    def activate(self, command, action):
        self.server = Variant()
        # A Declare finds the loaded DLL by its bare name.
        library = ctypes.WinDLL(self.name)
        failed = library.XLPyDLLActivateAuto(byref(self.server), command.encode("mbcs", "replace"), action)
        return ctypes.wstring_at(self.server.content.pointer) if failed else ""

    def call(self, *arguments):
        server, no_interface, member = self.server.content.pointer, (ctypes.c_byte * 16)(), c_int()
        table = ctypes.cast(server, POINTER(POINTER(c_void_p))).contents
        find = ctypes.WINFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p, c_uint, c_uint, c_void_p)(table[5])
        invoke = ctypes.WINFUNCTYPE(c_int, c_void_p, c_int, c_void_p, c_uint, c_ushort, *[c_void_p] * 4)(
            table[6]
        )
        if find(server, no_interface, byref(ctypes.c_wchar_p("CallUDF")), 1, 0, byref(member)):
            return None
        given = Parameters(
            (Variant * len(arguments))(*map(variant, arguments[::-1])), None, len(arguments), 0
        )
        result, exception = Variant(), (ctypes.c_byte * 64)()
        outputs = (byref(result), exception, byref(c_uint()))
        if invoke(server, member, no_interface, 0, METHOD_OR_PROPERTY, byref(given), *outputs):
            return None
        return list(flat_list(result))


if __name__ == "__main__":
    automation = ctypes.WinDLL("oleaut32")
    automation.SysAllocString.restype = automation.SafeArrayCreate.restype = c_void_p
    ctypes.windll.ole32.CoInitialize(None)
    client = Client()
    for line in sys.stdin:
        action, *details = json.loads(line)
        print(json.dumps(getattr(client, action)(*details)), flush=True)
