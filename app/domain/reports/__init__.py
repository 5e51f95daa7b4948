"""What is derived from a valid plan: the schedule, its KPIs and its chart."""
