-- What a matching path writes is kept until the end of the text.
local surnames = {}

function remember(name)
  surnames[name] = true
  return true
end

function recall(name)
  return surnames[name]
end
