g3 1 1 0	# problem unknown
 7 7 1 0 4 	# vars, constraints, objectives, ranges, eqns
 2 0 3 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 13 4 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o16
o44
v0
C1
o16
o5
v1
n3
C2
n0
C3
n0
C4
n0
C5
n0
C6
n0
O0 1
n0
x0
r
4 -20
4 5
4 3
5 2 1
5 1 2
5 2 3
4 -1
b
1 2
2 -1
1 5
3
3
3
3
k6
3
5
6
7
9
11
J0 2
0 0
4 1
J1 3
0 -1
1 0
5 1
J2 2
1 1
3 1
J3 1
4 1
J4 1
5 1
J5 1
6 1
J6 3
0 1
2 -1
6 1
G0 4
0 1
1 10
2 100
3 1000
