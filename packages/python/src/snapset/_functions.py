"""One function for each command. A `url` is as the command takes it, or a local path."""

from collections.abc import Callable, Generator, Iterator
from typing import Unpack

from . import options as o
from . import results as r
from ._call import Call
from ._callbacks import check_callback
from ._decode import Json
from ._errors import SnapsetError, invalid_input
from ._flags import invocation
from ._gate import GateContext, run_with_gate
from ._log import logger
from ._run import Handlers, follow, listening, run, stream
from ._source import Source, open_source
from ._validators import Validators
from .options import PartName, StrPath

OnProgress = Callable[[r.Progress], object] | None


def publish(
    source: Source, url: StrPath, *, on_progress: OnProgress = None, **options: Unpack[o.PublishOptions]
) -> r.PublishResult:
    """Publishes a folder, a file, objects in a bucket, or files from memory, and moves a channel to it.

    Files from memory are a dict from path to content, or an iterable of such pairs. Only what is new is uploaded.
    """
    argument, reading = open_source(source)
    validators = Validators(options)
    call = invocation("publish", [argument, url], validators.options, o.PublishOptions)
    return validators.run(call, {**reading, **_progress(on_progress)})


def begin_draft(url: StrPath, **options: Unpack[o.BeginDraftOptions]) -> r.BeginDraftResult:
    """Opens a draft: one version, which any number of machines fill with `add_part`, and one of them commits."""
    return run(r.BeginDraftResult, invocation("draft begin", [url], options, o.BeginDraftOptions))


def add_part(
    source: Source,
    url: StrPath,
    *,
    draft: str,
    part: PartName,
    on_progress: OnProgress = None,
    **options: Unpack[o.AddPartOptions],
) -> r.AddPartResult:
    """Uploads one part of a draft, and returns a receipt for `commit_draft`. The first attempt at a name stays."""
    argument, reading = open_source(source)
    call = invocation("draft add", [argument, url], options, o.AddPartOptions, draft=draft, part=part)
    return run(r.AddPartResult, call, {**reading, **_progress(on_progress)})


def commit_draft(
    url: StrPath, *, draft: str, on_progress: OnProgress = None, **options: Unpack[o.CommitDraftOptions]
) -> r.PublishResult:
    """Publishes a draft's parts as one version. Repeating it changes nothing.

    Given `receipts`, it takes exactly those attempts or refuses. Given only `parts`, it checks their number.
    """
    validators = Validators(options)
    call = invocation("draft commit", [url], validators.options, o.CommitDraftOptions, draft=draft)
    return validators.run(call, _progress(on_progress))


def abort_draft(url: StrPath, *, draft: str, **options: Unpack[o.ConnectionOptions]) -> r.AbortDraftResult:
    """Ends a draft, and deletes its parts."""
    return run(r.AbortDraftResult, invocation("draft abort", [url], options, o.ConnectionOptions, draft=draft))


def pull(
    url: StrPath, dir: StrPath, *, on_progress: OnProgress = None, **options: Unpack[o.PullOptions]
) -> r.PullResult:
    """Brings `dir/current` to the channel's version, once."""
    return run(r.PullResult, invocation("pull", [url, dir], options, o.PullOptions), _progress(on_progress))


def gc(url: StrPath, **options: Unpack[o.GcOptions]) -> r.GcResult:
    """Deletes the versions that are past retention, and abandoned uploads. Safe beside anything."""
    return run(r.GcResult, invocation("gc", [url], options, o.GcOptions))


def status(url: StrPath, **options: Unpack[o.ConnectionOptions]) -> r.DatasetStatus:
    """The channels, the retained versions, the open drafts and the workers that report."""
    return run(r.DatasetStatus, invocation("status", [url], options, o.ConnectionOptions))


def list_datasets(url: StrPath, **options: Unpack[o.ConnectionOptions]) -> r.ListResult:
    """The datasets at and below a URL, with their owners, versions and workers. An unreadable one has an `error`."""
    call = invocation("list", [url], options, o.ConnectionOptions)
    # The result says which datasets are overdue, so the command's own check has no use here.
    call.environment.pop("SNAPSET_CHECK", None)
    return run(r.ListResult, call)


def configure(url: StrPath, **options: Unpack[o.ConfigureOptions]) -> r.JobInfo:
    """Changes a dataset's owner, or how often it is due, without publishing."""
    return run(r.JobInfo, invocation("configure", [url], options, o.ConfigureOptions))


def log(url: StrPath, **options: Unpack[o.LogOptions]) -> list[r.LogEntry]:
    """The changes to channels, newest first: the last 50, unless the options ask for others.

    Where older entries are left out, an entry has `is_cut`. Given a worker's folder, it returns that folder's switches.
    """
    call = invocation("log", [url], options, o.LogOptions)
    # That variable may be meant for `mirror`, and this call would then never return.
    call.environment.pop("SNAPSET_FOLLOW", None)
    # The command notes that the list is cut, even an empty one. Whoever gave a limit expects that.
    call.notes_are_warnings = options.get("limit") is None
    return run(list[r.LogEntry], call)


def follow_log(url: StrPath, **options: Unpack[o.FollowLogOptions]) -> Generator[r.LogEntry, None, None]:
    """Yields what `log` would return, oldest first, and then each new entry once.

    It starts when it is iterated, and goes on until it is closed.
    """
    call = invocation("log", [url], options, o.FollowLogOptions)
    call.words.insert(1, "--follow")
    return follow(r.LogEntry, call)


def ls(url: StrPath, version: str | None = None, **options: Unpack[o.ConnectionOptions]) -> r.Listing:
    """The entries of a version. Default: `latest`."""
    return run(r.Listing, invocation("ls", [url, *_given(version)], options, o.ConnectionOptions))


def cat(url: StrPath, path: StrPath, **options: Unpack[o.ReadOptions]) -> Iterator[bytes]:
    """Streams one file of a version, verified, fetching only its ranges. It starts when it is iterated."""
    call = invocation("cat", [url, path], options, o.ReadOptions)
    # With JSON, the content would come as base64.
    call.words.remove("--json")
    call.environment.pop("SNAPSET_JSON", None)
    return stream(call)


def read_file(url: StrPath, path: StrPath, **options: Unpack[o.ReadOptions]) -> bytes:
    """`cat`, in one piece."""
    return b"".join(cat(url, path, **options))


def diff(
    url: StrPath, from_: str | None = None, to: str | None = None, **options: Unpack[o.ConnectionOptions]
) -> r.DiffResult:
    """What was added, removed and changed between two versions. By default: what the last release changed."""
    if from_ is None and to is not None:
        raise invalid_input("A diff was given a version to go to, and none to start from", "Give `from_` too.")
    return run(r.DiffResult, invocation("diff", [url, *_given(from_), *_given(to)], options, o.ConnectionOptions))


def verify(
    url: StrPath, version: str | None = None, *, on_progress: OnProgress = None, **options: Unpack[o.ConnectionOptions]
) -> r.VerifyResult:
    """Checks every hash of a version, or of a consumer's folder. Damage shows in the result; it is not raised."""
    call = invocation("verify", [url, *_given(version)], options, o.ConnectionOptions)
    return run(r.VerifyResult, call, _progress(on_progress))


def doctor(url: StrPath, **options: Unpack[o.DoctorOptions]) -> r.DoctorResult:
    """Tries access, conditional writes, copy and metadata, and gives the remedy for each that fails."""
    return run(r.DoctorResult, invocation("doctor", [url], options, o.DoctorOptions))


def wait(
    url: StrPath, *, on_update: Callable[[r.WaitResult], object] | None = None, **options: Unpack[o.WaitOptions]
) -> r.WaitResult:
    """Returns once every live, reporting worker runs the channel's version. A `timeout` error names the others."""
    call = invocation("wait", [url], options, o.WaitOptions)
    return run(r.WaitResult, call, listening("update", r.WaitResult, on_update))


def promote(url: StrPath, version: str, *, to: str, **options: Unpack[o.PromoteOptions]) -> r.ReleaseResult:
    """Points the channel `to` at a retained version. No data is copied."""
    return run(r.ReleaseResult, invocation("promote", [url, version], options, o.PromoteOptions, to=to))


def rollout(
    url: StrPath,
    version: str,
    *,
    gate: Callable[[GateContext], object] | str | None = None,
    on_update: Callable[[r.RolloutProgress], object] | None = None,
    **options: Unpack[o.RolloutOptions],
) -> r.RolloutResult:
    """Takes a channel to a retained version in waves. If workers fail, it rolls them back and raises `rejected`.

    `gate` runs after each wave's bake, on a thread of its own. If it raises or returns False, the rollout is rolled
    back. It can be a shell command too.
    """
    check_callback("gate", gate)
    gating = {} if gate is None else {"gate": "-" if callable(gate) else gate}
    call = invocation("rollout", [url, version], options, o.RolloutOptions, **gating)
    updates = listening("update", r.RolloutProgress, on_update)
    return run_with_gate(call, gate, updates) if callable(gate) else run(r.RolloutResult, call, updates)


def rollback(url: StrPath, version: str | None = None, **options: Unpack[o.RollbackOptions]) -> r.ReleaseResult:
    """Returns a channel to its previous version, or a named one, and ends any schedule or rollout."""
    return run(r.ReleaseResult, invocation("rollback", [url, *_given(version)], options, o.RollbackOptions))


def pin(url: StrPath, **options: Unpack[o.ChannelOptions]) -> r.ReleaseResult:
    """Holds a channel still: publishes and promotions are recorded, and wait for `unpin`."""
    return run(r.ReleaseResult, invocation("pin", [url], options, o.ChannelOptions))


def unpin(url: StrPath, **options: Unpack[o.UnpinOptions]) -> r.ReleaseResult:
    """Lifts a pin, and releases the newest version that was offered meanwhile. `discard` drops that instead."""
    return run(r.ReleaseResult, invocation("unpin", [url], options, o.UnpinOptions))


def remove_channel(url: StrPath, channel: str, **options: Unpack[o.RemoveChannelOptions]) -> r.ReleaseResult:
    """Removes a channel. Its workers keep the version that they have."""
    return run(r.ReleaseResult, invocation("remove-channel", [url, channel], options, o.RemoveChannelOptions))


def tag(
    url: StrPath, version: str, name: str, *, on_progress: OnProgress = None, **options: Unpack[o.TagOptions]
) -> r.TagResult:
    """Keeps a version under a name that never moves, whatever is collected. A taken name raises `conflict`."""
    return run(r.TagResult, invocation("tag", [url, version, name], options, o.TagOptions), _progress(on_progress))


def tags(url: StrPath, **options: Unpack[o.ConnectionOptions]) -> list[r.TagInfo]:
    """The tags, newest first."""
    return run(list[r.TagInfo], invocation("tags", [url], options, o.ConnectionOptions))


def untag(url: StrPath, name: str, **options: Unpack[o.ConnectionOptions]) -> r.UntagResult:
    """Removes a tag, and deletes its copy."""
    return run(r.UntagResult, invocation("untag", [url, name], options, o.ConnectionOptions))


def copy(
    from_: StrPath,
    to: StrPath,
    version: str | None = None,
    *,
    on_progress: OnProgress = None,
    **options: Unpack[o.CopyOptions],
) -> r.PublishResult:
    """Publishes a version of one dataset to another, with its id, message, labels and signature. Default: `latest`."""
    validators = Validators(options)
    call = invocation("copy", [from_, to, *_given(version)], validators.options, o.CopyOptions)
    return validators.run(call, _progress(on_progress))


def export(
    url: StrPath,
    dir: StrPath,
    version: str | None = None,
    *,
    on_progress: OnProgress = None,
    **options: Unpack[o.ExportOptions],
) -> r.ExportResult:
    """Writes a version to `dir` as plain, writable files, and overwrites nothing. Default: `latest`."""
    call = invocation("export", [url, dir, *_given(version)], options, o.ExportOptions)
    return run(r.ExportResult, call, _progress(on_progress))


def mirror(
    from_: StrPath,
    to: StrPath,
    *,
    on_progress: OnProgress = None,
    on_update: Callable[[r.MirrorResult], object] | None = None,
    on_error: Callable[[SnapsetError], object] | None = None,
    **options: Unpack[o.MirrorOptions],
) -> r.MirrorResult:
    """Brings a read-only copy of a whole dataset up to date, with its tags and its history.

    With `follow`, it never returns: it goes on until Python is interrupted, or one of your functions raises.
    `on_update` then hears of the first pass and of each that changed the mirror, and `on_error` of a pass that failed
    and will be tried again.
    """
    check_callback("on_error", on_error)

    def report_error(_call: Call, message: Json) -> None:
        error = SnapsetError._from_json(message["error"])
        logger.warning("The mirror could not be updated, and this is tried again: %s", error)
        if on_error is not None:
            on_error(error)

    handlers = {**_progress(on_progress), **listening("update", r.MirrorResult, on_update), "error": report_error}
    return run(r.MirrorResult, invocation("mirror", [from_, to], options, o.MirrorOptions), handlers)


def delete(url: StrPath, **options: Unpack[o.DeleteOptions]) -> r.DeleteResult:
    """Deletes a dataset for good, given its name as `confirm`. It refuses while workers report or tags exist."""
    return run(r.DeleteResult, invocation("delete", [url], options, o.DeleteOptions))


def keygen(path: StrPath) -> r.KeygenResult:
    """Writes an Ed25519 key pair to `path`, for `sign`, and to `path`.pub, for `trust`."""
    return run(r.KeygenResult, invocation("keygen", [path], {}, o.ConnectionOptions))


def _progress(on_progress: OnProgress) -> Handlers:
    return listening("progress", r.Progress, on_progress)


def _given(version: str | None) -> list[str]:
    return [] if version is None else [version]
