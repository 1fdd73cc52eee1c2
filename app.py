"""The Streamlit entry: `streamlit run app.py`, or `twoec app`.

Streamlit imports this file once to find the server, and then runs it as a script for every page.
"""

if __name__ == "__main__":
    from twoec.app import shell

    shell.run()
else:
    import streamlit as st
    from starlette import middleware

    from twoec.app.shared.server import gate, launch

    app = st.App(__file__, lifespan=launch.opening_browser, middleware=[middleware.Middleware(gate.guarded)])
