"""The Streamlit entry: `streamlit run app.py`, or `twoec app`."""

from twoec.ui import shell

shell.run()
