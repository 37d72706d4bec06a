"""Check that every dependency, extras included, installs on a 64-bit Pi with no compiler.

It asks the package index, so it is not among the tests. Run: python deploy/check_wheels.py
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

# Each release's Python, and the minor version of its glibc.
SYSTEMS = {"Bookworm": ("3.11", 36), "Trixie": ("3.13", 41)}

DEPLOY = Path(__file__).resolve().parent
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")

Resolved = dict[str, dict[str, Any]]


def project_requirements() -> list[str]:
    project = tomllib.loads((DEPLOY.parent / "pyproject.toml").read_text())["project"]
    extras = [needs for name, needs in project["optional-dependencies"].items() if name != "dev"]
    return [*project["dependencies"], *(need for needs in extras for need in needs)]


def build_source_only(folder: str) -> None:
    """Build what the installer builds. Only a pure-Python wheel from here will suit aarch64."""
    options = (DEPLOY / "no-compiler.txt").read_text().split()
    names = options[options.index("--no-binary") + 1].split(",")
    subprocess.run([*PIP, "wheel", "--no-deps", f"--wheel-dir={folder}", *names], check=True)


def resolve(requirements: set[str], python: str, glibc: int, folder: str) -> Resolved:
    """The metadata of each wheel that pip would install. Exits if one is lacking."""
    platforms = ["manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, glibc + 1))]
    command = [
        *(*PIP, "install", "--dry-run", "--report=-", "--ignore-installed", "--only-binary=:all:"),
        *(f"--target={folder}", f"--find-links={folder}", f"--python-version={python}"),
        *(f"--platform={platform}_aarch64" for platform in platforms),
        *sorted(requirements),
    ]
    pip = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if pip.returncode:
        sys.exit(f"The dependencies do not resolve for aarch64 on Python {python}.")
    wheels = (entry["metadata"] for entry in json.loads(pip.stdout)["install"])
    return {canonicalize_name(metadata["name"]): metadata for metadata in wheels}


def unmet_on_pi(requirements: list[str], resolved: Resolved, python: str) -> Iterator[str]:
    """What a Pi needs beyond `resolved`. Pip reads markers for this machine, not for its target."""
    pi = {
        "sys_platform": "linux",
        "platform_system": "Linux",
        "platform_machine": "aarch64",
        "os_name": "posix",
        "python_version": python,
        "python_full_version": f"{python}.2",
    }
    pending, seen = [(text, "") for text in requirements], set()
    while pending:
        entry = text, extra = pending.pop()
        need = Requirement(text)
        if entry in seen or (need.marker and not need.marker.evaluate(pi | {"extra": extra})):
            continue
        seen.add(entry)
        need.marker = None
        wheel = resolved.get(canonicalize_name(need.name))
        if wheel is None or not need.specifier.contains(wheel["version"], prereleases=True):
            yield str(need)
        else:
            its_needs = wheel.get("requires_dist", [])
            pending += [(text, extra) for text in its_needs for extra in ("", *need.extras)]


def check(system: str, folder: str) -> None:
    python, glibc = SYSTEMS[system]
    requirements = project_requirements()
    asked: set[str] = set()
    resolved: Resolved = {}
    while more := set(unmet_on_pi(requirements, resolved, python)) - asked:
        asked |= more
        resolved = resolve(asked, python, glibc, folder)
    print(f"{system}, Python {python}, aarch64: {len(resolved)} packages, none needs a compiler")
    print(" ".join(f"{name}=={resolved[name]['version']}" for name in sorted(resolved)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as wheels:
        build_source_only(wheels)
        for name in SYSTEMS:
            check(name, wheels)
