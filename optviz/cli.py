"""The `optviz` command."""

import argparse
import importlib.util
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import optviz
from optviz.text import counted


def lessons() -> list[Path]:
    """A wheel carries the course inside the package; a checkout has it next door."""
    package = Path(__file__).parent
    folder = package / "notebooks"
    return sorted((folder if folder.is_dir() else package.parent / "notebooks").glob("*.ipynb"))


def copy_course(folder: Path) -> None:
    """Copy the lessons that `folder` lacks. A file that is there is never written to."""
    folder.mkdir(parents=True, exist_ok=True)
    copied = 0
    for lesson in lessons():
        target, content = folder / lesson.name, lesson.read_bytes()
        try:
            with target.open("xb") as file:
                file.write(content)
            copied += 1
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                print(f"Kept your {target.name}; rename it to get a fresh copy.")
    print(f"Copied {counted(copied, 'lesson')} to {folder}.")


def start_jupyterlab(folder: Path, options: Sequence[str]) -> int:
    if importlib.util.find_spec("jupyterlab") is None:
        sys.exit("optviz: JupyterLab is not installed; install it with: pip install jupyterlab")
    first = f"--LabApp.default_url=/lab/tree/{lessons()[0].name}"
    server = subprocess.Popen([sys.executable, "-m", "jupyterlab", first, *options], cwd=folder)
    while True:
        try:
            return server.wait()
        except KeyboardInterrupt:
            continue  # JupyterLab got the same Ctrl-C, and asks whether to shut down.


def build_site(folder: Path, names: Sequence[str]) -> int:
    try:
        from optviz.site.build import build
        from optviz.site.folder import SiteError
    except ModuleNotFoundError as error:
        sys.exit(f'optviz: the site needs {error.name}; install optviz with its "course" extra')
    try:
        index = build(folder, lessons(), names, report=print)
    except SiteError as error:
        sys.exit(f"optviz: {error}")
    except OSError as error:
        sys.exit(f"optviz: cannot write the site to {folder}: {error.strerror}")
    print(f"Open {index.resolve().as_uri()}")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="optviz", description="A course in optimization.")
    parser.add_argument("--version", action="version", version=f"optviz {optviz.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it in JupyterLab",
        epilog="Other options go to JupyterLab; write them as --port=8890.",
        allow_abbrev=False,
    )
    lab.add_argument(
        "folder", nargs="?", default="optviz-course", metavar="DIR", help="default: %(default)s"
    )
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    site = commands.add_parser(
        "site",
        help="build the course as static pages",
        epilog="Only files that an earlier build wrote, and nobody edited, are replaced.",
    )
    site.add_argument("folder", metavar="DIR", help="where the pages go")
    site.add_argument(
        "lessons",
        nargs="*",
        default=[],
        metavar="LESSON",
        help="such as 3 or 03_barrier; default: all",
    )
    options, passed_on = parser.parse_known_args(argv)

    folder = Path(options.folder).expanduser()
    if options.command == "site":
        return build_site(folder, parser.parse_args(argv).lessons)  # No option is passed on.
    try:
        copy_course(folder)
    except OSError as error:
        sys.exit(f"optviz: cannot copy the course to {folder}: {error.strerror}")
    return 0 if options.copy_only else start_jupyterlab(folder, passed_on)
