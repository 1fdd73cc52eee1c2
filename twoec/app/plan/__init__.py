"""The Plan page: the least network that keeps the chosen places as well connected as they are."""
