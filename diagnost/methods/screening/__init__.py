"""Random-balance screening: which few of many factors dominate?"""
