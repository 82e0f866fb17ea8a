"""Life data and repairable machines: how long do these last?"""
