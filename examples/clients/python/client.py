"""Routes tickets through Tandem, then works the queue as an agent.

Usage: python client.py [HOST:PORT]
Set TANDEM_TOKEN if the server wants a token, and TANDEM_TLS_CA (a PEM file) for TLS.
"""

import os
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import grpc
from google.protobuf.duration_pb2 import Duration
from google.protobuf.message import Message

from tandem.v1.admin_service_pb2 import CreateDeskRequest
from tandem.v1.admin_service_pb2_grpc import AdminServiceStub
from tandem.v1.decide_pb2 import ROUTE_BOT, Agent, DecideRequest, DecideResponse, Task
from tandem.v1.desk_pb2 import Desk, PolicyChoice
from tandem.v1.observe_pb2 import (
    AgentLeft,
    BotOutcome,
    Event,
    EventResult,
    ObserveRequest,
    ObserveResponse,
    WorkOutcome,
)
from tandem.v1.policy_service_pb2_grpc import PolicyServiceStub

DESK = "example-python"
DEADLINE_SECONDS = 10  # Covers the retries, and must be longer than a poll.
SERVICE_CONFIG = Path(__file__).resolve().parent.parent / "service-config.json"

METADATA = [("tandem-desk", DESK)]  # A load balancer may hash on it; the server ignores it.
if token := os.environ.get("TANDEM_TOKEN"):
    METADATA.append(("authorization", f"Bearer {token}"))

Response = TypeVar("Response", bound=Message)


def connect(target: str) -> grpc.Channel:
    """The channel retries by itself, which is safe: Tandem knows a repeated call by its ids."""
    options = [("grpc.service_config", SERVICE_CONFIG.read_text())]
    if authority := os.environ.get("TANDEM_TLS_CA"):
        credentials = grpc.ssl_channel_credentials(Path(authority).read_bytes())
        return grpc.secure_channel(target, credentials, options)
    return grpc.insecure_channel(target, options)


def call(method: Callable[..., Response], request: Message) -> Response:
    return method(request, timeout=DEADLINE_SECONDS, metadata=METADATA)


def create_desk(admin: AdminServiceStub) -> None:
    """Normally an operator's job. The short horizon brings the bot in within this run."""
    desk = Desk(name=DESK, policy=PolicyChoice(name="ucb-dpp"), horizon=20)
    try:
        call(admin.CreateDesk, CreateDeskRequest(desk=desk))
    except grpc.RpcError as error:
        if error.code() not in (grpc.StatusCode.ALREADY_EXISTS, grpc.StatusCode.PERMISSION_DENIED):
            raise


def ask_bot(ticket: Task) -> bool:
    """Stands in for your bot. Returns whether it resolved the ticket."""
    return ticket.type == "billing"


def decide(policy: PolicyServiceStub, request: DecideRequest) -> DecideResponse:
    response: DecideResponse = call(policy.Decide, request)
    return response


def report(policy: PolicyServiceStub, event: Event) -> str:
    response: ObserveResponse = call(policy.Observe, ObserveRequest(desk=DESK, events=[event]))
    return EventResult.Name(response.results[0])


def route(policy: PolicyServiceStub, ticket: Task) -> None:
    routing = decide(policy, DecideRequest(desk=DESK, task=ticket)).routing
    if routing.route != ROUTE_BOT:
        print(f"{ticket.id} is queued: {routing.reason}")
        return
    resolved = ask_bot(ticket)
    result = report(policy, Event(bot_outcome=BotOutcome(task_id=ticket.id, resolved=resolved)))
    print(f"{ticket.id} went to {routing.bot}, resolved={resolved}: {result}")


def work(policy: PolicyServiceStub, agent: Agent) -> None:
    """Takes tickets until a poll comes back empty. A real agent would poll again."""
    request = DecideRequest(desk=DESK, agent=agent, poll=Duration(seconds=1))
    while (response := decide(policy, request)).HasField("assignment"):
        assignment = response.assignment
        outcome = WorkOutcome(task_id=assignment.task_id, assignment_id=assignment.id, completed=True)
        result = report(policy, Event(work_outcome=outcome))
        print(f"{assignment.task_id} was closed by {agent.id}: {result}")
    report(policy, Event(agent_left=AgentLeft(agent_id=agent.id)))


def main(target: str = "localhost:50051") -> None:
    with connect(target) as channel:
        create_desk(AdminServiceStub(channel))
        policy = PolicyServiceStub(channel)
        for kind in ["billing", "outage"] * 10:
            route(policy, Task(id=str(uuid.uuid4()), type=kind))
        work(policy, Agent(id="agent-1"))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
