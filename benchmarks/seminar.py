"""A full lecture hall: every user changes a different scenario at a steady pace.

    python -m benchmarks.seminar --users 200 --seconds 40
    python -m benchmarks.seminar --users 500 --seconds 20 --replicas 2 --world

On `us-detail`, a quarter of the users move a sector's productivity in the paper's model, a quarter a world price in the
short run, and half a tariff in the long run. Each asks for the answer, and then for every other part of the page.
It starts servers of its own on loopback with an empty cache, and checks every answer against the engine afterwards.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from typing import Annotated, Literal

import numpy as np
import typer

from benchmarks.room import Change, act, agrees_with_the_engine, plan
from benchmarks.servers import SERVERS, Server, loopback_session, replicas_of
from benchmarks.timing import machine


def main(
    users: Annotated[int, typer.Option(min=1, max=1000)] = 200,
    seconds: Annotated[float, typer.Option(min=1, max=600)] = 40,
    pause: Annotated[float, typer.Option(min=1, help="Seconds between one user's changes.")] = 10,
    server: Literal["waitress", "gunicorn"] = "gunicorn",
    replicas: Annotated[int, typer.Option(min=1, max=8, help="More than one share a Redis.")] = 1,
    world: Annotated[bool, typer.Option(help="One user in ten is on the world page.")] = False,
    drag: Annotated[int, typer.Option(min=1, max=10, help="Stops that a slider is dragged through.")] = 1,
    together: Annotated[bool, typer.Option(help="Everyone changes at the same instant.")] = False,
) -> None:
    """Report errors, wrong answers, waits, and the servers' work and memory. Fails on an error or a wrong answer."""
    print(machine())
    plans = plan(users, seconds, pause, together, drag, world)
    with replicas_of(SERVERS[server], replicas) as servers, ThreadPoolExecutor(users) as pool:
        _open_the_pages(servers, plans)
        urls, before = [each.url for each in servers], sum(each.processor_seconds() for each in servers)
        start = time.monotonic() + users / 1000  # Once every user's thread is there.
        changes = [change for sent in pool.map(lambda own: act(urls, own, start, pause), plans) for change in sent]
        work = sum(each.processor_seconds() for each in servers) - before
        memory = sum(each.megabytes() for each in servers)

    failed, wrong = [change for change in changes if change.error], _wrong_answers(changes)
    print(f"{users} users on {replicas} × {server}, {len(changes)} changes in {seconds:g} s")
    print(f"errors: {len(failed)}, wrong answers: {len(wrong)}")
    _report_waits(changes)
    print(f"servers: {1000 * work / len(changes):.0f} ms of processor time a change, {memory:.0f} MB at the end")
    for change in [*failed, *wrong][:10]:
        print(f"{change.link}: {change.error or f'{change.figure} is not the engine’s answer'}", file=sys.stderr)
    if failed or wrong:
        raise typer.Exit(1)


def _open_the_pages(servers: list[Server], plans: list[list[Change]]) -> None:
    """Users open a page before they change it, which loads its economy. Several at once reach every worker."""
    links = {own[0].question.model: Change(0, own[0].question, 1).link for own in plans}

    def visit(url: str) -> None:
        with loopback_session() as session:
            for link in links.values():
                session.post(f"{url}/_redraw", data=link, timeout=120).raise_for_status()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(visit, [server.url for server in servers] * 16))


def _wrong_answers(changes: list[Change]) -> list[Change]:
    answered = [change for change in changes if not change.error]
    if len(answered) < 100:
        return [change for change in answered if not agrees_with_the_engine(change)]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        verdicts = pool.map(agrees_with_the_engine, answered, chunksize=10)
        return [change for change, agrees in zip(answered, verdicts, strict=True) if not agrees]


def _report_waits(changes: list[Change]) -> None:
    for model in sorted({change.question.model for change in changes}):
        waits = [change.answer_seconds for change in changes if change.question.model == model]
        median, p95, worst = np.nanpercentile(waits, [50, 95, 100])
        print(f"answers on {model}: median {median:.3f} s, 95th percentile {p95:.3f} s, worst {worst:.3f} s")
    at_rest = [change for change in changes if change.last]
    for name, waits in (
        ("the main part", [change.first_part_seconds for change in at_rest]),
        ("the whole page", [change.whole_page_seconds for change in at_rest]),
    ):
        came = [wait for wait in waits if np.isfinite(wait)]
        median_wait = f", after a median of {np.median(came):.2f} s" if came else ""
        print(f"{name} came before the next change in {len(came) / len(waits):.0%} of cases{median_wait}")


if __name__ == "__main__":
    typer.run(main)
