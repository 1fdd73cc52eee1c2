"""The defaults of a check and of grading, kept apart so that showing their help loads nothing else."""

GRADING_SECONDS = 10.0
CHECK_SECONDS = 50.0
CHECK_TRIES = 6000
CHECK_VERTICES = 70
