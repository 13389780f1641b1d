"""Numbers, names and lists as they read in a sentence."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=4096)
def tidy(text: str) -> str:
    """Text as it looks on screen: single plain spaces and no invisible characters."""
    visible = _CONTROL.sub(" ", _INVISIBLE.sub("", text))
    return " ".join(unicodedata.normalize("NFC", visible).split())


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """The form in which two spellings of one name are equal."""
    return tidy(text).casefold()


def figure(number: float) -> str:
    """An input as typed: 1,328 or 0.05302."""
    return f"{number:,.10g}"


def percent(share: float) -> str:
    """A share as it would be typed: 10% or 0.05%."""
    return f"{figure(share * 100)}%"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str], last: str = "and", most: int = 12) -> str:
    """'A, B and C', cut short when the list is long."""
    items = list(dict.fromkeys(names))
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1:,} more"]
    return f" {last} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def titled(kind: str, name: str) -> str:
    """'Route 4' for a route named 4 or T-4; the bare name when it says what it is."""
    return name if re.search(r"[^\W\d_]{3}", name) else f"{kind} {name}"


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {fold(choice): choice for choice in choices}
    matches = difflib.get_close_matches(fold(text), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def suggestion(text: str, choices: Iterable[str]) -> str:
    """'Did you mean ...? ', or nothing when no choice is close."""
    match = nearest(text, choices)
    return f"Did you mean '{match}'? " if match else ""


def named_together(kind: str, things: Iterable[object], most: int = 12) -> str:
    """'Routes 1, 4 and 5' where every name starts with its kind; else a plain list."""
    names = list(dict.fromkeys(map(str, things)))
    if len(names) > 1 and all(name.startswith(f"{kind} ") for name in names):
        return f"{kind}s {listed((name.removeprefix(f'{kind} ') for name in names), most=most)}"
    return listed(names, most=most)
