"""What a command that writes results needs: its libraries, its folder, and no half-written file."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from intermarket.errors import InputError


def need_extra(what: str, *modules: str) -> None:
    if missing := [module for module in modules if find_spec(module) is None]:
        raise InputError(
            what,
            0,
            f"this needs the extra `experiment` ({', '.join(missing)}): in a checkout run "
            "pip install '.[experiment]', or elsewhere pip install 'dask[distributed]' pyarrow matplotlib",
        )


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        cause = "this is a file, not a folder" if folder.is_file() else error.strerror or str(error)
        raise InputError(folder, 0, f"cannot write here: {cause}") from None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Write to the path that it gives, which takes the place of `path` only when it is whole."""
    draft = path.with_name(f".{path.name}.part")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
