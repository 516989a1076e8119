"""The algorithms of Sections 2 to 6, which docs/paper.md explains.

    2, 3    constants.py, volumes.py
    4       instance.py and program.py for the ILP, schedule.py for 4.1, balancing.py for 4.2
    4.2.1   algorithm.py, which also has the Special Variants of 4.2.3 and 4.2.4
    4.2.2   minimizer.py, repair.py, ranking.py
    5       `derived` in constants.py, and `Minimizer.minimize`
    6       marking.py, pager.py

audit.py and ceilings.py check the paper's invariants.
"""
