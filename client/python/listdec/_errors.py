"""The errors, and how they are read from gRPC's."""

from __future__ import annotations

import grpc

from listdec.internal import rpc_pb2
from listdec.v1 import listdec_pb2 as pb


class Error(Exception):
    """Any failure of a call. Its message may quote the request."""

    #: The path in the request of the field at fault, if that is known.
    field: str | None = None
    #: From `decode_many`: which word failed.
    index: int | None = None


class InvalidArgument(Error, ValueError):
    """A malformed code, word or option."""


class NotFound(Error):
    """No code has that name."""


class OutOfRange(Error):
    """The radius cannot be reached within the server's limits."""

    #: The largest that works for this input, if any does.
    max_radius: int | None = None


class ResourceExhausted(Error):
    """The server is full, or the request is too large."""

    #: In seconds, if waiting can help.
    retry_delay: float | None = None


class Unauthenticated(Error):
    """The token is missing or wrong."""


class Unavailable(Error):
    """No server could be reached or started."""


class DeadlineExceeded(Error):
    """The timeout passed."""


class Cancelled(Error):
    """The client was closed during the call."""


class NotRecovered(Error):
    """No candidate holds a payload that verifies, or several do."""


_BY_CODE: dict[int, type[Error]] = {
    1: Cancelled,
    3: InvalidArgument,
    4: DeadlineExceeded,
    5: NotFound,
    8: ResourceExhausted,
    11: OutOfRange,
    14: Unavailable,
    16: Unauthenticated,
}


def from_status(status: pb.ItemStatus) -> Error:
    error = _BY_CODE.get(status.code, Error)(status.message)
    details = status.details
    error.field = details.field or None
    if isinstance(error, OutOfRange) and details.HasField("max_radius"):
        error.max_radius = details.max_radius
    if isinstance(error, ResourceExhausted) and details.HasField("retry_delay"):
        error.retry_delay = details.retry_delay.ToMilliseconds() / 1000
    return error


def from_grpc(failure: grpc.RpcError) -> Error:
    status = pb.ItemStatus(code=failure.code().value[0], message=failure.details())
    trailer = dict(failure.trailing_metadata() or ()).get("grpc-status-details-bin", b"")
    for detail in rpc_pb2.Status.FromString(trailer).details:
        kind = detail.type_url.rpartition("/")[2]
        if kind == "google.rpc.BadRequest":
            for violation in rpc_pb2.BadRequest.FromString(detail.value).field_violations[:1]:
                status.details.field = violation.field
        elif kind == "google.rpc.RetryInfo":
            delay = rpc_pb2.RetryInfo.FromString(detail.value).retry_delay
            status.details.retry_delay.CopyFrom(delay)
        elif kind == "google.rpc.ErrorInfo":
            if radius := rpc_pb2.ErrorInfo.FromString(detail.value).metadata.get("max_radius"):
                status.details.max_radius = int(radius)
    return from_status(status)


def invalid(field: str, value: object, wanted: str) -> InvalidArgument:
    error = InvalidArgument(f"{field} is {value!s:.80}, but must be {wanted}")
    error.field = field
    return error
