"""The Walkthrough page: a lesson on the current graph, or on one to practise with."""
