"""Piles and caps in a layout, their groups, and each pile's share of its group."""
