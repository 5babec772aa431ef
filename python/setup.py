"""Adds the compiled command to the wheel, and tags the wheel by what that needs.

APELT_RUNTIME names another platform than this machine's. An sdist carries the C# sources in `engine`.
"""

import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
ROOT = HERE / "engine" if (HERE / "engine").is_dir() else HERE.parent
if not (ROOT / "packaging").is_dir():
    raise SystemExit("error: build Apelt from a whole clone, with: python3 -m build --wheel python")


@cache
def command() -> Path:
    """The folder of the command, whose file `platform` holds the wheel's tag."""
    script = [shutil.which("bash") or "bash", (ROOT / "packaging" / "command.sh").as_posix()]
    built = subprocess.run(
        [*script, os.environ.get("APELT_RUNTIME", "")], stdout=subprocess.PIPE, text=True, check=True
    )
    return Path(built.stdout.strip())


class BuildWithCommand(build_py):
    def run(self) -> None:
        super().run()
        folder = Path("src" if self.editable_mode else self.build_lib) / "apelt" / "lib"
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(command(), folder)


class SourceWithEngine(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        engine = Path(base_dir) / "engine"
        for folder in ("src", "packaging"):
            shutil.copytree(ROOT / folder, engine / folder, ignore=shutil.ignore_patterns("bin", "obj"))
        (engine / "r").mkdir()
        for pattern in ("Directory.*.props", "*.json", "LICENSE", "THIRD-PARTY-NOTICES", "README.md", "r/DESCRIPTION"):
            for file in ROOT.glob(pattern):
                shutil.copy(file, engine / file.relative_to(ROOT))


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", (command() / "platform").read_text(encoding="utf-8").strip()

    def egg2dist(self, egginfo_path: str, distinfo_path: str) -> None:
        super().egg2dist(egginfo_path, distinfo_path)
        for name in ("LICENSE", "THIRD-PARTY-NOTICES"):
            shutil.copy(command() / name, distinfo_path)


class WithBinaries(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=re.findall(r"^Version: (\S+)", (ROOT / "r" / "DESCRIPTION").read_text(encoding="utf-8"), re.MULTILINE)[0],
    license="MIT",
    distclass=WithBinaries,
    cmdclass={"build_py": BuildWithCommand, "sdist": SourceWithEngine, "bdist_wheel": WheelForAnyPython},
)
