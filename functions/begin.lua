-- begin(): writes the number of the token where the match begins.
function begin()
  return uMatch.begin()
end
