"""CEDA with local search."""
