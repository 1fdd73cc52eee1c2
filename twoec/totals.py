"""Totals as people read them."""


def plain_number(value: float) -> str:
    """With marks between thousands, and with ten digits at most, which hides the rounding errors of a sum."""
    return f"{value:,}" if isinstance(value, int) else f"{value:,.0f}" if value >= 1e9 else f"{value:,.10g}"


def rounded(value: float) -> str:
    """For a sentence or a title: whole from 1,000 on, and otherwise with four digits."""
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
