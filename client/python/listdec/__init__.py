"""Finds every codeword near a damaged word, through a listdec server.

    with listdec.connect() as client:
        code = client.code("ccsds-255-223")
        found = code.decode(code.encode(bytes(223)), max_errors=17)

docs/python.md in the project is the manual.
"""

from listdec._channels import Tls
from listdec._client import Client, connect
from listdec._code import Code
from listdec._errors import (
    Cancelled,
    DeadlineExceeded,
    Error,
    InvalidArgument,
    NotFound,
    NotRecovered,
    OutOfRange,
    ResourceExhausted,
    Unauthenticated,
    Unavailable,
)
from listdec._images import Grey
from listdec._results import Candidate, Found

__all__ = [
    "Cancelled",
    "Candidate",
    "Client",
    "Code",
    "DeadlineExceeded",
    "Error",
    "Found",
    "Grey",
    "InvalidArgument",
    "NotFound",
    "NotRecovered",
    "OutOfRange",
    "ResourceExhausted",
    "Tls",
    "Unauthenticated",
    "Unavailable",
    "connect",
]
