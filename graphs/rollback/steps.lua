-- Nothing here undoes anything: ELG Studio does, whenever a path comes to nothing.
local i = 0

function inc()
  i = i + 1
  return true
end

function fail()
  i = i + 1
  return false
end

function show()
  return " [i = " .. i .. "]"
end
