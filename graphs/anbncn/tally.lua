-- The register of anbncn.grf. When a path turns back, the counts go back with it.
local seen

function start()
  seen = { a = 0, b = 0, c = 0 }
  return true
end

function add(letter)
  seen[letter] = seen[letter] + 1
  return seen[letter] <= seen.a
end

function balanced()
  return seen.a == seen.b and seen.b == seen.c and " [n = " .. seen.a .. "]"
end
