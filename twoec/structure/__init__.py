"""What a digraph is made of: dominators, auxiliary graphs, blocks and components, all as arrays."""
