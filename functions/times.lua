-- times(a, b): writes the product of two numbers.
function times(a, b)
  a, b = tonumber(tostring(a)), tonumber(tostring(b))
  return a and b and a * b
end
