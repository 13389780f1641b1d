"""The xlsolver command."""

import atexit
import gc
import io
import json
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import suppress

from xlsolver import log
from xlsolver.cli.arguments import parser
from xlsolver.garbage import seldom_collected
from xlsolver.problems import InputError, NoPlanError, Problem, XlsolverError, unexpected

_OUTCOMES: dict[type[Exception], tuple[int, str]] = {
    InputError: (2, "invalid"),
    NoPlanError: (3, "infeasible"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 a plan, 2 bad input, 3 no plan exists, 1 anything else."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console lacks many letters
    with suppress(ValueError):  # only the main thread may set a handler
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    args = parser().parse_args(argv)
    atexit.register(gc.freeze)  # or Python would search every plan for garbage as it ends
    with log.kept(f"xlsolver {args.command}", args.debug), seldom_collected():
        return _run(args)


def _run(args: Namespace) -> int:
    # Here, so that --help need not wait for them.
    from xlsolver.cli import commands
    from xlsolver.report.render.as_json import problems_json

    problems: Iterable[Problem]
    status, name = 1, "error"
    try:
        return int(getattr(commands, args.command)(args))
    except XlsolverError as error:
        problems, (status, name) = error.problems, _OUTCOMES.get(type(error), (status, name))
    except KeyboardInterrupt:
        problems = [Problem("Stopped before the run finished.")]
    except Exception as error:
        problems = [unexpected(error)]
    log.logger.info("Ended with status %d (%s)", status, name)
    commands.tell(problems)
    if getattr(args, "json", False):
        print(json.dumps({"status": name, "problems": problems_json(problems)}))
    return status
