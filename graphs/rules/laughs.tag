# Substitution at NP, adjunction at VP.
# try: John always laughs
laughs: S(NP, VP(V('laughs')))
sees: S(NP, VP(V('sees'), NP))
john: NP('John')
mary: NP('Mary')
always: VP(ADV('always'), VP*)
loudly: VP(VP*, ADV('loudly'))
