"""Runs the Python blocks of one session. See src/snippets/runners/python/session.ts."""

import sys

modules_at_start = set(sys.modules)

import ast
import atexit
import builtins
import contextlib
import importlib
import json
import linecache
import os
import time
import traceback
import types
import warnings

import octoproof_background as background
import octoproof_calls as calls
import octoproof_sites as sites

requests = open(sys.argv[1], encoding="utf-8")
events = open(sys.argv[2], "w", encoding="utf-8")
driver_folder = sys.path[0]
driver_pid = os.getpid()
home = os.getcwd()
block_count = 0
opened = set()
reported = set()
epilogue = []
# Tests that were written before the code that they test.
waiting_tests = set()


def send(**event):
    events.write(json.dumps(event) + "\n")
    events.flush()


def describe(error, name):
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == name]
    is_compile_error = isinstance(error, SyntaxError) and error.filename == name
    return {
        "error": sites.error_text(error),
        "line": error.lineno if is_compile_error else (lines or [None])[-1],
        "type": type(error).__name__,
        "isUnknownName": type(error) is NameError,
        "lacks": sites.lacking(error),
        "isCompileError": is_compile_error,
        "isCleanExit": isinstance(error, SystemExit) and not error.code and not isinstance(error.code, str),
    }


def load(part):
    """Most blocks have no tests and show nothing, and need not wait for those modules."""
    name = f"octoproof_{part}"
    if name not in sys.modules:
        path, sys.path = sys.path, [driver_folder, *(each for each in sys.path if each != home)]
        importlib.import_module(name).send = send
        sys.path = path
    return sys.modules[name]


def source_of(module):
    """Without getattr, which a lazy module would answer by loading."""
    return (isinstance(module, types.ModuleType) and vars(module).get("__file__")) or ""


def forget_saved_modules(request):
    """A file that was saved again is imported again, and a new one hides a module that the driver uses."""
    added = {os.path.basename(file)[:-3] for file in request["added"] if os.path.dirname(file) == home}
    for name, module in list(sys.modules.items()):
        is_saved = module is not main and source_of(module).startswith(home)
        if (is_saved and request["hasChangedFiles"]) or (name in added and name in drivers_modules and not is_saved):
            del sys.modules[name]
    importlib.invalidate_caches()


def run(request, name):
    code = request["code"] + "\n"
    linecache.cache[name] = (len(code), None, code.splitlines(True), name)
    forget_saved_modules(request)
    sys.argv[:] = [request["file"]]
    if "__file__" in code:
        main.__file__ = os.path.join(home, request["file"])
    elif "multiprocessing" in code or "ProcessPool" in code:
        # A child that is spawned finds its functions by running the program's file.
        main.__file__ = os.path.join(os.environ["TMPDIR"], "main.py")
        with open(main.__file__, "w", encoding="utf-8") as file:
            file.write(code)
    background.watch(code)
    deadline = time.monotonic() + request["timeLimit"] * 0.9
    may_have_tests = not request["isInteractive"] and any(word in code for word in ("test", "Test", ">>>"))
    if may_have_tests:
        load("tests").watch(code, name)

    show_warning = warnings.showwarning
    if request["hidesWarnings"]:
        warnings.showwarning = lambda *details, **options: None
    try:
        tree = ast.parse(code, name)
        send(**calls.watch(tree, name, request))
        is_echoed = request["isInteractive"] and tree.body
        unit = ast.Interactive(tree.body) if is_echoed else tree
        last = request["show"] and not is_echoed and load("show").last_expression(tree, code)
        sites.place_watches(unit, code, request["sites"])
        with load("show").showing(last, main.__dict__, request["show"]) if request["mayShow"] else contextlib.nullcontext():
            exec(compile(unit, name, "single" if is_echoed else "exec", dont_inherit=True), main.__dict__)
        result = {}
    except BaseException as error:
        result = describe(error, name)
    finally:
        if request["hidesWarnings"]:
            warnings.showwarning = show_warning
    if os.getpid() != driver_pid:
        os._exit(0)  # A forked child has reached the end of the block.
    if result and not result["isCleanExit"]:
        return result

    if not request["isInteractive"]:
        background.await_threads(request["seconds"])
    error = background.take_error(code)
    if error:
        return describe(error, name)
    tests = may_have_tests and load("tests").Tests(tree, main.__dict__)
    for each in [*waiting_tests, *([tests] if tests else [])]:
        waiting_tests.discard(each)
        if each.await_any(request["laterNames"]):
            waiting_tests.add(each)
        else:
            epilogue.append(lambda each=each: each.run(max(0.1, deadline - time.monotonic())))
    if request["isLast"] and "atexit" in code and not request["isInteractive"]:
        epilogue.append(atexit._run_exitfuncs)
    return {**result, "hasEpilogue": bool(epilogue)}


def answer(request):
    global block_count
    block_count += 1
    name = f"<block {block_count}>"
    if request["do"] == "comments":
        return {"comments": sites.comments_in(request["code"])}
    if request["do"] == "run":
        return run(request, name)
    while epilogue:
        epilogue.pop(0)()
    try:
        compile(request.get("code", ""), name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
    except (SyntaxError, ValueError) as error:
        return describe(error, name)
    return {}


def note_open(event, details):
    if event == "open" and isinstance(details[0], str) and details[2] & os.O_ACCMODE == os.O_RDONLY:
        opened.add(details[0])


def newly_loaded():
    """A module may come from its compiled copy, so its source is not always among the opened files."""
    sources = set(map(source_of, list(sys.modules.values())))
    files = {file for file in sources | opened if file and not file.endswith(".pyc")} - reported
    reported.update(files)
    return [os.path.abspath(file) for file in files]


# Blocks get a __main__ of their own, so that guards, pickle and dataclasses work as in a script.
driver = sys.modules["__main__"]
main = sys.modules["__main__"] = types.ModuleType("__main__")
drivers_modules = set(sys.modules) - modules_at_start
sys.path[0] = home
sites.send = background.send = calls.send = send
builtins.__octoproof__ = sites.Watch
newly_loaded()
sys.addaudithook(note_open)

for request_line in requests:
    with open(request_line.strip(), encoding="utf-8") as request_file:
        next_request = json.loads(request_file.read())
    send(done=True, **answer(next_request), **calls.state(), loaded=newly_loaded())
