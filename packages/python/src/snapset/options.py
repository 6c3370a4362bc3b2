"""The keyword arguments of each function: the command's options, with underscores. docs/cli.md explains them."""

import os
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta
from typing import Annotated, Literal, TypedDict

from . import _flags
from ._flags import Flag
from .results import Layout as Layout
from .results import ValidationContext

StrPath = str | os.PathLike[str]

#: A timedelta, a number of seconds, or text such as "1h30m".
Duration = Annotated[timedelta | float | str | None, Flag(_flags.duration)]
#: Bytes, or text such as "3GiB".
Size = int | str | None
#: 0.2, or "20%".
Share = Annotated[float | str | None, Flag(_flags.share)]
Switch = Annotated[bool, Flag(_flags.switch)]
Texts = Annotated[StrPath | Iterable[StrPath] | None, Flag(_flags.several)]
#: To the command, none at all would mean no limit.
_AtLeastOne = Annotated[StrPath | Iterable[StrPath] | None, Flag(_flags.at_least_one)]
Secret = Annotated[StrPath | None, Flag(is_secret=True)]
#: A shell command, or a function that raises or returns False to stop the publish.
Validator = StrPath | Callable[[ValidationContext], object]
Validators = Validator | Iterable[Validator]
#: In the log and in `status`, a part's name is text.
PartName = str | int


class ConnectionOptions(TypedDict, total=False):
    # Generated from the table of options: CONNECTION
    #: Maximum attempts per request. Default: `8`.
    attempts: int | None
    #: How long a request may be silent before it is tried again. Default: `15s`.
    stall_timeout: Duration
    #: The most worker threads, or 0 for none.
    threads: int | None
    #: The most requests at once, besides polls and reports.
    concurrency: int | None
    #: The most bytes a second, up and down together, such as 50MB.
    max_rate: Size
    #: An HTTP proxy, in place of HTTPS_PROXY and HTTP_PROXY. Empty means none.
    proxy: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Also trust the certificate authorities in this PEM file.
    ca_bundle: StrPath | None
    #: HTTP: a header to send with each request, written as "Name: value".
    headers: Annotated[Mapping[str, str] | None, Flag(_flags.pairs(":"), "header", is_secret=True)]
    #: AWS: the profile, for S3 and DynamoDB.
    profile: str | None
    #: AWS: the region, for S3 and for a new dataset's DynamoDB table.
    region: str | None
    #: S3: the endpoint.
    endpoint_url: str | None
    #: Sign requests to S3 and Google Cloud Storage with credentials. Default: `true`.
    sign_request: Annotated[bool, Flag(_flags.switch_off, "no-sign-request")]
    #: S3: the encryption that each write asks for.
    sse: Annotated[bool | str | None, Flag(_flags.switch_or_text)]
    #: S3: encrypt each write with this KMS key.
    sse_kms_key_id: str | None
    #: S3: a canned ACL for each write, such as bucket-owner-full-control.
    acl: str | None
    #: S3: pay for requests to a Requester Pays bucket.
    request_payer: Annotated[bool | str | None, Flag(_flags.switch_or_text)]
    #: DynamoDB: a profile of its own, if the bucket is in another account or not at AWS.
    manifest_profile: str | None
    #: DynamoDB: the table's region. The dataset remembers it from its first publish.
    manifest_region: str | None
    #: DynamoDB: the endpoint.
    manifest_endpoint_url: str | None
    #: Azure: the storage account, in place of AZURE_STORAGE_ACCOUNT.
    account_name: str | None
    #: Azure: the account's address, for a sovereign cloud, a private endpoint or an emulator.
    blob_endpoint: str | None
    #: Azure: the account's key, in place of AZURE_STORAGE_KEY.
    account_key: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Azure: a SAS, in place of AZURE_STORAGE_SAS_TOKEN.
    sas_token: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Azure: a connection string, in place of AZURE_STORAGE_CONNECTION_STRING.
    connection_string: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Google: the endpoint, in place of storage.googleapis.com and STORAGE_EMULATOR_HOST.
    gcs_endpoint: str | None
    #: Google: the project that pays for requests to a Requester Pays bucket.
    billing_project: str | None
    # End of the generated part.


class PublishOptions(ConnectionOptions, total=False):
    # Generated from the table of options: PUBLISH
    #: The channel. Default: `latest`.
    channel: str | None
    #: Publish only what matches.
    include: _AtLeastOne
    #: Leave out what matches.
    exclude: Texts
    #: Publish what links point at, in place of the links.
    follow_symlinks: Switch
    #: Accept a source with no files.
    allow_empty: Switch
    #: Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded.
    require: Texts
    #: Hash every file, even one whose times show no change.
    rehash: Switch
    #: How hard to compress what is uploaded. Default: `fast`.
    compress: Literal["fast", "max"] | None
    #: Lay the source over the channel's version, or over the one that `base` names.
    patch: Switch
    #: Build on this version, and not on the channel's: `patch` is laid over it, and workers that have it get deltas
    #: too.
    base: str | None
    #: With `patch`, drop these paths, counted from the root.
    remove: Texts
    #: Hash and upload everything, reuse nothing from earlier versions, and store no deltas.
    full: Switch
    #: Store deltas from earlier versions. Default: `true`.
    deltas: Annotated[bool, Flag(_flags.switch_off, "no-deltas")]
    #: In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off. Default:
    #: `20GiB`.
    cache_size: Size
    #: How the version is stored. The dataset remembers it. Default: as last set, or packed.
    layout: Literal["packed", "shared", "delta", "files"] | None
    #: Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created.
    manifest: str | None
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Labels for the version.
    labels: Annotated[Mapping[str, str] | None, Flag(_flags.pairs("="), "label")]
    #: Commit only if this is the newest version of the channel, or "none" if the channel must not exist.
    expect: str | None
    #: Run this after the upload and before the commit. If it fails, no channel moves.
    validate: Annotated[Validators | None, Flag(_flags.several)]
    #: How long one of your commands may run. Default: `10m`.
    command_timeout: Duration
    #: Refuse a version whose file count or size falls by more than this, such as 20%.
    max_shrink: Share
    #: Refuse a version whose file count or size rises by more than this, such as 50%.
    max_growth: Share
    #: Workers download at once, and all switch this long after the commit.
    activate_in: Duration
    #: Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z.
    activate_at: Annotated[datetime | str | None, Flag(_flags.moment)]
    #: Retain this many of the newest versions. The dataset remembers it. Default: as last set, or 3.
    keep: int | None
    #: Retain a replaced version this long. The dataset remembers it. Default: as last set, or 15m.
    grace: Duration
    #: Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it.
    owner: str | None
    #: Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes it.
    due_every: Duration
    #: Collect garbage after the commit. Default: `true`.
    gc: Annotated[bool, Flag(_flags.switch_off, "no-gc")]
    #: Show what would happen, and change nothing.
    dry_run: Switch
    # End of the generated part.


class ConfigureOptions(ConnectionOptions, total=False):
    # Generated from the table of options: JOB
    #: Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it.
    owner: str | None
    #: Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes it.
    due_every: Duration
    # End of the generated part.


class GcOptions(ConnectionOptions, total=False):
    # Generated from the table of options: GC
    #: Retain this many of the newest versions. The dataset remembers it. Default: as last set, or 3.
    keep: int | None
    #: Retain a replaced version this long. The dataset remembers it. Default: as last set, or 15m.
    grace: Duration
    #: Show what would happen, and change nothing.
    dry_run: Switch
    # End of the generated part.


class BeginDraftOptions(ConnectionOptions, total=False):
    # Generated from the table of options: BEGIN_DRAFT
    #: The draft must be committed within this time, and is collected afterwards. Default: `6h`.
    lifetime: Duration
    #: Parts upload only what this channel's version lacks, and the commit moves it by default. Default: `latest`.
    channel: str | None
    #: Parts upload only what this version lacks, and store deltas from it too. Default: the channel's version.
    base: str | None
    #: Parts upload everything, and reuse nothing from earlier versions.
    full: Switch
    #: How the version is stored. The dataset remembers it. Default: as last set, or packed.
    layout: Literal["packed", "shared", "delta", "files"] | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created.
    manifest: str | None
    # End of the generated part.


class AddPartOptions(ConnectionOptions, total=False):
    # Generated from the table of options: ADD_PART
    #: Publish only what matches.
    include: _AtLeastOne
    #: Leave out what matches.
    exclude: Texts
    #: Publish what links point at, in place of the links.
    follow_symlinks: Switch
    #: Accept a source with no files.
    allow_empty: Switch
    #: Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded.
    require: Texts
    #: Hash every file, even one whose times show no change.
    rehash: Switch
    #: How hard to compress what is uploaded. Default: `fast`.
    compress: Literal["fast", "max"] | None
    #: Store deltas from earlier versions. Default: `true`.
    deltas: Annotated[bool, Flag(_flags.switch_off, "no-deltas")]
    #: In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off. Default:
    #: `20GiB`.
    cache_size: Size
    # End of the generated part.


class CommitDraftOptions(ConnectionOptions, total=False):
    # Generated from the table of options: COMMIT_DRAFT
    #: The receipts of all the parts that are not omitted, one on each line. With - they are read from stdin.
    receipts: Annotated[Iterable[str] | None, Flag(_flags.at_least_one, "receipts-file", is_file=True)]
    #: How many parts the draft must have, not counting omitted ones. Required if there are no receipts.
    parts: int | None
    #: Leave out this part, such as one that clashes with another.
    omit: Annotated[PartName | Iterable[PartName] | None, Flag(_flags.several)]
    #: The channel. Default: the draft's.
    channel: str | None
    #: Accept a source with no files.
    allow_empty: Switch
    #: Refuse a source that lacks this path, such as _SUCCESS. It counts even if it is excluded.
    require: Texts
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Labels for the version.
    labels: Annotated[Mapping[str, str] | None, Flag(_flags.pairs("="), "label")]
    #: Commit only if this is the newest version of the channel, or "none" if the channel must not exist.
    expect: str | None
    #: Run this after the upload and before the commit. If it fails, no channel moves.
    validate: Annotated[Validators | None, Flag(_flags.several)]
    #: How long one of your commands may run. Default: `10m`.
    command_timeout: Duration
    #: Refuse a version whose file count or size falls by more than this, such as 20%.
    max_shrink: Share
    #: Refuse a version whose file count or size rises by more than this, such as 50%.
    max_growth: Share
    #: Workers download at once, and all switch this long after the commit.
    activate_in: Duration
    #: Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z.
    activate_at: Annotated[datetime | str | None, Flag(_flags.moment)]
    #: Retain this many of the newest versions. The dataset remembers it. Default: as last set, or 3.
    keep: int | None
    #: Retain a replaced version this long. The dataset remembers it. Default: as last set, or 15m.
    grace: Duration
    #: Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it.
    owner: str | None
    #: Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes it.
    due_every: Duration
    #: Collect garbage after the commit. Default: `true`.
    gc: Annotated[bool, Flag(_flags.switch_off, "no-gc")]
    #: Show what would happen, and change nothing.
    dry_run: Switch
    # End of the generated part.


class OpenOptions(ConnectionOptions, total=False):
    # Generated from the table of options: OPEN
    #: The channel to read from. Default: `latest`.
    channel: str | None
    #: A version, in place of a channel.
    version: str | None
    # End of the generated part.


class ReadOptions(OpenOptions, total=False):
    # Generated from the table of options: CAT without OPEN
    #: Only these bytes, counted from 0 as in HTTP: FIRST-LAST with both ends included, FIRST-, or -COUNT for the last
    #: ones. A range may end past the end of the file, but may not start there.
    range: str | None
    # End of the generated part.


class PullOptions(ConnectionOptions, total=False):
    # Generated from the table of options: PULL
    #: The channel to follow. Default: `latest`.
    channel: str | None
    #: Stay on one version, and follow no channel. It is a tag, an id, or the start of an id.
    version: str | None
    #: Fetch only the files that match.
    include: _AtLeastOne
    #: Another worker's folder, such as one in an image. Its files are reused, and are served if the store is
    #: unreachable.
    seed: StrPath | None
    #: Accept only releases that one of these Ed25519 public keys has signed.
    trust: _AtLeastOne
    #: How long a replaced version stays on disk, for readers of the `current` link. Default: `1m`.
    local_grace: Duration
    #: Refuse a version whose included files take more than this, such as 3GiB, before fetching them.
    max_size: Size
    #: Delete an old version with whatever others have put in its folder, such as `__pycache__`.
    delete_foreign: Switch
    #: Hash each local file that a start or an update uses, even one whose times show no change.
    rehash: Switch
    #: A mirror to follow while the dataset's own URL does not answer.
    fallback: Texts
    #: A nearer source of bytes, such as a cache or a mirror. It never decides which version runs.
    via: Texts
    #: AWS: another profile for `fallback` and `via`.
    mirror_profile: str | None
    #: S3: another endpoint for `fallback` and `via`.
    mirror_endpoint_url: str | None
    #: Azure: another account for `fallback` and `via`.
    mirror_connection_string: Annotated[StrPath | None, Flag(is_secret=True)]
    #: HTTP: a header for `fallback` and `via`.
    mirror_headers: Annotated[Mapping[str, str] | None, Flag(_flags.pairs(":"), "mirror-header", is_secret=True)]
    # End of the generated part.


class ConsumerOptions(PullOptions, total=False):
    # Generated from the table of options: WATCH without PULL
    #: The time between polls, give or take a tenth. It is less during a rollout. Default: `10s`.
    interval: Duration
    #: Run this on a version before the switch. If it fails, the old version stays.
    check: str | None
    #: Run this after each switch, including the first. It is retried until it succeeds.
    exec: str | None
    #: For this long after a switch, go back to the last good version if probes keep failing or the process dies three
    #: times. The default applies only with a probe or in a rollout. Default: `5m`.
    probation: Duration
    #: How long probes may fail with no pass in between. A short probation lowers the default to half its own length.
    #: Default: `15s`.
    probe_grace: Duration
    #: How long one of your commands may run. Default: `10m`.
    command_timeout: Duration
    #: Also collect the dataset's garbage, which needs a publisher's permissions.
    gc: Switch
    #: Serve /readyz, /healthz, /metrics and POST /refresh. The default host is 127.0.0.1.
    listen: int | str | None
    #: Count as unhealthy after this long behind the channel, or out of touch with the store.
    max_staleness: Duration
    #: Write this worker's status to the dataset under this name, and take part in waves.
    report: str | None
    #: The time between reports when nothing changes. Default: `1m`.
    report_interval: Duration
    # End of the generated part.


class LogOptions(ConnectionOptions, total=False):
    # Generated from the table of options: LOG
    #: Only this channel's entries.
    channel: str | None
    #: Only this many of the newest entries.
    limit: int | None
    #: The whole history, and not only the last 50 entries.
    all: Switch
    #: Only the entries after the one with this number, however many.
    after: int | None
    #: For each channel, only the entry that released what it served at this time, such as 2030-01-31T09:00:00Z.
    at: Annotated[datetime | str | None, Flag(_flags.moment)]
    # End of the generated part.


class FollowLogOptions(ConnectionOptions, total=False):
    # Generated from the table of options: FOLLOW_LOG without at
    #: Only this channel's entries.
    channel: str | None
    #: Only this many of the newest entries.
    limit: int | None
    #: The whole history, and not only the last 50 entries.
    all: Switch
    #: Only the entries after the one with this number, however many.
    after: int | None
    #: With `follow`, the time between polls. Default: `2s`.
    interval: Duration
    # End of the generated part.


class WaitOptions(ConnectionOptions, total=False):
    # Generated from the table of options: WAIT
    #: The channel. Default: `latest`.
    channel: str | None
    #: Also wait until there are at least this many live workers. Default: `1`.
    consumers: int | None
    #: Give up after this long, and name the workers that are behind. Default: `10m`.
    timeout: Duration
    # End of the generated part.


class DoctorOptions(ConnectionOptions, total=False):
    # Generated from the table of options: DOCTOR
    #: Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created.
    manifest: str | None
    #: Also run the conformance cases, a race of writers and a whole round trip, in a scratch prefix.
    thorough: Switch
    # End of the generated part.


class RemoveChannelOptions(ConnectionOptions, total=False):
    # Generated from the table of options: WHO_AND_WHY
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    # End of the generated part.


class PromoteOptions(ConnectionOptions, total=False):
    # Generated from the table of options: PROMOTE
    #: Go ahead only if this is the newest version of that channel, or "none" if the channel must not exist.
    expect: str | None
    #: If the channel has this version already, release it anew, so that workers which gave it up try it again.
    again: Switch
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Workers download at once, and all switch this long after the commit.
    activate_in: Duration
    #: Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z.
    activate_at: Annotated[datetime | str | None, Flag(_flags.moment)]
    # End of the generated part.


class ChannelOptions(ConnectionOptions, total=False):
    # Generated from the table of options: PIN
    #: The channel. Default: `latest`.
    channel: str | None
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    # End of the generated part.


class UnpinOptions(ChannelOptions, total=False):
    # Generated from the table of options: UNPIN without PIN
    #: Drop the version that waits, in place of releasing it.
    discard: Switch
    # End of the generated part.


class RollbackOptions(ChannelOptions, total=False):
    # Generated from the table of options: ROLLBACK without PIN
    #: Also pin the channel, so that the next publish does not undo the rollback.
    pin: Switch
    #: Go ahead only if this is the version to roll back from, or the one that waits for `unpin`.
    expect: str | None
    # End of the generated part.


class RolloutOptions(ConnectionOptions, total=False):
    # Generated from the table of options: ROLLOUT
    #: The channel to move. Default: `latest`.
    to: str | None
    #: How many workers have the version after each wave: up to 20 counts or percentages, rising to 100%. Default:
    #: `1,10%,50%,100%`.
    waves: Annotated[str | Iterable[int | float | str] | None, Flag(_flags.waves)]
    #: How long a wave's workers must run the version with no error. Default: `5m`.
    bake: Duration
    #: How many workers may fail, in all waves together. Default: `0`.
    max_failures: int | None
    #: How many workers may fall silent after they began to load the version, as on spot nodes. Give a count, or a
    #: percentage of the fleet. Without it, they count against `max_failures`.
    max_lost: Annotated[int | float | str | None, Flag(_flags.count_or_share)]
    #: How long a worker has to start running the version, or to report after the bake. Default: `10m`.
    timeout: Duration
    #: How long one of your commands may run. Default: `10m`.
    command_timeout: Duration
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    # End of the generated part.


class TagOptions(ConnectionOptions, total=False):
    # Generated from the table of options: TAG
    #: The reason, to show in the list of tags.
    message: str | None
    #: The name to show in the list of tags. Default: `user@host`.
    by: str | None
    #: Sign the tag and its version with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    # End of the generated part.


class CopyOptions(ConnectionOptions, total=False):
    # Generated from the table of options: COPY
    #: Accept only releases that one of these Ed25519 public keys has signed.
    trust: _AtLeastOne
    #: AWS: another profile for the dataset to copy from.
    from_profile: str | None
    #: S3: another endpoint for the dataset to copy from.
    from_endpoint_url: str | None
    #: Azure: another account for the dataset to copy from.
    from_connection_string: Annotated[StrPath | None, Flag(is_secret=True)]
    #: The channel. Default: `latest`.
    channel: str | None
    #: Refuse a version that lacks this path, such as _SUCCESS.
    require: Texts
    #: How hard to compress what is uploaded. Default: `fast`.
    compress: Literal["fast", "max"] | None
    #: Also store deltas from this version of the destination.
    base: str | None
    #: Hash and upload everything, reuse nothing from earlier versions, and store no deltas.
    full: Switch
    #: Store deltas from earlier versions. Default: `true`.
    deltas: Annotated[bool, Flag(_flags.switch_off, "no-deltas")]
    #: In the delta layout, the size limit of the local cache that deltas are made from. 0 turns the cache off. Default:
    #: `20GiB`.
    cache_size: Size
    #: How the version is stored. The dataset remembers it. Default: as last set, or packed.
    layout: Literal["packed", "shared", "delta", "files"] | None
    #: Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created.
    manifest: str | None
    #: The reason, to record in the log.
    message: str | None
    #: The name to record in the log. Default: `user@host`.
    by: str | None
    #: Sign the release with this Ed25519 private key.
    sign: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Labels for the version.
    labels: Annotated[Mapping[str, str] | None, Flag(_flags.pairs("="), "label")]
    #: Commit only if this is the newest version of the channel, or "none" if the channel must not exist.
    expect: str | None
    #: Run this after the upload and before the commit. If it fails, no channel moves.
    validate: Annotated[Validators | None, Flag(_flags.several)]
    #: How long one of your commands may run. Default: `10m`.
    command_timeout: Duration
    #: Refuse a version whose file count or size falls by more than this, such as 20%.
    max_shrink: Share
    #: Refuse a version whose file count or size rises by more than this, such as 50%.
    max_growth: Share
    #: Workers download at once, and all switch this long after the commit.
    activate_in: Duration
    #: Workers download at once, and all switch at this time, such as 2030-01-31T09:00:00Z.
    activate_at: Annotated[datetime | str | None, Flag(_flags.moment)]
    #: Retain this many of the newest versions. The dataset remembers it. Default: as last set, or 3.
    keep: int | None
    #: Retain a replaced version this long. The dataset remembers it. Default: as last set, or 15m.
    grace: Duration
    #: Whom to ask about the dataset, such as a team. The dataset remembers it, and empty text removes it.
    owner: str | None
    #: Count the dataset as overdue when no publish has run for this long. The dataset remembers it, and 0s removes it.
    due_every: Duration
    #: Collect garbage after the commit. Default: `true`.
    gc: Annotated[bool, Flag(_flags.switch_off, "no-gc")]
    #: Show what would happen, and change nothing.
    dry_run: Switch
    # End of the generated part.


class ExportOptions(ConnectionOptions, total=False):
    # Generated from the table of options: EXPORT
    #: Fetch only the files that match.
    include: _AtLeastOne
    #: Accept only releases that one of these Ed25519 public keys has signed.
    trust: _AtLeastOne
    # End of the generated part.


class MirrorOptions(ConnectionOptions, total=False):
    # Generated from the table of options: MIRROR
    #: Keep the mirror up to date, until stopped.
    follow: Switch
    #: With `follow`, the time between polls. Default: `10s`.
    interval: Duration
    #: Make the mirror writable, and freeze the origin if it can be reached.
    take_over: Switch
    #: Read every object of the mirror, and replace those that are missing or damaged.
    repair: Switch
    #: Leave a report at the origin. Default: `true`.
    report_to_origin: Annotated[bool, Flag(_flags.switch_off, "no-report-to-origin")]
    #: AWS: another profile for the dataset to copy from.
    from_profile: str | None
    #: S3: another endpoint for the dataset to copy from.
    from_endpoint_url: str | None
    #: Azure: another account for the dataset to copy from.
    from_connection_string: Annotated[StrPath | None, Flag(is_secret=True)]
    #: Keep the manifest in dynamodb://TABLE. This is needed only when the dataset is created.
    manifest: str | None
    # End of the generated part.


class DeleteOptions(ConnectionOptions, total=False):
    # Generated from the table of options: DELETE
    #: The dataset's name, which is the last part of its URL. It is required, except in a dry run.
    confirm: str | None
    #: Delete a mirror's tags too. In any other dataset, remove them with `untag` first.
    with_tags: Switch
    #: Show what would happen, and change nothing.
    dry_run: Switch
    # End of the generated part.
