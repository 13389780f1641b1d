"""Ports and coastal towns by name. A name matches whole or not at all: nothing is guessed."""

import csv
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from xlsolver.sea.globe import DATA, Point

MOST_WORDS = 8
_SHORT_FORMS = {
    **dict.fromkeys(("tg", "tj", "tjg", "tandjung"), "tanjung"),
    **dict.fromkeys(("tl", "tlk"), "teluk"),
    **dict.fromkeys(("p", "pl"), "pulau"),
    "gn": "gunung",
    "kep": "kepulauan",
    "sei": "sungai",
    "slt": "selat",
}
_FILLERS = {
    *("pelabuhan", "pel", "port", "portof", "harbour"),
    *("kota", "kab", "kabupaten", "indonesia"),
}


@dataclass(frozen=True)
class Harbour:
    name: str
    province: str  # or the country, outside Indonesia
    point: Point

    def __str__(self) -> str:
        return f"{self.name} ({self.province})"


@dataclass(frozen=True)
class Match:
    """The place that a name means; or else the ones that it might mean, if any."""

    place: Harbour | None = None
    candidates: tuple[Harbour, ...] = ()


@dataclass(frozen=True)
class _Table:
    rows: list[list[str]]
    named: dict[str, set[int]]
    within: dict[str, set[int]]  # the rows of an island, regency or province

    def place(self, row: int) -> Harbour:
        name, province, latitude, longitude, *_ = self.rows[row]
        return Harbour(name, province, Point(float(longitude), float(latitude)))


def words_of(name: str) -> list[str]:
    """Without case, accents and punctuation, and with Tg. written out."""
    plain = re.sub("['\u2019\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.casefold()))
    return [_SHORT_FORMS.get(word, word) for word in re.findall(r"[^\W_]+", plain)]


@lru_cache(maxsize=20_000)
def find(name: str) -> Match:
    """A port by any of its spellings, alone or with where it is: 'Tanjung Batu (Berau)'."""
    table, words = _table(), words_of(name)
    if len(words) > MOST_WORDS:
        return Match()
    named: set[int] = set()
    possible: set[int] = set()
    for phrases in _readings(words):
        if len(phrases) == 1 and phrases[0] in table.named:
            named = possible = table.named[phrases[0]]  # Ambon is the port, not all of its island
            break
        spelled = [table.named.get(phrase, set()) for phrase in phrases]
        fitting = [
            rows | table.within.get(p, set()) for p, rows in zip(phrases, spelled, strict=True)
        ]
        fit = set.intersection(*fitting) if fitting else set()
        possible |= fit
        named |= fit & set().union(*spelled)
    if len(named) == 1:
        return Match(table.place(*named))
    return Match(candidates=tuple(map(table.place, sorted(named or possible))))


def names() -> list[str]:
    """Each place's main name."""
    return [row[0] for row in _table().rows]


def _readings(words: list[str]) -> Iterator[list[str]]:
    """Every way to cut the words into phrases that the table knows, longest first."""
    if not words:
        yield []
    for cut in range(len(words), 0, -1):
        phrase = "".join(words[:cut])
        if phrase in _FILLERS:
            yield from _readings(words[cut:])
        elif phrase in _table().named or phrase in _table().within:
            yield from ([phrase, *rest] for rest in _readings(words[cut:]))


@cache
def _table() -> _Table:
    with (DATA / "places.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file)
    named, within = defaultdict(set), defaultdict(set)
    for i, (*_, spellings, areas) in enumerate(rows):
        for key in spellings.split():
            named[key].add(i)
        for key in areas.split():
            within[key].add(i)
    return _Table(rows, dict(named), dict(within))
