"""The keyword arguments of each function: the command's options, with underscores. docs/cli.md explains them."""

import os
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Annotated, Literal, TypedDict

from . import _flags
from ._flags import Flag

StrPath = str | os.PathLike[str]
Layout = Literal["packed", "shared", "files"]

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
#: In the log and in `status`, a part's name is text.
PartName = str | int


class ConnectionOptions(TypedDict, total=False):
    attempts: int | None
    stall_timeout: Duration
    threads: int | None
    concurrency: int | None
    max_rate: Size
    proxy: Secret
    ca_bundle: StrPath | None
    headers: Annotated[Mapping[str, str] | None, Flag(_flags.pairs(":"), "header", is_secret=True)]
    profile: str | None
    region: str | None
    endpoint_url: str | None
    sign_request: Annotated[bool, Flag(_flags.switch_off, "no-sign-request")]
    sse: Annotated[bool | str | None, Flag(_flags.switch_or_text)]
    sse_kms_key_id: str | None
    acl: str | None
    request_payer: Annotated[bool | str | None, Flag(_flags.switch_or_text)]
    manifest_profile: str | None
    manifest_region: str | None
    manifest_endpoint_url: str | None
    account_name: str | None
    blob_endpoint: str | None
    account_key: Secret
    sas_token: Secret
    connection_string: Secret


class RemoveChannelOptions(ConnectionOptions, total=False):
    message: str | None
    by: str | None


class _Act(RemoveChannelOptions, total=False):
    #: The path of a private key, or its PEM text.
    sign: Secret


class _Activation(TypedDict, total=False):
    activate_in: Duration
    #: With its time zone.
    activate_at: Annotated[datetime | str | None, Flag(_flags.moment)]


class GcOptions(ConnectionOptions, total=False):
    keep: int | None
    grace: Duration
    dry_run: Switch


class _ContentChecks(TypedDict, total=False):
    allow_empty: Switch
    require: Texts


class AddPartOptions(ConnectionOptions, _ContentChecks, total=False):
    include: _AtLeastOne
    exclude: Texts
    follow_symlinks: Switch
    rehash: Switch
    compress: Literal["fast", "max"] | None


class _Commit(_Act, _Activation, _ContentChecks, GcOptions, total=False):
    channel: str | None
    labels: Annotated[Mapping[str, str] | None, Flag(_flags.pairs("="), "label")]
    expect: str | None
    #: Shell commands.
    validate: Texts
    command_timeout: Duration
    max_shrink: Share
    max_growth: Share
    gc: Annotated[bool, Flag(_flags.switch_off, "no-gc")]


class PublishOptions(AddPartOptions, _Commit, total=False):
    patch: Switch
    remove: Texts
    full: Switch
    deltas: Annotated[bool, Flag(_flags.switch_off, "no-deltas")]
    layout: Layout | None
    manifest: str | None


class BeginDraftOptions(ConnectionOptions, total=False):
    lifetime: Duration
    channel: str | None
    full: Switch
    layout: Layout | None
    by: str | None
    manifest: str | None


class CommitDraftOptions(_Commit, total=False):
    #: The `receipt` from `add_part` for each part that is not in `omit`.
    receipts: Annotated[Iterable[str] | None, Flag(_flags.at_least_one, "receipts-file", is_file=True)]
    #: How many parts it must have. Required if there are no `receipts`.
    parts: int | None
    omit: Annotated[PartName | Iterable[PartName] | None, Flag(_flags.several)]


class ReadOptions(ConnectionOptions, total=False):
    channel: str | None
    version: str | None
    range: str | None


class PullOptions(ConnectionOptions, total=False):
    channel: str | None
    version: str | None
    include: _AtLeastOne
    seed: StrPath | None
    #: Paths of public keys, or their PEM text.
    trust: _AtLeastOne
    local_grace: Duration
    max_size: Size
    delete_foreign: Switch
    rehash: Switch


class ConsumerOptions(PullOptions, total=False):
    interval: Duration
    #: Shell commands: before `load`, and after each switch.
    check: str | None
    exec: str | None
    command_timeout: Duration
    probation: Duration
    probe_grace: Duration
    gc: Switch
    listen: int | str | None
    max_staleness: Duration
    report: str | None
    report_interval: Duration


class LogOptions(ConnectionOptions, total=False):
    channel: str | None
    limit: int | None


class WaitOptions(ConnectionOptions, total=False):
    channel: str | None
    consumers: int | None
    timeout: Duration


class DoctorOptions(ConnectionOptions, total=False):
    manifest: str | None
    thorough: Switch


class PromoteOptions(_Act, _Activation, total=False):
    expect: str | None
    again: Switch


class ChannelOptions(_Act, total=False):
    channel: str | None


class UnpinOptions(ChannelOptions, total=False):
    discard: Switch


class RollbackOptions(ChannelOptions, total=False):
    pin: Switch
    expect: str | None


class RolloutOptions(_Act, total=False):
    to: str | None
    #: Such as [1, "10%", "100%"].
    waves: Annotated[str | Iterable[int | str] | None, Flag(_flags.with_commas)]
    bake: Duration
    max_failures: int | None
    #: A count such as 3, or a share such as 0.1 or "10%".
    max_lost: Annotated[int | float | str | None, Flag(_flags.count_or_share)]
    timeout: Duration
    #: For a `gate` that is a shell command.
    command_timeout: Duration
