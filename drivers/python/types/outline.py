"""Outlines blocks for a type checker, and runs none. See src/snippets/runners/python/type-check.ts."""

import ast
import io
import json
import os
import symtable
import sys
import tokenize


def outline(code):
    try:
        tree = ast.parse(code)
        table = symtable.symtable(code, "<block>", "exec")
    except SyntaxError as error:
        return {"error": f"SyntaxError: {error.msg}", "line": error.lineno, "isCompileError": True}
    tokens = list(tokenize.generate_tokens(io.StringIO(code).readline))
    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    # A __future__ import has to come first, so the names of earlier blocks go after it.
    futures = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
    return {
        "defines": [each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()],
        "head": futures[-1].end_lineno if futures else 0,
        "reveals": sorted([call.lineno, call.end_lineno] for call in calls if ast.unparse(call.func).split(".")[-1] == "reveal_type"),
        "comments": [[token.start[0], token.start[1]] for token in tokens if token.type == tokenize.COMMENT],
    }


with open(sys.argv[1], encoding="utf-8") as file:
    blocks = [outline(code) for code in json.load(file)]
places = [os.path.join(folder, name) for folder in os.environ["PATH"].split(":") for name in ("mypy", "pyright")]
print(json.dumps({"blocks": blocks, "places": places}))
