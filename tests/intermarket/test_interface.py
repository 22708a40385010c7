"""The names that the package exports."""

import subprocess
import sys

import intermarket as package


def test_the_python_interface_imports_nothing_of_the_market():
    code = (
        "from intermarket import *; import sys, intermarket.pytest_plugin, intermarket.cli, "
        "intermarket.commands.send, intermarket.commands.ctl; "
        "print(*{'exchange', 'gateway', 'router'} & set(sys.modules), Client.__name__, Sale.__name__)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "Client Sale\n"
    assert not hasattr(package, "Stage")
