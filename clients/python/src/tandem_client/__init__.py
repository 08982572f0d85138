"""Routes tickets through a Tandem server, and reports what happens to them.

The rules that every library keeps are in clients/java/src/main/java/dev/tandem/client/package-info.java.
"""

from ._async import AsyncAssignment, AsyncDesk, AsyncRoute
from ._desk import Assignment, Desk, Route, Status
from ._errors import OutboxFull, TandemError

__all__ = [
    "Assignment",
    "AsyncAssignment",
    "AsyncDesk",
    "AsyncRoute",
    "Desk",
    "OutboxFull",
    "Route",
    "Status",
    "TandemError",
]
