"""Build the wheel: compiled by mypyc where that works, otherwise plain Python, and never a mix.

INTERMARKET_PLAIN=1 skips the compiler. INTERMARKET_REQUIRE_COMPILED=1 fails rather than fall back.
Editable installs are plain, so that no extension module hides an edited source file.
"""

import os
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

COMPILED_PACKAGES = ["exchange", "router", "gateway"]
# A plain order never runs these, and compiling them would double the build's time. A compiled class that
# they subclass is marked allow_interpreted_subclasses.
NOT_COMPILED = [
    "__init__.py", "spec.py", "settings.py", "cboe/*", "stoc/*", "hybrid/*", "strategy/*", "dictionary/*",
    "exchange/eastern.py", "luld.py", "shortsale.py", "rulebooks.py", "ise/opening.py", "ise/rules.py",
    "router/breaker.py", "router/calendar.py",
    "gateway/hub.py", "gap.py", "logon.py", "masking.py", "reasons.py",
    "trading/access.py", "trading/cutoffs.py", "marketdata/requests.py",
    "options.py", "reference.py", "trading/review.py", "services.py", "solicitations.py",
]  # fmt: skip
ALSO_COMPILED = [
    *(
        f"intermarket/journal/{name}.py"
        for name in [
            "bodies",
            "images",
            "changes",
            "stored",
            "loader",
            "sessions",
            "journal",
            "snapshots",
            "checkpoints",
        ]
    ),
    *(f"intermarket/scenario/{name}.py" for name in ["stage", "recent", "pace"]),
    "intermarket/server/live.py",
]

# One library holds all the compiled code, so calls between packages are native.
# intermarket/version.py looks for it by this name.
LIBRARY = "_intermarket"

# Calls within the library skip the symbol table.
TUNING = ["-fvisibility=hidden"]

SHIPPED_FOLDERS = {"config": "config_files", "scenarios": "scenario_files"}


class BuildWithShippedFolders(build_py):
    """Put the top-level folders of data inside the package, where intermarket/shipped.py finds them."""

    def run(self):
        super().run()
        for folder, name in SHIPPED_FOLDERS.items():
            if Path(folder).is_dir():
                shutil.copytree(folder, Path(self.build_lib, "intermarket", name))


class BuildOnEveryCore(build_ext):
    """setuptools compiles one extension's files one at a time, and nearly all are the library's."""

    def build_extensions(self):
        compile_files = self.compiler.compile

        def compile_together(sources, **options):
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                return list(pool.map(lambda source: compile_files([source], **options)[0], sources))

        if sys.platform != "win32":
            self.compiler.compile = compile_together
        super().build_extensions()


def compiled_sources():
    found = sorted(path for package in COMPILED_PACKAGES for path in Path(package).rglob("*.py"))
    return [str(path) for path in found if not any(map(path.match, NOT_COMPILED))] + ALSO_COMPILED


def compiler_works(flags):
    """Whether an extension module builds with these flags: it takes a compiler, a linker and Python.h."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "probe.c")
        source.write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return NULL; }\n")
        probe = Extension("probe", [str(source)], extra_compile_args=flags, extra_link_args=flags)
        command = Distribution({"ext_modules": [probe]}).get_command_obj("build_ext")
        command.build_lib = command.build_temp = scratch
        try:
            command.ensure_finalized()
            command.run()
        except (BaseError, CCompilerError, OSError):
            return False
    return True


def extensions(scratch):
    from mypyc.build import mypycify

    if not compiler_works([]):
        raise SystemExit("there is no working C compiler with Python's headers")
    modules = mypycify(
        [f"--cache-dir={scratch}/mypy", *compiled_sources()],
        group_name=LIBRARY,
        target_dir=f"{scratch}/c",
        debug_level="0",
        opt_level="2",
        multi_file=True,
    )
    if sys.platform != "win32" and compiler_works(TUNING):
        library = modules[0]
        library.extra_compile_args = [*library.extra_compile_args, *TUNING]
    return modules


def build(*, compiled):
    # A new folder each time: nothing from an earlier or a failed build can reach the wheel.
    with tempfile.TemporaryDirectory() as scratch:
        setup(
            ext_modules=extensions(scratch) if compiled else [],
            cmdclass={"build_py": BuildWithShippedFolders, "build_ext": BuildOnEveryCore},
            options={"build": {"build_base": scratch, "parallel": os.cpu_count()}},
        )


def main():
    required = os.environ.get("INTERMARKET_REQUIRE_COMPILED") == "1"
    plain = os.environ.get("INTERMARKET_PLAIN") == "1"
    if required and plain:
        raise SystemExit("error: set INTERMARKET_PLAIN or INTERMARKET_REQUIRE_COMPILED, not both")
    if plain or "bdist_wheel" not in sys.argv:
        build(compiled=False)
        return
    try:
        build(compiled=True)
    except (Exception, SystemExit) as failure:  # mypyc and setuptools both report errors by exiting
        if required:
            raise
        print(f"warning: building plain Python, because compiling failed ({failure!r})", file=sys.stderr)
        build(compiled=False)


main()
