"""Stand in for EXCEL.EXE and the xlwings add-in, on Windows Python.

windows.py install              register with Windows, as Excel's installer does
windows.py SESSION macro NAME   run a button's macro on the session's last workbook
windows.py SESSION formula ...  calculate calls of our worksheet functions
windows.py -Embedding           what Windows runs when a program asks for a new Excel
"""

import ctypes
import os
import re
import subprocess
import sys
import tempfile
import time
import winreg
from contextlib import suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[3]))

import pythoncom
import pywintypes
import win32api
import win32com.client
import win32con
import win32event
import win32gui
import winerror
from win32com.server import policy

from tests.excel.stand_ins import com
from tests.excel.stand_ins.spreadsheet import Session
from tests.excel.stand_ins.windows_objects import CLASSES, Application, Range, Window, Workbook

EXCEL_CLASS = "{00024500-0000-0000-C000-000000000046}"
FOLDER = r"C:\Program Files\Microsoft Office\root\Office16"
WM_GETOBJECT = 0x3D
PATIENCE_S = 600


class Excel:
    def __init__(self, session):
        self.session, self._server = session, None
        com.load_library(CLASSES)
        self._native_object = com.wrap(Window(self))
        parent = 0
        for name in ("XLMAIN", "XLDESK", "EXCEL7"):
            kind = win32gui.WNDCLASS()
            kind.lpszClassName, kind.lpfnWndProc = name, {WM_GETOBJECT: self._hand_over_object}
            win32gui.RegisterClass(kind)
            style = win32con.WS_VISIBLE | (win32con.WS_CHILD if parent else 0)
            made = win32gui.CreateWindow(name, name, style, 0, 0, 99, 99, parent, 0, 0, None)
            self.window, parent = self.window if parent else made, made

    def _hand_over_object(self, window, message, flags, object_id):
        """How xlwings gets from a window to its Excel."""
        pointer = int(re.search(r"obj at (0x\w+)", repr(self._native_object))[1], 16)
        hand_over = ctypes.windll.oleacc.LresultFromObject
        hand_over.argtypes = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_void_p]
        return hand_over(bytes(memoryview(pythoncom.IID_IDispatch)), flags, pointer)

    def run_macro(self, name):
        """The command line of the add-in's ExecuteWindows. It waits, as the add-in does."""
        python, book = self._setting("INTERPRETER_WIN"), self.session.books[-1]
        errors = Path(tempfile.gettempdir(), "xlwings-stand-in.log")
        process = subprocess.Popen(
            f'cmd.exe /C {python[:2]} & cd "{Path(python).parent}" & "{python}" -B -c '
            f'"{self._prepare_path()}; import xlsolver.excel.buttons as b; b.{name.lower()}()"  '
            f'--wb="{book.name}" --from_xl=1 --app="{FOLDER}\\Microsoft Excel" '
            f'--hwnd="{self.window}" 2> "{errors}" '
        )
        give_up_at = time.monotonic() + PATIENCE_S
        while process.poll() is None and time.monotonic() < give_up_at:
            if self._wait(int(process._handle)) == win32event.WAIT_TIMEOUT:
                self._answer_message_box()
        if process.poll() != 0:
            self.session.alerts.append(f"Error: {errors.read_text(errors='replace')}")

    def call_function(self, formula, caller):
        """What the wrappers in Functions.bas do, with ranges passed as COM objects."""
        name, text = re.fullmatch(r"=(\w+)\((.*)\)", formula).groups()
        arguments = [self._argument(word, caller) for word in re.findall(r'"[^"]*"|[^,]+', text)]
        arguments += [winerror.DISP_E_PARAMNOTFOUND] * (8 + 2 * ("Voyage" in name) - len(arguments))
        this_workbook = com.wrap(Workbook(self, caller.book))
        self._server = self._server or self._start_server()
        module = "xlsolver.excel.functions"
        return self._server.CallUDF(module, name, arguments, this_workbook, com.wrap(caller))

    def press(self, key):
        win32gui.SetForegroundWindow(self.window)
        win32api.keybd_event(key, 0)

    def quit(self):
        win32api.keybd_event(win32con.VK_ESCAPE, 0, win32con.KEYEVENTF_KEYUP)
        if self._server:
            self._server = None
            self._server_process.kill()
        win32gui.PostQuitMessage(0)

    def _argument(self, word, caller):
        if word.startswith('"'):
            return word.strip('"')
        sheet, _, address = word.rpartition("!")
        cells = caller.book.sheet(sheet).cells(address) if sheet else caller.book.named(word)
        return com.wrap(caller.part(Range, cells))

    def _start_server(self):
        """As the add-in's DLL does. It is the DLL beside Python that Excel would load."""
        python, clsid = self._setting("INTERPRETER_WIN"), pythoncom.CreateGuid()
        ctypes.WinDLL(str(next(Path(python).parent.glob("xlwings64-*.dll"))))
        code = f"import sys, os;{self._prepare_path()};import xlwings; xlwings.serve('{clsid}')"
        command = f'"{python}" -B -c "{code}"'
        self._server_process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        while self._server_process.poll() is None:
            with suppress(pywintypes.com_error):
                context = pythoncom.CLSCTX_LOCAL_SERVER
                found = pythoncom.CoCreateInstance(clsid, None, context, pythoncom.IID_IDispatch)
                return win32com.client.dynamic.DumbDispatch(found)
            self._wait()
        raise RuntimeError("The xlwings server ended.")

    def _setting(self, key):
        sheet = self.session.books[-1].sheet("xlwings.conf")
        settings = dict(sheet.used.table(sheet.used.stored))
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, "Environment") as variables:
            text = settings[key] or ""
            return re.sub(r"%(\w+)%", lambda m: winreg.QueryValueEx(variables, m[1])[0], text)

    def _prepare_path(self):
        addin = os.path.expandvars(r"%APPDATA%\Microsoft\Excel\XLSTART\xlwings.xlam")
        assert Path(addin).is_file(), "The xlwings add-in is not installed."
        parts = [self._setting("ADD_WORKBOOK_TO_PYTHONPATH"), self.session.books[-1].path, addin]
        path = ";".join([*parts, "", "", "", self._setting("PYTHONPATH")])
        path = path.replace("&", "^&").replace("\\", "\\\\")
        return f'import xlwings.utils;xlwings.utils.prepare_sys_path(\\"{path}\\")'

    def _wait(self, *handles):
        outcome = win32event.MsgWaitForMultipleObjects(handles, False, 200, win32event.QS_ALLINPUT)
        pythoncom.PumpWaitingMessages()
        return outcome

    def _answer_message_box(self):
        if box := ctypes.windll.user32.FindWindowW("#32770", "xlsolver"):
            text, label = ctypes.create_unicode_buffer(4_000), win32gui.GetDlgItem(box, 0xFFFF)
            ctypes.windll.user32.SendMessageW(label, win32con.WM_GETTEXT, len(text), text)
            if text.value:
                self.session.alerts.append(text.value)
                win32gui.SendMessage(box, win32con.WM_COMMAND, win32con.IDOK)


def install():
    com.register_library(CLASSES, r"C:\Excel.tlb")
    start = f'"{sys.executable}" "{__file__}"'
    for key, value in {
        r"Excel.Application\CLSID": EXCEL_CLASS,
        rf"CLSID\{EXCEL_CLASS}\LocalServer32": start,
        ".xlsm": "Excel.Sheet",
        ".xlsx": "Excel.Sheet",
        r"Excel.Sheet\shell\open\command": f'{start} open "%1"',
    }.items():
        winreg.SetValue(winreg.HKEY_CLASSES_ROOT, key, winreg.REG_SZ, value)


def serve():
    excel = Excel(Session([]))
    policy.CreateInstance = lambda clsid, iid: com.wrap(Application(excel))
    context, flags = pythoncom.CLSCTX_LOCAL_SERVER, pythoncom.REGCLS_SINGLEUSE
    factory = pythoncom.MakePyFactory(EXCEL_CLASS)
    registration = pythoncom.CoRegisterClassObject(EXCEL_CLASS, factory, context, flags)
    pythoncom.PumpMessages()
    pythoncom.CoRevokeClassObject(registration)


def work_on(session_file, kind, *entries):
    excel = Excel(session := Session.load(session_file))
    book = session.books[-1]
    try:
        if kind == "macro":
            excel.run_macro(*entries)
        else:
            caller = Range(excel, book, book.active.cells("Z99"))
            session.results = [excel.call_function(formula, caller) for formula in entries]
    finally:
        excel.quit()
    session.calls += com.Automation.calls
    session.save(session_file)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["install"]:
            install()
        case ["-Embedding"]:
            serve()
        case ["open", path]:
            Path(r"C:\opened.txt").write_text(path, "utf-8")
        case arguments:
            work_on(*arguments)
