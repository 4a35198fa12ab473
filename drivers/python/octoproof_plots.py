"""Shows matplotlib's figures, with no savefig."""

import ast
import io
import sys
import weakref

# Twice the pixels that the page gives it, for sharp screens.
SHARPNESS = 2
LIBRARIES = ("matplotlib", "mpl_toolkits", "seaborn")

emit = is_showing = None
# Those that were shown and closed. A later block may draw on one again.
finished = weakref.WeakValueDictionary()
# Those that are as they were when they were shown, or when the last block ended.
settled = weakref.WeakSet()
# Those that earlier blocks left open, until this one draws anything.
set_aside = []
has_drawn = False


def is_figure(value):
    module = sys.modules.get("matplotlib.figure")
    return module is not None and isinstance(value, module.Figure)


def settle(figure):
    settled.add(figure)
    figure.stale_callback = lambda figure, is_stale: settled.discard(figure)


def describe(figure):
    """Its own words, for a reader who cannot see it and an author who gave no alt."""
    words = [text.get_text() for text in figure.texts]
    for axes in figure.axes:
        titles = [axes.get_title(place) for place in ("left", "center", "right")]
        words += [*titles, " / ".join(filter(None, [axes.get_ylabel(), axes.get_xlabel()]))]
    return "; ".join(dict.fromkeys(" ".join(each.split()) for each in words if each.strip()))[:300]


def is_shaded(figure):
    """Its shades stand for numbers, so "darker is more" has to stay true in the dark scheme."""
    marks = [*figure.images, *(each for axes in figure.axes for each in [*axes.images, *axes.collections])]
    return any(each.get_array() is not None for each in marks)


def finish(figure):
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close(figure)
    settle(figure)
    finished[id(figure)] = figure


def show_figure(figure):
    global has_drawn
    has_drawn = True
    if is_showing() and (figure.axes or figure.texts or figure.images or figure.artists):
        picture = io.BytesIO()
        dots = min(figure.dpi, 100) * SHARPNESS
        figure.savefig(picture, format="png", dpi=dots, bbox_inches="tight", metadata={"Software": None})
        width = int.from_bytes(picture.getvalue()[16:20], "big") / SHARPNESS
        emit({"image/png": picture.getvalue()}, width=width, alt=describe(figure), isShaded=is_shaded(figure))
    finish(figure)


def open_figures():
    helpers = sys.modules.get("matplotlib._pylab_helpers")
    managers = sorted(helpers.Gcf.get_all_fig_managers(), key=lambda each: each.num) if helpers else []
    return [manager.canvas.figure for manager in managers]


def watch(pyplot):
    """A script waits at show() until its windows are closed, so what follows starts a new figure."""

    def show(*arguments, **options):
        for figure in open_figures() or ([] if has_drawn else set_aside):
            show_figure(figure)

    pyplot.show = show
    pyplot.Figure.show = lambda figure, *arguments, **options: show_figure(figure)


def changed_figures():
    return [figure for figure in dict.fromkeys([*finished.values(), *open_figures()]) if figure not in settled]


def start_block(is_shown):
    """As in a notebook, pyplot does not draw over what an earlier block has left."""
    global has_drawn
    has_drawn = False
    set_aside[:] = open_figures() if is_shown else []
    for figure in set_aside:
        finish(figure)


def end_block(is_shown):
    """A figure may be built over several blocks. One with show:output shows those that it has changed."""
    for figure in changed_figures():
        if is_shown:
            show_figure(figure)
        settle(figure)


def is_of_plots(value, depth=0):
    module = getattr(value, "__name__", "") if isinstance(value, type(sys)) else type(value).__module__
    if str(module).partition(".")[0] in LIBRARIES:
        return True
    is_array = type(value).__name__ == "ndarray" and value.dtype == object
    members = value.flat if is_array else value.values() if isinstance(value, dict) else value
    is_holder = is_array or isinstance(value, (list, tuple, dict))
    return is_holder and depth < 3 and any(is_of_plots(each, depth + 1) for each in members)


def is_by_product(value, statement, scope):
    """What a drawing call returns, such as a list of lines or the limits of an axis, is not the point."""
    if is_figure(value) or not (has_drawn or changed_figures()):
        return False
    receivers = [node.func.value for node in ast.walk(statement) if isinstance(getattr(node, "func", None), ast.Attribute)]
    names = [getattr(getattr(node, "value", node), "id", None) for node in receivers]
    has_own_form = any(hasattr(type(value), name) for name in ("_repr_html_", "_repr_png_"))
    says_nothing = type(value).__repr__ is object.__repr__
    return is_of_plots(value) or (not has_own_form and (says_nothing or any(is_of_plots(scope.get(name)) for name in names)))
