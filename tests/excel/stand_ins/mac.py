"""Run a macro's Python as a Mac does: python -m tests.excel.stand_ins.mac SESSION ACTION.

This stands in for appscript. A reference is a path, such as `worksheets[3].cells["A1"]`, that is
followed afresh for every command. So it means another sheet once the sheets have shifted.
"""

import atexit
import struct
import subprocess
import sys
from types import ModuleType, SimpleNamespace
from unittest import mock

from tests.excel.stand_ins import mac_objects
from tests.excel.stand_ins.spreadsheet import RefusedError, Session

PID = 4242


class CommandError(Exception):
    errornumber = -1728


class Reference:
    """Only the words of Excel's dictionary exist, as in appscript."""

    def __init__(self, excel, path=()):
        self._excel, self._path = excel, path

    def __getattr__(self, name):
        if name in self._excel.commands:
            return lambda *args, **named: self._send(name, args, named)
        if name in self._excel.words:
            return Reference(self._excel, (*self._path, name))
        raise AttributeError(f"Unknown property, element or command: {name!r}")

    def __getitem__(self, key):
        return Reference(self._excel, (*self._path, (key,)))

    def __eq__(self, other):
        return isinstance(other, Reference) and self._path == other._path

    def _follow(self, path):
        found = self._excel.application
        for step in path:
            found = found(*step) if isinstance(step, tuple) else getattr(found, step)
        return found

    def _send(self, command, args, named):
        self._excel.session.calls += 1
        try:
            if command == "set":
                owner, name = self._follow(self._path[:-1]), self._path[-1]
                if not hasattr(type(owner), name):
                    raise RefusedError(f"Can't set {name}.")
                return setattr(owner, name, *args)
            found = self._follow(self._path)
            if command in ("get", "exists"):
                return found if command == "get" else True
            named = {
                k: v._follow(v._path) if isinstance(v, Reference) else v for k, v in named.items()
            }
            return self._as_result(getattr(found, command)(*args, **named))
        except RefusedError as error:
            if command == "exists":
                return False
            raise CommandError(str(error)) from None

    def _as_result(self, result):
        if isinstance(result, mac_objects.Worksheet):
            return self.worksheets[result.name]
        if isinstance(result, mac_objects.Range):
            return Reference(self._excel, self._path[:-2]).cells[result.get_address()]
        return result


class Excel:
    def __init__(self, session, terms):
        self.session, self.application = session, mac_objects.Application(session)
        self.commands = {name for name, *_ in terms.commands} | {"get", "set"}
        self.words = {name for name, _ in (*terms.properties, *terms.elements)}
        self.words |= {"before", "after"}
        self.commands |= {"properties", "count", "exists", "make"}


class _Keywords:
    def __getattr__(self, name):
        return mac_objects.Keyword(name)


def _install(session):
    """Put the modules that only a Mac has in place, and have xlwings believe it is on one."""

    def app(name=None, pid=None, terms=None):
        if pid != PID:
            raise CommandError("Only Excel is running.")
        reference = Reference(Excel(session, terms))
        address = SimpleNamespace(coerce=lambda _: SimpleNamespace(data=struct.pack("i", PID)))
        reference.AS_appdata = SimpleNamespace(target=lambda: SimpleNamespace(addressdesc=address))
        return reference

    def display_alert(title, message, buttons, as_):
        session.alerts.append(message)
        return {mac_objects.Keyword("button_returned"): "OK"}

    def lsappinfo(command):
        listing = 'ASN:0x0-0x1-"Microsoft_Excel":' if command[1] == "visibleprocesslist" else None
        return (listing or f'"pid"={PID}').encode()

    scripting = SimpleNamespace(activate=lambda: None, display_alert=display_alert)
    excel_process = SimpleNamespace(name=lambda: "Microsoft Excel")
    for name, members in {
        "appscript": {"app": app, "k": _Keywords(), "its": None, "mactypes": None},
        "appscript.reference": {"CommandError": CommandError, "Reference": Reference},
        "aem": {"kae": SimpleNamespace(typeKernelProcessID=b"kpid")},
        "osax": {"OSAX": lambda pid: scripting},
        "psutil": {"process_iter": lambda: [excel_process]},
    }.items():
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)
    sys.modules["appscript"].reference = sys.modules["appscript.reference"]

    import numpy  # noqa: F401  (while it can still tell which system it is on)
    import pandas  # noqa: F401

    with mock.patch.object(sys, "platform", "darwin"):
        import xlwings
    xlwings.main.sys = SimpleNamespace(**vars(sys) | {"platform": "darwin"})
    xlwings._xlmac.subprocess = SimpleNamespace(**vars(subprocess) | {"check_output": lsappinfo})


def main(session_file, action):
    session = Session.load(session_file)
    atexit.register(session.save, session_file)
    book = session.books[-1]
    # What the add-in's AppleScript passes.
    application = "/Applications/Microsoft Excel"
    sys.argv = ["-c", f"--wb={book.name}", "--from_xl=1", f"--app={application}"]
    _install(session)
    exec(
        f"import xlwings.utils;xlwings.utils.prepare_sys_path('false;{book.path};;;;;;');"
        f"import xlsolver.excel.buttons as b; b.{action}()",
        {},
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
