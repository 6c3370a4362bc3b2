"""What the caller's own functions have in common."""

import inspect
import traceback

from ._errors import invalid_input


def check_callback(name: str, given: object, *, may_be_async: bool = False) -> None:
    if is_async(given) and not may_be_async:
        hint = "Give a plain function, which may use asyncio.run_coroutine_threadsafe."
        raise invalid_input(f"Invalid {name}: it cannot be async", hint)
    is_command = name in ("probe", "gate") and isinstance(given, str) and given != "-"
    if given is not None and not callable(given) and not is_command:
        raise invalid_input(f"Invalid {name}: it must be a function", "Correct it and try again.")


def is_async(given: object) -> bool:
    return callable(given) and any(map(inspect.iscoroutinefunction, (given, type(given).__call__)))


def describe(error: BaseException) -> str:
    return traceback.format_exception_only(error)[0].strip()[:1000]


def answer_to(request: int, failure: str | None) -> dict[str, object]:
    return {"type": "done", "id": request} if failure is None else {"type": "failed", "id": request, "message": failure}


def require_pass(verdict: object) -> None:
    """Raises unless what a probe, a gate or a validator returned is None or true."""
    if inspect.isawaitable(verdict):
        raise TypeError("it returned an awaitable, which nothing will run")
    # Not `is False`, since a comparison in numpy gives a boolean of its own.
    if verdict is not None and not verdict:
        raise RuntimeError(f"it returned {verdict!r}")
