"""examples.py STAND_INS PAGE...: runs the examples of mdoc pages and Markdown files.

In a literal or console block, a line that starts with "$ " is a command, which a trailing |, && or
backslash continues.  The lines after it are its output; if there are none, it need only succeed.
A command may fail if its message is what is shown.  A page's commands share a shell and a fresh
copy of the stand-ins.
"""
import difflib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROFF = {r"\e": "\\", r"\-": "-", r"\&": "", r"\(aq": "'", r"\(dq": '"', r"\(ha": "^",
        r"\(ti": "~", r"\(ga": "`", r"\(rs": "\\"}
CLOSED_PIPE = 141


def blocks(page):
    text = page.read_text(encoding="utf-8")
    if page.suffix == ".md":
        return re.findall(r"^```console\n(.*?)^```", text, re.M | re.S)

    def plain(escape):
        if escape[0] not in ROFF:
            sys.exit(f"{page}: {escape[0]} in a literal block; write a backslash as \\e")
        return ROFF[escape[0]]

    found = re.findall(r"^\.Bd -literal[^\n]*\n(.*?)^\.Ed", text, re.M | re.S)
    return [re.sub(r"\\(\(..|.)", plain, block, flags=re.S)
            for block in found if re.search(r"^\$ ", block, re.M)]


def examples(page):
    for block in blocks(page):
        for part in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield re.fullmatch(r"(.*?(?<![|\\])(?<!&&))\n(.*)", part, re.S).groups()


def fault(shown, output, errors, status):
    shown = shown.rstrip("\n")
    if errors and shown == (errors + output).rstrip("\n") and status in (0, 1, 2):
        return None
    if status not in (0, CLOSED_PIPE):
        return f"exit status {status}\n{errors}"
    if shown and shown != output.rstrip("\n"):
        return "\n".join(difflib.unified_diff(
            shown.splitlines(), output.splitlines()[:100], "shown", "printed", lineterm=""))
    return None


def run_page(page, stand_ins, scratch):
    """Yields a report for each example that is wrong."""
    found = list(examples(page))
    if not found and page.suffix in (".1", ".md"):
        yield f"{page}: has no example"
    script = "set -o pipefail\n" + "".join(
        f"{{ {command}\n}} >'{scratch}/{i}.out' 2>'{scratch}/{i}.err'\n"
        f"echo $? >'{scratch}/{i}.status'\n" for i, (command, _) in enumerate(found))
    directory = shutil.copytree(stand_ins, scratch / "work")
    subprocess.run(["bash", "-c", script], cwd=directory, stdin=subprocess.DEVNULL, check=True)
    for i, (command, shown) in enumerate(found):
        output, errors, status = ((scratch / f"{i}.{part}").read_text("utf-8", "replace")
                                  for part in ("out", "err", "status"))
        if problem := fault(shown, output, errors, int(status)):
            yield f"{page}: $ {command}\n{problem}"


def main(stand_ins, *pages):
    reports = []
    for page in pages:
        with tempfile.TemporaryDirectory() as scratch:
            reports += run_page(Path(page), stand_ins, Path(scratch))
    sys.exit("\n".join(reports) or 0)


main(*sys.argv[1:])
