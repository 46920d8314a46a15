"""A Streamlit page with a slider, two charts and no work: what no page can be quicker than."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.html('<p class="answer">Bare</p>')
rate = st.select_slider("Rate", range(1, 31), 15, key="slider_rate")
time = np.linspace(0, 1, 100)
for number in (1, 2):
    st.plotly_chart(
        go.Figure(go.Scatter(x=time, y=np.sin(number * rate * time)), {"height": 300}),
        key=f"chart_{number}",
    )
