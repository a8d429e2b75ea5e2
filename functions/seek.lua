-- seek(n): reads on from token n; seek(+n), from n tokens after the last one read.
-- seek(): writes how many tokens lie between the beginning of the match and that last one.
function seek(n)
  if n == nil then return uToken.current() - uMatch.begin() end
  local target = tonumber(n)
  if target and n:find("^%+") then target = uToken.current() + target end
  if not target or not uToken.value(target) then return false end
  uParser.setpos(target)
  return true
end
