"""Long work, run away from the requests.

`scheduler` answers a page's polls, and sends its job to a queue unless an identical one is under way. The queue is
Celery's (`celery_queue`) or this machine's (`local_queue`). Either runs `work` in a process that can be killed.
They meet in the `notes`, which every worker and replica sees.
"""
