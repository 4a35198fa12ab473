"""Says how to start a kernel, as the user's own Jupyter would. See src/snippets/runners/kernel/runner.ts."""

import json
import os
import shutil
import sys

import jupyter_client

spec = jupyter_client.kernelspec.get_kernel_spec(sys.argv[1])
name, *arguments = spec.argv
is_own_python = name in ("python", "python3", "python%d.%d" % sys.version_info[:2])
program = sys.executable if is_own_python else shutil.which(name.replace("{resource_dir}", spec.resource_dir))
found = {
    "spec": {**spec.to_dict(), "argv": [program, *arguments], "resource_dir": spec.resource_dir},
    "changed": os.path.getmtime(program),
    "libraries": os.path.dirname(os.path.dirname(jupyter_client.__file__)),
}
print(json.dumps(found))
print(sys.executable)
