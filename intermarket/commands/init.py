"""`intermarket init`."""

from pathlib import Path
from typing import Annotated

import typer

from intermarket import shipped
from intermarket.errors import InputError


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="It is made if need be.")] = Path(),
) -> None:
    """Copy the worked scenarios and a commented configuration into a folder. No file is overwritten."""
    scenarios, configuration = shipped.scenario_folder(), folder / "intermarket.toml"
    copies = {configuration: shipped.config_folder() / configuration.name}
    for path in sorted(scenarios.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            copies[folder / "scenarios" / path.relative_to(scenarios)] = path
    kept = [target for target, source in copies.items() if not _copy(source, target)]
    print(f"Copied {len(copies) - len(kept)} files into {folder.resolve()}.")
    if kept:
        more = f" and {len(kept) - 3} more" if len(kept) > 3 else ""
        print(f"Left as they were: {', '.join(map(str, kept[:3]))}{more}.")
    print(f"Try:\n  intermarket run {folder / 'scenarios'}\n  intermarket serve {configuration}")


def _copy(source: Path, target: Path) -> bool:
    """False if the target exists."""
    data = source.read_bytes()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(target.parent, 0, f"cannot make this folder: {error.strerror}") from None
    try:
        with target.open("xb") as file:
            file.write(data)
    except FileExistsError:
        return False
    except OSError as error:
        raise InputError(target, 0, f"cannot write it: {error.strerror}") from None
    return True
