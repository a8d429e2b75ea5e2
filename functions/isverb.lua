local fuzzy = require("elg.fuzzy")

-- isverb(x): passes if x is a word that can be a verb, a verb's entry, or a mask such as <eat.V>.
-- isverb(): the same, for the last token read.
function isverb(x)
  if x == nil then
    for _, entry in ipairs(uToken.entries(uToken.current())) do
      if entry:matches(".V") then return true end
    end
    return false
  end
  if type(x) == "userdata" and x.matches then return x:matches(".V") end
  local mask = tostring(x):match("^<(.*)>$")
  if mask then return (mask:gsub("^.*%.", "") .. ":"):find("^V[+~:]") ~= nil end
  return #fuzzy.nearest(x, ".V", 0) > 0
end
