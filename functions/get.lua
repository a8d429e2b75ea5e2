-- get(list, n): writes item n of a list such as a;b;c. The first is 1, and the last is -1.
function get(list, n)
  local items = {}
  for item in (list and tostring(list) .. ";" or ""):gmatch("([^;]*);") do
    items[#items + 1] = item
  end
  n = tonumber(n) or 0
  return items[n < 0 and #items + 1 + n or n]
end
