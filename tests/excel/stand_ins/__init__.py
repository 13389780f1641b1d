"""Stand-ins for Excel, under xlwings' real Windows and Mac engines.

They follow xlwings' source, Excel's object model and its reported behaviour. They are not Excel:
they run no VBA and calculate no formula, apart from calling our worksheet functions.
"""
