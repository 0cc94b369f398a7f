g3 1 1 0	# min (x - 2)^2 + exp(y) + x z, with x y z >= 1, x^2 + sin(y) + z = 4 and bounds
 3 2 1 0 1
 2 1
 0 0
 3 3 3
 0 0 0 1
 0 0 0 0 0
 6 3
 0 0
 0 0 0 0 0
C0
o2
v0
o2
v1
v2
C1
o0
o5
v0
n2
o41
v1
O0 0
o54
3
o5
o0
v0
n-2
n2
o44
v1
o2
v0
v2
x3
0 1.5
1 1
2 1
r
2 1
4 4
b
0 0.5 5
2 0.1
2 0.1
k2
2
4
J0 3
0 0
1 0
2 0
J1 3
0 0
1 0
2 1
G0 3
0 0
1 0
2 0
