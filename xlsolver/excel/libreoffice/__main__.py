"""What the macro runs in LibreOffice: python -m xlsolver.excel.libreoffice ACTION BOOK."""

import gc
import os
import sys


def main(action: str, name: str) -> None:
    # Half of a click is start-up, so skip what most clicks do not need: pandas, which xlwings
    # loads if it can; a pool of threads for numpy; and collecting garbage while modules load.
    sys.modules["pandas"] = None  # type: ignore[assignment]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    from xlsolver.excel import buttons
    from xlsolver.excel.libreoffice import axis_titles, engine, office

    del sys.modules["pandas"]  # the fuel orders load it
    gc.freeze()
    gc.enable()
    desktop = office.connect(os.environ[office.PIPE_VARIABLE])
    document = office.document_named(desktop, name)
    engine.book_of(document).set_mock_caller()
    button = {"optimize": buttons.optimize, "analyze": buttons.analyze, "export": buttons.export}
    with axis_titles.following_their_cells(document):
        button[action]()


if __name__ == "__main__":
    main(*sys.argv[1:])
