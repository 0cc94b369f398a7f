g3 1 1 0	# problem plant
 3 2 1 1 1 	# variables, rows, objectives, ranges, equalities
 2 1 0 0 0 0 	# nonlinear rows, objectives; complementarities
 0 0 	# network rows
 3 3 3 	# nonlinear variables in rows, objectives, both
 0 0 0 1 	# network variables; functions; arithmetic; flags
 0 0 0 0 0 	# discrete variables
 5 2 	# Jacobian and gradient entries
 9 9 	# longest row and variable names
 0 0 0 0 0 	# defined variables
C0
n0
C1
n0
O0 0
o0
o5
v0
n2
o5
v1
n2
x3
0 0
1 0
2 0
r
4 2
0 -100 100
b
0 0 5000
0 0 5000
4 0
k2
2
4
J0 3
0 1
1 1
2 1
J1 2
0 1
1 -1
G0 2
0 0
1 0
