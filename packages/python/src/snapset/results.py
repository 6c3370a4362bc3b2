"""What the functions return: the command's JSON, with underscores. The library's declarations explain each field."""

import builtins
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

Layout = Literal["packed", "shared", "delta", "files"]


@dataclass(frozen=True, kw_only=True)
class Standing:
    """Whether workers get a version now, and if not, why."""

    live: bool
    pinned: bool
    rolling_out: str | None = None
    activate_at: datetime | None = None
    sequence: int | None = None


@dataclass(frozen=True, kw_only=True)
class ReleaseResult(Standing):
    version: str
    changed: bool
    channel: str
    previous: str | None = None
    #: The channel did not exist before.
    created: bool = False
    #: The version that no longer waits, after `unpin(discard=True)`.
    discarded: str | None = None
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class Changes:
    added: int
    changed: int
    removed: int


@dataclass(frozen=True, kw_only=True)
class Update:
    #: The id of the version that a worker has.
    version: str
    bytes: int


@dataclass(frozen=True, kw_only=True)
class Download:
    cold_bytes: int
    update_bytes: int | None = None
    updates: list[Update] | None = None


@dataclass(frozen=True, kw_only=True)
class GcResult:
    dry_run: bool
    retired: list[str]
    expired_claims: int
    deleted_prefixes: list[str]
    deleted_objects: int
    deleted_bytes: int
    deleted_reports: list[str]
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class PublishResult(ReleaseResult):
    prefix: str | None = None
    layout: Layout
    files: int
    bytes: int
    new_bytes: int
    changes: Changes
    uploaded_objects: int
    uploaded_bytes: int
    copied_objects: int
    copied_bytes: int
    download: Download | None = None
    suggestion: str | None = None
    dry_run: bool
    gc: GcResult | None = None


@dataclass(frozen=True, kw_only=True)
class BeginDraftResult:
    #: Its id.
    draft: str
    channel: str
    layout: Layout
    expires_at: datetime
    base: str | None = None
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class AddPartResult:
    draft: str
    part: str
    #: False if an earlier attempt had added the part.
    changed: bool
    #: Names this attempt's content. Give one for each part to `commit_draft`.
    receipt: str = ""
    files: int
    bytes: int
    uploaded_objects: int
    uploaded_bytes: int
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class AbortDraftResult:
    draft: str
    changed: bool
    deleted_bytes: int
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class SourceStatus:
    url: str
    #: `origin` is the dataset's own URL.
    role: Literal["origin", "via", "fallback"]
    #: What has been downloaded from it, as it is stored.
    bytes: int
    #: How many downloads had to go on from another source.
    failures: int


@dataclass(frozen=True, kw_only=True)
class PullResult:
    version: str
    changed: bool
    path: Path
    channel: str | None = None
    sequence: int | None = None
    previous: str | None = None
    files: int
    bytes: int
    fetched_bytes: int
    #: What crossed the network, as it is stored. `fetched_bytes` counts content before compression.
    downloaded_bytes: int = 0
    #: The mirror that is followed, because the dataset's own URL does not answer.
    fallback: str | None = None
    sources: list[SourceStatus] = field(default_factory=list)
    removed: list[str]
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class Entry:
    kind: Literal["file", "directory", "symlink"]
    path: str
    size: int | None = None
    sha256: str | None = None
    executable: bool | None = None
    target: str | None = None


@dataclass(frozen=True, kw_only=True)
class Listing:
    version: str
    files: int
    bytes: int
    entries: list[Entry]


@dataclass(frozen=True, kw_only=True)
class ChangedEntry:
    path: str
    before: Entry
    after: Entry


@dataclass(frozen=True, kw_only=True)
class DiffResult:
    from_: str | None = None
    to: str
    added: list[Entry]
    changed: list[ChangedEntry]
    removed: list[Entry]


@dataclass(frozen=True, kw_only=True)
class Problem:
    path: str
    problem: str


@dataclass(frozen=True, kw_only=True)
class VerifyResult:
    version: str
    ok: bool
    files: int
    bytes: int
    problems: list[Problem]
    #: What to do about the problems, if there are any.
    remedy: str | None = None
    extra: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Finding:
    check: str
    result: Literal["ok", "warn", "fail", "skip"]
    detail: str
    remedy: str | None = None
    code: str | None = None


@dataclass(frozen=True, kw_only=True)
class DoctorResult:
    url: str
    ok: bool
    findings: list[Finding]
    client: str | None = None


@dataclass(frozen=True, kw_only=True)
class KeygenResult:
    private_key_path: Path
    public_key_path: Path
    fingerprint: str


@dataclass(frozen=True, kw_only=True)
class RolloutStep:
    version: str
    step: str


@dataclass(frozen=True, kw_only=True)
class LogEntry:
    #: Its place in the dataset's history, from 1. The entries of a worker's folder have none.
    number: int | None = None
    at: datetime
    by: str
    action: str
    channel: str
    version: str
    retained: bool
    message: str | None = None
    labels: dict[str, str] = field(default_factory=dict)
    activate_at: datetime | None = None
    pinned: bool = False
    held: bool = False
    files: int | None = None
    bytes: int | None = None
    rollout: RolloutStep | None = None
    published_by: str | None = None
    #: The list is cut here: the entries just before this one are not shown, or were not kept.
    is_cut: bool = False


@dataclass(frozen=True, kw_only=True)
class Failure:
    code: str
    message: str
    hint: str | None = None
    at: datetime | None = None
    version: str | None = None


@dataclass(frozen=True, kw_only=True)
class WorkerStatus:
    name: str
    channel: str
    state: Literal["current", "behind", "failing", "stale", "stopped"]
    reported_at: datetime
    version: str | None = None
    staged: str | None = None
    wave: int | None = None
    error: Failure | None = None
    #: The mirror that is followed, because the dataset's own URL does not answer.
    fallback: str | None = None
    sources: list[SourceStatus] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class WaitResult:
    channel: str
    version: str
    ready: list[str]
    laggards: list[WorkerStatus]
    failing: list[WorkerStatus] | None = None


@dataclass(frozen=True, kw_only=True)
class RolloutFailure:
    worker: str
    problem: str


@dataclass(frozen=True, kw_only=True)
class RolloutResult:
    version: str
    changed: bool
    channel: str
    previous: str | None = None
    released: str | None = None
    workers: int
    failures: list[RolloutFailure]
    #: The first few of the workers that fell silent on the version, within `max_lost`.
    lost: list[RolloutFailure] = field(default_factory=list)
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class WaveCounts:
    ready: int
    updating: int
    failing: int


@dataclass(frozen=True, kw_only=True)
class WaveInfo:
    size: str
    opened_at: datetime | None = None
    workers: WaveCounts | None = None


@dataclass(frozen=True, kw_only=True)
class Act:
    at: datetime
    by: str
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class RolloutInfo:
    version: str
    stable: str
    state: Literal["running", "completed", "failed", "aborted"]
    wave: int
    waves: list[WaveInfo]
    bake: timedelta
    started_at: datetime
    by: str
    is_stalled: bool | None = None
    heard_at: datetime | None = None
    waiting_for: Literal["workers", "bake", "reports", "gate", "unpin"] | None = None
    bake_left: timedelta | None = None
    ended: Act | None = None
    afterwards: Literal["rolled back", "replaced"] | None = None
    failures: list[RolloutFailure]
    unnamed_failures: int | None = None


@dataclass(frozen=True, kw_only=True)
class Scheduled:
    version: str
    activate_at: datetime


@dataclass(frozen=True, kw_only=True)
class ChannelInfo:
    name: str
    sequence: int
    version: str | None = None
    files_url: str | None = None
    scheduled: Scheduled | None = None
    postponed: int = 0
    pinned: Act | None = None
    held: str | None = None
    rollout: RolloutInfo | None = None
    signed_by: str | None = None


@dataclass(frozen=True, kw_only=True)
class VersionInfo:
    version: str
    prefix: str
    layout: Layout
    files_url: str | None = None
    files: int
    bytes: int
    created_at: datetime
    by: str
    message: str | None = None
    labels: dict[str, str]
    channels: list[str]
    retained_by: str | None = None


@dataclass(frozen=True, kw_only=True)
class DraftInfo:
    draft: str
    channel: str
    layout: Layout
    by: str
    begun_at: datetime
    expires_at: datetime
    parts: list[str] | None = None


@dataclass(frozen=True, kw_only=True)
class Claim:
    prefix: str
    by: str
    expires_at: datetime


@dataclass(frozen=True, kw_only=True)
class Policy:
    keep: int
    grace: timedelta


@dataclass(frozen=True, kw_only=True)
class ManifestSize:
    bytes: int
    max_bytes: int


@dataclass(frozen=True, kw_only=True)
class TagTotals:
    count: int
    #: Their part of the dataset's `stored_bytes`.
    stored_bytes: int


@dataclass(frozen=True, kw_only=True)
class MirrorOrigin:
    #: The dataset that can be changed.
    url: str
    mirrored_at: datetime


@dataclass(frozen=True, kw_only=True)
class MirrorInfo:
    url: str
    mirrored_at: datetime
    #: It has every change to a channel or a tag.
    is_current: bool


@dataclass(frozen=True, kw_only=True)
class DatasetStatus:
    url: str
    dataset: str
    revision: int
    manifest: str
    manifest_size: ManifestSize
    layout: Layout
    owner: str | None = None
    due_every_ms: int | None = None
    last_run_at: datetime | None = None
    overdue: bool = False
    stored_bytes: int | None = None
    #: None if there are no tags, or they cannot be listed.
    tags: TagTotals | None = None
    #: Set if this dataset is a mirror.
    mirror_of: MirrorOrigin | None = None
    #: The mirrors that have left a report here. None if there are none, or they cannot be listed.
    mirrors: list[MirrorInfo] | None = None
    policy: Policy
    channels: list[ChannelInfo]
    versions: list[VersionInfo]
    claims: list[Claim]
    drafts: list[DraftInfo]
    workers: list[WorkerStatus] | None = None
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class ChannelSummary:
    name: str
    version: str | None = None
    published_at: datetime | None = None
    files: int | None = None
    bytes: int | None = None
    #: A rollout counts as `failed` until the channel's next release.
    rollout: Literal["running", "stalled", "failed"] | None = None
    scheduled: Scheduled | None = None
    pinned: Act | None = None
    held: str | None = None


@dataclass(frozen=True, kw_only=True)
class WorkerCounts:
    current: int
    behind: int
    failing: int
    stale: int
    stopped: int


@dataclass(frozen=True, kw_only=True)
class JobInfo:
    owner: str | None = None
    due_every_ms: int | None = None
    #: When a publish last ran, even one that found no change. None until one has run with `due_every_ms` set.
    last_run_at: datetime | None = None
    overdue: bool


@dataclass(frozen=True, kw_only=True)
class DatasetSummary(JobInfo):
    url: str
    #: Its path below the URL that was listed. It is empty for that URL itself.
    name: str
    #: The channel that `version` is from: `latest` if there is one, and otherwise the one with the newest version.
    channel: str | None = None
    version: str | None = None
    published_at: datetime | None = None
    files: int | None = None
    bytes: int | None = None
    channels: list[ChannelSummary]
    #: None if the workers' reports cannot be read.
    workers: WorkerCounts | None = None
    mirror_of: str | None = None
    #: What needs attention, with the worst first.
    problems: list[
        Literal[
            "unreadable",
            "overdue",
            "rollout_failed",
            "rollout_stalled",
            "workers_failing",
            "workers_unknown",
            "workers_stale",
        ]
    ]
    error: Failure | None = None


@dataclass(frozen=True, kw_only=True)
class ListResult:
    datasets: list[DatasetSummary]


@dataclass(frozen=True, kw_only=True)
class Publication:
    """A tagged version, as it was published."""

    at: datetime
    by: str
    message: str | None = None
    labels: dict[str, str]


@dataclass(frozen=True, kw_only=True)
class TagInfo:
    name: str
    version: str
    #: When the tag was made, by whom, and why.
    at: datetime
    by: str
    message: str | None = None
    signed_by: str | None = None
    files: int
    bytes: int
    published: Publication


@dataclass(frozen=True, kw_only=True)
class TagResult(TagInfo):
    #: False if the version had this tag already.
    changed: bool
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class UntagResult:
    name: str
    #: None if only an unfinished copy, or a damaged record, was there.
    version: str | None = None
    deleted_bytes: int


@dataclass(frozen=True, kw_only=True)
class ExportResult:
    version: str
    path: Path
    files: int
    bytes: int


@dataclass(frozen=True, kw_only=True)
class TakeOver:
    #: Whether the former origin refuses changes now.
    is_origin_frozen: bool


@dataclass(frozen=True, kw_only=True)
class MirrorResult:
    #: False if the mirror was up to date.
    changed: bool
    #: The origin's revision that the mirror has.
    revision: int
    #: The ids of the versions that were added.
    versions: list[str]
    added_tags: int
    removed_tags: int
    uploaded_objects: int
    uploaded_bytes: int
    copied_objects: int
    copied_bytes: int
    deleted_prefixes: list[str]
    taken_over: TakeOver | None = None
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class DeleteResult:
    url: str
    dry_run: bool
    #: These count everything but the manifest.
    deleted_objects: int
    deleted_bytes: int
    warnings: list[str]


@dataclass(frozen=True, kw_only=True)
class Counts:
    polls: int
    errors: int
    switches: int
    fetched_bytes: int


@dataclass(frozen=True, kw_only=True)
class ConsumerStatus:
    state: Literal["new", "starting", "ready", "stopped"]
    healthy: bool
    channel: str
    version: str | None = None
    #: When that version was published.
    published_at: datetime | None = None
    sequence: int | None = None
    switched_at: datetime | None = None
    staged: Scheduled | None = None
    synced_at: datetime | None = None
    last_error: Failure | None = None
    #: The mirror that is followed, because the dataset's own URL does not answer.
    fallback: str | None = None
    sources: list[SourceStatus] = field(default_factory=list)
    counts: Counts


@dataclass(frozen=True, kw_only=True)
class Event:
    """Something that a consumer did. Its `type` decides which fields it has."""

    type: Literal["switch", "staged", "repair", "collect", "waiting", "error", "warning", "listening"]
    at: datetime
    version: str | None = None
    previous: str | None = None
    dir: Path | None = None
    sequence: int | None = None
    activate_at: datetime | None = None
    where: Literal["local", "store"] | None = None
    removed: list[str] | None = None
    message: str | None = None
    error: Failure | None = None
    url: str | None = None


@dataclass(frozen=True, kw_only=True)
class Progress:
    """What `on_progress` is given, up to ten times a second."""

    phase: Literal["scan", "upload", "download", "verify"]
    #: The content that this phase has handled so far, before compression.
    bytes: int
    total_bytes: int


@dataclass(frozen=True, kw_only=True)
class RolloutProgress:
    """What a rollout's `on_update` is given after each poll of the reports."""

    channel: str
    version: str
    #: From 1.
    wave: int
    waves: list[str]
    stage: Literal["updating", "baking", "confirming", "passed", "failed", "pinned", "no workers", "unreachable"]
    #: The live workers of this wave and the earlier ones, and how many of those run the version.
    workers: int
    ready: int
    failed: int
    lost: int = 0
    bake_left: timedelta = timedelta()
    at_gate: bool = False
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class TreeDiff:
    added: list[Entry]
    changed: list[ChangedEntry]
    removed: list[Entry]


@dataclass(frozen=True, kw_only=True)
class VersionView(Listing):
    """A version in the store, as a validator sees it."""

    #: The URL of its prefix.
    url: str
    #: Reads one file back from the store, verified. It works only until the validator returns.
    read_file: Callable[[str], builtins.bytes] = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class ValidationContext:
    """What a `validate` function is given."""

    channel: str
    candidate: VersionView
    #: None at the channel's first publish.
    current: VersionView | None = None
    diff: TreeDiff
