"""The About sheet of a macro workbook."""

from xlsolver.report.render.layout import lines_needed, row_height
from xlsolver.report.render.page import GREY, NAVY, Style
from xlsolver.report.render.xlsx import Writer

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
            "Distances are mostly straight lines: Makassar to Tahuna is 640 NM here and about 780 "
            "by sea. Ships start with 1% in the tank, burn nothing in port and pay no fees.",
        ),
    ],
)
ILLUSTRATIVE: Section = (
    "Where the example's inputs come from",
    [
        (
            "Illustrative",
            "Every figure is made up, to show classes, frequencies, bunker terms, drafts, demand "
            "and a carbon price working together. Only the port names are real.",
        )
    ],
)
_ALWAYS: list[Section] = [
    (
        "Using this workbook",
        [
            (
                "Inputs",
                "Blue on yellow. Type under a table to add a row. Columns with pale headers are "
                "optional. Point at a header for help.",
            ),
            (
                "Results",
                "Each run rewrites them. Keep your own notes and formulas on your own sheets; "
                "they may point at result cells.",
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
    ("Credit", [("The model", _SOURCE)]),
]


def write_about(writer: Writer, origin: Section | None) -> None:
    sheet = writer.sheet("About", GREY)
    sheet.set_column(0, 0, 1.5)
    sheet.set_column(1, 1, 22)
    sheet.set_column(2, 2, TEXT_WIDTH)
    sheet.write_string(0, 1, "About", writer.format(Style(bold=True, size=16, color=NAVY)))
    row = 2
    for title, lines in filter(None, (origin, *_ALWAYS)):
        sheet.write_string(row, 1, title, writer.format(Style(bold=True, size=12, color=NAVY)))
        for label, text in lines:
            row += 1
            sheet.set_row(row, row_height(lines_needed(text, TEXT_WIDTH)))
            sheet.write_string(row, 1, label, writer.format(Style(bold=True), valign="top"))
            sheet.write_string(row, 2, text, writer.format(Style(wrap=True), valign="top"))
        row += 2
