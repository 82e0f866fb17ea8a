"""Two-level factorial experiments: how much does each factor matter, alone and together?"""
