#!/usr/bin/env python3
"""Measures what reading the tickets, or a second attempt, saves on a table of bots' outcomes.

It gives the rows random arrival and handling times, and has `tandem sim replay` run shadow-price on them
with the feature and without it. Each row is used once in a run, and the learning period counts. The runs
aim at several waits, and are compared where their mean wait is the one that was asked for.
"""

import argparse
import csv
import json
import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from itertools import pairwise
from math import log
from pathlib import Path
from statistics import mean

TANDEM = Path(__file__).resolve().parents[2] / "tandem"
START = datetime.fromisoformat("2026-01-05")
AIMS = [0.5, 0.7, 1, 1.3]

Row = dict[str, str]
Result = tuple[float, float]


def write(file: Path, rows: list[Row]) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("w", newline="", encoding="utf-8") as out:
        writer = csv.DictWriter(out, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)
    return file


def draw_log(rows: list[Row], bots: list[str], given: argparse.Namespace, seed: int) -> list[Row]:
    """The same seed gives the same order and times, whichever texts are then sent."""
    chance = random.Random(seed)
    seconds = 0.0
    calls = []
    for row in chance.sample(rows, len(rows)):
        seconds += chance.expovariate(given.rate / 3600)
        call = {
            "arrived_at": (START + timedelta(seconds=seconds)).isoformat(timespec="milliseconds"),
            "type": row[given.type] if given.type else "ticket",
            "handle_seconds": f"{max(1, chance.expovariate(1 / given.work)):.1f}",
            "words": row[given.text] if given.text else "",
        }
        calls.append(call | {f"resolved_by:{bot}": row[bot] for bot in bots})
    for call, other in zip(calls, chance.sample(calls, len(calls)), strict=True):
        call["shuffled"] = other["words"]
    return calls


def replay(folder: Path, name: str, aim: float, options: list[str]) -> Result:
    """The mean wait and the spend."""
    out = folder / f"{name}-{aim:.0f}"
    command = [TANDEM, "sim", "replay", folder / "log.csv", "--bots", folder / "bots.csv", "--out", out]
    fixed = ["--policy=shadow-price", "--runs=1", f"--target-wait={aim:.0f}s", "--open=mon-sun 00:00-24:00"]
    done = subprocess.run([*map(str, command), *fixed, *options], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    result = json.loads((out / "results.json").read_text())["results"][0]
    return result["mean_wait_seconds"], result["spend"]


def spend_at(wait: float, results: list[Result]) -> float:
    for (short, dear), (long, cheap) in pairwise(sorted(results)):
        if short <= wait <= long:
            return dear + (cheap - dear) * log(wait / short) / log(long / short)
    raise SystemExit(f"No two of these mean waits and spends lie either side of {wait} s: {results}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to 'tandem sim replay'.")
    parser.add_argument("table", type=Path)
    parser.add_argument("--bot", action="append", required=True, metavar="COLUMN=COST", help="a column of 1 and 0")
    parser.add_argument("--text", metavar="COLUMN", help="without it, second attempts are measured")
    parser.add_argument("--type", metavar="COLUMN")
    parser.add_argument("--agents", type=int, default=6)
    parser.add_argument("--rate", type=float, default=80, help="tickets an hour")
    parser.add_argument("--work", type=float, default=300, help="an agent's mean seconds for one")
    parser.add_argument("--wait", type=float, default=120, help="the mean wait at which to compare, in seconds")
    parser.add_argument("--logs", type=int, default=5)
    parser.add_argument("--seed", type=int, default=2027)
    parser.add_argument("--out", type=Path, default=Path("out/ticket-savings"))
    given, options = parser.parse_known_args()

    with given.table.open(newline="", encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table))
    costs = dict(bot.split("=") for bot in given.bot)
    folders = [given.out / str(number) for number in range(given.logs)]
    for number, folder in enumerate(folders):
        calls = draw_log(rows, list(costs), given, given.seed + number)
        write(folder / "log.csv", calls)
        # Every outcome is in the log, so the rate is never used.
        kinds = sorted({call["type"] for call in calls})
        bots = [{"type": t, "bot": b, "success_rate": "0.5", "cost": c} for t in kinds for b, c in costs.items()]
        write(folder / "bots.csv", bots)

    features = {"text": "--column=text=words", "shuffled": "--column=text=shuffled"}
    variants = {"without": "--max-bot-attempts=1"} | (features if given.text else {"second": "--max-bot-attempts=2"})
    spends = {}
    with ThreadPoolExecutor(2) as pool:
        for name, option in variants.items():
            all_options = [f"--agents={given.agents}", option, *options]
            runs = [[pool.submit(replay, it, name, aim * given.wait, all_options) for it in folders] for aim in AIMS]
            means = [(mean(run.result()[0] for run in it), mean(run.result()[1] for run in it)) for it in runs]
            spends[name] = spend_at(given.wait, means)
            points = ", ".join(f"{spend:.0f} at {wait:.0f} s" for wait, spend in means)
            print(f"{name:9}{spends[name]:9.0f}{spends[name] / spends['without']:7.3f}   from {points}", flush=True)


if __name__ == "__main__":
    main()
