"""Connections: their addresses, TLS and tokens."""

from __future__ import annotations

import codecs
import dataclasses
import ipaddress
import os
import pathlib
import re

import grpc

from listdec._errors import InvalidArgument, invalid

Path = str | os.PathLike[str]


@dataclasses.dataclass(frozen=True)
class Tls:
    """The files are in PEM format."""

    #: The authorities that may sign the server's certificate. Default: the system's.
    ca_file: Path | None = None
    #: For mutual TLS: the client's certificate chain and its key. Both or neither.
    cert_file: Path | None = None
    key_file: Path | None = None
    #: The name that the server's certificate must hold. Default: the host in the address.
    server_name: str | None = None


def _read(role: str, path: Path) -> bytes:
    try:
        return pathlib.Path(path).read_bytes()
    except OSError as error:
        raise invalid(role, path, f"a file that can be read ({error.strerror})") from None


def _read_pem(role: str, path: Path | None, label: str) -> bytes | None:
    """gRPC would report a file of the wrong kind only in its log, and then fail every call."""
    if path is None:
        return None
    pem = _read(role, path)
    if f"{label}-----".encode() not in pem or re.search(rb"BEGIN ENCRYPTED|,ENCRYPTED", pem):
        raise invalid(role, path, f"a PEM file with a {label} that needs no passphrase")
    return pem


def read_token(path: Path) -> str:
    """The first token of a file in the server's form."""
    data = _read("token_file", path)
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for line in data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines():
        if (words := line.split()) and not words[0].startswith("#"):
            if len(words) == 1 or (len(words) == 2 and words[1].startswith("name=")):
                return words[0]
            break
    raise invalid("token_file", path, "a file with a token on a line, alone or before name=NAME")


def authorization(token: str | None) -> list[tuple[str, str]]:
    if token is None:
        return []
    if not re.fullmatch(r"[!-~]+", token):
        raise InvalidArgument("the token must be printable ASCII without spaces")
    return [("authorization", f"Bearer {token}")]


def _is_loopback(address: str) -> bool:
    host = address.rpartition(":")[0].strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def open_channels(addresses: str, tls: Tls | None, keepalive: bool) -> list[grpc.Channel]:
    # These gRPC targets have commas of their own.
    has_commas = addresses.startswith(("ipv4:", "ipv6:", "unix:"))
    targets = [addresses] if has_commas else [each.strip() for each in addresses.split(",")]
    if not all(targets):
        raise invalid("address", repr(addresses), "HOST:PORT, such as 127.0.0.1:50051")
    options: dict[str, int | str] = {
        "grpc.max_receive_message_length": -1,
        # A host name may stand for several replicas.
        "grpc.lb_policy_name": "round_robin",
        "grpc.use_local_subchannel_pool": 1,
        # gRPC's own pauses would outlast a restart and every retry.
        "grpc.initial_reconnect_backoff_ms": 100,
        "grpc.max_reconnect_backoff_ms": 2000,
        "grpc.dns_min_time_between_resolutions_ms": 1000,
    }
    if keepalive:
        options["grpc.keepalive_time_ms"] = 10000
        options["grpc.keepalive_timeout_ms"] = 5000
        options["grpc.http2.max_pings_without_data"] = 0
    credentials = None
    if tls is not None:
        if (tls.cert_file is None) != (tls.key_file is None):
            raise InvalidArgument("mutual TLS needs both cert_file and key_file")
        credentials = grpc.ssl_channel_credentials(
            _read_pem("ca_file", tls.ca_file, "CERTIFICATE"),
            _read_pem("key_file", tls.key_file, "PRIVATE KEY"),
            _read_pem("cert_file", tls.cert_file, "CERTIFICATE"),
        )
        if tls.server_name:
            options["grpc.ssl_target_name_override"] = tls.server_name

    def open_one(target: str) -> grpc.Channel:
        # gRPC would send even loopback calls to $http_proxy, whose loopback is another machine's.
        own = [*options.items(), ("grpc.enable_http_proxy", int(not _is_loopback(target)))]
        if credentials is None:
            return grpc.insecure_channel(target, own)
        return grpc.secure_channel(target, credentials, own)

    return [open_one(target) for target in targets]
