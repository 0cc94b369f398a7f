g3 1 1 0	# problem unknown
 5 4 1 0 2 	# vars, constraints, objectives, ranges, eqns
 0 1 2 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 0 2 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 9 2 	# nonzeros in Jacobian, obj. gradient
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
O0 0
o0
o5
v0
n2
o5
o0
v1
n-10
n2
x2
0 7.5
3 1
r
5 1 2
4 -120
5 1 4
4 20
b
0 0 15
2 0
3
2 0
3
k4
2
4
6
7
J0 1
2 1
J1 4
0 -4
1 -8
2 1
3 -1
J2 1
4 1
J3 3
0 1
1 1
4 1
G0 2
0 0
1 0
