g3 1 1 0	# problem unknown
 6 6 0 0 3 	# vars, constraints, objectives, ranges, eqns
 0 0 3 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 13 0 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
C1
n0
C2
n0
C3
n0
C4
n0
C5
n0
x0
r
5 1 2
4 -1
5 1 3
4 1
5 1 4
4 1
b
3
2 0
2 0
2 0
3
3
k5
2
4
7
9
11
J0 1
0 1
J1 4
0 1
1 -1
2 -2
3 -3
J2 1
4 1
J3 3
2 -1
3 1
4 1
J4 1
5 1
J5 3
1 -1
2 -1
5 1
