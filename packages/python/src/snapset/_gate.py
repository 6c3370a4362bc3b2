"""Runs a rollout whose gate is a Python function, by answering the requests of `rollout --gate -`."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from ._decode import Json, decode
from ._errors import SnapsetError
from ._flags import Invocation
from ._requests import answer_to, require_pass
from ._run import Running, logger
from .results import RolloutResult


@dataclass(frozen=True, kw_only=True)
class GateContext:
    """What a rollout's `gate` is given after each wave's bake."""

    channel: str
    version: str
    #: The version that the other workers run.
    stable: str
    #: From 1.
    wave: int
    waves: list[str]
    #: The report names of the live workers that have the version.
    members: list[str]
    non_members: list[str]
    #: Set if the rollout fails or ends while the gate runs. Its verdict then no longer counts.
    cancelled: threading.Event = field(default_factory=threading.Event, repr=False, compare=False)


def run_with_gate(call: Invocation, gate: Callable[[GateContext], object]) -> RolloutResult:
    contexts: dict[int, GateContext] = {}
    failures: list[BaseException] = []

    def judge(request: int, context: GateContext) -> None:
        error = None
        try:
            require_pass(gate(context))
        except BaseException as raised:
            error = raised
        if error is not None and not context.cancelled.is_set():
            logger.warning("Wave %d failed its gate", context.wave, exc_info=error)
            failures.append(error)
        running.send(answer_to(request, error))

    def handle(message: Json) -> None:
        if message["type"] == "gate":
            context = contexts[message["id"]] = decode(GateContext, message)
            # On a thread of its own, so that a rollout which fails meanwhile does not wait for an approval.
            threading.Thread(target=judge, args=(message["id"], context), name="snapset gate", daemon=True).start()
        elif message["type"] == "cancel":
            contexts[message["id"]].cancelled.set()

    with Running(call) as running:
        try:
            return decode(RolloutResult, running.outcome(running.read_result(handle)))
        except SnapsetError as error:
            raise error from (failures[-1] if failures else None)
        finally:
            for context in contexts.values():
                context.cancelled.set()
