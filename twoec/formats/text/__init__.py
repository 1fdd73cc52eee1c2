"""From bytes to text: unpacking, decoding and the limits."""
