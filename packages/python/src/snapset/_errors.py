import re
from typing import Self


class SnapsetError(Exception):
    """Every failure that snapset reports. Branch on `code`; show `message` and `hint`."""

    def __init__(self, code: str, message: str, hint: str) -> None:
        # All three, so that it can be pickled from a task to its driver.
        super().__init__(code, message, hint)
        self.code = code
        self.message = message
        self.hint = hint

    def __str__(self) -> str:
        return f"{self.message.removesuffix('.')}. {self.hint}"

    @classmethod
    def _from_json(cls, error: dict[str, str]) -> Self:
        # The command names an option in camel case.
        message = re.sub(
            r"(?<=^Invalid )\w+(?=:)", lambda name: re.sub("(?=[A-Z])", "_", name[0]).lower(), error["message"]
        )
        return cls(error["code"], message, error["hint"])


def invalid_input(message: str, hint: str) -> SnapsetError:
    return SnapsetError("invalid_input", message, hint)
