"""One-dimensional transport along reaches that exchange solute with storage zones and sorbents.

`reach` and `zones` describe a channel. `laplace` solves it under steady flow, `stepping` under
changing flow, and `steady` in a steady state. `transfer`, `sensitivity`, `fourier`, `midpoint` and
`marching` hold their compiled kernels.
"""
