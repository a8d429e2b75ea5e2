-- equal(a, b): passes if the two texts are the same.
function equal(a, b)
  return tostring(a or "") == tostring(b or "")
end
