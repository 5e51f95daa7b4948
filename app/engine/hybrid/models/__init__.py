"""CEDA's models: of the dispatching rule, and of whole plans."""
