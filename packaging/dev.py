"""Sets up what a task needs, then runs it. Needs nothing but Python 3.11 or later."""

import os
import sys

_WRONG_USAGE, _INTERRUPTED = 2, 130


def main() -> int:
    if sys.hexversion < 0x030B0000:
        sys.exit("dev.py: lmdesk needs Python 3.11 or later; this is " + sys.version.split()[0])
    # Imported only now, because an older Python cannot load them.
    from bootstrap.shell import SetupError, say
    from bootstrap.tasks import TASKS, usage

    name, *arguments = sys.argv[1:] or [""]
    if name in ("-h", "--help"):
        print(usage())
        return 0
    if name not in TASKS or (arguments and not TASKS[name].arguments):
        print(usage(), file=sys.stderr)
        return _WRONG_USAGE
    # Its packages would come before the pinned ones.
    os.environ.pop("PYTHONPATH", None)
    try:
        return TASKS[name].start(arguments)
    except (SetupError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
