"""Takes deductor's Les Houches events on to hadrons with Pythia 8, and counts charged particles."""

import argparse
import importlib
import importlib.util
import statistics


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commands", help="the events.cmnd that a run wrote beside events.lhe")
    commands = parser.parse_args().commands

    # The module is pythia8 in conda-forge and in Pythia's own build, and pythia8mc in PyPI.
    module = importlib.import_module("pythia8" if importlib.util.find_spec("pythia8") else "pythia8mc")
    pythia = module.Pythia("", False)
    pythia.readString("Print:quiet = on")
    if not (pythia.readFile(commands) and pythia.init()):
        raise SystemExit(f"Pythia could not start from {commands}")

    weights = []
    rejected = 0
    charged = 0.0
    for _ in range(pythia.mode("Main:numberOfEvents")):
        if pythia.next():
            # Your analysis goes here. It must use the weights, which differ and may be negative.
            weight = pythia.infoPython().weight()
            weights.append(weight)
            charged += weight * pythia.event.nFinal(True)
        elif pythia.infoPython().atEndOfFile():
            break  # A pipe ends early if its run is stopped.
        else:
            rejected += 1

    events = len(weights) + rejected
    print(f"{len(weights)} of {events} events hadronised")
    if len(weights) < 2:
        raise SystemExit("too few events for a result")
    error = statistics.stdev(weights + [0.0] * rejected) / events**0.5
    print(f"cross section: {sum(weights) / events:.4g} ± {error:.2g} pb")
    print(f"charged particles in an event: {charged / sum(weights):.1f}")


if __name__ == "__main__":
    main()
