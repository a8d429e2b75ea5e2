-- `tonumber` alone would take the words "Infinity" and "Nan".
local function number(text)
  return tonumber(tostring(text):match("^[%s%d.eE+-]+$") or "")
end

-- range(n, low, high): passes if n is a number from low to high. Either end may be left out.
function range(n, low, high)
  n = number(n)
  return n and n >= (tonumber(low) or n) and n <= (tonumber(high) or n)
end
