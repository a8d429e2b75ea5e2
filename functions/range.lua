-- range(n, low, high): passes if n is a number from low to high. Either end may be left out.
function range(n, low, high)
  n = tonumber(tostring(n))
  return n and n >= (tonumber(low) or n) and n <= (tonumber(high) or n)
end
