%start S
%k 1
n: N('n')
v: S[OA subject](V[NA]('v'), E(ε))
subject: S(N, S*)
%tuple v: subject
