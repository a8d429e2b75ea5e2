-- Named like its graph, so it is that graph's event script.
local LONGEST = 100

-- Called before a path reads token i. Returning a later token skips all up to it.
function token_event(i)
  local depth = 0
  for j = i, i + LONGEST do
    local token = uToken.value(j)
    if token == "(" then depth = depth + 1 elseif token == ")" then depth = depth - 1 end
    if depth <= 0 then return j end
  end
  return i
end
