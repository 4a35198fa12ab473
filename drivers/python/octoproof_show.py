"""Reports what a block with show:output displays. See src/snippets/results/displays.ts."""

import ast
import base64
import builtins
import contextlib
import importlib.util
import itertools
import pprint
import sys
import warnings

import octoproof_plots as plots
from octoproof_sites import mark

# Jupyter's way for an object to show itself.
METHODS = {
    "text/html": "_repr_html_",
    "text/markdown": "_repr_markdown_",
    "text/latex": "_repr_latex_",
    "image/svg+xml": "_repr_svg_",
    "image/png": "_repr_png_",
    "image/jpeg": "_repr_jpeg_",
}

send = None
ids = itertools.count(1)
is_showing = False
last_value = None


def emit(forms, **details):
    if is_showing:
        number = next(ids)
        send(display=number, forms={kind: as_text(kind, data) for kind, data in forms.items()}, **details)
        mark("*", number)


def as_text(kind, data):
    if not isinstance(data, bytes):
        return data if isinstance(data, str) else None
    return data.decode(errors="replace") if kind.startswith("text/") or "svg" in kind else base64.b64encode(data).decode()


def answer_of(value, method, **options):
    """What it gives, and what it says about that. Asking the class spares a proxy that has every name."""
    if not hasattr(type(value), method):
        return None, {}
    try:
        answer = getattr(value, method)(**options)
    except NotImplementedError:
        return None, {}
    return answer if isinstance(answer, tuple) else (answer, {})


def as_in_a_notebook():
    """In a terminal pandas shows as many columns as fit, and in a notebook twenty."""
    pandas = sys.modules.get("pandas")
    if hasattr(pandas, "option_context") and pandas.get_option("display.max_columns") == 0:
        return pandas.option_context("display.max_columns", 20)
    return contextlib.nullcontext()


def display(*values, raw=False, **options):
    for value in values if is_showing else ():
        if raw:
            emit(value)
        elif plots.is_figure(value):
            plots.show_figure(value)
        else:
            display_object(value)


def display_object(value):
    bundle, about = answer_of(value, "_repr_mimebundle_", include=None, exclude=None)
    forms, about = dict(bundle or {}), dict(about or {})
    with as_in_a_notebook():
        for kind, method in METHODS.items():
            data, said = (None, None) if kind in forms else answer_of(value, method)
            if data is not None:
                forms[kind], about[kind] = data, said
    if "text/plain" not in forms:
        is_collection = type(value) in (list, tuple, dict, set)
        forms["text/plain"] = pprint.pformat(value, sort_dicts=False, compact=True) if is_collection else repr(value)
    sizes = [said.get("width") for said in about.values() if isinstance(said, dict)]
    emit(forms, width=next(filter(None, sizes), None))


def keep(value):
    global last_value
    last_value = value
    return value


def last_expression(tree, code):
    """As in a notebook, a semicolon after it hides its value."""
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr):
        return None
    rest = code.split("\n")[last.end_lineno - 1].encode()[last.end_col_offset :]
    return None if rest.strip().startswith(b";") else last


def plain_warning(message, category, *place):
    """Its file is one of this machine."""
    return f"{category.__name__}: {message}\n"


@contextlib.contextmanager
def showing(last, scope, is_wanted):
    """Around each block of a session that shows anything. `last` is its last expression, if that is to be shown."""
    global is_showing, last_value
    is_showing, last_value, format_warning = is_wanted, None, warnings.formatwarning
    if is_wanted:
        warnings.formatwarning = plain_warning
    if last:
        written = last.value
        keeper = ast.Name("__octoproof_keep__", ast.Load())
        last.value = ast.fix_missing_locations(ast.copy_location(ast.Call(keeper, [written], []), written))
    plots.start_block(is_wanted)
    try:
        yield
        if last_value is not None and not plots.is_by_product(last_value, last, scope):
            display(last_value)
    finally:
        try:
            plots.end_block(is_wanted)
        finally:
            is_showing, last_value, warnings.formatwarning = False, None, format_warning


class AfterImport:
    """Changes a module once it has loaded. These are too slow to load for a post that may not use them."""

    changes = {
        "matplotlib.pyplot": plots.watch,
        "IPython.display": lambda module: setattr(module, "display", display),
    }

    def find_spec(self, name, path, target=None):
        change = self.changes.pop(name, None)
        spec = change and importlib.util.find_spec(name)
        if not spec:
            return None

        def exec_module(module, load=spec.loader.exec_module):
            load(module)
            change(module)

        spec.loader.exec_module = exec_module
        return spec


plots.emit = emit
plots.is_showing = lambda: is_showing
builtins.display = display
builtins.__octoproof_keep__ = keep
sys.meta_path.insert(0, AfterImport())
