"""The built add-in, running in pyOpenVBA's VBA interpreter and in-memory Excel.

The add-in's VBA, xlwings and our Python are the real ones. The stand-ins here are for what Linux
lacks: the DLL and the shell (outside.py), pywin32 (com.py), appscript (apple.py), and the parts of
Excel that pyOpenVBA does not model (extras.py).
"""
