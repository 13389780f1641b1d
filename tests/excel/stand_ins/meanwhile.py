"""Things that a planner does during a run. They travel to the stand-in's process by name."""


def close_the_first_workbook(session):
    del session.books[0]


def put_own_sheet_in_for_speed(session):
    book = session.books[-1]
    book.sheet("Speed").name = "Old speeds"
    mine = book.insert(1)
    mine.name, mine.values[1, 1] = "Speed", "mine"
