"""The users of benchmarks.seminar: what each of them asks, and how a browser would ask it."""

import json
import math
import random
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import cycle
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np
import requests

import ccge
from benchmarks.servers import loopback_session
from ccge.levers import LEVERS

DRAG_SECONDS = 0.2
TIMEOUT_SECONDS = 60
RETRY_SECONDS = (0.5, 1.5, 4.0)
"""The pauses after which assets/redraw.js asks a busy server again."""
MAIN_PART = "economy"
"""The picture of the economy, which a browser asks for first because it fills most of the screen."""

load = cache(ccge.load)


class Question(NamedTuple):
    """One lever, whose slider a user moves between two sizes. A `key` of None stands for a good of the user's own."""

    lever: str
    key: str | None
    horizon: str | None
    sizes: tuple[float, float]
    model: str = "us-detail"


QUESTIONS = (
    Question("shocks", None, None, (-20, 20)),
    Question("world_prices", None, "short", (5, 60)),
    Question("tariffs", "goods", "long", (2, 30)),
    Question("tariffs", None, "long", (5, 50)),
)
WORLD = Question("tariffs", "USA/CHN/goods", "long", (10, 100), "world")


@dataclass
class Change:
    """One move of a slider, `at` seconds into the run, and what came of it. It is let go after the `last`."""

    at: float
    question: Question
    percent: float
    last: bool = True
    answer_seconds: float = math.nan
    first_part_seconds: float = math.inf
    whole_page_seconds: float = math.inf
    figure: float = math.nan
    error: str = ""

    @property
    def link(self) -> str:
        lever, key, horizon, _, model = self.question
        parts = {"model": model, LEVERS[lever].key: f"{key}:{self.percent:g}", "horizon": horizon}
        query = urlencode({name: value for name, value in parts.items() if value}, safe=":/")
        return f"/{'world' if model == 'world' else ''}?{query}"


def plan(users: int, seconds: float, pause: float, together: bool, drag: int, world: bool) -> list[list[Change]]:
    """Each user's changes. No size is used twice, so no answer is cached. With `world`, one user in ten is there."""
    rng, moves = np.random.default_rng(0), math.ceil(seconds / pause) * drag
    goods = [code for code in load("us-detail").sectors.index if code.startswith("3")]
    fractions = rng.permutation(users * moves).reshape(users, moves) / (users * moves)
    plans = []
    for user in range(users):
        question = WORLD if world and user % 10 == 9 else QUESTIONS[user % len(QUESTIONS)]
        question = question._replace(key=question.key or str(rng.choice(goods)))
        offset = 0 if together else rng.uniform(0, min(pause, seconds))
        times = [offset + move // drag * pause + move % drag * DRAG_SECONDS for move in range(moves)]
        sizes = np.interp(fractions[user], (0, 1), question.sizes) + 0.001
        lasts = [move % drag == drag - 1 for move in range(moves)]
        plans.append([Change(*each) for each in zip(times, cycle([question]), sizes.round(3).tolist(), lasts)])
    return plans


def agrees_with_the_engine(change: Change) -> bool:
    lever, key, horizon, _, model = change.question
    levers: dict[str, Any] = {lever: {key: change.percent}}
    outcome = load(model).simulate(ccge.Scenario(**levers, horizon=horizon))
    gain = outcome.welfare_gain if isinstance(outcome, ccge.Outcome) else outcome.countries.loc["USA", "welfare_gain"]
    return math.isclose(change.figure, gain, rel_tol=1e-9, abs_tol=1e-6)


def act(urls: list[str], changes: list[Change], start: float, pause: float) -> list[Change]:
    """Play one user, whose requests go to each server in turn. Gives the changes that were sent.

    A wait is timed from when the change was due, so a server that falls behind is charged for it. As in the browser, a
    stop of a drag is dropped if the next is due before it can be sent, and parts are given up at the next change.
    """
    sent, servers = [], cycle(random.sample(urls, len(urls)))
    with loopback_session() as session:
        for change in changes:
            due = start + change.at
            time.sleep(max(0, due - time.monotonic()))
            if not change.last and time.monotonic() > due + DRAG_SECONDS:
                continue
            sent.append(change)
            try:
                props = _props(_post(session, f"{next(servers)}/_redraw", change.link, TIMEOUT_SECONDS))
                change.answer_seconds = time.monotonic() - due
                change.figure = _headline_figure(props)
                if change.last:
                    next_due = start + min(
                        (each.at for each in changes if each.at > change.at), default=change.at + pause
                    )
                    parts = [each["id"].removeprefix("part-") for each in props if each.get("data-waiting") == "true"]
                    parts.sort(key=lambda name: name != MAIN_PART)
                    with suppress(requests.Timeout):
                        _ask_for_parts(session, servers, change, parts, due, next_due)
            except (requests.RequestException, ValueError) as error:
                change.error = str(error)
    return sent


def _ask_for_parts(
    session: requests.Session, servers: Iterator[str], change: Change, parts: list[str], due: float, until: float
) -> None:
    """Ask for every part in turn, as for a user who scrolls to the end of the page."""
    refusals, pause = 0, 0.0
    while parts:
        if (left := until - time.monotonic() - pause) <= 0:
            return
        time.sleep(pause)
        rank = "main&" if math.isinf(change.first_part_seconds) else ""
        drawn = _post(session, f"{next(servers)}/_redraw?{rank}part={parts[0]}", change.link, left)
        if json.loads(drawn).get("busy"):
            pause = RETRY_SECONDS[min(refusals, len(RETRY_SECONDS) - 1)] * random.uniform(0.5, 1.5)
            refusals += 1
        elif any(each.get("id") == "error" for each in _props(drawn)):
            raise ValueError(f"the part '{parts[0]}' shows an error")
        else:
            parts, pause = parts[1:], 0
            change.first_part_seconds = min(change.first_part_seconds, time.monotonic() - due)
    change.whole_page_seconds = time.monotonic() - due


def _post(session: requests.Session, url: str, link: str, timeout: float) -> str:
    """Like a browser, it sends once more if the server has just closed a connection that was idle."""
    try:
        response = session.post(url, data=link, timeout=timeout)
    except requests.ConnectionError:
        response = session.post(url, data=link, timeout=timeout)
    response.raise_for_status()
    return response.text


def _props(drawn: str) -> list[dict[str, Any]]:
    """The props of every component that has an id, from the top of the page."""
    found: list[dict[str, Any]] = []

    def note(props: dict[str, Any]) -> None:
        if "id" in props:
            found.append(props)

    json.loads(drawn, object_hook=note)
    return found


def _headline_figure(props: list[dict[str, Any]]) -> float:
    for each in props:
        if each["id"] == "welfare-gain":
            return float(each["data-value"])
    raise ValueError("the page shows no answer")
