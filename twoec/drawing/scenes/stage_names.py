"""What captions call each step of a solver."""

from twoec.solvers.base import Stage

STAGE_NAMES = {
    Stage.PHASE_1_BLUE: "Phase 1, spanning tree B",
    Stage.PHASE_1_RED: "Phase 1, spanning tree R",
    Stage.PHASE_2_BLUE: "Phase 2, spanning tree B",
    Stage.PHASE_2_RED: "Phase 2, spanning tree R",
    Stage.PHASE_3_OUT: "Phase 3, an out-tree",
    Stage.PHASE_3_IN: "Phase 3, an in-tree",
    Stage.COMPONENT_OUT: "the two trees out of a component's root",
    Stage.COMPONENT_IN: "the two trees into a component's root",
    Stage.CYCLE: "a contracted cycle",
    Stage.TWO_WAY_TREE: "the two-way tree left after the contractions",
    Stage.INPUT: "the input, without a certificate",
    Stage.FORCED: "the edges that no solution can lose",
    Stage.DEGREE_FLOW: "the flow that gives each vertex the edges it needs",
    Stage.REPAIR: "the repair of cuts that lacked an edge",
    Stage.EXCHANGE: "local exchanges",
    Stage.INTEGER_PROGRAM: "the integer program",
    Stage.LINEAR_PROGRAM: "the rounded linear program",
    Stage.REQUIRED: "the edges that have to be kept",
    Stage.TREES_OUT: "the two independent trees out of the start vertex",
    Stage.TREES_IN: "the two independent trees into the start vertex",
    Stage.LOOP: "the edges that keep each loop strongly connected",
}
