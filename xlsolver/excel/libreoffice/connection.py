"""Reach a running LibreOffice and its workbook. This loads quickly, so a click starts with it."""

import os
import time
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import unquote

from xlsolver.excel.libreoffice.bridge import uno
from xlsolver.problems import Problem, XlsolverError

PIPE_VARIABLE = "XLSOLVER_PIPE"
START_S = 90


class Handle(NamedTuple):
    """A sheet's UNO objects. Getting one costs as much as ten calls."""

    sheet: Any
    cursor: Any


def connect(pipe: str) -> Any:
    """LibreOffice's desktop, once it has started."""
    local = uno().getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    give_up_at = time.monotonic() + START_S
    while time.monotonic() < give_up_at:
        with suppress(uno().getClass("com.sun.star.connection.NoConnectException")):
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        time.sleep(0.1)
    raise XlsolverError(Problem("LibreOffice did not start.", "Start it by hand to see why."))


def document_named(desktop: Any, name: str) -> Any:
    """The open workbook of that file name; the one in front, if there are several."""
    front = desktop.getCurrentComponent()
    for document in filter(None, (front, *desktop.getComponents())):
        if unquote(document.getURL()).rpartition("/")[2] == name:
            return document
    return front


def clicked_document(name: str) -> tuple[Any, dict[str, Handle]]:
    """The workbook whose macro started us, with a handle on each of its sheets."""
    document = document_named(connect(os.environ[PIPE_VARIABLE]), name)
    sheets = document.getSheets()
    by_name = {title: sheets.getByName(title) for title in sheets.getElementNames()}
    return document, {title: Handle(s, s.createCursor()) for title, s in by_name.items()}
