"""The census, beside a PARI script that does the half of it that needs no orbits."""

from typing import Any

from harness import Bench, Peer

# The ring, its modulus, the states, and whether the peer finishes in reasonable time.
CENSUSES = [("GF(2)", 2, 3, True), ("Z/4", 4, 2, True), ("Z/6", 6, 2, True), ("Z/8", 8, 2, False)]


def agree(ours: Any, theirs: Any) -> None:
    assert ours["reachable"] == theirs["reachable"]
    assert sum(row["count"] for row in ours["brunovsky"]) == theirs["brunovsky"]


def run(bench: Bench) -> None:
    bench.table("Census with 2 inputs: all orbits, and the criterion on every pair")
    for ring, modulus, states, has_peer in CENSUSES:
        script = bench.script("pari_census.py", str(modulus), str(states), "2")
        peers = [Peer("PARI, criterion only", script, cap=40, agree=agree)] if has_peer else []
        command = bench.ours("census", "--ring", ring, "--states", str(states), "--inputs", "2")
        bench.row(f"{ring}, {states} states", command, *peers)
    bench.table("Samples and worksheets")
    for ring in ["Z", "Z[i]", "Q[x]"]:
        bench.row(f"{ring}, sample of 1000", bench.ours("census", "--ring", ring, "--sample", "1000"))
    sheet = ["generate", "--ring", "Z", "--states", "6", "--mixed", "--count", "100"]
    bench.row("Z, 100 exercises of 6 states, with proofs", bench.ours(*sheet))
