"""Finds the functions of a block that only defines, and reports the first call of each."""

import ast
import os
import sys

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
DECLARATIONS = (*DEFINITIONS, ast.Import, ast.ImportFrom, ast.Assign, ast.AnnAssign)
# Before Python 3.12 every call has to be looked at, which must not slow a long computation for long.
MOST_EVENTS = 1_000_000
TOOL = 4

send = None
# The id of each function that has not been called, by its file, first line and name.
waiting = {}
events_left = MOST_EVENTS
is_started = False


def is_text(node):
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def only_defines(statement):
    return is_text(statement) or isinstance(statement, DECLARATIONS) or type(statement).__name__ == "TypeAlias"


def functions_in(statements):
    """Without those that have no body, as in a protocol or an overload."""
    for node in statements:
        if isinstance(node, ast.ClassDef):
            yield from functions_in(node.body)
        elif isinstance(node, DEFINITIONS):
            if not all(is_text(each) or isinstance(each, ast.Pass) for each in node.body):
                yield min(each.lineno for each in [node, *node.decorator_list]), node.name, node.lineno
        elif isinstance(getattr(node, "value", None), ast.Lambda):
            yield node.value.lineno, "<lambda>", node.value.lineno


def note(code):
    found = waiting.pop((code.co_filename, code.co_firstlineno, code.co_name), None)
    if found:
        send(called=found)


def on_start(code, offset):
    note(code)
    return sys.monitoring.DISABLE


def on_event(frame, event, argument):
    global events_left
    events_left -= 1
    if event == "call":
        note(frame.f_code)
    if events_left < 0 or not waiting:
        sys.setprofile(None)


def start():
    global is_started
    if not hasattr(sys, "monitoring"):
        import threading

        if sys.getprofile() is None and events_left > 0:
            threading.setprofile(on_event)
            sys.setprofile(on_event)
    elif not is_started and sys.monitoring.get_tool(TOOL) is None:
        sys.monitoring.use_tool_id(TOOL, "octoproof")
        sys.monitoring.register_callback(TOOL, sys.monitoring.events.PY_START, on_start)
        sys.monitoring.set_events(TOOL, sys.monitoring.events.PY_START)
        is_started = True


def watch(tree, name, request):
    """Gives the ids and lines of the block's functions, if it only defines. A saved block may be imported too."""
    if request["isInteractive"] or not all(map(only_defines, tree.body)):
        return {"defines": []}
    ids, lines = [], []
    for line, function, own_line in functions_in(tree.body):
        lines.append(own_line)
        ids.append(f"{request['id']} {line} {function}")
        for file in [name, *([os.path.abspath(request["file"])] if request["isSaved"] else [])]:
            waiting[file, line, function] = ids[-1]
    if ids and request["watchesCalls"]:
        start()
    return {"defines": ids, "functionLines": lines}


def state():
    is_slowed = sys.getprofile() is on_event
    return {"areCallsWatched": is_started or is_slowed or not waiting, "isSlowed": is_slowed}
