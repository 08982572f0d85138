#!/usr/bin/env python3
"""Compares shadow-price with ucb-dpp on random feasible instances, through `tandem sim run`.

Options that are not listed here, such as --target, go to that command.
"""

import argparse
import json
import random
import subprocess
from pathlib import Path
from statistics import geometric_mean
from typing import Any, TypedDict

TANDEM = Path(__file__).resolve().parents[2] / "tandem"
POLICIES = ["shadow-price", "ucb-dpp"]
MEASURES = ["regret", "mean_backlog"]


class TaskType(TypedDict):
    name: str
    arrival_share: float
    bot_success: float
    service_rate: float


def draw_types(chance: random.Random) -> list[TaskType]:
    """2 to 30 types, drawn again until the agent could cope with 2% to spare."""
    count = chance.randint(2, 30)
    while True:
        weights = [chance.expovariate(1) for _ in range(count)]
        types: list[TaskType] = [
            {
                "name": f"t{k + 1}",
                "arrival_share": weight / sum(weights),
                "bot_success": chance.uniform(0.1, 0.95),
                "service_rate": chance.uniform(0.2, 0.95),
            }
            for k, weight in enumerate(weights)
        ]
        load = sum(t["arrival_share"] * (1 - t["bot_success"]) / t["service_rate"] for t in types)
        if load <= 0.98:
            return types


def compare(types: list[TaskType], folder: Path, options: list[str]) -> list[dict[str, Any]]:
    """Each policy's results on one instance."""
    folder.mkdir(parents=True, exist_ok=True)
    scenario = folder / "scenario.yaml"
    scenario.write_text(json.dumps({"horizon": 10_000, "types": types}, indent=2))
    policies = [f"--policy={policy}" for policy in POLICIES]
    command: list[str | Path] = [TANDEM, "sim", "run", "--scenario", scenario, *policies, "--out", folder, *options]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stderr)
    results = json.loads((folder / "results.json").read_text())["results"]
    by_policy = {result["policy"]: result for result in results}
    return [by_policy[policy] for policy in POLICIES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=30)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--out", type=Path, default=Path("out/random-instances"))
    given, options = parser.parse_known_args()

    chance = random.Random(given.seed)
    ratios: dict[str, list[float]] = {measure: [] for measure in MEASURES}
    print("types    regret   ucb-dpp   backlog   ucb-dpp")
    for number in range(1, given.instances + 1):
        types = draw_types(chance)
        ours, theirs = compare(types, given.out / str(number), [f"--runs={given.runs}", *options])
        row = "".join(f"{ours[measure]:10.1f}{theirs[measure]:10.1f}" for measure in MEASURES)
        print(f"{len(types):5}{row}", flush=True)
        for measure in MEASURES:
            ratios[measure].append(ours[measure] / theirs[measure])
    for measure, values in ratios.items():
        mean, worst = geometric_mean(values), max(values)
        print(f"{measure} over ucb-dpp's: geometric mean {mean:.3f}, worst {worst:.3f}")


if __name__ == "__main__":
    main()
