local fuzzy = require("elg.fuzzy")

-- levenshtein(a, b): writes how many letters must be added, dropped or changed to turn a into b.
-- If one of them is a list such as a;b;c, its nearest item counts.
function levenshtein(a, b)
  local least = math.huge
  for one in (tostring(a or "") .. ";"):gmatch("([^;]*);") do
    for other in (tostring(b or "") .. ";"):gmatch("([^;]*);") do
      least = math.min(least, fuzzy.distance(one, other))
    end
  end
  return least
end
