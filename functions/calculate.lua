-- `tonumber` alone would take the words "Infinity" and "Nan".
local function number(text)
  return tonumber(tostring(text):gsub(",", "."):match("^[%s%d.eE+-]+$") or "")
end

-- calculate(a, b, sign): writes the result of a + b, a - b, a * b or a / b.
function calculate(a, b, sign)
  -- Each digit is a token, so a match could otherwise start in the middle of a number.
  local before = uMatch.begin() > 0 and uToken.value(uMatch.begin() - 1) or ""
  a, b, sign = number(a), number(b), tostring(sign)
  if not a or not b or before:find("^%d$") then return false end
  if sign == "+" then return a + b end
  if sign == "-" then return a - b end
  if sign == "*" then return a * b end
  return sign == "/" and b ~= 0 and a / b
end
