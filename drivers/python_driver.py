"""Runs the Python blocks of one session. See src/snippets/runners/json-driver.ts."""

import ast
import builtins
import importlib
import io
import json
import linecache
import math
import os
import sys
import threading
import tokenize
import traceback
import types

requests = open(sys.argv[1], encoding="utf-8")
events = open(sys.argv[2], "w", encoding="utf-8")
driver_pid = os.getpid()
block_count = 0
thread_errors = []


def send(**event):
    events.write(json.dumps(event) + "\n")
    events.flush()


def is_same(actual, expected):
    """Like ==, except that 1, 1.0 and True differ, as do 0.0 and -0.0, and nan is itself."""
    if type(actual) is not type(expected):
        return False
    if isinstance(actual, float):
        return repr(actual) == repr(expected) or (math.isnan(actual) and math.isnan(expected))
    if isinstance(actual, (list, tuple)):
        return len(actual) == len(expected) and all(map(is_same, actual, expected))
    if isinstance(actual, dict):
        return is_same(set(actual), set(expected)) and all(
            is_same(value, expected[key]) for key, value in actual.items()
        )
    if isinstance(actual, (set, frozenset)):
        members = {member: member for member in expected}
        return actual == expected and all(is_same(member, members[member]) for member in actual)
    return bool(actual == expected)


def report(marker, value, frame, printed=None):
    block, index, stated = marker
    if block != block_count:
        return
    shown = repr(value)
    try:
        equal = is_same(value, eval(stated, frame.f_globals, frame.f_locals))
    except Exception:
        equal = False  # What cannot be evaluated is compared as text.
    send(check=index, equal=equal, shown=shown, printed=printed)


def check(marker, value):
    report(marker, value, sys._getframe(1))
    return value


def check_print(marker, *values, **options):
    printed = (options.get("sep") or " ").join(map(str, values))
    report(marker, values[0] if len(values) == 1 else printed, sys._getframe(1), printed)
    print(*values, **options)


def tokens_of(code):
    try:
        return list(tokenize.generate_tokens(io.StringIO(code).readline))
    except (tokenize.TokenError, SyntaxError):
        return []  # Running it reports the error.


def place_checks(tree, code, markers):
    """Wraps the value of the statement before each marker. Returns a line where there is none."""
    layout = (tokenize.COMMENT, tokenize.NL, tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT)
    code_lines = [token.end[0] for token in tokens_of(code) if token.type not in layout and token.string]
    kinds = (ast.Expr, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Return)
    nodes = [node for node in ast.walk(tree) if isinstance(node, kinds) and node.value]
    last_on_line = {node.end_lineno: node for node in sorted(nodes, key=lambda n: n.end_col_offset)}
    after_statement = {}

    for index, marker in enumerate(markers):
        line = max((line for line in code_lines if line <= marker["line"]), default=None)
        statement = last_on_line.get(line)
        if statement is None:
            return marker["line"]
        label = ast.Constant((block_count, index, marker["expected"]))
        value = statement.value
        if isinstance(value, ast.Call) and getattr(value.func, "id", None) == "print":
            value.func.id = "__octoproof_print__"
            value.args.insert(0, label)
            continue
        if isinstance(statement, ast.AugAssign):
            value = ast.parse(ast.unparse(statement.target), mode="eval").body
        call = ast.Call(ast.Name("__octoproof_check__", ast.Load()), [label, value], [])
        if isinstance(statement, ast.AugAssign):
            after_statement[statement] = ast.copy_location(ast.Assign([ast.Name("__octoproof__", ast.Store())], call), statement)
        else:
            statement.value = ast.copy_location(call, value)

    class AddFollowers(ast.NodeTransformer):
        def visit_AugAssign(self, node):
            return [node, after_statement[node]] if node in after_statement else node

    ast.fix_missing_locations(AddFollowers().visit(tree))
    return None


def describe(error, name):
    lines = [line for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename == name]
    if isinstance(error, SyntaxError):
        line = error.lineno if error.filename == name else None
        return {"error": f"{type(error).__name__}: {error.msg}", "line": line or (lines or [None])[-1]}
    text = "".join(traceback.format_exception_only(type(error), error)).strip()
    return {"error": text, "line": lines[-1] if lines else None}


def run(request, name):
    code = request["code"] + "\n"
    linecache.cache[name] = (len(code), None, code.splitlines(True), name)
    importlib.invalidate_caches()
    is_interactive = request.get("interactive") and ast.parse(code, name).body
    mode = "single" if is_interactive else "exec"
    tree = ast.parse(code, name, mode)
    misplaced = place_checks(tree, code, request["markers"]) if request["markers"] else None
    if misplaced:
        return {"misplaced": misplaced}
    exec(compile(tree, name, mode, dont_inherit=True), main.__dict__)
    if thread_errors:
        raise thread_errors.pop()
    return {}


def answer(request):
    global block_count
    block_count += 1
    name = f"<block {block_count}>"
    try:
        if request["do"] == "comments":
            found = [token for token in tokens_of(request["code"]) if token.type == tokenize.COMMENT]
            return {"comments": [{"line": token.start[0], "text": token.string} for token in found]}
        if request["do"] == "syntax":
            compile(request["code"], name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
        return run(request, name) if request["do"] == "run" else {}
    except BaseException as error:
        return describe(error, name)


# Blocks get a __main__ of their own, so that guards, pickle and dataclasses work as in a script.
driver = sys.modules["__main__"]
main = sys.modules["__main__"] = types.ModuleType("__main__")
sys.path[0] = os.getcwd()
sys.argv[:] = [""]
builtins.__octoproof_check__ = check
builtins.__octoproof_print__ = check_print
threading.excepthook = lambda details: thread_errors.append(details.exc_value)

for request_line in requests:
    with open(request_line.strip(), encoding="utf-8") as request_file:
        next_request = json.loads(request_file.read())
    result = answer(next_request)
    if os.getpid() != driver_pid:
        os._exit(0)  # A forked child has reached the end of the block.
    send(done=True, **result)
