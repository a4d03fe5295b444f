"""Check that irpipe installs without a compiler on each supported Python and platform: `python -m tools.wheels`.

pip resolves the declared dependencies, and theirs, from wheels alone. It needs the network, and installs nothing.
pip judges markers by the interpreter that runs it, so those in pyproject.toml are judged here for each target.
"""

import subprocess
import sys
import tomllib
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from packaging.requirements import Requirement


class Platform(NamedTuple):
    sys_platform: str
    platform_system: str
    platform_machine: str
    tags: tuple[str, ...]


def _manylinux(machine: str) -> tuple[str, ...]:
    """Any glibc up to 2.28, which is that of Debian 10 and RHEL 8."""
    return (f"manylinux2014_{machine}", *(f"manylinux_2_{minor}_{machine}" for minor in range(17, 29)))


PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = (
    Platform("win32", "Windows", "AMD64", ("win_amd64",)),
    Platform("darwin", "Darwin", "arm64", ("macosx_14_0_arm64",)),
    Platform("linux", "Linux", "x86_64", _manylinux("x86_64")),
    Platform("linux", "Linux", "aarch64", _manylinux("aarch64")),
)


def required(python: str, platform: Platform) -> list[str]:
    """The declared dependencies that apply to this target, without their markers."""
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    environment = {
        "python_version": python,
        "python_full_version": f"{python}.0",
        "os_name": "nt" if platform.sys_platform == "win32" else "posix",
        "sys_platform": platform.sys_platform,
        "platform_system": platform.platform_system,
        "platform_machine": platform.platform_machine,
    }
    declared = map(Requirement, project["dependencies"])
    return [f"{each.name}{each.specifier}" for each in declared if not each.marker or each.marker.evaluate(environment)]


def failure(python: str, platform: Platform) -> str | None:
    """pip's last word, if it cannot install from wheels alone."""
    with TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--quiet", "--disable-pip-version-check"]
        command += ["--ignore-installed", "--only-binary=:all:", f"--target={folder}", f"--python-version={python}"]
        command += [f"--platform={tag}" for tag in platform.tags]
        done = subprocess.run([*command, *required(python, platform)], capture_output=True, text=True, check=False)
    return done.stderr.strip().rpartition("\n")[2] or "pip failed" if done.returncode else None


def main() -> int:
    failed = False
    for python, platform in product(PYTHONS, PLATFORMS):
        cause = failure(python, platform)
        failed |= cause is not None
        print(f"Python {python}, {platform.platform_system} {platform.platform_machine}: {cause or 'ok'}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
