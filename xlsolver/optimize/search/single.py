"""The paper's single MILP: the cross-check, the export and the benchmark's baseline."""

from collections.abc import Iterator
from pathlib import Path

import pulp

from xlsolver.case.network import Network, Voyage
from xlsolver.optimize.model.block import VoyageBlock
from xlsolver.optimize.search.result import Found
from xlsolver.optimize.solvers.choice import Solver
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.jobs import out_of_time
from xlsolver.plan.replay import replay


def solve_single(network: Network, solver: Solver, gap: float, clock: Clock) -> Found | None:
    """The best plan, or None if there is none."""
    if not all(any(map(route.fleet_sizes, network.ships)) for route in network.routes):
        return None
    problem = pulp.LpProblem("xlsolver", pulp.LpMinimize)
    blocks = []
    for block in _build(problem, network):
        blocks.append(block)
        clock.tick(f"Building the model: {len(blocks):,} voyages")
        if clock.remaining_s <= 0:
            raise out_of_time(clock)
    clock.tick(f"Solving one model of {len(blocks):,} voyages")
    [outcome] = solver.solve([problem], gap, clock)
    if outcome.infeasible:
        return None
    if outcome.cost_usd is None:
        raise out_of_time(clock)
    routes = tuple(replay(block.decisions()) for block in blocks if block.assigned.varValue > 0.5)
    return Found(routes, outcome.cost_usd, outcome.floor_usd, outcome.finished)


def write_model(network: Network, path: Path) -> None:
    """Save as .lp or .mps. Names end in _r<route>_k<ship>, counted from 0 in sheet order."""
    problem = pulp.LpProblem("xlsolver", pulp.LpMinimize)
    list(_build(problem, network))
    if path.suffix.lower() == ".mps":
        problem.writeMPS(path)
    else:
        problem.writeLP(path)


def _build(problem: pulp.LpProblem, network: Network) -> Iterator[VoyageBlock]:
    """Fill the problem, yielding each block as it is made. Pairs that break (9) get none."""
    deployed: list[list[pulp.LpVariable]] = [[] for _ in network.ships]
    objective = pulp.LpAffineExpression()
    for r, route in enumerate(network.routes):
        assigned = []
        for k, ship in enumerate(network.ships):
            if sizes := route.fleet_sizes(ship):
                voyage = Voyage(ship, route, network.rules)
                block = VoyageBlock(problem, voyage, sizes, f"_r{r}_k{k}")
                assigned.append(block.assigned)
                deployed[k].append(block.ships)
                objective += block.cost()
                yield block
        problem.addConstraint(pulp.lpSum(assigned) == 1, f"one_ship_r{r}")  # (6)
    for k, ship in enumerate(network.ships):
        if deployed[k]:
            problem.addConstraint(pulp.lpSum(deployed[k]) <= ship.count, f"fleet_k{k}")  # (7)
    problem.setObjective(objective)
