"""The lists of words that lie beside this file. Each says at its head how it is laid out."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True)
class Entry:
    """One line of a list. `links` leads to another list. `near` are words that mean another sector first."""

    code: str
    japanese: str
    links: tuple[str, ...]
    name: str
    words: tuple[str, ...]
    near: tuple[str, ...]


@cache
def entries(name: str) -> tuple[Entry, ...]:
    lines = files("ccge.tables.naming").joinpath(f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return tuple(_entry(line) for line in lines if not line.startswith("#"))


def _entry(line: str) -> Entry:
    key, *links, name, phrases = (field.strip() for field in line.split("|"))
    code, _, japanese = key.partition(" ")
    own, _, near = phrases.partition(";")
    return Entry(code, japanese, tuple("".join(links).split()), name, _phrases(own), _phrases(near))


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(phrase.strip() for phrase in text.split(",") if phrase.strip())
