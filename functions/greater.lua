-- `tonumber` alone would take the words "Infinity" and "Nan".
local function number(text)
  return tonumber(tostring(text):match("^[%s%d.eE+-]+$") or "")
end

-- greater(a, b): passes if both are numbers, and a is the larger.
function greater(a, b)
  a, b = number(a), number(b)
  return a and b and a > b
end
