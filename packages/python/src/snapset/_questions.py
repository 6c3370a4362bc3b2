"""The questions that a command has been asked, and has not answered yet."""

import itertools
from concurrent.futures import Future
from typing import Generic, TypeVar

Answer = TypeVar("Answer")


class OpenQuestions(Generic[Answer]):
    """Its owner calls `add` and `abandon_all` under one lock, so that none is added after the command has ended."""

    def __init__(self) -> None:
        self._answers: dict[int, Future[Answer | None]] = {}
        self._numbers = itertools.count(1)

    def add(self) -> tuple[int, Future[Answer | None]]:
        """Returns the number to send with the question, and where its answer will come."""
        number = next(self._numbers)
        answer: Future[Answer | None] = Future()
        self._answers[number] = answer
        return number, answer

    def settle(self, number: int, answer: Answer) -> None:
        if waiting := self._answers.pop(number, None):
            waiting.set_result(answer)

    def abandon_all(self) -> None:
        """Whoever still waits gets None."""
        while self._answers:
            self._answers.popitem()[1].set_result(None)
