"""The planner's page and the Gantt picture."""
