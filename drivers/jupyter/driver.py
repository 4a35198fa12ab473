"""Runs one session's blocks on a Jupyter kernel. See src/snippets/runners/kernel/session.ts."""

import contextlib
import itertools
import json
import os
import queue
import subprocess
import sys
import time

found = json.loads(sys.argv[1])
requests = open(sys.argv[2], encoding="utf-8")
events = open(sys.argv[3], "w", encoding="utf-8")
sys.path.append(found["libraries"])

from jupyter_client import launcher
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import KernelManager
from octoproof_lines import failing_line

GLANCE_SECONDS = 0.1
# A plot comes with a size for a notebook, at which its labels would be too small to read on a page.
ENLARGEMENT = 1.5
# R draws a ggplot as it shows it, and if that fails it only prints this.
UNDRAWN = "ERROR while rich displaying an object: "
ids = itertools.count(1)
manager = client = None
# In this process group, the kernel ends as soon as its session does.
launcher.Popen = lambda *words, **options: subprocess.Popen(*words, **{**options, "start_new_session": False})


class Died(Exception):
    pass


class Quit(Exception):
    pass


class OneSpec(KernelSpecManager):
    def get_kernel_spec(self, name):
        return KernelSpec(**found["spec"])


def send(**event):
    events.write(json.dumps(event) + "\n")
    events.flush()


def write(text):
    sys.stdout.buffer.write(text.encode(errors="replace"))
    sys.stdout.buffer.flush()


def refuse_input():
    """R asks although it was told not to. As in any language, input is empty."""
    with contextlib.suppress(queue.Empty):
        client.get_stdin_msg(timeout=0)
        client.input("")


def answers(receive, request_id, deadline=None):
    """The messages of one channel that answer a request."""
    while deadline is None or time.monotonic() < deadline:
        try:
            message = receive(timeout=GLANCE_SECONDS)
        except queue.Empty:
            if not manager.is_alive():
                raise Died()
            refuse_input()
            continue
        if message["parent_header"].get("msg_id") == request_id:
            yield message["msg_type"], message["content"]
    raise TimeoutError()


def reply_to(request_id, deadline=None):
    return next(answers(client.get_shell_msg, request_id, deadline))[1]


def start(request):
    global manager, client
    folder = os.path.join(os.environ["TMPDIR"], f"kernel-{os.getpid()}")
    os.mkdir(folder)
    # Sockets in files, and so no port. Their path is relative, since it may have only about 100 bytes.
    manager = KernelManager(
        kernel_spec_manager=OneSpec(),
        transport="ipc",
        ip=os.path.relpath(f"{folder}/s"),
        connection_file=f"{folder}/connection.json",
    )
    own = {"IPYKERNEL_CELL_NAME": "<block>", "IPYTHONDIR": folder, "JUPYTER_RUNTIME_DIR": folder, "HOME": request["home"]}
    manager.start_kernel(env={**os.environ, **own})
    client = manager.client()
    client.start_channels(hb=False, control=False)
    try:
        client.wait_for_ready()
    except RuntimeError:
        raise Died()
    return {"language": reply_to(client.kernel_info()).get("language_info", {})}


class Displays:
    """Passes on what a block prints and shows."""

    def __init__(self, is_shown):
        self.is_shown = is_shown
        self.numbers = {}

    def place(self):
        number = next(ids)
        write(f"\x1e\x1f*{number}\x1f")
        return number

    def __call__(self, kind, content):
        if kind == "stream":
            write(content["text"])
        elif kind == "clear_output":
            send(display=self.place(), clears=True)
        elif kind in ("display_data", "execute_result", "update_display_data"):
            self.display(kind == "update_display_data", content)

    def display(self, is_update, content):
        name = (content.get("transient") or {}).get("display_id")
        if is_update and name not in self.numbers:
            return
        self.numbers[name] = self.numbers[name] if is_update else self.place()
        forms = {kind: data for kind, data in content["data"].items() if isinstance(data, str)}
        about = content.get("metadata") or {}
        sizes = [about[kind] for kind in forms if isinstance(about.get(kind), dict)]
        widths = [size["width"] * (ENLARGEMENT if "height" in size else 1) for size in sizes if type(size.get("width")) in (int, float)]
        if not self.is_shown:
            forms = {kind: data if kind == "text/plain" else "" for kind, data in forms.items()}
        send(display=self.numbers[name], forms=forms, width=next(iter(widths), None))


def execute(code, listen=lambda kind, content: None, deadline=None):
    """Gives the text of its error, if there is one."""
    request_id = client.execute(code, allow_stdin=False, stop_on_error=False)
    reported = {}
    for kind, content in answers(client.get_iopub_msg, request_id, deadline):
        if kind == "status" and content["execution_state"] == "idle":
            break
        if kind == "stream" and content["name"] == "stderr" and content["text"].startswith(UNDRAWN):
            reported = {"evalue": content["text"][len(UNDRAWN) :].split("\nTraceback:")[0]}
        else:
            reported = content if kind == "error" else reported
            listen(kind, content)
    reply = reply_to(request_id, deadline)
    if any(each.get("source") == "ask_exit" for each in reply.get("payload") or []):
        raise Quit()
    if reply["status"] == "ok" and not reported:
        return None
    error = {**reported, **reply}
    name, message = error.get("ename") or "Error", error.get("evalue") or "\n".join(error.get("traceback") or [])
    return (message if message.lower().startswith(name.lower()) else f"{name}: {message}").strip()


def run(request):
    deadline = time.monotonic() + request["seconds"] * 0.8
    error = execute(request["code"], Displays(request["show"]))
    if not error:
        return {}
    line = None
    try:
        if not request["expectsError"]:
            state_of = lambda code: reply_to(client.is_complete(code), min(deadline, time.monotonic() + 2)).get("status")
            line = failing_line(request["code"], error, state_of, lambda code: execute(code, deadline=deadline))
    except (TimeoutError, Died, Quit):
        return {"error": error, "hasExited": True}
    return {"error": error, "line": line}


def status_of_kernel():
    process = getattr(manager.provisioner, "process", None)
    return (process and process.poll()) or 0


for request_line in requests:
    with open(request_line.strip(), encoding="utf-8") as request_file:
        request = json.load(request_file)
    try:
        action = {"launch": start, "run": run}.get(request["do"], lambda request: {})
        send(done=True, **action(request))
    except Died:
        send(done=True, died=status_of_kernel())
    except Quit:
        send(done=True, died=None)
