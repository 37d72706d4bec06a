"""Monte Carlo: how often the 95 % interval holds the truth, with the site's errors present."""

from statistics import fmean, median

from tests.measurement.runs import on_a_real_site

RUNS = 200
KITS = {
    "unmatched, no IR": {"matched": False, "infrared": False},
    "unmatched, IR": {"matched": False, "infrared": True},
    "matched, no IR": {"matched": True, "infrared": False},
    "matched, IR": {"matched": True, "infrared": True},
}


def main():
    print(f"{RUNS} random windows for each kit. Target: the truth inside in 90 to 99 % of runs.")
    print(f"{'probes':18}{'with a U':>9}  U_M inside  median ±  U_N inside  median ±")
    for number, (name, kit) in enumerate(KITS.items()):
        seeds = range(10_000 + number * RUNS, 10_000 + (number + 1) * RUNS)
        runs = [on_a_real_site(seed, **kit) for seed in seeds]
        runs = [(result, truth) for result, truth in runs if result.u_n is not None]
        line = f"{name:18}{len(runs):9}"
        for value, true_value in (("u_m", "u_in_situ"), ("u_n", "u_nfrc")):
            triples = [
                (
                    getattr(result, value),
                    getattr(result.uncertainty, value),
                    getattr(truth, true_value),
                )
                for result, truth in runs
            ]
            inside = fmean(abs(u - true) <= bound for u, bound, true in triples)
            line += f"{inside:12.1%}{median(bound / u for u, bound, _ in triples):10.0%}"
        print(line, flush=True)
