-- fend(): writes the number of the last token read.
function fend()
  return uMatch.fend()
end
