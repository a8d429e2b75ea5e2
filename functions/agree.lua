local fuzzy = require("elg.fuzzy")

local GENDER_NUMBER_PERSON = "mfn;sp;123"

local function inflections(x, mask)
  local entries = type(x) == "userdata" and x.matches and { x } or fuzzy.nearest(x, mask, 0)
  local all = {}
  for _, entry in ipairs(entries) do
    local codes = entry:inflections()
    for _, code in ipairs(#codes > 0 and codes or { "" }) do all[#all + 1] = code end
  end
  return all
end

local function compatible(one, other, features)
  for letters in features:gmatch("[^;]+") do
    local class = "[" .. letters:gsub("%p", "%%%0") .. "]"
    local mine, theirs = one:match(class), other:match(class)
    if mine and theirs and mine ~= theirs then return false end
  end
  return true
end

-- agree(a, b, features): passes if two entries, or words, can have the same gender, number and
-- person. `features` lists other rival letters of inflections, such as sp;NGDA.
-- The masks say which readings of the two words count: "cats" is a singular verb too.
function agree(a, b, features, mask_a, mask_b)
  if a == nil or b == nil then return false end
  local others = inflections(b, mask_b)
  for _, one in ipairs(inflections(a, mask_a)) do
    for _, other in ipairs(others) do
      if compatible(one, other, features or GENDER_NUMBER_PERSON) then return true end
    end
  end
  return false
end
