"""The answers of the search boxes: what the typed words may mean, best first, and what each does to the link."""

import re
from dataclasses import dataclass, replace
from typing import Any

from dash import Dash
from flask import Response, jsonify, request

from callbacks.links import parse
from callbacks.services import Services
from ccge import CcgeError, Scenario
from ccge.common.text import excerpt
from ccge.equilibrium import Row, rows_of
from ccge.levers import EVERYTHING, GOODS, LEVERS, SERVICES
from ccge.parameters.bundled import OECD
from ccge.parameters.estimated import Parameters
from ccge.scenario import variant_of, with_variant
from ccge.tables.naming import everyday_words, find_sectors
from layouts.components.levers import first_size, levers_for
from layouts.components.search import LOOK_UP
from layouts.shorthand import SCHEDULE, typed_rows
from layouts.view import View, lever_params, variant_params
from layouts.wording import everyday_names, row_name, spoken_rows, target_among, within

MOST_MATCHES, MOST_TOGETHER, MOST_LETTERS = 7, 4, 100
LEVER_WORDS = {
    r"tariffs?|dut(y|ies)|imports?|imported": ("tariffs", 1),
    r"exempt(ion|ions|ing)?|except": ("tariffs", 0),
    r"exports?|retaliation": ("foreign_tariffs", 1),
    r"prices?|spikes?|dearer": ("world_prices", 1),
    r"subsid(y|ies|i[sz]e)": ("taxes", -1),
    r"tax(es)?": ("taxes", 1),
    r"productivity|boom": ("shocks", 1),
    r"shortages?|failure": ("shocks", -1),
}
"""Words that ask for a lever, with its direction, or 0 for an exemption, as in "chip subsidy"."""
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
CREDIT = "Short names are model-labelled: a language model wrote them."


@dataclass(frozen=True)
class Question:
    """Typed words, taken apart: a lever and its direction, a trading partner, and the words that are left."""

    lever: str | None
    sign: int
    partner: str | None
    words: str


@dataclass(frozen=True)
class NewRow:
    """`goods` is the key without any partner."""

    lever: str
    key: str
    goods: str
    size: float


def register_search(app: Dash, services: Services) -> None:
    @app.server.post("/_search")
    def search() -> Response:
        view = parse(request.form.get("link", "/"), services)
        try:
            return jsonify(answer(view, request.form.get("text", "")[:MOST_LETTERS], request.form.get("purpose", "")))
        except CcgeError as error:
            return jsonify(matches=[], remark=str(error))


def answer(view: View, text: str, purpose: str) -> dict[str, Any]:
    """For assets/search.js: `matches`, each with a label, a note and a patch, and a `remark` under them."""
    parameters, typed = view.parameters, text.strip().casefold()
    if purpose == LOOK_UP:
        largest = parameters.sectors["output"].nlargest(MOST_MATCHES).index.tolist()
        codes = _sectors(parameters, text)[:MOST_MATCHES] if typed else largest
        matches = [_described(parameters, code) | {"patch": {"sector": [code]}} for code in codes]
    else:
        matches = _changes(replace(view, scenario=typed_rows(view.scenario)), text, purpose)
    matches = [*_regions(view, typed), *matches]
    if not typed:
        remark = "Type a product, such as cars or wheat."
    elif typed in map(str.casefold, OECD.values()) and not _question(parameters, text).partner:
        remark = "These tables don't list that country by itself. The World page has it."
    else:
        remark = CREDIT if matches else f"Nothing here is called “{excerpt(text)}”. Try a broader word, or a code."
    return {"matches": matches, "remark": remark}


def _regions(view: View, typed: str) -> list[dict[str, Any]]:
    """A region has no levers, so its name leads to its jobs."""
    regions = view.parameters.description.regions if view.page == "" and len(typed) > 3 else ()
    return [
        {"label": f"Jobs in {name}", "note": "", "patch": {"tab": ["whopays"], "region": [name]}}
        for name in regions
        if name.casefold().startswith(typed)
    ][:2]


def _changes(view: View, text: str, purpose: str) -> list[dict[str, Any]]:
    """A match for each key that the words may mean, and one for all of a few sectors that share the word."""
    parameters, rows = view.parameters, rows_of(view.parameters, view.scenario)
    replaced = next((row for row in rows if f"{LEVERS[row.lever].key}:{row.key}" == purpose), None)
    asked, like = _question(parameters, text), replaced or (rows[-1] if rows else None)
    found = [_new_row(view, asked, key, replaced, like) for key in _targets(parameters, asked.words)]
    new = [row for row in found if row][:MOST_MATCHES]
    matches = [_match(view, [row], replaced) for row in new]
    if new and new[0].size and new[0].lever == "tariffs" and _is_taxed(parameters, rows, new[0], replaced):
        matches.insert(1, _match(view, [replace(new[0], size=0)], replaced))
    are_alike = len({row.lever for row in new}) == 1 and all(row.goods in parameters.codes for row in new)
    if are_alike and 1 < len(new) <= MOST_TOGETHER:
        matches.append(_match(view, new, replaced) | {"label": "All of these together", "note": ""})
    return matches


def _is_taxed(parameters: Parameters, rows: list[Row], new: NewRow, replaced: Row | None) -> bool:
    """Whether a wider tariff already reaches these goods, so that an exemption may be what is wanted."""
    inner = rows_of(parameters, Scenario(tariffs={new.key: 0}))[0]
    return any(row.size and row.lever == new.lever and row is not replaced and within(inner, row) for row in rows)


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


def _new_row(view: View, asked: Question, goods: str, replaced: Row | None, like: Row | None) -> NewRow | None:
    """A row for these goods, added or in the place of one. Unless a lever is asked for, it is `like` another row."""
    usual = like.lever if like else "tariffs" if view.variant.trades and view.parameters.trades else "shocks"
    wedge = "tariffs" if asked.partner else LEVERS[asked.lever or usual].wedge
    if not (asked.lever or asked.partner) and wedge == "tariffs" and _is_service(view, goods):
        wedge = "productivity"  # A tariff on services is no real policy.
    partner = asked.partner or (replaced.target.partner.key if replaced and replaced.target.partner else None)
    keys = {
        name: f"{partner}/{goods}" if partner and "flow" in LEVERS[name].scope else goods
        for name in levers_for(view.parameters, goods)
    }
    own = replaced and (replaced.lever, replaced.key)
    free = [name for name, key in keys.items() if key not in getattr(view.scenario, name) or (name, key) == own]
    name = next((each for each in free if LEVERS[each].wedge == wedge), None)
    if name is None and (asked.partner or asked.lever or not free):
        return None
    lever = LEVERS[name := name or free[0]]
    keeps_size = replaced is not None and LEVERS[replaced.lever].wedge == lever.wedge and not asked.lever
    return NewRow(name, keys[name], goods, replaced.size if replaced and keeps_size else asked.sign * first_size(lever))


def _match(view: View, new: list[NewRow], replaced: Row | None) -> dict[str, Any]:
    parameters, first = view.parameters, new[0]
    changed = _with_rows(view.scenario, new, replaced)
    variant, levers = variant_of(changed), lever_params(changed)
    row = next(row for row in spoken_rows(parameters, changed) if (row.lever, row.key) == (first.lever, first.key))
    toast = f"Switched to the {variant.label.lower()}, which suits this kind of change."
    return {
        "label": row_name(row, []) if row.size else f"Exemption for {target_among(row, [])}",
        "note": _described(parameters, first.goods)["note"] if first.goods in parameters.codes else "",
        "patch": {part: values for part, values in levers.items() if part != SCHEDULE} | variant_params(changed),
        "toast": toast * (variant != view.variant),
    }


def _is_service(view: View, key: str) -> bool:
    listed = view.parameters.listed
    return key == SERVICES or key in listed.codes[~listed.goods]


def _with_rows(scenario: Scenario, new: list[NewRow], replaced: Row | None) -> Scenario:
    """A lever brings its horizon, unless one is already named for other rows, or for the same lever."""
    sizes: dict[str, Any] = {each: dict(getattr(scenario, each)) for each in LEVERS}
    if replaced:
        del sizes[replaced.lever][replaced.key]
    name = new[0].lever
    stays = scenario.horizon and (any(sizes.values()) or (replaced and replaced.lever == name))
    if (horizon := LEVERS[name].horizon) and not stays:
        scenario = with_variant(scenario, horizon)
    sizes[name] |= {row.key: row.size for row in new}
    return replace(scenario, **sizes)
