"""How work is run: threads, processes, Dask, the memory budget, spilling and progress."""
