"""Finds the statement before each stated result, and watches it. See results/claims.ts."""

import ast
import collections
import io
import math
import os
import sys
import tokenize
import traceback

LAYOUT = (tokenize.COMMENT, tokenize.NL, tokenize.NEWLINE, tokenize.INDENT, tokenize.DEDENT)
VALUED = (ast.Expr, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Return)
WORKED = (ast.Call, ast.BinOp, ast.Compare, ast.Subscript, ast.ListComp)
DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
UNWATCHED = (ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom, ast.Pass, *DEFINITIONS)
OUTPUT = os.dup(1)

sites = {}
send = None


def tokens_of(code):
    try:
        return list(tokenize.generate_tokens(io.StringIO(code).readline))
    except (tokenize.TokenError, SyntaxError):
        return []  # Running it reports the error.


def is_listing(token):
    """A long string that stands alone and starts "Output:" serves as a comment."""
    heading = token.string[3:].strip().split("\n")[0].lower()
    return token.line.lstrip().startswith(('"""', "'''")) and heading in ("prints:", "output:")


def comments_in(code):
    found = [token for token in tokens_of(code) if token.type == tokenize.COMMENT or is_listing(token)]
    return [{"line": token.start[0], "text": token.string} for token in found]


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


def is_alike(actual, expected):
    """Whether two equal values are shown alike, apart from the order of a set."""
    if isinstance(actual, (set, frozenset)):
        return sorted(map(repr, actual)) == sorted(map(repr, expected))
    if isinstance(actual, collections.Counter):
        return True
    if isinstance(actual, dict):
        return is_alike(list(actual.items()), list(expected.items()))
    if isinstance(actual, (list, tuple)):
        return all(map(is_alike, actual, expected))
    return type(actual).__repr__ is object.__repr__ or repr(actual) == repr(expected)


def show(value):
    try:
        return repr(value)
    except Exception as error:
        return f"<{type(value).__name__} whose repr raises {type(error).__name__}>"


def evaluate(text, value, frame):
    try:
        stated = eval(text, frame.f_globals, frame.f_locals)
        equal = is_same(value, stated)
        return {"equal": equal, "alike": equal and is_alike(value, stated), "prints": [str(stated)]}
    except Exception:
        return None  # What cannot be evaluated is compared as text.


def lacking(error):
    """What the block would need to get past the error."""
    if type(error) is NameError:
        return {"kind": "name", "name": getattr(error, "name", None)}
    if type(error).__name__ == "FixtureLookupError":
        return {"kind": "name", "name": getattr(error, "argname", None)}
    if isinstance(error, ModuleNotFoundError):
        return {"kind": "module", "name": error.name and error.name.split(".")[0]}
    if isinstance(error, FileNotFoundError):
        return {"kind": "file", "name": error.filename and str(error.filename)}
    if type(error) is ImportError and "relative import" in str(error):
        return {"kind": "file"}
    # Status 2 is how a parser of command lines says that arguments are missing.
    is_usage = isinstance(error, SystemExit) and error.code == 2 and sys.modules.keys() & {"argparse", "click"}
    if isinstance(error, EOFError) or is_usage:
        return {"kind": "input"}
    # Libraries wrap the socket's error in their own.
    for _ in range(5):
        if isinstance(error, ConnectionRefusedError) or type(error).__name__ == "gaierror":
            return {"kind": "server"}
        error = getattr(error, "__context__", None)
    return None


def error_text(error):
    if isinstance(error, SyntaxError):
        return f"{type(error).__name__}: {error.msg}"
    return "".join(traceback.format_exception_only(type(error), error)).strip()


def mark(sign, number):
    for stream in (sys.__stdout__, sys.__stderr__):
        if not stream.closed:
            stream.flush()
    os.write(OUTPUT, f"\x1e\x1f{sign}{number}\x1f".encode())


def active(number, kind):
    site = sites.get(number)
    if site is None:
        return None
    site[kind] = site.get(kind, 0) + 1
    return site if site[kind] <= site["limit"] else None


class Watch:
    """Wraps a statement, as `with`. Its `value` wraps an expression."""

    def __init__(self, number):
        self.number = number
        self.site = active(number, "visits")
        self.frame = sys._getframe(1)

    def subject(self):
        name = self.site["subject"]
        return name and show(self.frame.f_locals.get(name, self.frame.f_globals.get(name)))

    def __enter__(self):
        if self.site:
            self.before = self.subject()
            mark("<", self.number)

    def __exit__(self, kind, error, trace):
        if not self.site:
            return
        mark(">", self.number)
        if isinstance(error, Exception):
            send(check=self.number, raised=error_text(error))
        elif self.subject() != self.before:
            send(check=self.number, changed=self.subject())

    @staticmethod
    def argument(number, value):
        if active(number, "arguments"):
            send(check=number, isText=isinstance(value, str))
        return value

    @staticmethod
    def value(number, value):
        site = active(number, "values")
        if site and site["wantsValue"]:
            # What showing or evaluating prints is not the statement's output.
            stdout, sys.stdout = sys.stdout, io.StringIO()
            frame = sys._getframe(1)
            try:
                stated = [evaluate(text, value, frame) for text in site["expressions"]]
                is_lazy = hasattr(type(value), "__next__")
                send(check=number, shown=show(value), isVoid=value is None, isLazy=is_lazy, stated=stated)
            finally:
                sys.stdout = stdout
        return value


def watch_of(number):
    return ast.Call(ast.Name("__octoproof__", ast.Load()), [ast.Constant(number)], [])


def checked(number, value, method="value"):
    function = ast.Attribute(ast.Name("__octoproof__", ast.Load()), method, ast.Load())
    return ast.copy_location(ast.Call(function, [ast.Constant(number), value], []), value)


class Placer(ast.NodeTransformer):
    """Puts the watches into a tree."""

    def __init__(self, tree, code):
        self.lines = code.split("\n")
        tokens = [token for token in tokens_of(code) if token.type not in LAYOUT and token.string]
        self.tokens = [token for token in tokens if not is_listing(token)]
        nodes = list(ast.walk(tree))
        # A docstring has to stay the first thing in its body.
        owners = [node for node in nodes if isinstance(node, DEFINITIONS) and ast.get_docstring(node)]
        docstrings = [node.body[0] for node in owners]
        self.statements = [node for node in nodes if isinstance(node, ast.stmt) and node not in docstrings]
        self.links = [node for node in nodes if isinstance(node, ast.Attribute)]
        self.calls = [node for node in nodes if isinstance(node, ast.Call)]
        self.watches = collections.defaultdict(list)
        self.followers = collections.defaultdict(list)

    def place(self, site):
        """Gives the code of the statement that the site follows, if there is one."""
        line = max((token.end[0] for token in self.tokens if token.end[0] <= site["line"]), default=0)
        # From the outermost to the innermost.
        ending = [node for node in self.statements if node.end_lineno == line]
        if not ending:
            return self.place_in_chain(site, line)
        inner = max(ending, key=lambda node: (node.end_col_offset, node.lineno, node.col_offset))
        if isinstance(inner, UNWATCHED):
            return None
        outer = inner
        if site["alone"]:
            text = self.lines[site["alone"] - 1]
            indent = len(text) - len(text.lstrip())
            around = [node for node in ending if node.col_offset >= indent]
            if around and not any(isinstance(node, DEFINITIONS) for node in around):
                outer = around[0]
            elif around and not site["isFirm"]:
                return None
        statement = ast.unparse(inner)
        self.watches[outer].append(site["id"])
        if isinstance(inner, ast.AugAssign):
            target = ast.parse(ast.unparse(inner.target), mode="eval").body
            # An expression by itself would be echoed in a transcript.
            test = ast.List([checked(site["id"], target)], ast.Load())
            self.followers[inner].append(ast.copy_location(ast.If(test, [ast.Pass()], []), inner))
        elif isinstance(inner, VALUED) and inner.value:
            call = inner.value
            if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "print" and len(call.args) == 1:
                if not isinstance(call.args[0], ast.Starred):
                    call.args[0] = checked(site["id"], call.args[0], "argument")
            inner.value = checked(site["id"], call)
        return statement

    def place_in_chain(self, site, line):
        # The last link of a chain in brackets ends before its statement does.
        holders = self.links + [node for node in self.statements if isinstance(node, VALUED) and node.value]
        links = [node for node in holders if node.value.end_lineno == line < node.end_lineno]
        if not links:
            return self.place_in_call(site, line)
        statement = ast.unparse(links[0].value)
        links[0].value = checked(site["id"], links[0].value)
        return statement

    def place_in_call(self, site, line):
        """An argument on a line of its own, whose value is not plain to see."""
        for call in self.calls:
            for index, node in enumerate(call.args):
                if isinstance(node, WORKED) and node.end_lineno == line < call.end_lineno:
                    call.args[index] = checked(site["id"], node)
                    return ast.unparse(node)
        return None

    def visit(self, node):
        self.generic_visit(node)
        nodes = [node, *self.followers.get(node, [])]
        for number in self.watches.get(node, []):
            nodes = [ast.copy_location(ast.With([ast.withitem(watch_of(number))], nodes), node)]
        return nodes if len(nodes) > 1 else nodes[0]


def place_watches(tree, code, wanted):
    sites.clear()
    if not wanted:
        return
    placer = Placer(tree, code)
    for site in wanted:
        sites[site["id"]] = site
        send(check=site["id"], statement=placer.place(site))
    ast.fix_missing_locations(placer.visit(tree))
