"""NYSE TAQ's quotes and trades, played on the away venues."""
