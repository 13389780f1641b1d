"""The paper's single MILP: the cross-check, the export and the benchmark's baseline."""

from collections.abc import Iterator
from pathlib import Path

from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.variables import Unknowns
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.result import Result
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock


def solve_single(network: Network, solver: Solver, gap: float, clock: Clock) -> Result | None:
    """The best plan, or None if there is none."""
    if not all(any(map(route.fleet_sizes, network.ships)) for route in network.routes):
        return None
    joint, voyages = Joint(network), 0
    for voyages, _ in enumerate(add_every_voyage(joint), 1):
        clock.tick(f"Building the model: {voyages:,} voyages")
        if not clock.running:
            raise clock.no_plan_yet()
    clock.tick(f"Solving one model of {voyages:,} voyages")
    [outcome] = solver.solve([joint.problem], gap, clock)
    if outcome.infeasible:
        return None
    if outcome.cost_usd is None:
        raise clock.no_plan_yet()
    return joint.result(outcome)


def write_model(network: Network, path: Path) -> None:
    """Save as .lp or .mps. Names end in _r<route>_k<ship>, counted from 0 in sheet order."""
    list(add_every_voyage(joint := Joint(network)))
    if path.suffix.lower() == ".mps":
        joint.problem.writeMPS(path)
    else:
        joint.problem.writeLP(path)


def add_every_voyage(joint: Joint) -> Iterator[None]:
    """Fill the model, pausing after each voyage. A ship that breaks (9) on a route gets none."""
    network = joint.network
    for r, route in enumerate(network.routes):
        for k, ship in enumerate(network.ships):
            sizes, voyage = route.fleet_sizes(ship), Voyage(ship, route, network.rules)
            for trips in range(1, network.rules.longest_cycle + 1) if sizes else ():
                tag = f"_c{trips}" * (trips > 1) + f"_r{r}_k{k}"
                joint.add_model(VoyageModel(Unknowns(joint.problem, tag), voyage, sizes, trips))
                yield
    joint.close()
