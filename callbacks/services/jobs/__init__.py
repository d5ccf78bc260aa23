"""Long work, run away from the requests.

`scheduler` answers the page's polls, and starts a job when its turn comes. `supervisor` looks after the running job,
in a thread of the server or of a Celery worker (`celery_queue`). The work itself is done in a `process` of its own.
They all meet on a `board`, which every worker and replica sees, and where `endings` wait for their pages.
"""
