"""What the macro runs in LibreOffice: python -m xlsolver.excel.libreoffice ACTION BOOK."""

import os
import sys

from xlsolver.excel import buttons
from xlsolver.excel.libreoffice import engine, office

if __name__ == "__main__":
    action, name = sys.argv[1:]
    desktop = office.connect(os.environ[office.PIPE_VARIABLE])
    engine.book_of(office.document_named(desktop, name)).set_mock_caller()
    {"optimize": buttons.optimize, "analyze": buttons.analyze, "export": buttons.export}[action]()
