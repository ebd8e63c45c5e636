"""The simulation codes' file formats in NumPy alone, to make inputs for tests and benchmarks."""
