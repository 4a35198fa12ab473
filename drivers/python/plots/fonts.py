"""Gives a post matplotlib's list of fonts, which takes seconds to make, from a folder that lasts."""

import glob
import importlib.util
import os
import shutil
import sys
import zlib

spec = importlib.util.find_spec("matplotlib")
if spec and os.path.isdir(sys.argv[1]):
    installation = f"{spec.origin} {os.path.getmtime(spec.origin)}"
    folder = os.path.join(os.environ["MPLCONFIGDIR"], f"octoproof-{zlib.crc32(installation.encode())}")
    os.environ["MPLCONFIGDIR"] = folder
    lists = os.path.join(glob.escape(folder), "fontlist*.json")
    if not glob.glob(lists):
        importlib.import_module("matplotlib.font_manager")
    for file in glob.glob(lists):
        shutil.copy(file, sys.argv[1])
