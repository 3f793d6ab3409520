"""Days and whole cases: the forecast, today's order, delivery days, the calendar and the replay."""
