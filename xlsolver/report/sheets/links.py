"""The Dashboard's links to every other sheet."""

from dataclasses import dataclass

from xlsolver.report.render.page import Formula, quoted


@dataclass(frozen=True)
class Link:
    """A sheet to link to. A run may hide and show one that `comes_and_goes`."""

    sheet: str
    shown: bool = True
    comes_and_goes: bool = False

    @property
    def formula(self) -> Formula:
        """A link only while the sheet says, in A2, that it has something to show.

        INDIRECT, so that the link returns with a sheet that was deleted and then written again.
        """
        target = quoted(self.sheet)
        link = f'HYPERLINK("#{target}!A1","{self.sheet}")'
        text = f'=IFERROR(IF(INDIRECT("{target}!A2")=1,{link},""),"")'
        return Formula(text, self.sheet if self.shown else "")
