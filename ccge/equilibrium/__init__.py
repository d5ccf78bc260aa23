"""Equilibrium: unit costs, prices, investment and welfare."""
