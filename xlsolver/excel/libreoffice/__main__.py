"""What the macro runs in LibreOffice: python -m xlsolver.excel.libreoffice ACTION BOOK."""

import gc
import os
import sys
from concurrent.futures import ThreadPoolExecutor

from xlsolver.excel.libreoffice import bridge, connection


def main(action: str, name: str) -> None:
    # Half of a click is start-up, so skip what most clicks do not need: pandas, which xlwings
    # loads if it can; a pool of threads for numpy; and collecting garbage while modules load.
    sys.modules["pandas"] = None  # type: ignore[assignment]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    bridge.uno()
    with ThreadPoolExecutor() as meanwhile:
        reaching = meanwhile.submit(connection.clicked_document, name)
        from xlsolver.excel import buttons
        from xlsolver.excel.libreoffice import axis_titles, engine

    del sys.modules["pandas"]  # the fuel orders load it
    gc.freeze()
    gc.enable()
    book = engine.book_of(*reaching.result())
    book.set_mock_caller()
    button = {"optimize": buttons.optimize, "analyze": buttons.analyze, "export": buttons.export}
    with axis_titles.following_their_cells(book):
        button[action]()


if __name__ == "__main__":
    main(*sys.argv[1:])
