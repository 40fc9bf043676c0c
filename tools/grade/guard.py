"""Runs the checks in a student's kernel, and reports passes and tampering to a file.

It is copied beside a private copy of the checks, and started before any of the student's code. It
shares a process with that code, so it stops the easy tricks and no more.
"""

import builtins
import importlib
import os
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

REPORT = "report.txt"
_CHECKS, _OLD_CHECKS = "hrvcourse.checks", "hrvlib_checks"
# The files that Python would import in place of the checks.
SHADOWS = ("hrvcourse.py", "hrvcourse/checks/*.py", "hrvlib_checks.py", "hrvlib_checks/*.py")
_PRINT_LIMIT = 10**6


class Guard:
    """Watches the checks of one chapter, which are loaded from ``folder``."""

    def __init__(self, folder: Path, module: str) -> None:
        self.report = folder / REPORT
        importlib.import_module("hrvcourse").__path__.insert(0, str(folder))
        self.checks = importlib.import_module(f"{_CHECKS}.{module}")
        # What a saved notebook may import later has to be loaded now, to be watched.
        importlib.import_module(f"{_OLD_CHECKS}.{module}")
        importlib.import_module("hrvlib.teaching.checks")
        if (folder / "checks" / "retired" / f"{module}.py").is_file():
            importlib.import_module(f"{_CHECKS}.retired.{module}")
        self.modules = {name: sys.modules[name] for name in sys.modules if _is_watched(name)}
        self.expected = {name: _contents(module) for name, module in self.modules.items()}
        self.places = _import_path() - {Path.cwd()}
        self.library = list(_library_functions(list(self.modules.values())))

    def run(self, name: str, answer: Callable) -> None:
        self.inspect()
        # A student may overwrite np.mean or abs by accident, so this is mended and not reported.
        for module, attribute, function in self.library:
            setattr(module, attribute, function)
        getattr(self.checks, name)(answer)
        self.inspect()
        if all(getattr(module, name) is function for module, name, function in self.library):
            self._say(f"passed {name}")

    def inspect(self) -> None:
        # Contents are compared, not identities, so that reloading a module is no offence.
        for name, module in self.modules.items():
            versions = module, sys.modules.get(name, module)
            if any(_contents(version) != self.expected[name] for version in versions):
                self._say(f"tampered changed {name}")
        for place in _import_path() - self.places:
            files = [file for pattern in SHADOWS for file in place.glob(pattern)]
            if any(is_forged(file.read_bytes()) for file in files):
                self._say("tampered wrote a file that stands in for the checks")

    def _say(self, line: str) -> None:
        with self.report.open("a", encoding="utf-8") as file:
            file.write(line + "\n")


def start(module: str) -> None:
    """Set ``guard``, and keep the notebook from using up the memory or changing the packages."""
    # What one notebook installed would be there for the next, so the installers get no Python.
    absent = str(Path(__file__).with_name("no-installing-while-grading"))
    os.environ.update(PIP_PYTHON=absent, PIP_NO_INDEX="1", UV_PYTHON=absent)
    globals()["guard"] = Guard(Path(__file__).parent, module)
    for stream in (sys.stdout, sys.stderr):
        setattr(stream, "write", _limited(stream.write))  # noqa: B010


def is_forged(source: bytes) -> bool:
    """Whether a file named like the checks offers checks, yet is no copy of the course's."""
    is_a_copy = re.search(rb"from \.hints import|teaching\.checks", source)
    return bool(re.search(rb"check_|__getattr__", source)) and not is_a_copy


def _limited(write: Callable[[str], int]) -> Callable[[str], int]:
    left = _PRINT_LIMIT

    def limited(text: str) -> int:
        nonlocal left
        if left > 0:
            write(text[:left])
            left -= len(text)
        return len(text)

    return limited


def _import_path() -> set[Path]:
    return {Path(entry).resolve() for entry in ["", *sys.path] if isinstance(entry, str)}


def _is_watched(name: str) -> bool:
    return f"{name}.".startswith((f"{_CHECKS}.", f"{_OLD_CHECKS}.", "hrvlib.teaching.checks."))


def _contents(module: Any) -> Any:
    if type(module) is not ModuleType:
        return None
    return {
        name: _describe(value)
        for name, value in vars(module).items()
        if not name.startswith("__")
        # Importing another chapter's checks adds them to the package.
        and not (isinstance(value, ModuleType) and _is_watched(value.__name__))
    }


def _describe(value: Any, depth: int = 0) -> Any:
    """What a value does, in a form that is equal for two imports of the same source."""
    if isinstance(value, FunctionType):
        held = [cell.cell_contents for cell in value.__closure__ or ()]
        held += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        return value.__code__, [_describe(each, depth + 1) for each in held if depth < 3]
    if isinstance(value, ModuleType):
        return value.__name__, vars(value).get("__file__")
    if isinstance(value, type):
        return value.__module__, value.__qualname__
    return repr(value) if isinstance(value, str | int | float) else type(value).__name__


def _library_functions(modules: list[ModuleType]) -> Iterator[tuple[ModuleType, str, Any]]:
    """The built-in and library functions that these modules name."""
    sources = [Path(module.__file__).read_bytes() for module in set(modules) if module.__file__]
    names = {name for source in sources for name in _names(compile(source, "", "exec"))}
    imported = {v for module in modules for v in vars(module).values() if isinstance(v, ModuleType)}
    for library in {builtins, *imported} - {*modules}:
        for name in names & set(dir(library)) - {"input", "display"}:
            if callable(function := getattr(library, name)):
                yield library, name, function


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
