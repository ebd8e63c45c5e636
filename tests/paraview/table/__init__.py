"""The table of kinds of grid, stock steps and our filters that test_pipeline_table.py crosses."""
