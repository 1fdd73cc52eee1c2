"""Any solver's run as a deck."""

from dataclasses import replace

from twoec.drawing.scenes.scene import Deck, Track
from twoec.drawing.scenes.studio import Studio
from twoec.lessons.ist_b.lesson import ist_walkthrough
from twoec.lessons.replays import pipeline, pruning
from twoec.lessons.replays.stages import stage_steps
from twoec.lessons.teacher import Teacher
from twoec.solvers.base import Control
from twoec.solvers.paper.condensed import CondensedTrace, ist_bc, zni_c
from twoec.solvers.paper.ist_b import ist_b, ist_b_original
from twoec.solvers.solution import Settings, Solution, edge_order
from twoec.solvers.survival.certificate import certificate


def _reason(solution: Solution) -> str:
    """Why a replay cannot follow the solver's own steps."""
    if solution.stopped_early:
        return "This run was stopped early"
    if solution.task.each_scc:
        return "Each strongly connected component was solved apart"
    if solution.task.required.any() and not solution.solver.plans:
        return "The edges to keep were added to the solver's own"
    if solution.solver.solve is certificate:
        return "This certificate has no lesson of its own"
    return "This solver revises its choices as it goes"


def replay(solution: Solution, settings: Settings) -> Deck:
    """The steps that led to this very solution, which was found with these settings.

    Only what must come out the same is run again, with no time limit. The steps of Match, LP-C and Exact, whose
    results may depend on the clock, are read from the solution. The deck's graph has its edges in the order
    that the seed gave them.
    """
    graph, solver = solution.graph, solution.solver
    order = edge_order(graph.m, settings.seed)
    studio, stage = Studio(graph.subgraph(order)), solution.stage[order]
    task, teacher = solution.task.only(order).sharing(studio.structure), Teacher(studio)
    recorded = settings.options(graph, Control(), record=True)
    # With several strongly connected components the solver ran on another graph, in which they are joined.
    is_whole = not task.each_scc
    is_as_published = is_whole and not solution.stopped_early and not task.required.any()
    if solver.solve in (ist_b, ist_b_original) and is_as_published:
        # The lesson has a track for each version of IST-B. The one that was asked for comes first.
        deck = ist_walkthrough(studio)
        return deck if solver.solve is ist_b else replace(deck, tracks=deck.tracks[::-1])
    if solver.solve in (ist_bc, zni_c) and is_as_published:
        steps, code = pipeline.pipeline_steps(studio, solver.solve(task, recorded)), pipeline.PSEUDOCODE
    elif solution.tests_made and is_whole:
        trace = solver.solve(task, recorded).trace
        steps = list(pruning.pruning_steps(teacher, trace, stage != 0, solution.tests_made))
        code = pruning.pseudocode(trace.test)
        is_from_certificate = settings.certificate and task.weights is None
        if is_from_certificate and isinstance(trace.certificate.trace, CondensedTrace):
            steps = [*pipeline.pipeline_steps(studio, trace.certificate), *steps]
            code = {**pipeline.PSEUDOCODE, **code}
    else:
        steps, code = list(stage_steps(teacher, stage, _reason(solution))), {}
    return Deck(studio.graph, [Track(solver.title, steps)], code)
