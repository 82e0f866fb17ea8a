"""A priori ranking: which factors do the experts put first, and do they agree?"""
