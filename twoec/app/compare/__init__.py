"""The Compare page: several solvers on the current graph."""
