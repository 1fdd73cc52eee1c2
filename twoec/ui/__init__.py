"""The Streamlit screens and the canvas that they share."""
