"""What can be known with hindsight: packing/ (do the pieces fit?), offline/ (OPT) and minimax/
(the value of the game). Beside them are the work limits and the solver that they share.
"""
