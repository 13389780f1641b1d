"""The About sheet of a macro workbook."""

from xlsolver.report.render.layout import lines_needed, row_height
from xlsolver.report.render.page import GREY, LINK, NAVY, Style, back_link
from xlsolver.report.render.xlsx import Writer, put
from xlsolver.report.sheets.map import CREDIT as MAP_CREDIT

NAME = "About"
TEXT_WIDTH = 105
Section = tuple[str, list[tuple[str, str]]]

_SOURCE = (
    "Abdurrahman, Pramesta, Rohmah, Suprayogi, Cakravastia and Cahyono (Bandung Institute of "
    "Technology), 'Integrated Optimization of Heterogeneous Fleet Deployment, Sailing Speed, and "
    "Bunkering Strategy Considering Adaptive Safety Stock'."
)
PAPER: Section = (
    "Where the example's inputs come from",
    [
        ("Source", "The paper below prints results, not inputs. The Note columns mark each row."),
        (
            "Printed",
            "Capacities, tanks and operating costs; the speeds its plan uses; the 20% and 10% "
            "safety stocks; Route 4's 254 TEU; the range of prices.",
        ),
        (
            "Recovered",
            "Worked back from its tables: distances; fuel rates at the speeds used; Ship 5's top "
            "speed; which ports sell fuel; USD 1,328 at the two hubs and Tanjung Uban; every "
            "setting (the maximum buffer only as 24 h or more).",
        ),
        (
            "Inferred",
            "Port names. The paper names only the hubs; PELNI's five published routes of 2025 "
            "have the same numbers of legs and ports.",
        ),
        ("Assumed", "The other prices (within the printed range), other loads and other speeds."),
        (
            "Do not sail it",
            "The paper's distances are kept as they are. Most are straight lines (Makassar to "
            "Tahuna is 640 NM here and about 780 by sea), and some disagree with the inferred port "
            "names; Problems lists them. "
            "Ships start with 1% in the tank, burn nothing in port and pay no fees.",
        ),
    ],
)
YEAR: Section = (
    "Where the example's inputs come from",
    [
        (
            "Illustrative",
            "This is not PELNI's plan or budget, and its saving says nothing about PELNI. Replace "
            "every figure with your own before you rely on it.",
        ),
        (
            "Published",
            "PELNI's eight rotations and ship names of 2025, from press reports; ten distances "
            "(see the Note column on Routes); list prices near Pertamina's of October 2025.",
        ),
        (
            "Made up",
            "Voyages, dates, ship figures, cargo, tariffs, dues, drafts, quotas and the current "
            "plan. The other distances are estimates.",
        ),
    ],
)
_ALWAYS: list[Section] = [
    (
        "Using this workbook",
        [
            (
                "Inputs",
                "Blue on yellow. Type under a table to add a row, and point at a header for help. "
                "Columns with pale headers are optional. Those not in use are folded away: click + "
                "above the column letters.",
            ),
            (
                "Results",
                "Each run rewrites them. Keep your own notes and formulas on your own sheets; "
                "they may point at result cells. A sheet with nothing to say is hidden.",
            ),
            (
                "Price steps",
                "To choose the price changes that Analyze tries, right-click a tab, choose Unhide, "
                "and open Price steps.",
            ),
            (
                "Before sailing",
                "On Settings, set Opening fuel to repeating and Safety stock policy to segment, "
                "and give a Minimum reserve. On Ships, give Port fuel.",
            ),
        ],
    ),
    (
        "Worksheet functions (Excel for Windows)",
        [
            (
                "XlsolverCost",
                "The optimal total cost. Arguments: Ships[#All], Speeds[#All], Ports[#All], "
                "Routes[#All], Settings[#All]; then, if wanted, setting overrides, Demand[#All] "
                "and Services[#All]. A table left out is not used.",
            ),
            ("XlsolverPlan", "The plan as a table, one row a leg. The same arguments."),
            ("XlsolverVoyageCost", "One ship on one route. Their two names, then the same."),
        ],
    ),
    (
        "Credit",
        [
            ("The model", _SOURCE),
            (
                "The map",
                f"{MAP_CREDIT} Sea paths and distances are estimates for planning, never for "
                "navigation.",
            ),
        ],
    ),
]


def write_about(writer: Writer, origin: Section | None) -> None:
    sheet = writer.sheet(NAME, GREY)
    sheet.set_column(0, 0, 1.5)
    sheet.set_column(1, 1, 22)
    sheet.set_column(2, 2, TEXT_WIDTH)
    sheet.write_string(0, 1, NAME, writer.format(Style(bold=True, size=16, color=NAVY)))
    put(sheet, 1, 1, back_link(), writer.format(Style(color=LINK)))
    row = 3
    for title, lines in filter(None, (origin, *_ALWAYS)):
        sheet.write_string(row, 1, title, writer.format(Style(bold=True, size=12, color=NAVY)))
        for label, text in lines:
            row += 1
            sheet.set_row(row, row_height(lines_needed(text, TEXT_WIDTH)))
            sheet.write_string(row, 1, label, writer.format(Style(bold=True), valign="top"))
            sheet.write_string(row, 2, text, writer.format(Style(wrap=True), valign="top"))
        row += 2
