"""A server whose every answer goes on until it is dropped. It leaves `started` and `dropped` in the data folder."""

import time

from callbacks.services import read_settings
from callbacks.services.serve import listen, serve
from callbacks.services.turns import Dropped, Rank, Turns
from ccge.common.time_limit import check_time, time_limit


def application(environ, start_response):
    folder = read_settings().data_dir
    try:
        with Turns(4).take(Rank.ANSWER, environ), time_limit(90):
            while True:
                check_time()
                (folder / "started").touch()
                time.sleep(0.01)
    except Dropped:
        (folder / "dropped").touch()
    start_response("200 OK", [])
    return []


if __name__ == "__main__":
    serve(application, listen(read_settings()), read_settings())
