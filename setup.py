"""Has CMake build the library and the compiled module; pyproject.toml has the rest."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    found = re.search(r"project\(pbnobs VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found is not None
    return found[1]


def need(programs: list[str], package: str) -> None:
    if not any(shutil.which(program) for program in programs):
        sys.exit(f"pbnobs needs {programs[0]}. On Debian:\n  apt-get install {package}")


def missing_tools() -> list[str]:
    """For an isolated build to fetch. Were they always required, the system's would not count."""
    try:
        words = subprocess.run(["cmake", "--version"], capture_output=True, text=True).stdout
    except OSError:
        words = ""
    recent = [int(part) for part in re.findall(r"\d+", words)[:2]] >= [3, 21]
    return ([] if recent else ["cmake>=3.21"]) + ([] if generator() else ["ninja"])


def generator() -> str | None:
    for program, name in ("ninja", "Ninja"), ("make", "Unix Makefiles"):
        if shutil.which(program):
            if subprocess.run([program, "--version"], capture_output=True).returncode == 0:
                return name
    return None


def where_pybind11_is() -> list[str]:
    """Nothing for the system's own, which CMake finds by itself."""
    try:
        import pybind11

        return [f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"]
    except ImportError:
        return []


def where_libraries_are() -> list[str]:
    """A conda environment's own come first: its compiler does not mix with the system's."""
    if not Path(sys.prefix, "conda-meta").is_dir():
        return []
    return [f"-DCMAKE_PREFIX_PATH={sys.prefix}"]


def jobs() -> str:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    # Each compiler takes up to a gibibyte.
    return os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(cores or 1, 8))


def cmake(*arguments: str | Path) -> None:
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        sys.exit("pbnobs could not be built; the cause stands above")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        need(["cmake"], "cmake")
        need(["ninja", "make"], "ninja-build")
        if "CXX" not in os.environ:
            need(["g++", "c++", "clang++"], "g++")
        folder = Path(self.build_temp).resolve()
        # The last build may have had its tools in an environment that is gone.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
        options = [
            f"-G{generator()}",
            "-DCMAKE_UNITY_BUILD=ON",
            "-DPBNOBS_QUICK_BUILD=ON",
            "-DPBNOBS_BUILD_CLI=OFF",
            "-DPBNOBS_BUILD_PYTHON=ON",
            f"-DPython_EXECUTABLE={sys.executable}",
            *where_pybind11_is(),
            *where_libraries_are(),
            *shlex.split(os.environ.get("CMAKE_ARGS", "")),
        ]
        cmake("-S", ROOT, "-B", folder, *options)
        cmake("--build", folder, "--target", "pbnobs_python", "--parallel", jobs())
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / module.name, module)


if "dist_info" in sys.argv and not (
    find_spec("wheel") or find_spec("setuptools.command.bdist_wheel")
):
    sys.exit(
        "pbnobs needs Python's package wheel. On Debian, make the environment with"
        " --system-site-packages, and:\n  apt-get install python3-wheel"
    )

setup(
    version=version(),
    setup_requires=missing_tools(),
    ext_modules=[Extension("pbnobs._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    # The folder build/ itself is the one that ./run builds in.
    options={"build": {"build_base": "build/pip"}},
)
