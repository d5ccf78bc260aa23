"""The answers of the search boxes: what the typed words may mean, best first, and what each does to the link."""

import re
from dataclasses import dataclass, replace
from typing import Any

from dash import Dash
from flask import Response, jsonify, request

from callbacks.links import parse
from callbacks.services import Services
from ccge import Scenario
from ccge.common.text import excerpt
from ccge.equilibrium import Row, rows_of
from ccge.levers import EVERYTHING, GOODS, LEVERS, SERVICES
from ccge.parameters.estimated import Parameters
from ccge.scenario import variant_of, with_variant
from ccge.tables.naming import everyday_words, find_sectors
from layouts.components.levers import first_size, levers_for
from layouts.components.search import LOOK_UP
from layouts.shorthand import SCHEDULE, typed_rows
from layouts.view import View, lever_params, variant_params
from layouts.wording import everyday_names, row_name, spoken_rows

MOST_MATCHES, MOST_LETTERS = 7, 100
LEVER_WORDS = {
    r"tariffs?|dut(y|ies)|imports?|imported": ("tariffs", 1),
    r"exports?|retaliation": ("foreign_tariffs", 1),
    r"prices?|spikes?|dearer": ("world_prices", 1),
    r"subsid(y|ies|i[sz]e)": ("taxes", -1),
    r"tax(es)?": ("taxes", 1),
    r"productivity|boom": ("shocks", 1),
    r"shortages?|failure": ("shocks", -1),
}
"""Words that ask for a lever, with its direction, as in "chip subsidy"."""
NICKNAMES = {
    "European Union": "eu europe european",
    "United Kingdom": "uk britain british",
    "United States": "us usa america american",
    "China": "chinese",
    "Canada": "canadian",
    "Mexico": "mexican",
    "Japan": "japanese",
    "Germany": "german",
}
FILLERS = {"a", "an", "the", "on", "of", "from", "in", "for", "to", "world"}
CREDIT = "The everyday names are model-labelled."


@dataclass(frozen=True)
class Question:
    """Typed words, taken apart: a lever and its direction, a trading partner, and the words that are left."""

    lever: str | None
    sign: int
    partner: str | None
    words: str


def register_search(app: Dash, services: Services) -> None:
    @app.server.post("/_search")
    def search() -> Response:
        view = parse(request.form.get("link", "/"), services)
        return jsonify(answer(view, request.form.get("text", "")[:MOST_LETTERS], request.form.get("purpose", "")))


def answer(view: View, text: str, purpose: str) -> dict[str, Any]:
    """For assets/search.js: `matches`, each with a label, a note and a patch, and a `remark` under them."""
    parameters = view.parameters
    if purpose == LOOK_UP:
        codes = (
            _sectors(parameters, text)
            if text.strip()
            else parameters.sectors["output"].nlargest(MOST_MATCHES).index.tolist()
        )
        matches = [_described(parameters, code) | {"patch": {"sector": [code]}} for code in codes[:MOST_MATCHES]]
    else:
        matches = _changes(replace(view, scenario=typed_rows(view.scenario)), text, purpose)
    if matches or not text.strip():
        return {"matches": matches, "remark": CREDIT if text.strip() else "Type a product, such as cars or wheat."}
    return {"matches": [], "remark": f"Nothing here is called “{excerpt(text)}”. Try a broader word, or a code."}


def _changes(view: View, text: str, purpose: str) -> list[dict[str, Any]]:
    parameters, rows = view.parameters, rows_of(view.parameters, view.scenario)
    replaced = next((row for row in rows if f"{LEVERS[row.lever].key}:{row.key}" == purpose), None)
    asked = _question(parameters, text)
    keys = _targets(parameters, asked.words)
    found = [_change(view, asked, key, replaced, replaced or (rows[-1] if rows else None)) for key in keys]
    return [match for match in found if match][:MOST_MATCHES]


def _question(parameters: Parameters, text: str) -> Question:
    if " " in text.strip() and text.strip().casefold() in _known_phrases(parameters):  # Such as "tax preparation".
        return Question(None, 1, None, text)
    lever, sign, partner, left = None, 1, None, []
    for word in text.casefold().split():
        if asked := next((each for words, each in LEVER_WORDS.items() if re.fullmatch(words, word)), None):
            lever, sign = asked
        elif named := _partner(parameters, word, partner, alone=word == text.strip().casefold()):
            partner = named
        elif word not in FILLERS or word == text.strip().casefold():
            left.append(word)
    return Question(lever, sign, partner, " ".join(left))


def _known_phrases(parameters: Parameters) -> set[str]:
    codes, names = parameters.description.codes, parameters.description.names
    return {phrase.casefold() for phrases in (*everyday_words(codes, names), names) for phrase in phrases}


def _partner(parameters: Parameters, word: str, begun: str | None, alone: bool) -> str | None:
    """The one that this word names, or continues to name. A word that stands `alone` may be only begun."""
    for name in sorted(parameters.description.partners, key=lambda name: name != begun):
        words = f"{name} {NICKNAMES.get(name, '')}".casefold().split()
        if name != "Other" and any(
            each == word or (alone and len(word) > 3 and each.startswith(word)) for each in words
        ):
            return name
    return None


def _targets(parameters: Parameters, words: str) -> list[str]:
    """Keys, best first. Without words, the wide ones and the groups."""
    groups = [group for group, members in parameters.members.items() if len(members) > 1]
    wide = {GOODS: "all goods products", SERVICES: "all services", EVERYTHING: "everything all"}
    titles = wide | {group: f"all of {group}" for group in groups}
    typed = words.casefold().split()
    broad = [
        key
        for key, title in titles.items()
        if all(any(each.startswith(word) for each in re.findall(r"\w+", title.casefold())) for word in typed)
    ]
    if not typed:
        return broad
    whole = [key for key in broad if key in wide or key.casefold() == words.casefold() or typed[0] == "all"]
    sectors = _sectors(parameters, words)[: 2 * MOST_MATCHES]
    return list(dict.fromkeys([*whole, *sectors[:3], *broad, *sectors[3:]]))


def _sectors(parameters: Parameters, words: str) -> list[str]:
    codes, names = parameters.description.codes, parameters.description.names
    return [codes[k] for k in find_sectors(words, codes, names, parameters.base.output.tolist())]


def _described(parameters: Parameters, code: str) -> dict[str, str]:
    return {"label": everyday_names(parameters)[code], "note": f"{parameters.name_of(code)} ({code})"}


def _change(view: View, asked: Question, goods: str, replaced: Row | None, like: Row | None) -> dict[str, Any] | None:
    """A row for these goods, added or in the place of one. Unless a lever is asked for, it is `like` another row."""
    parameters, scenario = view.parameters, view.scenario
    wedge = "tariffs" if asked.partner else LEVERS[asked.lever or (like.lever if like else "shocks")].wedge
    if not (asked.lever or asked.partner or replaced) and wedge == "tariffs" and _is_service(view, goods):
        wedge = "productivity"  # A tariff on services is no real policy.
    partner = asked.partner or (replaced.target.partner.key if replaced and replaced.target.partner else None)
    keys = {
        name: f"{partner}/{goods}" if partner and "flow" in LEVERS[name].scope else goods
        for name in levers_for(parameters, goods)
    }
    free = [name for name, key in keys.items() if key not in getattr(scenario, name)]
    name = next((each for each in free if LEVERS[each].wedge == wedge), None)
    if name is None and (asked.partner or asked.lever or not free):
        return None
    name = name or free[0]
    lever, key = LEVERS[name], keys[name]
    keeps_size = replaced is not None and LEVERS[replaced.lever].wedge == lever.wedge and not asked.lever
    size = replaced.size if replaced and keeps_size else asked.sign * first_size(lever)
    changed = _with_row(scenario, name, key, size, replaced)
    variant = variant_of(changed)
    row = next(row for row in spoken_rows(parameters, changed) if (row.lever, row.key) == (name, key))
    return {
        "label": row_name(row, []),
        "note": _described(parameters, goods)["note"] if goods in parameters.codes else "",
        "patch": {part: values for part, values in lever_params(changed).items() if part != SCHEDULE}
        | variant_params(changed),
        "toast": f"Switched to the {variant.label.lower()}, which suits this kind of change."
        * (variant != view.variant),
    }


def _is_service(view: View, key: str) -> bool:
    return key == SERVICES or view.model.sectors["kind"].get(key) == "service"


def _with_row(scenario: Scenario, name: str, key: str, size: float, replaced: Row | None) -> Scenario:
    """A lever brings its horizon, unless one is already named for other rows, or for the same lever."""
    sizes: dict[str, Any] = {each: dict(getattr(scenario, each)) for each in LEVERS}
    if replaced:
        del sizes[replaced.lever][replaced.key]
    stays = scenario.horizon and (any(sizes.values()) or (replaced and replaced.lever == name))
    if (horizon := LEVERS[name].horizon) and not stays:
        scenario = with_variant(scenario, horizon)
    sizes[name][key] = size
    return replace(scenario, **sizes)
