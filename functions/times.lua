-- `tonumber` alone would take the words "Infinity" and "Nan".
local function number(text)
  return tonumber(tostring(text):match("^[%s%d.eE+-]+$") or "")
end

-- times(a, b): writes the product of two numbers.
function times(a, b)
  a, b = number(a), number(b)
  return a and b and a * b
end
