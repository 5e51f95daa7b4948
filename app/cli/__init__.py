"""The `ceda` command."""
