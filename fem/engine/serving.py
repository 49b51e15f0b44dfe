"""A worker's loop: read a task, run it, write the answer."""

import os
import pickle
import signal
from collections.abc import Callable, Mapping
from typing import Any

from tablier.fem.errors import AnalysisError


def serve(tasks: Mapping[str, Callable[..., Any]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller decides what Ctrl-C means
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # banners must not mix with the answers
    while True:
        try:
            task, arguments = pickle.load(requests)
        except EOFError:  # the caller is gone
            os._exit(0)
        try:
            answer = (True, tasks[task](*arguments))
        except AnalysisError as error:
            answer = (False, str(error))
        except Exception as error:
            answer = (False, f"The finite-element engine failed during '{task}': {error!r}")
        pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()
