import re
from typing import Self

from ._decode import Json, decode
from .results import RolloutFailure


class SnapsetError(Exception):
    """Every failure that snapset reports. Branch on `code`; show `message` and `hint`."""

    def __init__(self, code: str, message: str, hint: str) -> None:
        # All three, so that it can be pickled from a task to its driver.
        super().__init__(code, message, hint)
        self.code = code
        self.message = message
        self.hint = hint
        #: The workers that failed, if this is the error of a rollout.
        self.failures: list[RolloutFailure] = []

    def __str__(self) -> str:
        return f"{self.message.removesuffix('.')}. {self.hint}"

    @classmethod
    def _from_json(cls, error: Json) -> Self:
        # The command names an option in camel case.
        message = re.sub(
            r"(?<=^Invalid )\w+(?=:)", lambda name: re.sub("(?=[A-Z])", "_", name[0]).lower(), error["message"]
        )
        decoded = cls(error["code"], message, error["hint"])
        decoded.failures = decode(list[RolloutFailure], error.get("failures", []))
        return decoded


def invalid_input(message: str, hint: str) -> SnapsetError:
    return SnapsetError("invalid_input", message, hint)
