"""The lesson on IST-B: one module a chapter, read from the arrays that the solver hands back."""
