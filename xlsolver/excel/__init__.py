"""The open workbook: its buttons, worksheet functions, macros and set-up.

Saved workbooks call `xlsolver.excel.buttons`, `xlsolver.excel.functions` and
`xlsolver.excel.libreoffice` by name, so those names never change.
"""
