"""The Streamlit app: a folder for each page, and `shared` for what they have in common."""
