"""Runs the shell examples of the README and docs/ as they are printed.

A page's blocks run in order, in one empty folder. In a `console` block the output must match, where
`...` stands for any text. A block that follows `<!-- not run: REASON -->` is only checked for
syntax and for `./dev` commands that exist.
"""

import os
import pathlib
import re
import signal
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^(<!-- not run: .+? -->\n)?```(sh|console|textproto)\n(.*?)^```$", re.M | re.S)


def split_console(text):
    """The commands and the expected output. Indented lines after a command continue it."""
    commands, output, continues = [], [], False
    for line in text.splitlines():
        if line.startswith("$ ") or continues:
            commands.append(line.removeprefix("$ "))
            continues = line.endswith(("|", "\\"))
        else:
            output.append(line)
    return "\n".join(commands), "".join(line + "\n" for line in output)


def run(script, folder, programs):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("LISTDEC_")}
    environment["PATH"] = f"{programs}:{environment['PATH']}"
    environment["no_proxy"] = "127.0.0.1"
    with tempfile.TemporaryFile("w+") as output:
        shell = subprocess.Popen(
            ["bash", "-c", script], cwd=folder, env=environment, stdin=subprocess.DEVNULL,
            stdout=output, stderr=output, start_new_session=True,
        )
        try:
            status = shell.wait(timeout=120)
        finally:
            try:
                os.killpg(shell.pid, signal.SIGKILL)
            except ProcessLookupError:
                pass
        output.seek(0)
        return status, output.read()


def check(skipped, kind, text, folder, programs):
    """Returns a complaint, or None."""
    script, expected = split_console(text) if kind == "console" else (text, None)
    if skipped:
        usage = subprocess.check_output([ROOT / "dev", "help"], text=True)
        unknown = [n for n in re.findall(r"\./dev (\S+)", script) if f"\n  {n} " not in usage]
        if unknown or subprocess.run(["bash", "-n", "-c", script], check=False).returncode != 0:
            return f"it is not valid: {unknown}"
        return None
    if expected is None:
        status, output = run("set -e -o pipefail\n" + script, folder, programs)
        return None if status == 0 else f"it exits with {status}:\n{output}"
    _, output = run(script, folder, programs)
    pattern = ".*".join(map(re.escape, re.split(r" *\.\.\. *", expected)))
    return None if re.fullmatch(pattern, output, re.S) else f"it prints:\n{output}"


def main():
    programs = pathlib.Path(sys.argv[1]).resolve()
    failures = ran = 0
    for page in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]):
        with tempfile.TemporaryDirectory() as folder:
            pathlib.Path(folder, "build").mkdir()
            pathlib.Path(folder, "build", "bin").symlink_to(programs)
            for skipped, kind, text in BLOCK.findall(page.read_text()):
                if kind == "textproto":
                    # Later commands of the page may read a configuration that names its file.
                    if name := re.match(r"# (\S+\.txtpb)\n", text):
                        pathlib.Path(folder, name[1]).write_text(text)
                    continue
                ran += not skipped
                if complaint := check(skipped, kind, text, folder, programs):
                    failures += 1
                    print(f"{page.name}:\n{text}{complaint}\n")
    print(f"{ran} examples ran, and {failures} failed")
    return 1 if failures or not ran else 0


if __name__ == "__main__":
    sys.exit(main())
