"""Programs as CVXPY's users write them, restated in ways that keep their answers.

From bindings/python/tests, `python -m differential 10000` tries that many.
"""
