"""The console entry points. They load a command with Ctrl-C and a full disk already handled."""

from __future__ import annotations

import gc
import importlib
import io
import os
import sys

from legacy_tools.cli import interrupt

_OBJECTS_PER_COLLECTION = 50_000
"""More than the optimiser's imports make. Python's default is 700 or 2000."""


def _run(module: str, program: str) -> None:
    interrupt.exit_on_interrupt()
    # The matrices here are tiny: a pool of BLAS threads would only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="surrogateescape")
    try:
        # What the imports make lasts to the end. Collecting it takes a tenth of a short run.
        gc.disable()
        command = importlib.import_module(f"legacy_tools.programs.{module}.command").main
        gc.freeze()
        gc.set_threshold(_OBJECTS_PER_COLLECTION)
        gc.enable()
        interrupt.raise_on_interrupt()
        command(prog_name=program, windows_expand_args=False)
    except KeyboardInterrupt:
        sys.exit("Aborted!")
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python's last flush fails again
        sys.exit(f"{program}: cannot write the output: {error.strerror}")
    except Exception:
        if interrupt.was_pressed():  # and a library made another error of it
            sys.exit("Aborted!")
        raise
    finally:
        gc.freeze()  # spares the interpreter a last collection as it shuts down
        interrupt.exit_on_interrupt()


def hyperbola() -> None:
    """Run `hyperbola`."""
    _run("hyperbola", "hyperbola")


def csystems_batch() -> None:
    """Run `csystems-batch`."""
    _run("csystems", "csystems-batch")


def hyper_socs() -> None:
    """Run `hyper-socs`."""
    _run("hyper_socs", "hyper-socs")
