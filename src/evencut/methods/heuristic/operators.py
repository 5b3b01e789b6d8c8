"""The ways in which a member of the population may be improved, and their odds."""

from evencut.methods.heuristic import multilevel, pairs, parameters
from evencut.methods.heuristic.attempt import Attempt
from evencut.methods.heuristic.population import Member, Population


def improve_member(attempt: Attempt, population: Population) -> None:
    task, rng = population.task, attempt.rng
    member = population.choose(rng)
    parts = member.split.parts
    if rng.random() > parameters.WHOLE_ODDS * min(1, parameters.FEW_PARTS / task.part_count):
        _improve_region(attempt, population, member)
    elif len(population) > 1 and rng.random() < parameters.RECOMBINATION_ODDS:
        other = population.choose(rng, besides=member).split.parts
        population.replace(member, multilevel.recombine(attempt, task, parts, other))
    else:
        population.replace(member, multilevel.mutate(attempt, task, parts))


def _improve_region(attempt: Attempt, population: Population, member: Member) -> None:
    task, rng = population.task, attempt.rng
    is_pair = rng.random() < parameters.PAIR_ODDS
    size = 2 if is_pair else round(attempt.between(*parameters.REGION_PARTS))
    chosen = population.neighbourhood(member, min(size, task.part_count), rng)
    region, vertices, parts = task.region(member.split.parts, chosen)
    attempt.work += len(task.pinned) // 2 + 4 * region.size + 2 * parameters.OVERHEAD
    if not len(vertices):
        return
    old = region.measure(parts)
    if is_pair:
        new = rng.choice([pairs.refine_by_flows, pairs.solve_corridor])(attempt, region, old)
    elif len(chosen) == task.part_count or rng.random() < parameters.REGION_MUTATION_ODDS:
        new = multilevel.mutate(attempt, region, parts)
    else:
        new = multilevel.fresh(attempt, region)
    population.replace_region(member, chosen, vertices, old, new)
