"""The Inspect page: the weak points ranked, and the structures as tables, each beside its picture."""
