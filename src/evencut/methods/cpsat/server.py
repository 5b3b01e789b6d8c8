"""The other end of a `Process`: it reads a task and then rounds, and writes reports."""

import os
import pickle
import queue
import threading
from typing import Any

from evencut.methods.cpsat.messages import Report


def serve() -> None:
    replies, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)  # what the library prints must not mix with the reports
    # On Windows, loading a library can hang while another thread waits on standard input.
    pipe = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(pipe))
        finally:
            os._exit(0)  # the solve is gone, even if it was killed

    def send(report: Report) -> None:
        with lock:
            pickle.dump(report, replies)
            replies.flush()

    task = pickle.load(pipe)
    listener = threading.Thread(target=listen)
    listener.start()
    try:
        from evencut.methods.cpsat.model import Model
        from evencut.methods.cpsat.search import search

        model = Model(task)
        while True:
            search(model, requests.get(), send)
    except Exception as error:
        send(Report(failure=repr(error)))
    listener.join()
