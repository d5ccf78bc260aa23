"""Questions asked of a model. In: a Model and a Scenario, or an Outcome. Out: tables by sector code.

Those that `ccge` itself exports are the public ones.
"""
