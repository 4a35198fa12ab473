"""Runs the tests that a block defines, and notices those that fail when the block runs them itself."""

import ast
import linecache
import os
import signal
import sys
import tempfile
import types

from octoproof_sites import DEFINITIONS, error_text, lacking

REMEDY = "Correct the code or the test. If the failure is the point, name it with throws: on the fence."
BUILT_IN_FIXTURES = {"tmp_path", "tmpdir", "capsys", "capfd", "caplog", "monkeypatch", "request", "recwarn"}

send = None
block_name = ""
already_run = set()


def line_of(trace):
    lines = []
    while trace:
        if trace.tb_frame.f_code.co_filename == block_name:
            lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return lines[-1] if lines else None


def report(name, text, line, error=None):
    send(flaw=f"The test {name} fails: {text}", line=line, remedy=REMEDY, lacks=lacking(error), isPrinted=True)


def after(owner, method, listener):
    original = getattr(owner, method)
    if hasattr(original, "is_watched"):
        return

    def watched(*arguments, **options):
        listener(*arguments)
        return original(*arguments, **options)

    watched.is_watched = True
    setattr(owner, method, watched)


def watch_unittest():
    """With exit=False, or a runner of its own, a block goes on after its tests have failed."""
    import unittest

    def failed(result, test, *details):
        error = details[-1]
        if error:
            report(test.id().replace("__main__.", ""), error_text(error[1]), line_of(error[2]), error[1])

    after(unittest.TestResult, "startTest", lambda result, test: already_run.add(type(test)))
    for method in ("addFailure", "addError", "addSubTest"):
        after(unittest.TestResult, method, failed)


def watch_doctest():
    import doctest

    def failed(runner, out, test, example, got):
        got = got.strip() if isinstance(got, str) else error_text(got[1])
        source = example.source.split("\n")[0]
        lines = [number for number, text in enumerate(linecache.getlines(block_name), 1) if f">>> {source}" in text]
        report(f"in the docstring of {test.name}", f"{source} gives {got or 'nothing'}", (lines or [None])[0])

    after(doctest.DocTestRunner, "run", lambda runner, test, *more: already_run.add(test.docstring))
    for method in ("report_failure", "report_unexpected_exception"):
        after(doctest.DocTestRunner, method, failed)


def watch(code, name):
    global block_name
    block_name = name
    if "unittest" in code or "TestCase" in code:
        watch_unittest()
    if ">>>" in code or "doctest" in code:
        watch_doctest()


def is_test_case(value):
    unittest = sys.modules.get("unittest")
    return bool(unittest) and isinstance(value, type) and issubclass(value, unittest.TestCase)


def parameters_of(function):
    code = function.__code__
    return set(code.co_varnames[: code.co_argcount - len(function.__defaults__ or ())])


def is_plain_test(name, value):
    if isinstance(value, type):
        return name.startswith("Test") and value.__init__ is object.__init__ and any(each.startswith("test") for each in vars(value))
    if not name.startswith("test_") or not isinstance(value, types.FunctionType):
        return False
    return "pytest" in sys.modules or parameters_of(value) <= BUILT_IN_FIXTURES


class Tests:
    """The tests that a block has defined, and has not run."""

    def __init__(self, tree, scope):
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        nodes = [node for node in tree.body if isinstance(node, DEFINITIONS) and node.name in scope]
        defined = {node.name: scope[node.name] for node in nodes}
        self.scope = scope
        self.used = used
        self.lines = {node.name: node.lineno for node in nodes}
        self.cases = [each for each in defined.values() if is_test_case(each) and each not in already_run]
        self.plain = {
            name: each
            for name, each in defined.items()
            if name not in used and not is_test_case(each) and is_plain_test(name, each)
        }
        self.documented = {node.name: defined[node.name] for node in nodes if has_examples(node)}

    def __bool__(self):
        return bool(self.cases or self.plain or self.documented)

    def await_any(self, later_names):
        return any(name in self.used and name not in self.scope for name in later_names)

    def run(self, seconds):
        """In a child process, so that later blocks find the session as this one left it."""
        if sys.platform == "emscripten":  # A browser has no other process.
            return self.run_all()
        child = os.fork()
        if child:
            if os.waitpid(child, 0)[1] != 0:
                send(flaw="The tests in this block did not finish", lacks={"kind": "time"})
            return
        status = 1
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_REAL, seconds)
            self.run_all()
            status = 0
        finally:
            os._exit(status)

    def run_all(self):
        self.run_cases()
        self.run_plain()
        self.run_docstrings()

    def run_cases(self):
        if self.cases:
            import unittest

            watch_unittest()
            suites = map(unittest.defaultTestLoader.loadTestsFromTestCase, self.cases)
            unittest.TextTestRunner().run(unittest.TestSuite(suites))

    def run_docstrings(self):
        if not self.documented:
            return
        import doctest

        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS, verbose=False)
        for name, value in self.documented.items():
            for test in doctest.DocTestFinder().find(value, name, globs=dict(self.scope)):
                if test.docstring not in already_run:
                    runner.run(test)

    def run_plain(self):
        functions = [each for each in self.plain.values() if not isinstance(each, type)]
        needs_pytest = "pytest" in sys.modules or any(map(parameters_of, functions))
        if self.plain and needs_pytest:
            return self.run_with_pytest()
        for name, value in self.plain.items():
            if not isinstance(value, type):
                self.attempt(name, value)
                continue
            for method in [each for each in dir(value) if each.startswith("test")]:
                self.attempt(f"{name}.{method}", lambda: run_method(value(), method))

    def attempt(self, name, function):
        try:
            result = function()
            if isinstance(result, types.CoroutineType):
                import asyncio

                asyncio.run(result)
        except (Exception, SystemExit) as error:
            report(name, error_text(error), line_of(error.__traceback__), error)

    def run_with_pytest(self):
        """Fixtures and marks are pytest's to understand. It collects files, so one stands in for the block."""
        try:
            import pytest
        except ImportError:
            line = self.lines[next(iter(self.plain))]
            return send(note="Its tests were not run: they need pytest", line=line, remedy="Install pytest.")

        class Listener:
            def pytest_runtest_makereport(self, item, call):
                error = call.excinfo and call.excinfo.value
                is_expected = item.get_closest_marker("xfail") or type(error).__name__ in ("Skipped", "XFailed")
                if error is not None and not is_expected:
                    report(item.name, error_text(error), line_of(error.__traceback__), error)

        others = [name for name in self.scope if not name.lower().startswith(("test", "__"))]
        names = [name for name in [*others, *self.plain] if name.isidentifier() and not is_test_case(self.scope[name])]
        folder = tempfile.mkdtemp()
        with open(f"{folder}/test_block.py", "w", encoding="utf-8") as file:
            file.write(f"from __main__ import {', '.join(names)}\n")
        status = pytest.main([folder, "-q", "-s", "-p", "no:cacheprovider"], plugins=[Listener()])
        if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED):
            send(flaw="pytest cannot collect the tests in this block", remedy="Check their marks and arguments.")


def run_method(instance, name):
    method = getattr(instance, name)
    setup = getattr(instance, "setup_method", None)
    if setup:
        setup(*[method][: setup.__code__.co_argcount - 1])
    return method() if callable(method) else None


def has_examples(node):
    return any(">>>" in (ast.get_docstring(each) or "") for each in ast.walk(node) if isinstance(each, DEFINITIONS))
