-- greater(a, b): passes if both are numbers, and a is the larger.
function greater(a, b)
  a, b = tonumber(tostring(a)), tonumber(tostring(b))
  return a and b and a > b
end
