"""Notices errors in threads, tasks and child processes, which Python only prints, or drops."""

import gc
import sys
import threading
import time
import warnings

from octoproof_sites import error_text

send = None
background_errors = []
unasked_futures = set()
watched = set()


def watch_tasks():
    """asyncio only logs the error of a task that nobody awaits."""
    import asyncio

    def handle(loop, context, log=asyncio.BaseEventLoop.default_exception_handler):
        if "exception" in context:
            background_errors.append(context["exception"])
        else:
            log(loop, context)

    asyncio.BaseEventLoop.default_exception_handler = handle


def is_parked(frame):
    """A server or an idle worker, which waits for a later block."""
    name = frame.f_code.co_name
    return name in ("select", "accept", "_worker") or (name == "wait" and frame.f_locals.get("timeout") is None)


def await_threads(seconds):
    """Python waits for threads before it exits, and so sees their errors."""
    deadline = time.monotonic() + seconds
    quiet_looks = 0
    while time.monotonic() < deadline and quiet_looks < 3:
        threads = [each for each in threading.enumerate() if not each.daemon and each is not threading.main_thread()]
        if not threads:
            return
        frames = sys._current_frames()
        is_quiet = all(each.ident in frames and is_parked(frames[each.ident]) for each in threads)
        quiet_looks = quiet_looks + 1 if is_quiet else 0
        threads[0].join(0.005)


def note_thread_error(details):
    if details.exc_type is not SystemExit:
        background_errors.append(details.exc_value)


def watch_futures():
    from concurrent.futures import Future

    def set_exception(future, error, original=Future.set_exception):
        unasked_futures.add(future)
        original(future, error)

    def asking(original):
        def ask(future, timeout=None):
            try:
                return original(future, timeout)
            finally:
                unasked_futures.discard(future)

        return ask

    Future.set_exception = set_exception
    Future.result = asking(Future.result)
    Future.exception = asking(Future.exception)


def watch_processes():
    from multiprocessing.process import BaseProcess

    def join(process, timeout=None, original=BaseProcess.join):
        original(process, timeout)
        if process.exitcode == 1:
            send(flaw=f"The process {process.name} ended with an error", isPrinted=True)

    BaseProcess.join = join


def note_unawaited(coroutine, warn=warnings._warn_unawaited_coroutine):
    send(flaw=f"The coroutine {coroutine.__qualname__} is never awaited, so it does not run", isPrinted=True)
    warn(coroutine)


WATCHERS = {"asyncio": watch_tasks, "concurrent": watch_futures, "multiprocessing": watch_processes}


def watch(code):
    """Each of these modules is slow to load, so it is watched only once a block names it."""
    for module, watcher in WATCHERS.items():
        if module in code and module not in watched:
            watched.add(module)
            watcher()


def take_error(code):
    """The error of a thread or a task, if there is one. One that only a future holds is a flaw."""
    if "asyncio" in code:
        gc.collect()
    for future in list(unasked_futures):
        send(flaw=f"Nothing asks for the result of a task that fails: {error_text(future.exception())}")
    return background_errors.pop() if background_errors else None


threading.excepthook = note_thread_error
warnings._warn_unawaited_coroutine = note_unawaited
