"""The plugin for any ParaView. It does what plugin/ does, file for file, and decides nothing.

Newer versions of VTK give their objects a length and NumPy's operators, so this code never takes
the truth value of one, and compares them only with `is`.
"""
