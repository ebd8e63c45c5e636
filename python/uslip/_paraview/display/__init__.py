"""Default colours and first displays, as in plugin/Display, whose comments give the reasons.

A pvserver's client never sees the values, so this works only where ParaView computes by itself.
"""
