"""Pages -> the open workbook: find each page's sheet, or add it, and show or hide it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count

import xlwings as xw

from xlsolver.excel import native
from xlsolver.excel.own_sheet import OwnSheet
from xlsolver.problems import Problem, XlsolverError
from xlsolver.report.render.page import MARKER, Page
from xlsolver.report.sheets.registry import TAB_ORDER, blank_pages

HAS_CONTENT = "A2"  # blank while a result sheet has nothing to say


class LiveWriter:
    def __init__(self, book: xw.Book) -> None:
        self.book = book
        # By name: a Mac keeps a listed sheet as its position, which adding a sheet would shift.
        sheets = book.sheets
        self.sheets: dict[str, xw.Sheet] = {name: sheets[name] for name in _names(sheets)}

    def write(self, pages: Sequence[Page]) -> None:
        """Every sheet is found writable before any is changed."""
        with self._quietly():
            targets = {page.name: self.own_sheet(page.name) for page in pages}
            for own in filter(None, targets.values()):
                if not own.is_writable():
                    what = f"The sheet {own.name} is protected."
                    raise XlsolverError(Problem(what, "Unprotect it, and run again."))
            if missing := [page for page in pages if not (targets[page.name] or page.empty)]:
                with self._staying_put():
                    for page in missing:
                        targets[page.name] = targets[page.name] or self._add(page)
            for page in pages:
                if target := targets[page.name]:
                    _write_and_show(page, target)

    def own_sheet(self, page_name: str) -> OwnSheet | None:
        """Our sheet of that name; or, if the planner's own has the name, ours beside it."""
        for name in self._names_for(page_name):
            if name not in self.sheets:
                break
            if own := OwnSheet.claim(self.sheets[name], name):
                return own
        return None

    def catch_up(self) -> None:
        """For a planner who keeps calculation on manual: formulas may be behind."""
        if (app := self.book.app).calculation == "manual":
            app.calculate()

    def _names_for(self, page_name: str) -> Iterator[str]:
        """Each name to try, as the workbook spells it: Excel ignores case."""
        spelt = {name.casefold(): name for name in self.sheets}
        yield spelt.get(page_name.casefold(), page_name)
        for attempt in count(1):
            name = f"{page_name} ({MARKER}{f' {attempt}' if attempt > 1 else ''})"
            yield spelt.get(name.casefold(), name)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        app = self.book.app
        with app.properties(screen_updating=False):
            with app.properties(calculation="manual"):
                yield
            self.catch_up()

    @contextmanager
    def _staying_put(self) -> Iterator[None]:
        """Excel goes to each sheet that is added."""
        here = self.book.sheets.active.name
        try:
            yield
        finally:
            with suppress(Exception):  # it may be a chart sheet, which we do not list
                self.sheets[here].activate()

    def _add(self, page: Page) -> OwnSheet:
        name = next(name for name in self._names_for(page.name) if name not in self.sheets)
        after, pattern = self._place_of(page), self._pattern_for(page)
        try:
            if pattern:
                pattern.copy(after=after, name=name)
            else:
                self.book.sheets.add(name, after=after)
        except Exception as error:  # each engine raises its own kind
            what = f"The sheet {name} is missing and cannot be added."
            fix = "Unprotect the workbook's structure, and run again."
            raise XlsolverError(Problem(what, fix)) from error
        self.sheets[name] = added = self.book.sheets[name]
        added.visible = not page.hidden
        return OwnSheet.adopt(added, name)

    def _place_of(self, page: Page) -> xw.Sheet:
        """The sheet to add after: the nearest that comes earlier in the registry."""
        at = TAB_ORDER.index(page.name) if page.name in TAB_ORDER else len(TAB_ORDER)
        for name in reversed(TAB_ORDER[:at]):
            if own := self.own_sheet(name):
                return own.sheet
        tabs = _names(self.book.sheets)
        first = min((tabs.index(name) for name in TAB_ORDER if name in tabs), default=len(tabs))
        return self.sheets[tabs[max(0, first - 1)]]

    def _pattern_for(self, page: Page) -> xw.Sheet | None:
        """A result sheet to copy, for its highlights, frozen header and print layout.

        Excel takes a highlight's rule only in the language and separators of its user.
        """
        if page.hidden:
            return None

        def unlikeness(blank: Page) -> tuple[bool, ...]:
            features = ("header_row", "portrait", "tab_color")
            return tuple(getattr(blank, name) != getattr(page, name) for name in features)

        blanks = (blank for blank in blank_pages() if not blank.hidden)
        for blank in sorted(blanks, key=unlikeness):
            own = self.own_sheet(blank.name)
            if own and not len(own.sheet.charts) and own.is_writable():
                return own.sheet
        return None


def _names(sheets: xw.main.Sheets) -> list[str]:
    return [sheet.name for sheet in sheets]


def _write_and_show(page: Page, own: OwnSheet) -> None:
    """A sheet that the planner hid stays hidden, until it has been empty and fills again."""
    was_empty = not (page.hidden or native.stored_values(own.sheet.range(HAS_CONTENT)))
    if not (page.empty and was_empty and own.marker == page.marker):
        own.write(page)
    if page.empty or was_empty:
        with suppress(Exception):  # the workbook's structure may be protected
            own.sheet.visible = not page.empty
