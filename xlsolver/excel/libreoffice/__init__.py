"""The same buttons in LibreOffice on Linux, through an xlwings engine over UNO."""
