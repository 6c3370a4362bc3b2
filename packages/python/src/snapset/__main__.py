import os
import sys

from ._errors import SnapsetError
from ._process import COMMAND, node


def main() -> None:
    """Becomes the command, so that signals and exit codes are its own."""
    try:
        program = str(node())
    except SnapsetError as error:
        sys.exit(f"snapset: {error}")
    os.execv(program, [program, str(COMMAND), *sys.argv[1:]])


if __name__ == "__main__":
    main()
