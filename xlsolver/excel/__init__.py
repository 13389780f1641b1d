"""The open workbook: its buttons, worksheet functions, macros and set-up.

Saved workbooks call `xlsolver.excel.buttons`, `xlsolver.excel.functions` and
`xlsolver.excel.libreoffice` by name, so those names never change.
"""

import sys

if sys.platform == "win32":
    from xlwings import _xlwindows

    # On exit, and on closing an Excel, xlwings kills every Excel that shows no ordinary workbook,
    # such as one with a file in Protected View. This comes first, so that no fault can skip it.
    _xlwindows.Apps.cleanup = staticmethod(lambda: None)
