"""Figures, each made from plain results."""
