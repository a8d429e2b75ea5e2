# Each verb brings a noun, which may adjoin
# further up. This sentence needs k = 3.
# try: n1 n2 n1 v2 v1 v1 v0
%k 3
v0: VP('v0')
v1: VP('v1', VP*)
v2: VP('v2', VP*)
arg1: VP(NP1, VP*)
arg2: VP(NP2, VP*)
n1: NP1('n1')
n2: NP2('n2')
%tuple v1: arg1
%tuple v2: arg2
