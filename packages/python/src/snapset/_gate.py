"""Runs a rollout whose gate is a Python function, by answering the requests of `rollout --gate -`."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from ._call import Call
from ._callbacks import answer_to, describe, require_pass
from ._decode import Json, decode
from ._errors import SnapsetError
from ._flags import Invocation
from ._log import logger
from ._run import Handlers, run
from ._threads import start_thread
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


def run_with_gate(invocation: Invocation, gate: Callable[[GateContext], object], handlers: Handlers) -> RolloutResult:
    contexts: dict[int, GateContext] = {}
    failures: list[BaseException] = []

    def judge(call: Call, request: int, context: GateContext) -> None:
        failure = None
        try:
            require_pass(gate(context))
        except BaseException as error:
            failure = describe(error)
            if not context.cancelled.is_set():
                logger.warning("Wave %d failed its gate", context.wave, exc_info=error)
                failures.append(error)
        call.write_line(**answer_to(request, failure))

    def begin(call: Call, message: Json) -> None:
        context = contexts[message["id"]] = decode(GateContext, message)
        # On a thread of its own, so that a rollout which fails meanwhile does not wait for an approval.
        start_thread("gate", lambda: judge(call, message["id"], context))

    def cancel(_call: Call, message: Json) -> None:
        contexts[message["id"]].cancelled.set()

    try:
        return run(RolloutResult, invocation, {**handlers, "gate": begin, "cancel": cancel})
    except SnapsetError as error:
        raise error from (failures[-1] if failures else None)
    finally:
        for context in contexts.values():
            context.cancelled.set()
