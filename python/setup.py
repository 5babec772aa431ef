"""Adds the compiled library to the wheel, and tags the wheel by what that library needs."""

import platform
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.parent
if not (ROOT / "packaging").is_dir():
    raise SystemExit("error: build Apelt from a whole clone, with: python3 -m build --wheel python")


def library() -> Path:
    built = subprocess.run([ROOT / "packaging" / "build.sh"], stdout=subprocess.PIPE, text=True, check=True)
    return Path(built.stdout.strip()) / "lib"


def platform_tag() -> str:
    """The oldest glibc that has every symbol in use. The library needs no other part of the system."""
    symbols = subprocess.check_output(["objdump", "-p", *library().glob("*.so")], text=True)
    minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", symbols)]
    if "GLIBC_ABI_DT_RELR" in symbols:
        minors.append(36)
    return f"manylinux_2_{max(17, *minors)}_{platform.machine()}" if minors else f"linux_{platform.machine()}"


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = Path("src" if self.editable_mode else self.build_lib) / "apelt"
        shutil.copytree(library(), package / "lib", dirs_exist_ok=True)


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", platform_tag()


class WithBinaries(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=re.findall(r"^Version: (\S+)", (ROOT / "r" / "DESCRIPTION").read_text(encoding="utf-8"), re.MULTILINE)[0],
    license="MIT",
    distclass=WithBinaries,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
)
