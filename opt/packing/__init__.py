"""Bin packing: whether pieces of these sizes fit the servers. Colors and costs play no part."""
