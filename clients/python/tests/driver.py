"""Lets the libraries' shared scenarios drive this one. Each library has such a driver.

.ci/checks/libraries.test.js builds each library's package, installs it outside the checkout, and takes it through
the scenarios against the packaged server. `LIBRARY=python .ci/check checks/libraries.test.js` runs one library.

A driver is given its options as JSON: url, target, desk, deadline in seconds, and perhaps token, ca, outbox and
outboxLimit. It prints {} once it is open, and then answers each line of JSON with another. An error is
{"error": CODE}, with a status code in lower case, "outbox_full", or "outbox" for one that cannot be opened.
Times are in seconds, and the fields in brackets are optional.

    op               Other fields                                      Answer
    route            id, type, [text, usualBot]                        bot or null, fallback, control
    report           id, resolved, [cost, error]                       the same, for the ticket's next route
    skip             id                                                {}
    update           id, type, status ("in_service"), [agent, work]    {}
    rate             id, satisfied                                     {}
    available, left  agent                                             {}
    next             agent, poll                                       task or null
    complete         agent, work                                       {}
    flush            timeout                                           flushed
    snapshot                                                           tasks, as a number
    history          after                                             tasks (each routed event's id), last cursor
    errors                                                             codes, all that the error handler has had
    close                                                              {}, after which it exits by itself
"""

import asyncio
import inspect
import json
import sys

from tandem_client import AsyncDesk, Desk, TandemError

options = json.loads(sys.argv[-1])
routes, assignments, errors = {}, {}, []


async def done(result):
    return await result if inspect.isawaitable(result) else result


def routed(id, route):
    routes[id] = route
    return {"bot": route.bot, "fallback": route.fallback, "control": route.control}


async def carry_out(desk, op, id=None, usualBot=None, **fields):
    match op:
        case "route":
            return routed(id, await done(desk.route(id, usual_bot=usualBot, **fields)))
        case "report":
            return routed(id, await done(routes[id].report(**fields)))
        case "skip":
            await done(routes[id].skip())
        case "update" | "rate":
            await done(getattr(desk, op)(id, **fields))
        case "available" | "left" | "close":
            await done(getattr(desk, op)(**fields))
        case "next":
            given = assignments[fields["agent"]] = await done(desk.next_task(**fields))
            return {"task": given and given.task_id}
        case "complete":
            await done(assignments[fields["agent"]].complete(work=fields["work"]))
        case "flush":
            return {"flushed": await done(desk.flush(**fields))}
        case "snapshot":
            return {"tasks": int((await done(desk.snapshot()))["tasks"])}
        case "history":
            pages = desk.history(**fields)
            pages = [page async for page in pages] if isinstance(desk, AsyncDesk) else list(pages)
            tasks = [event["taskId"] for page in pages for event in page["events"] if "routed" in event]
            return {"tasks": tasks, "cursor": pages[-1]["cursor"]}
        case "errors":
            return {"codes": errors}
    return {}


def say(answer):
    print(json.dumps(answer), flush=True)


async def main():
    names = {"token": "token", "ca": "ca", "deadline": "deadline", "outbox": "outbox", "outboxLimit": "outbox_limit"}
    settings = {names[key]: value for key, value in options.items() if key in names}
    kind = AsyncDesk if "--asyncio" in sys.argv else Desk
    try:
        desk = kind(options["url"], options["desk"], on_error=lambda error: errors.append(error.code), **settings)
    except TandemError as error:
        return say({"error": error.code})
    say({})
    for line in sys.stdin:
        try:
            say(await carry_out(desk, **json.loads(line)))
        except TandemError as error:
            say({"error": error.code})


asyncio.run(main())
